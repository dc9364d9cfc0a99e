"""The convention "tolerance": a run may end where little changes (C7.5)."""

from collections.abc import Sequence
from itertools import chain
from typing import NamedTuple

from ...base.rows import Table
from ...base.sums import float_distance
from ..cases.case import Case
from ..cases.float_bounds import clusters_of, float_objective, median_intervals, nearest_labels
from .history import History

# A change is little if it is at most this much, or at most this share of what changes.
LITTLE, LITTLE_SHARE = 0.1, 0.01
# Two changes that differ by this share are the same, so that rounding cannot part them.
NEGLIGIBLE = 1e-6


class Change(NamedTuple):
    """How far an update moves each coordinate, and what it takes off which objective."""

    moves: Sequence[float]
    gain: float
    objective: float


def clamped(centers: Table, low: Table, high: Table) -> Table:
    """Move each coordinate into its interval."""
    return [tuple(map(min, map(max, *rows[:2]), rows[2])) for rows in zip(centers, low, high)]


def least_change(case: Case, low: Table, high: Table, labels: Sequence[int]) -> Change:
    """Return the least that an update can change, from any centers between `low` and `high`."""
    medians = median_intervals(case, low, labels)
    old = clamped(medians[0], low, high)
    new = clamped(old, *medians)
    moves = [abs(x - y) for x, y in zip(chain(*old), chain(*new))]
    objective = float_objective(case, old, labels)
    return Change(moves, objective - float_objective(case, new, labels), objective)


def seen_change(case: Case, old: Table, new: Table) -> Change:
    """Return the change between two states. Unlike an update's, it includes repairs."""
    before, after = (float_objective(case, c, nearest_labels(case, c)) for c in (old, new))
    closest = [min(old, key=lambda other: float_distance(center, other)) for center in new]
    moves = [abs(x - y) for x, y in zip(chain(*closest), chain(*new))]
    return Change(moves, before - after, before)


def is_little(case: Case, change: Change) -> bool:
    """Tell whether a usual tolerance could stop at a change."""
    largest = max(map(abs, chain.from_iterable(case.points)))
    is_near = max(change.moves) <= max(LITTLE, LITTLE_SHARE * largest)
    return is_near or change.gain <= max(LITTLE, LITTLE_SHARE * change.objective)


def is_no_less(change: Change, other: Change) -> bool:
    """Tell whether a change gains as much as another, and moves every coordinate as far."""
    pairs = zip([change.gain, *change.moves], [other.gain, *other.moves])
    return all(x >= y * (1 - NEGLIGIBLE) for x, y in pairs)


def changes_little(case: Case, centers: Table) -> bool:
    """Tell whether the next update would change little."""
    return is_little(case, least_change(case, centers, centers, nearest_labels(case, centers)))


def change_in(history: History, t: int, stop: int) -> Change | None:
    """Return the change in iteration t of a run that ended at state `stop`."""
    case, last = history.case, (history.outcome.centers,) * 2
    is_known = stop < len(history.expected.states)
    if not (before := last if t > stop and not is_known else history.box(t - 1)):
        return None
    labels = nearest_labels(case, before[0])
    update = least_change(case, before[0], before[1], labels)
    if t > stop or all(clusters_of(case, labels, len(before[0]))):
        return update
    if not (after := last if t == stop else history.box(t)):
        return None
    seen = seen_change(case, before[0], after[0])
    return Change([*update.moves, *seen.moves], max(update.gain, seen.gain), update.objective)


def stops_at_little(history: History, stop: int) -> bool:
    """Tell whether a tolerance explains why a run ended at state `stop`.

    Programs test the iteration that they have just made, the one before, or the one that
    they are about to make. But one that went on after iteration 2 cannot stop at a later
    change that is no smaller in any respect: that is a hidden limit, not a tolerance.
    """
    states, passed = history.expected.states, None
    if 3 < stop < len(states) and (second := change_in(history, 2, stop)):
        # Where a median is an interval, the run may have changed more than the least.
        widths = [float_distance(chain(*x.low), chain(*x.high)) for x in states[1:3]]
        passed = second if max(widths) <= NEGLIGIBLE * max(second.moves) else None
    changes = (change_in(history, t, stop) for t in range(stop + 1, max(stop - 2, 0), -1))
    return any(
        is_little(history.case, change) and not (passed and is_no_less(change, passed))
        for change in filter(None, changes)
    )
