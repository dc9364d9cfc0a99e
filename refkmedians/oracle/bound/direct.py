"""Bounds that need no search: the optimum itself, and the sum of the columns' optima (L.6)."""

from collections import Counter
from collections.abc import Sequence
from fractions import Fraction

from ...base.inputs import InputError
from ...core.distance import Point
from ..optimum import Line, best_parts, require_small
from .places import Places


def least_cost(points: Sequence[Point], weights: Sequence[int], k: int) -> int | None:
    """Return the optimum of ascending distinct points, or None if it would take too long."""
    if len(points) <= k:
        return 0
    try:
        require_small(len(points), len(points[0]), k)
    except InputError:
        return None
    return sum(
        Line(*zip(*sorted((points[i][t], weights[i]) for i in part))).cost(0, len(part))
        for part in best_parts(points, weights, k)
        for t in range(len(points[0]))
    )


def direct_bound(places: Places, k: int) -> tuple[Fraction, bool]:
    """Return a lower bound, and whether it is the optimum."""
    total = optimum = least_cost(places.points, places.weights, k)
    if total is None:
        total = 0
        for column in zip(*places.points):
            masses: Counter[Point] = Counter()
            for x, weight in zip(column, places.weights):
                masses[x,] += weight
            values = sorted(masses)
            total += least_cost(values, [masses[x] for x in values], k) or 0
    return Fraction(total, 1 << (places.scale + places.weight_scale)), optimum is not None
