"""The states that every legal run of a case must pass through (C4.2)."""

from collections.abc import Iterator, Sequence
from itertools import compress
from operator import add, le, sub
from typing import NamedTuple

from ...base.rows import Table
from ...base.sums import float_distance, float_distances
from ...oracle.cancellation import center_error, distance_error
from ...oracle.rounding import Precision
from .case import Case
from .float_bounds import (
    Arithmetic,
    blur,
    float_objective,
    has_exact_sums,
    magnitudes,
    median_intervals,
    slack,
)

UNKNOWN = -1


class ForcedState(NamedTuple):
    """Center j lies from `low[j]` to `high[j]`, whatever a run has chosen so far.

    A `final` state repeats the labels before it, so every later state is the same.
    """

    low: Table
    high: Table
    final: bool


def known_labels(
    columns: Table, low: Table, high: Table, precision: Precision, error: float = 0.0
) -> tuple[list[int], list[float]]:
    """Return each point's label or UNKNOWN, and the least by which that center is nearest.

    Each distance may be off by `error`, besides its rounding.
    """
    if len(low) == 1:
        return [0] * len(columns[0]), [0.0] * len(columns[0])
    margin = blur(precision, 2 * len(columns))
    least, radii = [], []
    for a, b in zip(low, high):
        # Any center of the box is within `radius` of its middle.
        middle = [x + (y - x) / 2 for x, y in zip(a, b)]
        radius = margin * sum(max(m - x, y - m) for x, m, y in zip(a, middle, b)) + error
        least.append([gap / margin - radius for gap in float_distances(columns, middle)])
        radii.append(radius)
    labels, leads = [], []
    for row in zip(*least):
        first, second = sorted(row)[:2]
        label = row.index(first)
        lead = second - (first + 2 * radii[label]) * margin * margin
        labels.append(label if lead > 0 else UNKNOWN)
        leads.append(lead)
    return labels, leads


def widened(
    low: Table, high: Table, sizes: Sequence[float], precision: Precision
) -> tuple[Table, Table]:
    """Widen intervals by what cancellation can do in columns of these magnitudes (C7.9)."""
    errors = [center_error(precision, size) for size in sizes]
    return [tuple(map(sub, c, errors)) for c in low], [tuple(map(add, c, errors)) for c in high]


def forced_states(case: Case, arithmetic: Arithmetic) -> Iterator[ForcedState]:
    """Yield the forced states from state 0 on, whatever `max_iter` is."""
    columns, precision, masses = list(zip(*case.points)), arithmetic.precision, case.masses
    sizes = magnitudes(case) if arithmetic.cancels else []
    error = distance_error(precision, len(columns), sum(sizes)) if sizes else 0.0
    low = high = case.centers
    before: list[int] = []
    # With unique medians, every run of an exact case computes its objectives exactly.
    summed_exactly = has_exact_sums(case, arithmetic)
    while True:
        if sizes:
            low, high = widened(low, high, sizes, precision)
        labels, leads = known_labels(columns, low, high, precision, error)
        if len(set(compress(labels, masses)) - {UNKNOWN}) < len(low):
            return  # a cluster may be empty, and a repair may put its center anywhere
        yield ForcedState(low, high, labels == before)
        if labels == before or UNKNOWN in labels:
            return
        if before:
            gain = sum(w * x for w, x, old, new in zip(masses, leads, before, labels) if old != new)
            if gain <= slack(case, arithmetic, float_objective(case, low, before), summed_exactly):
                return  # a run that watches its objective may see no change, and stop
        low, high = median_intervals(case, low, labels)
        before, summed_exactly = labels, summed_exactly and low == high


def is_inside(center: Sequence[float], state: ForcedState, j: int) -> bool:
    """Tell whether a center lies in the intervals of cluster j."""
    return all(map(le, state.low[j], center)) and all(map(le, center, state.high[j]))


def find_misfit(centers: Table, state: ForcedState) -> int | None:
    """Return a cluster that no numbering of the centers can serve, or None if they fit."""
    k = len(state.low)
    # The cluster that each center serves; a matching grown by augmenting paths.
    serves = {j: j for j, center in enumerate(centers) if is_inside(center, state, j)}

    def place(j: int, tried: set[int]) -> bool:
        for i, center in enumerate(centers):
            if i not in tried and is_inside(center, state, j):
                tried.add(i)
                if i not in serves or place(serves[i], tried):
                    serves[i] = j
                    return True
        return False

    return next((j for j in range(k) if j not in serves.values() and not place(j, set())), None)


def closest_center(centers: Table, state: ForcedState, j: int) -> Sequence[float]:
    """Return the center that was most likely meant for cluster j."""
    return min(centers, key=lambda center: float_distance(center, state.low[j]))
