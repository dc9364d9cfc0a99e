"""Putting columns on a common scale. The statistics are exact, and rounded once."""

import math
from collections.abc import Sequence
from dataclasses import dataclass
from fractions import Fraction
from typing import Literal, get_args

from ..base.inputs import InputError, Rows, as_choice
from ..base.rationals import nearest_float, over_one_denominator
from ..base.rows import Table, read_points, read_rows

Scale = Literal["none", "z", "demean", "mad", "range-adjust", "range", "robust"]
SCALES: tuple[Scale, ...] = get_args(Scale)


@dataclass(frozen=True)
class Scaling:
    """Each column becomes (x - shift) / divisor, computed in binary64."""

    method: str
    shifts: tuple[float, ...]
    divisors: tuple[float, ...]

    def apply(self, points: Rows) -> list[tuple[float, ...]]:
        """Return the points in scaled units."""
        return scale_rows(self, read_rows(points, width=len(self.shifts)))

    def restore(self, points: Rows) -> list[list[float]]:
        """Return scaled points, such as centers, in the original units, up to rounding."""
        terms = list(zip(map(Fraction, self.shifts), map(Fraction, self.divisors)))
        return [
            [
                nearest_float(Fraction(x) * divisor + shift)
                for x, (shift, divisor) in zip(row, terms)
            ]
            for row in read_rows(points, width=len(self.shifts))
        ]


def fit_scaling(points: Rows, method: Scale) -> Scaling:
    """Work out each column's shift and divisor. A constant column is divided by 1.

    `method` is "none", "z" (mean, and standard deviation with n - 1), "demean", "mad"
    (mean, and mean absolute deviation), "range-adjust" (no shift, and range), "range"
    (least value, and range) or "robust" (median, and median absolute deviation).

    >>> points = [[1, 7], [2, 7], [3, 7]]
    >>> fit_scaling(points, "z").apply(points)
    [(-1.0, 0.0), (0.0, 0.0), (1.0, 0.0)]
    """
    as_choice(method, "scale", SCALES)
    return scaling_of(read_points(points), method)


def scale_rows(scaling: Scaling, rows: Table) -> list[tuple[float, ...]]:
    """Do what `Scaling.apply` does, for checked rows."""
    columns = []
    for j, (column, shift, divisor) in enumerate(zip(zip(*rows), scaling.shifts, scaling.divisors)):
        scaled = [(x - shift) / divisor for x in column]
        if not (math.isfinite(sum(scaled)) or all(map(math.isfinite, scaled))):
            raise InputError(f"scale: {scaling.method} takes column {j} beyond binary64")
        columns.append(scaled)
    return list(zip(*columns))


def scaling_of(rows: Table, method: Scale) -> Scaling:
    """Do what `fit_scaling` does, for checked input."""
    if method == "none":
        return Scaling(method, (0.0,) * len(rows[0]), (1.0,) * len(rows[0]))
    shifts, divisors = [], []
    for j, column in enumerate(zip(*rows)):
        values, unit = over_one_denominator(column)
        shift, spread = location_and_spread(values, method)
        shifts.append(nearest_float(shift / unit))
        divisors.append(1.0 if spread is None else nearest_float(spread / unit) or 1.0)
        if math.isinf(divisors[-1]):
            raise InputError(f"scale: the spread of column {j} is beyond binary64")
    return Scaling(method, tuple(shifts), tuple(divisors))


def location_and_spread(values: Sequence[int], method: Scale) -> tuple[Fraction, Fraction | None]:
    """Return what a method subtracts, and what it divides by, if anything."""
    n, total = len(values), sum(values)
    mean = Fraction(total, n)
    if method == "demean":
        return mean, None
    if method == "z":
        squares = n * sum(x * x for x in values) - total * total
        return mean, square_root(Fraction(squares, n * max(n - 1, 1)))
    if method == "mad":
        return mean, Fraction(sum(abs(n * x - total) for x in values), n * n)
    if method == "robust":
        middle = twice_median(values)
        gaps = [abs(2 * x - middle) for x in values]
        # Where most values are equal the median deviation is 0, and the mean one stands in.
        return Fraction(middle, 2), Fraction(twice_median(gaps), 4) or Fraction(sum(gaps), 2 * n)
    return Fraction(min(values) if method == "range" else 0), Fraction(max(values) - min(values))


def twice_median(values: Sequence[int]) -> int:
    """Return the sum of the two ends of the median interval."""
    ordered = sorted(values)
    return ordered[(len(values) - 1) // 2] + ordered[len(values) // 2]


def square_root(x: Fraction) -> Fraction:
    """Return a number that rounds to binary64 as the square root does."""
    bits = 64 + x.denominator.bit_length()
    root = math.isqrt((x.numerator << 2 * bits) // x.denominator)
    is_inexact = root * root * x.denominator != x.numerator << 2 * bits
    return Fraction(2 * root + is_inexact, 2 << bits)  # the odd last bit breaks false ties
