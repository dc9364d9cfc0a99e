"""Mistakes that would explain a wrong median. A cause is named only if many answers agree."""

from collections.abc import Callable, Iterator, Sequence

from ...base.rows import Table
from ..cases.case import Case
from ..cases.float_bounds import clusters_of, median_interval

# Explaining costs as much as judging, and small cases tell as much as large ones.
MAX_EXPLAINED_WORK = 200_000


def is_median(x: float, values: Sequence[float]) -> bool:
    """Tell whether a number is a median of some values, or there are none."""
    low, high = median_interval(values or [x], None)
    return low <= x <= high


def is_a_rank_off(x: float, values: Sequence[float], step: int) -> bool:
    """Tell whether a number is what a median's rank gives when it is off by one."""
    ordered, last = sorted(values), len(values) - 1
    lower, upper = last // 2, (last + 1) // 2
    shifted = [ordered[min(max(rank + step, 0), last)] for rank in (lower, upper)]
    midpoints = [(a + b) / 2 for a in shifted for b in (*shifted, ordered[lower], ordered[upper])]
    return x in midpoints or last < 2


def explain_medians(case: Case, centers: Table, labels: Sequence[int]) -> tuple[str, ...]:
    """Name the mistakes under which every center follows from its cluster."""
    if case.work > MAX_EXPLAINED_WORK:
        return ()

    def all_are(test: Callable[[float, Sequence[float]], bool], given: Case = case) -> bool:
        return all(test(*pair) for pair in columns_of(given, centers, labels))

    unweighted = case._replace(weights=None)
    if case.weights:
        return ("weights-ignored",) if all_are(is_median, unweighted) else ()
    found = []
    if any(all_are(lambda x, values: is_a_rank_off(x, values, step)) for step in (-1, 1)):  # noqa: B023
        found.append("rank-off-by-one")
    if not all(map(any, case.points)):
        without_zeros = case._replace(weights=[float(any(point)) for point in case.points])
        found += ["zero-rows-ignored"] if all_are(is_median, without_zeros) else []
    return tuple(found)


def columns_of(
    case: Case, centers: Table, labels: Sequence[int]
) -> Iterator[tuple[float, Sequence[float]]]:
    """Yield each coordinate of each center, with its cluster's values in that column."""
    for center, rows in zip(centers, clusters_of(case, labels, len(centers))):
        yield from zip(center, zip(*[case.points[i] for i in rows]))
