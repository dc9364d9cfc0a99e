"""Assignment (7.1): planes label nearly every row, then floats, then exact integers.

The centers play a knockout tournament for all rows of a block at once. A match compares the
lowest scores of two groups of centers, and notes the rows that each group may still win. Planes
are rounded, so a group stays in for a row where it is behind by no more than the block's slack.
With a slack of 4, scores of 50 and 60 decide a row. With 50 and 53 both stay in, and the row is
*contested*: `settle` compares its true distances. When a center moves, only its own matches
are played again.
"""

from bisect import bisect_left
from collections.abc import Iterator, Sequence
from typing import NamedTuple

from ..base.rows import Table
from ..base.sums import exact_row, float_distance, float_margin
from ..core.distance import Point, nearest
from .blocks import Block
from .planes import Planes, compare, rows_of, value_at
from .scores import Place, distances, locate, measure, measure_again

# About so many scores are kept for each column of a block. It bounds the memory when k is large.
KEPT_PER_COLUMN = 16

Entrants = tuple[int, ...]  # the indices of some centers, in order


class Centers(NamedTuple):
    """The same centers as floats and as integers at SCALE."""

    floats: Table
    exact: Sequence[Point]


class Match(NamedTuple):
    """Each row's lowest score among some centers, or () if it was dropped to save room.

    Unless there is just one center, `groups` has the two earlier matches that met here,
    each with the mask of the rows that it may still win.
    """

    entrants: Entrants
    least: Planes
    groups: Sequence[tuple["Match", int]] = ()


class View(NamedTuple):
    """What a block last saw of the centers. Views are never changed, so runs can share them.

    A center whose approach is `reach` or more can win no row, and need not enter: if every row
    is within 30 of some center, one that is 40 from the box is out. `owned` has the mask of the
    rows that each center surely won, and `rivals` the centers left in for each contested row.
    """

    places: Sequence[Place]
    base: int
    reach: int
    final: Match
    matches: dict[Entrants, Match]
    owned: dict[int, int]
    rivals: dict[int, list[int]]


def look(block: Block, centers: Sequence[Point], moved: Sequence[int], old: View | None) -> View:
    """Return the block's view of the centers, given its view from before some moved or joined."""
    places = list(old.places) if old else []
    for j in moved:
        places[j : j + 1] = [locate(block, centers[j])]
    if old and all((j,) not in old.matches and places[j].approach >= old.reach for j in moved):
        return old._replace(places=places)
    # All centers may be very far away. Scores count from a base that is less than the box's span
    # under the least approach. It is a multiple of the span, so that small moves rarely change it.
    approaches, span = [place.approach for place in places], sum(block.sides) + 1
    first = min(approaches)
    base = first - first % span
    known = still_valid(block, old, places, moved) if old and old.base == base else {}
    # Guess the reach from the last look. If the result shows it too short, let more centers in.
    farthest = first + span + block.slack
    reach = min(max(old.reach if old else 0, first + 1), farthest)
    entrants: Entrants = ()
    while len(wanted := tuple(j for j, a in enumerate(approaches) if a < reach)) > len(entrants):
        entrants, small = wanted, len(wanted) // (KEPT_PER_COLUMN * len(block.columns))
        final = play(block, entrants, places, base, known, small)
        known, hopes = unfold(final, block.full)
        reach = farthest
        if max(approaches) > first:  # or else there is no center to leave out
            n = len(block.members)
            worst, _ = value_at(distances(block, final.least), block.full, n, n - 1)
            reach = base + worst + block.slack + 1
    return View(places, base, reach, final, known, *share_out(hopes))


def still_valid(
    block: Block, old: View, places: Sequence[Place], moved: Sequence[int]
) -> dict[Entrants, Match]:
    """Return the old matches in which no center has moved, and the scores of those that have."""
    changed = {j for j in moved if (j,) in old.matches and places[j] != old.places[j]}
    known = {key: match for key, match in old.matches.items() if changed.isdisjoint(key)}
    for j in changed:
        alone = old.matches[j,]
        if alone.least and places[j].approach < old.reach:
            score = measure_again(block, alone.least, old.places[j], places[j], old.base)
            known[j,] = Match((j,), score)
    return known


