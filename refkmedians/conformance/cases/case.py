"""A case and an answer to it (C1)."""

from collections.abc import Iterable, Sequence
from itertools import chain
from typing import Any, NamedTuple

from ...base.inputs import Row
from ...base.rows import Table
from ...base.sums import exact
from ...oracle.rounding import FORMATS, to_binary32
from ...oracle.tally import ONE


class Case(NamedTuple):
    """One request: run from `centers` for at most `max_iter` iterations."""

    points: Table
    centers: Table
    max_iter: int

    @property
    def shape(self) -> tuple[int, int, int]:
        """Return n, d and k."""
        return len(self.points), len(self.points[0]), len(self.centers)

    @property
    def work(self) -> int:
        """Count the terms of one assignment."""
        n, d, k = self.shape
        return n * d * k

    @property
    def is_odd(self) -> bool:
        """Tell whether the case is legal but seldom met, and so a poor counterexample."""
        return self.max_iter == 0 or self.lacks_points

    @property
    def lacks_points(self) -> bool:
        """Tell whether there are more centers than points."""
        return len(self.centers) > len(self.points)


class Answer(NamedTuple):
    """What an implementation returned, not yet trusted. No objective is None."""

    centers: Any
    labels: Any
    objective: Any


def in_format(rows: Iterable[Iterable[float]], precision: str) -> list[Row]:
    """Round rows to the values that a precision can be sent (C1.4)."""
    if precision == "float32":
        return [tuple(to_binary32(row)) for row in rows]
    return [tuple(map(float, row)) for row in rows]


def make_case(points: Table, centers: Table, max_iter: int, precision: str) -> Case:
    """Build a case of values of the precision."""
    return Case(in_format(points, precision), in_format(centers, precision), max_iter)


def all_columns(case: Case) -> list[Sequence[float]]:
    """Return the columns of the points and the centers together."""
    return list(zip(*chain(case.points, case.centers)))


def diameter(case: Case) -> int:
    """Return the longest distance in the box that holds the case, times 2**SCALE."""
    return sum(exact(max(column)) - exact(min(column)) for column in all_columns(case))


def is_in_range(case: Case, precision: str) -> bool:
    """Tell whether no distance can overflow, with room for rounding (C1.5)."""
    return diameter(case) * 17 < FORMATS[precision].overflow * ONE * 16
