"""A case and an answer to it (C1). One record serves every task, and so one shrinker does."""

from collections.abc import Iterable, Sequence
from itertools import chain
from typing import Any, NamedTuple

from ...base.inputs import Row
from ...base.rationals import over_one_denominator
from ...base.rows import Table
from ...base.sums import exact
from ...oracle.rounding import FORMATS, Precision, to_binary32
from ...oracle.tally import ONE


class Case(NamedTuple):
    """The arguments of one call. Those that its task does not take keep their defaults.

    The values of "median" and "select" are points with one column. The two rows of
    "distance" are one point and one center. If `rows` is not 0, the case is the small model
    of one with that many rows (C9).
    """

    points: Table
    centers: Table = ()
    max_iter: int = 0
    weights: Sequence[float] | None = None
    k: int = 0
    seed: int = 0
    rank: int = 0
    rows: int = 0

    @property
    def shape(self) -> tuple[int, int, int]:
        """Return n, d and k."""
        return len(self.points), len(self.points[0]), len(self.centers) or self.k or 1

    @property
    def work(self) -> int:
        """Count the terms of one assignment."""
        n, d, k = self.shape
        return (self.rows or n) * d * k

    @property
    def is_odd(self) -> bool:
        """Tell whether the case is legal but seldom met, and so a poor counterexample."""
        return self.max_iter == 0 or self.lacks_points

    @property
    def lacks_points(self) -> bool:
        """Tell whether there are more centers than points."""
        return len(self.centers) > len(self.points)

    @property
    def masses(self) -> Sequence[float]:
        """Return the weights, or 1 for each point."""
        return self.weights or [1.0] * len(self.points)


class Answer(NamedTuple):
    """What an implementation returned, not yet trusted. A part that it left out is None."""

    centers: Any = None
    labels: Any = None
    objective: Any = None
    value: Any = None


def in_format(rows: Iterable[Iterable[float]], precision: Precision) -> list[Row]:
    """Round rows to the values that a precision can be sent (C1.4)."""
    if precision == "float32":
        return [tuple(to_binary32(row)) for row in rows]
    return [tuple(map(float, row)) for row in rows]


def in_precision(case: Case, precision: Precision) -> Case:
    """Round a case's numbers to the precision."""
    points, centers = in_format(case.points, precision), in_format(case.centers, precision)
    weights = case.weights and in_format([case.weights], precision)[0]
    return case._replace(points=points, centers=centers, weights=weights)


def all_columns(case: Case) -> list[Sequence[float]]:
    """Return the columns of the points and the centers together."""
    return list(zip(*chain(case.points, case.centers)))


def diameter(case: Case) -> int:
    """Return the longest distance in the box that holds the case, times 2**SCALE."""
    return sum(exact(max(column)) - exact(min(column)) for column in all_columns(case))


def is_in_range(case: Case, precision: Precision) -> bool:
    """Tell whether no distance can overflow, with room for rounding (C1.5)."""
    return diameter(case) * 17 < FORMATS[precision].overflow * ONE * 16


def weight_units(case: Case) -> int:
    """Return the total weight, counted in the largest power of two that divides every weight."""
    if not case.weights:
        return len(case.points)
    counts, _ = over_one_denominator(case.masses)
    return sum(counts) // min((count & -count for count in counts if count), default=1)


def find_flaw(case: Case) -> str | None:
    """Say why a case with finite numbers may not be sent, if it may not (C1.3, C8)."""
    if case.weights and (min(case.weights) < 0 or not 0 < weight_units(case) <= 2**23):
        return "the weights must not be negative or all 0, and must add up exactly (C8.3)"
    if not 0 <= case.rank < len(case.points):
        return "the rank must be below the number of values"
    if case.k and case.k > len({tuple(x) for x, w in zip(case.points, case.masses) if w}):
        return "k must be at most the number of distinct points"
    return None
