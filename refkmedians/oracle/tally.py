"""All that the rules "median" and "objective" need to know of a cluster: exact sums."""

from collections.abc import Sequence
from functools import reduce
from itertools import compress
from operator import add, or_
from typing import NamedTuple

from ..base.rows import Table
from ..base.sums import SCALE, exact_dot, exact_row, exact_sum
from .claim import Center

ONE = 1 << SCALE


class Tally(NamedTuple):
    """Sums over a cluster's points, by column where a tuple. Tallies of parts add up.

    `weight`, `below` and `above` are weights times 2**SCALE: of all points, and of those
    beyond either side of the center. `cost` (weight times distance from the center) and
    `moment` (weight times coordinate) are times 2**(2 * SCALE).
    """

    size: int
    weight: int
    below: tuple[int, ...]
    above: tuple[int, ...]
    cost: tuple[int, ...]
    moment: tuple[int, ...]


def add_tallies(a: Tally, b: Tally) -> Tally:
    """Return the tally of the points of both."""
    by_column = (tuple(map(add, x, y)) for x, y in zip(a[2:], b[2:]))
    return Tally(a.size + b.size, a.weight + b.weight, *by_column)


def count_and_sum(values: Sequence[float]) -> tuple[int, int]:
    """Return how many values there are, and their exact sum."""
    return len(values), exact_sum(values)


def weigh_and_sum(
    values: Sequence[float], weights: Sequence[int], chosen: Sequence[bool]
) -> tuple[int, int]:
    """Return the chosen values' weight, and their exact weighted sum."""
    weights = list(compress(weights, chosen))
    return sum(weights), exact_dot(compress(values, chosen), weights)


def tally(columns: Table, weights: Sequence[float] | None, center: Center) -> Tally:
    """Sum over the members of a cluster, given as columns."""
    size = len(columns[0])
    # Weights are counted in their largest common power of two, to keep products short.
    counts, unit = None, ONE
    if weights is not None:
        exact_weights = exact_row(weights)
        bits = reduce(or_, exact_weights) or ONE
        unit = bits & -bits
        counts = [weight // unit for weight in exact_weights]

    def under(column: Sequence[float], c: float) -> tuple[int, int]:
        if counts is None:
            return count_and_sum([x for x in column if x < c])
        return weigh_and_sum(column, counts, [x < c for x in column])

    def over(column: Sequence[float], c: float) -> tuple[int, int]:
        if counts is None:
            return count_and_sum([x for x in column if x > c])
        return weigh_and_sum(column, counts, [x > c for x in column])

    total = size if counts is None else sum(counts)
    by_column = []
    for column, c, exact_c, low, high in zip(columns, *center[:4]):
        (n_left, sum_left), (n_right, sum_right) = under(column, c), over(column, c)
        cost = sum_right - sum_left + exact_c * (n_left - n_right)
        moment = sum_left + sum_right + exact_c * (total - n_left - n_right)
        if low != high:
            n_left, n_right = under(column, low)[0], over(column, high)[0]
        by_column.append((n_left * unit, n_right * unit, cost * unit, moment * unit))
    return Tally(size, total * unit, *zip(*by_column))
