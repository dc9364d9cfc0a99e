"""Exact rational numbers: into whole numbers, and back to floats."""

import math
from collections.abc import Iterable
from fractions import Fraction


def over_one_denominator(values: Iterable[float | Fraction]) -> tuple[list[int], int]:
    """Return the numerators and their least common denominator.

    >>> over_one_denominator([0.5, 3, Fraction(-1, 3)])
    ([3, 18, -2], 6)
    """
    ratios = [x.as_integer_ratio() for x in values]
    common = math.lcm(*{denominator for _, denominator in ratios})
    return [numerator * (common // denominator) for numerator, denominator in ratios], common


def nearest_float(x: float | Fraction) -> float:
    """Round once; past the largest binary64, to infinity (2.3)."""
    try:
        # Small integers would be divided as floats, which rounds twice on some processors.
        numerator, denominator = x.as_integer_ratio()
        return (numerator << 64) / (denominator << 64)
    except OverflowError:
        return math.inf if x > 0 else -math.inf
