"""One column of one cluster: the values near its center in order, and a count of the lower ones.

Take 1, 2, 4, 5, 7, 8, 9 with a center at 5. A window from 4 to 7 holds 4, 5, 7, and knows that
four values are at or under the center. If the 1 and the 2 leave, only that count changes, to two.
The median of the five that remain is the third, so it is the first value after the center: 7.
"""

from bisect import bisect_left, bisect_right, insort
from collections.abc import Sequence
from copy import copy
from itertools import accumulate
from math import inf

from ..core.median import EvenRule
from .numbers import between

# Ranks kept on either side of the median: this many, and this share of the cluster.
MARGIN, MARGIN_SHARE = 16, 7
# An edit shifts half of a list. From this many on, one pass over the list makes them sooner.
MANY = 128
SAMPLE = 200  # values, at most, from which to guess where a median is

Column = tuple[Sequence[float], Sequence[int] | None]  # values, and their weights or None for all 1


class Window:
    """The sorted values from `low` to `high`. `under` is the weight at or under `center`.

    With weights, each value is listed once, and `weights` has the sum for its rows. That may
    have fallen to 0. Without, `weights` is None and a value is listed for each of its rows.
    """

    __slots__ = ("center", "high", "low", "under", "values", "weights")

    def __init__(self, column: Column, center: float, under: int, low: float, high: float) -> None:
        self.center, self.under, self.low, self.high = center, under, low, high
        values, weights = column
        self.weights: dict[float, int] | None = None
        if weights is None:
            self.values = sorted([x for x in values if low <= x <= high])
        else:
            sums: dict[float, int] = {}
            for x, weight in zip(values, weights):
                if low <= x <= high:
                    sums[x] = sums[x] + weight if x in sums else weight
            self.values, self.weights = sorted(sums), sums

    def copy(self) -> "Window":
        """Return a window that can change on its own."""
        twin = Window(((), None), self.center, self.under, self.low, self.high)
        twin.values, twin.weights = self.values[:], copy(self.weights)
        return twin

    def weight_of(self, values: Sequence[float]) -> int:
        """Return the weight of a stretch of the window."""
        return len(values) if self.weights is None else sum(map(self.weights.__getitem__, values))

    def remove(self, column: Sequence[float], weights: Sequence[int], rows: Sequence[int]) -> None:
        """Take out the values of some rows."""
        values = self.values
        if self.weights is not None:
            for i in rows:
                self.weights[column[i]] -= weights[i]
        elif len(rows) < MANY:
            for i in rows:
                del values[bisect_right(values, column[i]) - 1]
        else:
            self.values, start = [], 0
            for x in sorted([column[i] for i in rows]):
                stop = bisect_left(values, x, start)
                self.values += values[start:stop]
                start = stop + 1
            self.values += values[start:]

    def insert(self, column: Sequence[float], weights: Sequence[int], rows: Sequence[int]) -> None:
        """Put in the values of some rows."""
        values, sums = self.values, self.weights
        if sums is not None:
            unlisted = []
            for i in rows:
                if (x := column[i]) not in sums:
                    unlisted.append(i)
                sums[x] = sums.get(x, 0) + weights[i]
            rows = unlisted
        if len(rows) < min(MANY, len(values) // 16):  # sorting a short list again is cheap
            for i in rows:
                insort(values, column[i])
        else:
            values += [column[i] for i in rows]
            values.sort()

    def middle(self, total: int) -> tuple[int, int]:
        """Return the positions of the median interval's ends; they may be off the window."""
        values, weights, cut = self.values, self.weights, bisect_right(self.values, self.center)
        # Ranks count units of weight, from the first unit that is over the center.
        lower, upper = (total - 1) // 2 - self.under, total // 2 - self.under
        if weights is None:
            return cut + lower, cut + upper
        width = 8
        while True:  # add up the weights of an ever wider stretch, on the side of the median
            start = max(cut - width, 0) if lower < 0 else cut
            stop = min(cut + width, len(values)) if upper >= 0 else cut
            first = -self.weight_of(values[start:cut])
            ranks = list(accumulate(map(weights.__getitem__, values[start:stop]), initial=first))
            if (first <= lower and upper < ranks[-1]) or width > len(values):
                start -= 1  # a value has the ranks from its own entry up to the next
                return start + bisect_right(ranks, lower), start + bisect_right(ranks, upper)
            width *= 4

    def median(self, total: int, even: EvenRule) -> float | None:
        """Return the column's median (7.2), or None if it has left the window."""
        lower, upper = self.middle(total)
        if lower < 0 or upper >= len(self.values):
            return None
        return between(self.values[lower], self.values[upper], even)


def window_on(column: Column, center: float, under: int, total: int) -> Window:
    """Return a window that has the center, and the median with a margin on either side.

    A sample tells where the median should be, so only that part of the column is sorted.
    """
    values, weights = column
    step = len(values) // SAMPLE + 1
    sample = sorted(values[::step])
    middle = len(sample) // 2
    if weights:
        pairs = sorted(zip(values[::step], weights[::step]))
        sums = list(accumulate(weight for _, weight in pairs))
        middle = bisect_right(sums, sums[-1] // 2)
    margin = MARGIN // step + len(sample) // MARGIN_SHARE + 1
    while True:
        low = min(sample[middle - margin], center) if middle >= margin else -inf
        high = max(sample[middle + margin], center) if middle + margin < len(sample) else inf
        window = Window(column, center, under, low, high)
        if not total or window.median(total, "lower") is not None:
            return window
        margin *= 3  # the sample misled
