"""All that the rules "median" and "objective" need to know of a cluster: exact sums."""

from bisect import bisect_left, bisect_right
from collections import Counter
from collections.abc import Sequence
from functools import reduce
from itertools import accumulate, zip_longest
from operator import add, or_
from typing import Literal, NamedTuple

from ..base.rows import Table
from ..base.sums import SCALE, exact, exact_dot, exact_row, exact_sum
from .claim import Center
from .rounding import BEYOND_ALL, power_above

ONE = 1 << SCALE
Side = Literal["below", "above"]


class Tally(NamedTuple):
    """Sums over a cluster's points, by column where a tuple. Tallies of parts add up.

    `weight`, `below` and `above` are weights times 2**SCALE: of all points, and of those
    beyond either side of the center. `cost` (weight times distance from the center) and
    `moment` (weight times coordinate) are times 2**(2 * SCALE).

    `near` tells by how much a center misses. For a column and a side, it weighs the points
    close to the center by their gap from it, rounded up to a power of two.
    """

    size: int
    weight: int
    below: tuple[int, ...]
    above: tuple[int, ...]
    cost: tuple[int, ...]
    moment: tuple[int, ...]
    weightless: int = 0  # how many points weigh nothing
    unit: int = 1  # the greatest power of two that divides every weight, times 2**SCALE
    magnitude: tuple[float, ...] = ()  # the greatest absolute value
    near: dict[tuple[int, Side], Counter[int]] = {}  # noqa: RUF012


def add_tallies(a: Tally, b: Tally) -> Tally:
    """Return the tally of the points of both."""
    below, above, cost, moment = (tuple(map(add, x, y)) for x, y in zip(a[2:6], b[2:6]))
    magnitude = tuple(map(max, zip_longest(a.magnitude, b.magnitude, fillvalue=0.0)))
    near = a.near | b.near | {key: a.near[key] + b.near[key] for key in a.near if key in b.near}
    size, weight, weightless = a.size + b.size, a.weight + b.weight, a.weightless + b.weightless
    unit = min(a.unit, b.unit)
    return Tally(size, weight, below, above, cost, moment, weightless, unit, magnitude, near)


def tally(
    columns: Table, weights: Sequence[float] | None, center: Center, reaches: Sequence[int]
) -> Tally:
    """Sum over the members of a cluster, given as columns. `reaches` says what is near."""
    size = len(columns[0])
    # Weights are counted in their largest common power of two, to keep products short.
    counts, unit = None, ONE
    if weights is not None:
        exact_weights = exact_row(weights)
        bits = reduce(or_, exact_weights) or BEYOND_ALL
        unit = bits & -bits
        counts = [weight // unit for weight in exact_weights]

    by_column, magnitude = [], []
    near: dict[tuple[int, Side], Counter[int]] = {}
    for t, (column, c, exact_c, low, high) in enumerate(zip(columns, *center[:4])):
        values, ordered = sort_with(column, counts)
        # before[i] is the weight of values[:i].
        before = range(size + 1) if ordered is None else list(accumulate(ordered, initial=0))
        cut, total = bisect_left(values, c), before[size]
        left = moment_of(values[:cut], ordered and ordered[:cut])
        right = moment_of(values[cut:], ordered and ordered[cut:])
        cost = right - left + exact_c * (2 * before[cut] - total)
        start, stop = bisect_left(values, low), bisect_right(values, high)
        sums = before[start], total - before[stop], cost, left + right
        by_column.append([x * unit for x in sums])
        magnitude.append(max(-values[0], values[-1]))
        while start and (gap := exact(low) - exact(values[start - 1])) <= reaches[t]:
            end, gap = start, power_above(gap)
            start = bisect_left(values, exact(low) - gap, 0, end, key=exact)
            near.setdefault((t, "below"), Counter())[gap] = (before[end] - before[start]) * unit
        while stop < size and (gap := exact(values[stop]) - exact(high)) <= reaches[t]:
            end, gap = stop, power_above(gap)
            stop = bisect_right(values, exact(high) + gap, end, key=exact)
            near.setdefault((t, "above"), Counter())[gap] = (before[stop] - before[end]) * unit
    below, above, costs, moments = zip(*by_column)
    weightless = counts.count(0) if counts else 0
    return Tally(
        size, total * unit, below, above, costs, moments, weightless, unit, tuple(magnitude), near
    )


def sort_with(
    values: Sequence[float], weights: list[int] | None
) -> tuple[list[float], list[int] | None]:
    """Sort values, and put their weights in the same order."""
    if weights is None:
        return sorted(values), None
    order = sorted(range(len(values)), key=values.__getitem__)
    return [values[i] for i in order], [weights[i] for i in order]


def moment_of(values: Sequence[float], weights: Sequence[int] | None) -> int:
    """Return the exact sum of value times weight."""
    return exact_sum(values) if weights is None else exact_dot(values, weights)
