"""What the convention "cancellation" can cost, in proportion to the coordinates (6.8).

A column's magnitude is its largest absolute value. The bounds in floats hold for centers within
the points' magnitudes; for a center beyond them, count its coordinates among the points'.
"""

import math
from fractions import Fraction

from ..base.rationals import nearest_float
from .rounding import Precision, Sums, shrinkage, sum_shrinkage


def center_share(precision: Precision) -> Fraction:
    """Return the share of a column's magnitude by which a center may miss its medians."""
    return 4 * (1 - shrinkage(precision, 1))


def distance_share(precision: Precision, d: int) -> Fraction:
    """Return the share of the sum of the magnitudes by which a distance may be off."""
    return 8 * (1 / shrinkage(precision, 3 * d + 1) - 1)


def objective_share(precision: Precision, sums: Sums, n: int, d: int, loose: int = 0) -> Fraction:
    """Return the same for the objective, for each unit of weight."""
    return 8 * (1 / sum_shrinkage(precision, sums, 2 * n, 3 * d + 8, n * d, loose) - 1)


def center_error(precision: Precision, magnitude: float) -> float:
    """Bound the error of one coordinate of a center, given its column's magnitude."""
    return share_of(magnitude, center_share(precision))


def distance_error(precision: Precision, d: int, magnitude: float) -> float:
    """Bound the whole error of one distance, given the sum of the columns' magnitudes."""
    return share_of(magnitude, distance_share(precision, d))


def objective_error(precision: Precision, n: int, d: int, magnitude: float) -> float:
    """Bound what an objective may err beyond 6.4. With weights, multiply by their mean."""
    return share_of(magnitude, n * objective_share(precision, "any", n, d))


def share_of(magnitude: float, share: Fraction) -> float:
    """Multiply, rounding up."""
    if not (share and magnitude):
        return 0.0
    return math.nextafter(magnitude * math.nextafter(nearest_float(share), math.inf), math.inf)
