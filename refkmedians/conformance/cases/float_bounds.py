"""Objectives and medians in floats, and bounds on what rounding does to them.

The rules of C4 only ever need one side of a bound: to be unsure is to demand less. So
floats will do, once their own error is added to the implementation's.
"""

import math
from bisect import bisect_left, bisect_right
from collections.abc import Sequence
from fractions import Fraction
from functools import lru_cache, reduce
from itertools import accumulate, chain
from operator import or_
from typing import NamedTuple

from ...base.inputs import Row
from ...base.rationals import nearest_float
from ...base.rows import Table
from ...base.sums import exact, float_distance, float_distances
from ...oracle.cancellation import objective_error
from ...oracle.rounding import FORMATS, Precision, Sums, shrinkage
from ...oracle.tally import ONE
from .case import Case, all_columns, diameter, weight_units


class Arithmetic(NamedTuple):
    """How a program rounds. One that `cancels` has the convention "cancellation"."""

    precision: Precision = "float64"
    sums: Sums = "any"
    cancels: bool = False


@lru_cache(maxsize=1024)
def blur(precision: Precision, roundings: int) -> float:
    """Bound the factor by which so many roundings change a sum, there and here (6.1)."""
    shrink = shrinkage(precision, roundings) * shrinkage("float64", roundings + 8)
    return nearest_float(1 / shrink)


def magnitudes(case: Case) -> list[float]:
    """Return the largest absolute value of each column."""
    return [max(map(abs, column)) for column in all_columns(case)]


def is_exact(case: Case, precision: Precision) -> bool:
    """Tell whether no midpoint, distance or objective can round (C5.1)."""
    bits, smallest, overflow = FORMATS[precision]
    values = set(map(abs, chain.from_iterable(chain(case.points, case.centers))))
    if bits is None or values == {0}:
        return True
    digits = reduce(or_, map(exact, values))
    unit = (digits & -digits) // 2
    units, weight = weight_units(case), sum(map(Fraction, case.weights or [len(case.points)]))
    largest = max(units * diameter(case), 2 * exact(max(values)))
    fits = largest < unit << bits and max(largest, weight * diameter(case)) < overflow * ONE
    return fits and unit * min(weight / units, 1) >= smallest * ONE


def has_exact_sums(case: Case, arithmetic: Arithmetic) -> bool:
    """Tell whether a case is exact both for the implementation and for the floats here."""
    precision = "float64" if arithmetic.precision == "exact" else arithmetic.precision
    return not arithmetic.cancels and is_exact(case, precision)


def slack(
    case: Case, arithmetic: Arithmetic, objective: float, summed_exactly: bool = False
) -> float:
    """Bound the difference between two computed values of an objective (C3.3)."""
    (n, d, _), precision = case.shape, arithmetic.precision
    factor = blur(precision, 2 * ((1 if summed_exactly else n * d) + 2))
    if objective * factor >= FORMATS[precision].overflow:
        return math.inf  # a run that watches its objective sees only infinities
    room = objective and objective * (factor - 1)
    if case.weights:  # each product with a weight may underflow
        room += 2 * n * d * max(float(FORMATS[precision].smallest), math.ulp(0))
    if arithmetic.cancels:
        room += 2 * max(case.masses) * objective_error(precision, n, d, sum(magnitudes(case)))
    return room


def nearest_labels(case: Case, centers: Table) -> list[int]:
    """Label each point with a center that is nearest up to rounding."""
    columns = list(zip(*case.points))
    rows = zip(*[float_distances(columns, center) for center in centers])
    return [row.index(min(row)) for row in rows]


def float_objective(case: Case, centers: Table, labels: Sequence[int]) -> float:
    """Return the weighted sum of the distances from the points to their centers."""
    own = map(centers.__getitem__, labels)
    if case.weights:
        return sum(w * float_distance(x, c) for w, x, c in zip(case.weights, case.points, own))
    return float_distance(chain.from_iterable(case.points), chain.from_iterable(own))


def clusters_of(case: Case, labels: Sequence[int], k: int) -> list[list[int]]:
    """Return the rows of positive weight that have each label (3.3)."""
    clusters: list[list[int]] = [[] for _ in range(k)]
    for i, (label, weight) in enumerate(zip(labels, case.masses)):
        if weight:
            clusters[label].append(i)
    return clusters


def median_interval(values: Sequence[float], weights: Sequence[float] | None) -> Row:
    """Return the lower and the upper median (4.2). A case's weights add up exactly (C8.3)."""
    if weights is None:
        values = sorted(values)
        return values[(len(values) - 1) // 2], values[len(values) // 2]
    values, weights = zip(*sorted(zip(values, weights)))
    sums = list(accumulate(weights))
    return values[bisect_left(sums, sums[-1] / 2)], values[bisect_right(sums, sums[-1] / 2)]


def median_intervals(case: Case, centers: Table, labels: Sequence[int]) -> tuple[Table, Table]:
    """Return each cluster's lower and upper medians; an empty one has its center."""
    low, high = [], []
    for rows, center in zip(clusters_of(case, labels, len(centers)), centers):
        weights = case.weights and [case.weights[i] for i in rows]
        columns = zip(*[case.points[i] for i in rows])
        ends = list(zip(*[median_interval(column, weights) for column in columns]))
        low.append(ends[0] if rows else tuple(center))
        high.append(ends[1] if rows else tuple(center))
    return low, high
