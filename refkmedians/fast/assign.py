"""Assignment (7.1): planes label nearly every point, then floats, then exact integers."""

from collections.abc import Sequence
from operator import sub
from typing import NamedTuple

from ..base.rows import Table
from ..base.sums import SCALE, exact_row, float_distance, float_margin
from ..core.distance import Point, nearest
from .blocks import Block
from .planes import Planes, add, at_least, at_most, constant, minimum, rows_of, twice_maximum

# Distances kept for each column of a block. It bounds the memory when k is large.
KEPT_PER_COLUMN = 6


class Centers(NamedTuple):
    """The same centers as floats and as integers at SCALE."""

    floats: Table
    exact: Sequence[Point]


class Place(NamedTuple):
    """A center in a block's units: the box's nearest point to it, and how far that is."""

    inside: Sequence[int]
    approach: int


class View(NamedTuple):
    """What a block last saw of the centers. Views are never changed, so runs can share them.

    No center whose approach is `reach` or more was near any row. `distances` has, for
    some of the others, each row's distance less `base`. `owned` has the rows that the
    planes alone gave to each center.
    """

    places: Sequence[Place]
    base: int
    reach: int
    distances: dict[int, Planes]
    owned: dict[int, int]


def locate(block: Block, center: Point) -> Place:
    """Round a center to the block's units and clamp it to the box.

    In L1, a point of the box is as far from the center as from the clamped center plus
    the clamped center's own distance. So the planes need no room for far centers.
    """
    shift = SCALE + block.exponent
    half = (1 << shift) >> 1
    units = [(c - low + half) >> shift for c, low in zip(center, block.corner)]
    inside = [0 if c < 0 else side if c > side else c for c, side in zip(units, block.sides)]
    return Place(inside, 0 if inside == units else sum(map(abs, map(sub, units, inside))))


def measure(block: Block, place: Place, base: int) -> Planes:
    """Return each row's distance to a center, less `base`: |x - c| is 2 * max(x, c) - c - x."""
    full, bits = block.full, block.bits
    terms = [twice_maximum(x, c, full) for x, c in zip(block.columns, place.inside)]
    offset = constant(place.approach - base - sum(place.inside), bits, full)
    return add([*terms, offset, block.minus_sums], bits)


def survey(
    block: Block, places: Sequence[Place], base: int, known: dict[int, Planes]
) -> tuple[dict[int, Planes], Planes, int]:
    """Return the distances to the centers in reach, each row's least one, and the reach.

    Centers come in order of approach, until one is beyond every row's best distance.
    """
    order = sorted(range(len(places)), key=lambda j: places[j].approach)
    reach = places[order[0]].approach + sum(block.sides) + block.slack + 1
    distances: dict[int, Planes] = {}
    least: Planes = ()
    for j in order:
        approach = places[j].approach
        if approach >= reach:
            break
        bar = approach - base - block.slack
        if least and bar > 0 and not at_least(least, bar, block.full):
            reach = approach
            break
        distances[j] = known.get(j) or measure(block, places[j], base)
        least = minimum(least, distances[j], block.full) if least else distances[j]
    return distances, least, reach


def share_out(
    block: Block, distances: dict[int, Planes], least: Planes
) -> tuple[dict[int, int], dict[int, list[int]]]:
    """Return the rows that each center surely owns, and the rival centers of the other rows."""
    full, slack = block.full, block.slack
    limit = add([least, constant(slack, block.bits, full)], block.bits) if slack else least
    close, claimed, contested = {}, 0, 0
    for j in sorted(distances):
        rows = at_most(distances[j], limit, full)
        if slack:
            contested |= rows & claimed
        else:
            rows ^= rows & claimed  # a true tie, which the lower index has won
        close[j] = rows
        claimed |= rows
    rivals: dict[int, list[int]] = {}
    for j, rows in close.items():
        if doubtful := rows & contested:
            close[j] = rows ^ doubtful
            for position in rows_of(doubtful):
                rivals.setdefault(position, []).append(j)
    return close, rivals


def settle(row: Sequence[float], rivals: Sequence[int], centers: Centers) -> int:
    """Return the nearest of some centers, in floats where their rounding cannot matter."""
    gaps = [float_distance(row, centers.floats[j]) for j in rivals]
    limit = min(gaps) * (1 + float_margin(len(row)))
    close = [j for j, gap in zip(rivals, gaps) if gap <= limit]
    if len(close) == 1:
        return close[0]
    return close[nearest(exact_row(row), [centers.exact[j] for j in close])]


def look(
    block: Block, rows: Table, centers: Centers, moved: Sequence[int], old: View | None
) -> tuple[View | None, dict[int, int]]:
    """Return the block's new view, and the label of every row whose label may be new."""
    members = block.members
    if not block.full:
        return None, {i: settle(rows[i], range(len(centers.exact)), centers) for i in members}
    if old is None:
        places = [locate(block, center) for center in centers.exact]
    else:
        places = list(old.places)
        for j in moved:
            places[j] = locate(block, centers.exact[j])
        if all(min(places[j].approach, old.places[j].approach) >= old.reach for j in moved):
            return View(places, *old[1:]), {}
    # A base within one span of the least approach keeps every distance within the block's bits.
    first, span = min(place.approach for place in places), sum(block.sides) + 1
    base = first - first % span
    known = {}
    if old is not None and old.base == base:
        known = {j: x for j, x in old.distances.items() if places[j] == old.places[j]}
    distances, least, reach = survey(block, places, base, known)
    owned, rivals = share_out(block, distances, least)
    found = {members[p]: settle(rows[members[p]], close, centers) for p, close in rivals.items()}
    for j, mask in owned.items():
        if gained := mask ^ (mask & old.owned.get(j, 0) if old else 0):
            found.update(dict.fromkeys(map(members.__getitem__, rows_of(gained)), j))
    kept = dict(list(distances.items())[: KEPT_PER_COLUMN * len(block.columns)])
    return View(places, base, reach, kept, owned), found
