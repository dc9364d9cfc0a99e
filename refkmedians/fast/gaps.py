"""Choosing points by their distance from centers (7.3, 9.3, 10.2), mostly in floats.

A choice made in floats stands if it holds with the whole rounding error to spare.
Otherwise it is made again in exact integers.
"""

from array import array
from bisect import bisect_right
from collections.abc import Callable, Iterable, Sequence
from itertools import accumulate, repeat
from math import inf
from operator import mul, sub

from ..base.inputs import Row
from ..base.sums import exact_row, float_distances, float_margin
from ..core.distance import Point, distance
from ..core.generator import Generator
from .data import Data

Draw = Callable[[Generator], int]

STRIDE = 1024  # rows at a time, since a float in a list takes four times its room in an array


class Gaps:
    """Each point's distance to the nearest of its own center, if any, and the added ones."""

    def __init__(self, data: Data, centers: Sequence[Row] = (), labels: Sequence[int] = ()) -> None:
        self.data, self.labels = data, labels
        self.own = [exact_row(center) for center in centers]
        self.added: list[Point] = []
        self.floats = array("d", [inf]) * len(data.rows)
        if centers:
            terms = [
                map(abs, map(sub, column, map(coordinates.__getitem__, labels)))
                for column, coordinates in zip(data.columns, zip(*centers))
            ]
            self.floats = array("d", map(sum, zip(*terms)))

    def add(self, center: Row) -> None:
        """Lower the gaps for a new center."""
        self.added.append(exact_row(center))
        for start in range(0, len(self.floats), STRIDE):
            rows = slice(start, start + STRIDE)
            distances = float_distances([column[rows] for column in self.data.columns], center)
            lower = [a if a < b else b for a, b in zip(self.floats[rows], distances)]
            self.floats[rows] = array("d", lower)

    def exact(self, i: int) -> int:
        """Return one gap exactly."""
        centers = [self.own[self.labels[i]], *self.added] if self.own else self.added
        return min(map(distance, repeat(exact_row(self.data.rows[i])), centers))

    def farthest(self) -> int | None:
        """Return the first point of positive weight with the largest gap; None if that is 0."""
        floats, live = self.floats, self.data.live
        largest = max(map(floats.__getitem__, live))
        margin = 1 + float_margin(len(self.data.columns))
        rivals = (i for i in live if floats[i] * margin >= largest)
        return max(rivals, key=self.exact) if largest else None

    def by_distance(self) -> Draw:
        """Return a draw with odds of weight times gap."""
        return lottery(self.data, self.floats, self.exact)

    def among_others(self) -> Draw:
        """Return a draw by weight among the points with a gap."""
        return lottery(self.data, map(bool, self.floats), lambda i: int(self.floats[i] > 0))


def lottery(data: Data, odds: Iterable[float], exact_odds: Callable[[int], int]) -> Draw:
    """Return a function that draws a point (8.4), with these odds times the weights."""
    if data.float_weights is not None:
        odds = map(mul, odds, data.float_weights)
    sums = array("d", accumulate(odds))
    total = sums[-1]
    margin = total * float_margin(len(sums) + len(data.columns))

    def draw(generator: Generator) -> int:
        if 2.0**-900 < total < inf:  # no overflow, and underflow is far below the margin
            target = Generator(generator.state).next_word() / 2**64 * total
            i = bisect_right(sums, target - margin)
            if i < len(sums) and sums[i] > target + margin:
                generator.next_word()
                return i
        weights = repeat(1) if data.weights is None else data.weights
        return generator.draw(list(map(mul, map(exact_odds, range(len(sums))), weights)))

    return draw
