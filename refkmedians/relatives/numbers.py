"""Exact sums of distances of any numeric type, and room for floats at the top of their range."""

from collections.abc import Iterable
from fractions import Fraction

from ..base.rationals import over_one_denominator
from ..base.rows import Table

Number = int | float | Fraction


def total(values: Iterable[Number]) -> Fraction:
    """Return the exact sum."""
    numerators, denominator = over_one_denominator(values)
    return Fraction(sum(numerators), denominator)


def headroom(rows: Table) -> int:
    """Return a power of two to divide by, so that no sum of differences can overflow."""
    return 2**64 if any(abs(x) > 2.0**960 for row in rows for x in row) else 1


def scaled(rows: Table, factor: float) -> list[list[float]]:
    """Multiply every coordinate, and turn -0.0 into 0.0."""
    return [[x * factor + 0.0 for x in row] for row in rows]
