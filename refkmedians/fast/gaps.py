"""Choosing points by their distance from centers (7.3, 9.3, 10.2), mostly in floats.

A choice made in floats stands if it holds with the whole rounding error to spare. Say that the
running sums of the odds are 3, 7 and 12. A draw of 5.2 surely takes the second point. A draw
within the error of 7 could take the second or the third, and is made again in exact integers.
"""

from array import array
from bisect import bisect_right
from collections.abc import Callable, Sequence
from itertools import accumulate, repeat
from math import inf
from operator import mul, sub

from ..base.inputs import Row
from ..base.rows import Table
from ..base.sums import exact_row, float_distances, float_margin
from ..core.distance import Point, distance
from ..core.generator import Generator
from .assign import View, look
from .blocks import take
from .data import Data
from .planes import rows_of

Draw = Callable[[Generator], int]

STRIDE = 1024  # rows at a time, since a float in a list takes four times its room in an array


class Gaps:
    """Each point's distance to the nearest of its own center, if any, and the added ones."""

    def __init__(self, data: Data, centers: Table = (), labels: Sequence[int] = ()) -> None:
        self.data, self.labels = data, labels
        self.own = [exact_row(center) for center in centers]
        self.added: list[Point] = []
        self.views: list[View | None] = [None] * len(data.blocks)  # of the added centers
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
        floats, j = self.floats, len(self.added) - 1
        for b, block in enumerate(self.data.blocks):
            members = block.members
            if block.full:
                view = self.views[b] = look(block, self.added, [j], self.views[b])
                if j:  # only a row that the new center may win can come nearer
                    contested = [position for position, close in view.rivals.items() if j in close]
                    members = take(members, rows_of(view.owned.get(j, 0)) + contested)
            for start in range(0, len(members), STRIDE):
                rows = members[start : start + STRIDE]
                columns = [take(column, rows) for column in self.data.columns]
                for i, gap in zip(rows, float_distances(columns, center)):
                    if gap < floats[i]:
                        floats[i] = gap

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
        return lottery(self.data, bytes(map(bool, self.floats)), lambda i: int(self.floats[i] > 0))


def lottery(data: Data, odds: Sequence[float], exact_odds: Callable[[int], int]) -> Draw:
    """Return a function that draws a point (8.4), with these odds times the weights."""
    if data.float_weights is not None:
        odds = array("d", map(mul, odds, data.float_weights))
    # Running sums are slow to make, so they are made of whole strides and then within one.
    strides = (sum(odds[i : i + STRIDE]) for i in range(0, len(odds), STRIDE))
    starts = list(accumulate(strides, initial=0.0))
    total = starts.pop()
    margin = total * float_margin(len(odds) + len(data.columns))

    def draw(generator: Generator) -> int:
        if 2.0**-900 < total < inf:  # no overflow, and underflow is far below the margin
            target = Generator(generator.state).next_word() / 2**64 * total
            first = (stride := bisect_right(starts, target) - 1) * STRIDE
            sums = list(accumulate(odds[first : first + STRIDE], initial=starts[stride]))
            i = bisect_right(sums, target)
            if i < len(sums) and sums[i - 1] + margin < target < sums[i] - margin:
                generator.next_word()
                return first + i - 1
        weights = repeat(1) if data.weights is None else data.weights
        return generator.draw(list(map(mul, map(exact_odds, range(len(odds))), weights)))

    return draw