def play(
    block: Block,
    entrants: Entrants,
    places: Sequence[Place],
    base: int,
    known: dict[Entrants, Match],
    small: int,
) -> Match:
    """Return the match of these centers. Groups within a `small` one give up their scores."""
    if (match := known.get(entrants)) and match.least:
        return match
    if len(entrants) == 1:
        return Match(entrants, measure(block, places[entrants[0]], base))
    # Part the indices at the highest bit in which they differ: 1, 2, 5, 6 into 1, 2 and 5, 6.
    # Unlike halving the list, that leaves the other groups as they were when a center joins.
    bit = (entrants[0] ^ entrants[-1]).bit_length() - 1
    cut = bisect_left(entrants, entrants[-1] >> bit << bit)
    a = play(block, entrants[:cut], places, base, known, small)
    b = play(block, entrants[cut:], places, base, known, small)
    least, for_a, for_b = compare(a.least, b.least, block.slack, block.full)
    if len(entrants) <= 2 * small:
        a, b = a._replace(least=()), b._replace(least=())
    return Match(entrants, least, ((a, for_a), (b, for_b)))


def unfold(final: Match, full: int) -> tuple[dict[Entrants, Match], dict[int, int]]:
    """Return every match of a tournament, and the rows for which each center stayed in."""
    matches, hopes, pending = {}, {}, [(final, full)]
    for match, rows in pending:
        matches[match.entrants] = match
        for group, mask in match.groups:
            pending.append((group, rows & mask))
        if rows and not match.groups:
            hopes[match.entrants[0]] = rows
    return matches, hopes


def share_out(hopes: dict[int, int]) -> tuple[dict[int, int], dict[int, list[int]]]:
    """Return the rows for which just one center stayed in, and the rivals for the others."""
    claimed = contested = 0
    for rows in hopes.values():
        contested |= rows & claimed
        claimed |= rows
    owned = dict(hopes)
    rivals: dict[int, list[int]] = {}
    for j in sorted(hopes) if contested else ():
        if doubtful := hopes[j] & contested:
            owned[j] ^= doubtful
            for position in rows_of(doubtful):
                rivals.setdefault(position, []).append(j)
    return owned, rivals


def settle(row: Sequence[float], rivals: Sequence[int], centers: Centers) -> int:
    """Return the nearest of some centers, in floats where their rounding cannot matter."""
    gaps = [float_distance(row, centers.floats[j]) for j in rivals]
    limit = min(gaps) * (1 + float_margin(len(row)))
    close = [j for j, gap in zip(rivals, gaps) if gap <= limit]
    if len(close) == 1:
        return close[0]
    return close[nearest(exact_row(row), [centers.exact[j] for j in close])]


def new_labels(
    block: Block, rows: Table, centers: Centers, view: View | None, old: View | None
) -> Iterator[tuple[int, Sequence[int]]]:
    """Yield labels, each with rows that have it, until all that may have changed are given."""
    members = block.members
    if view is None:  # the block has no planes
        yield from ((settle(rows[i], range(len(centers.exact)), centers), [i]) for i in members)
    elif old is None or view.owned is not old.owned:
        for position, rivals in view.rivals.items():
            yield settle(rows[members[position]], rivals, centers), [members[position]]
        for j, mask in view.owned.items():
            if gained := mask ^ (mask & old.owned.get(j, 0) if old else 0):
                yield j, [members[position] for position in rows_of(gained)]


def labels_of(
    blocks: Sequence[Block], rows: Table, centers: Centers, views: Sequence[View | None]
) -> list[int]:
    """Return every row's label."""
    labels = [0] * len(rows)
    for block, view in zip(blocks, views):
        for label, found in new_labels(block, rows, centers, view, None):
            for i in found:
                labels[i] = label
    return labels
