"""The states that every legal run of a case must pass through (C4.2)."""

from collections.abc import Iterator, Sequence
from operator import le
from typing import NamedTuple

from ...base.rows import Table
from ...base.sums import float_distance, float_distances
from .case import Case
from .float_bounds import blur, float_objective, has_exact_sums, median_intervals, slack

UNKNOWN = -1


class ForcedState(NamedTuple):
    """Center j lies from `low[j]` to `high[j]`, and the objective is at most `ceiling`.

    A `final` state repeats the labels before it, so every later state is the same.
    """

    low: Table
    high: Table
    ceiling: float
    final: bool


def nearest_labels(case: Case, centers: Table) -> list[int]:
    """Label each point with a center that is nearest up to rounding."""
    columns = list(zip(*case.points))
    rows = zip(*[float_distances(columns, center) for center in centers])
    return [row.index(min(row)) for row in rows]


def start_objective(case: Case) -> float:
    """Return the objective of state 0."""
    return float_objective(case.points, case.centers, nearest_labels(case, case.centers))


def known_labels(
    columns: Table, low: Table, high: Table, precision: str
) -> tuple[list[int], list[float]]:
    """Return each point's label or UNKNOWN, and the least by which that center is nearest."""
    margin = blur(precision, 2 * len(columns))
    least, radii = [], []
    for a, b in zip(low, high):
        # Any center of the box is within `radius` of its middle.
        middle = [x + (y - x) / 2 for x, y in zip(a, b)]
        radius = margin * sum(max(m - x, y - m) for x, m, y in zip(a, middle, b))
        least.append([gap / margin - radius for gap in float_distances(columns, middle)])
        radii.append(radius)
    if len(low) == 1:
        return [0] * len(columns[0]), [0.0] * len(columns[0])
    labels, leads = [], []
    for row in zip(*least):
        first, second = sorted(row)[:2]
        label = row.index(first)
        lead = second - (first + 2 * radii[label]) * margin * margin
        labels.append(label if lead > 0 else UNKNOWN)
        leads.append(lead)
    return labels, leads


def forced_states(case: Case, precision: str) -> Iterator[ForcedState]:
    """Yield the forced states from state 0 on, whatever `max_iter` is."""
    columns = list(zip(*case.points))
    low = high = case.centers
    before: list[int] = []
    # With unique medians, every run of an exact case computes its objectives exactly.
    summed_exactly = has_exact_sums(case, precision)
    while True:
        labels, leads = known_labels(columns, low, high, precision)
        if len(set(labels) - {UNKNOWN}) < len(low):
            return  # a cluster may be empty, and a repair may put its center anywhere
        known = UNKNOWN not in labels
        if before or known:
            ceiling = float_objective(case.points, low, before or labels)
        else:
            ceiling = start_objective(case)
        yield ForcedState(low, high, ceiling, labels == before)
        if labels == before or not known:
            return
        gain = sum(lead for lead, old, new in zip(leads, before, labels) if old != new)
        if before and gain <= slack(case, precision, ceiling, summed_exactly):
            return  # a run that watches its objective may see no change, and stop
        low, high = median_intervals(case.points, low, labels)
        before, summed_exactly = labels, summed_exactly and low == high


def is_inside(center: Sequence[float], state: ForcedState, j: int) -> bool:
    """Tell whether a center lies in the intervals of cluster j."""
    return all(map(le, state.low[j], center)) and all(map(le, center, state.high[j]))


def find_misfit(centers: Table, state: ForcedState) -> int | None:
    """Return a cluster that no numbering of the centers can serve, or None if they fit."""
    k = len(centers)
    # The cluster that each center serves; a matching grown by augmenting paths.
    serves = {j: j for j in range(k) if is_inside(centers[j], state, j)}

    def place(j: int, tried: set[int]) -> bool:
        for i in range(k):
            if i not in tried and is_inside(centers[i], state, j):
                tried.add(i)
                if i not in serves or place(serves[i], tried):
                    serves[i] = j
                    return True
        return False

    return next((j for j in range(k) if j not in serves.values() and not place(j, set())), None)


def closest_center(centers: Table, state: ForcedState, j: int) -> Sequence[float]:
    """Return the center that was most likely meant for cluster j."""
    return min(centers, key=lambda center: float_distance(center, state.low[j]))
