"""The rows as distinct points in exact integers, and the way back to a float."""

from collections import Counter
from collections.abc import Sequence
from fractions import Fraction
from typing import NamedTuple

from ...base.inputs import Row
from ...core.distance import Point
from ...core.exact import common_scale, split, to_float, to_integers


class Places(NamedTuple):
    """The distinct points of positive weight, in ascending order, and their total weights (L.1)."""

    points: list[Point]
    weights: list[int]
    scale: int
    weight_scale: int


def places_of(rows: Sequence[Sequence[float]], weights: Row | None) -> Places:
    """Restate checked rows and weights, losing nothing."""
    weights = weights or (1,) * len(rows)
    scale, weight_scale = common_scale(rows), common_scale([weights]) - 1
    totals: Counter[Point] = Counter()
    for row, weight in zip(rows, to_integers(weights, weight_scale)):
        if weight:
            totals[to_integers(row, scale)] += weight
    points = sorted(totals)
    return Places(points, [totals[point] for point in points], scale, weight_scale)


def fraction_of(x: float) -> Fraction:
    """Return a finite float's value. Like `float_below`, it does no float arithmetic."""
    n, scale = split(x)
    return Fraction(n, 1 << scale)


def float_below(x: Fraction) -> float:
    """Return the greatest finite binary64 value that is at most x, for x >= 0.

    >>> float_below(Fraction(1, 10)), float_below(Fraction(2**1024))
    (0.09999999999999999, 1.7976931348623157e+308)
    """
    n = min((x.numerator << 1074) // x.denominator, (1 << (1024 + 1074)) - 1)
    dropped = max(n.bit_length() - 53, 0)
    return to_float(n >> dropped << dropped, 1074)
