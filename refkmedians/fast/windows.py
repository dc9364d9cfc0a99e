"""One column of one cluster: the values near its median in order, and a count of the rest."""

from bisect import bisect_left, bisect_right
from collections.abc import Sequence
from itertools import accumulate
from math import inf, isinf

from ..base.sums import exact_dot, exact_sum

# Ranks kept on either side of the median: this many, and this share of the cluster.
MARGIN, MARGIN_SHARE = 16, 10
# An edit shifts half of a list. From this length on, edits are gathered and made in one pass.
LONG = 4096


class Window:
    """The sorted values from `low` to `high`, with their weights or None for all 1.

    `below` is the weight of the values under `low`. If `is_simple`, callers may edit
    `values` in place. Otherwise they call `remove` and `insert`, and then `flush`.
    """

    __slots__ = ("arrivals", "below", "departures", "high", "is_simple", "low", "values", "weights")

    def __init__(
        self, values: list[float], weights: list[int] | None, low: float, high: float, below: int
    ) -> None:
        self.values, self.weights = values, weights
        self.low, self.high, self.below = low, high, below
        self.is_simple = weights is None and len(values) < LONG
        self.arrivals: list[float] = []
        self.departures: list[float] = []

    def copy(self) -> "Window":
        """Return a window that can change on its own."""
        weights = None if self.weights is None else self.weights[:]
        return Window(self.values[:], weights, self.low, self.high, self.below)

    def remove(self, x: float, weight: int) -> None:
        """Take out a value."""
        if self.weights is None:
            self.departures.append(x)
        else:
            position = self.weights.index(weight, bisect_left(self.values, x))
            del self.values[position], self.weights[position]

    def insert(self, x: float, weight: int) -> None:
        """Put in a value."""
        if self.weights is None:
            self.arrivals.append(x)
        else:
            position = bisect_right(self.values, x)
            self.values.insert(position, x)
            self.weights.insert(position, weight)

    def flush(self) -> None:
        """Make the edits that were gathered."""
        if self.arrivals or self.departures:
            values, kept, start = self.values, [], 0
            for x in sorted(self.departures):
                stop = bisect_left(values, x, start)
                kept += values[start:stop]
                start = stop + 1
            self.values = sorted(kept + values[start:] + self.arrivals)
            self.arrivals, self.departures = [], []

    def weight_before(self, position: int) -> int:
        """Return the weight of the column's values before a position of the window."""
        return self.below + (position if self.weights is None else sum(self.weights[:position]))

    def moment(self, start: int, stop: int) -> int:
        """Return the exact weighted sum of a stretch of the window."""
        if self.weights is None:
            return exact_sum(self.values[start:stop])
        return exact_dot(self.values[start:stop], self.weights[start:stop])

    def middle(self, total: int) -> tuple[int, int]:
        """Return the positions of the median interval's ends; they may be off the window."""
        lower, upper = (total - 1) // 2 - self.below, total // 2 - self.below
        if self.weights is None or lower < 0:
            return lower, upper
        sums = list(accumulate(self.weights))
        return bisect_right(sums, lower), bisect_right(sums, upper)

    def median(self, total: int, even: str) -> float | None:
        """Return the column's median (7.2), or None if it has left the window."""
        lower, upper = self.middle(total)
        if lower < 0 or upper >= len(self.values):
            return None
        a, b = self.values[lower], self.values[upper]
        if even != "midpoint":
            return a if even == "lower" else b
        # Only one of the two operations can round, so this is the midpoint rounded once.
        midpoint = (a + b) / 2
        return a / 2 + b / 2 if isinf(midpoint) else midpoint

    def narrowed(self, total: int, *kept: float) -> "Window":
        """From a whole column, keep the middle and the way from there to the `kept` values."""
        values, (lower, upper) = self.values, self.middle(total)
        margin = MARGIN + len(values) // MARGIN_SHARE
        low = min(values[lower - margin], *kept) if lower >= margin else -inf
        high = max(values[upper + margin], *kept) if upper + margin < len(values) else inf
        start, stop = bisect_left(values, low), bisect_right(values, high)
        weights = None if self.weights is None else self.weights[start:stop]
        return Window(values[start:stop], weights, low, high, self.weight_before(start))


def whole_column(values: Sequence[float], weights: Sequence[int] | None) -> Window:
    """Return a window on all of a column."""
    if weights is None:
        return Window(sorted(values), None, -inf, inf, 0)
    order = sorted(range(len(values)), key=values.__getitem__)
    return Window([values[i] for i in order], [weights[i] for i in order], -inf, inf, 0)
