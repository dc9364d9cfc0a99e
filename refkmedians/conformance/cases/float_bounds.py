"""Objectives and medians in floats, and bounds on what rounding does to them.

The rules of C4 only ever need one side of a bound: to be unsure is to demand less. So
floats will do, once their own error is added to the implementation's.
"""

import math
from collections.abc import Sequence
from functools import reduce
from itertools import chain
from operator import or_

from ...base.inputs import Row
from ...base.rationals import nearest_float
from ...base.rows import Table
from ...base.sums import exact, float_distance
from ...oracle.rounding import FORMATS, shrinkage
from ...oracle.tally import ONE
from .case import Case, diameter


def blur(precision: str, roundings: int) -> float:
    """Bound the factor by which so many roundings change a sum, there and here (6.1)."""
    shrink = shrinkage(precision, roundings) * shrinkage("float64", roundings + 8)
    return nearest_float(1 / shrink)


def is_exact(case: Case, precision: str) -> bool:
    """Tell whether no midpoint, distance or objective can round (C5.1)."""
    bits, smallest, overflow = FORMATS[precision]
    values = set(map(abs, chain.from_iterable(chain(case.points, case.centers))))
    if bits is None or values == {0}:
        return True
    digits = reduce(or_, map(exact, values))
    unit = (digits & -digits) // 2
    largest = max(len(case.points) * diameter(case), 2 * exact(max(values)))
    return unit >= smallest * ONE and largest < unit << bits and largest < overflow * ONE


def has_exact_sums(case: Case, precision: str) -> bool:
    """Tell whether a case is exact both for the implementation and for the floats here."""
    return is_exact(case, "float64" if precision == "exact" else precision)


def slack(case: Case, precision: str, objective: float, summed_exactly: bool = False) -> float:
    """Bound the difference between two computed values of an objective (C3.3)."""
    n, d, _ = case.shape
    terms = 1 if summed_exactly else n * d
    factor = blur(precision, 2 * (terms + 2))
    if objective * factor >= FORMATS[precision].overflow:
        return math.inf  # a run that watches its objective sees only infinities
    return objective and objective * (factor - 1)


def float_objective(points: Table, centers: Table, labels: Sequence[int]) -> float:
    """Return the sum of the distances from the points to their centers."""
    own = map(centers.__getitem__, labels)
    return float_distance(chain.from_iterable(points), chain.from_iterable(own))


def median_intervals(
    points: Table, centers: Table, labels: Sequence[int]
) -> tuple[list[Row], list[Row]]:
    """Return each cluster's lower and upper medians (4.2); an empty one has its center."""
    clusters: list[list[Sequence[float]]] = [[] for _ in centers]
    for point, label in zip(points, labels):
        clusters[label].append(point)
    low, high = [], []
    for cluster, center in zip(clusters, centers):
        columns = [sorted(column) for column in zip(*(cluster or [center]))]
        low.append(tuple(column[(len(column) - 1) // 2] for column in columns))
        high.append(tuple(column[len(column) // 2] for column in columns))
    return low, high
