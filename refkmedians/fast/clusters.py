"""Medians (7.2) and the exact objective (3.2), kept current as points and centers move.

Each |x - c| is x - c above the center and c - x elsewhere. So the objective is the
signed sum of the points' coordinates, which changes only when a value crosses a center,
plus each center's coordinates times how much more weight lies at or below them.
"""

from array import array
from bisect import bisect_right, insort
from collections.abc import Iterable, Sequence
from copy import copy
from operator import neg

from ..base.inputs import Row
from ..base.sums import exact_dot, exact_sum
from ..core.distance import Point
from .blocks import ROW_NUMBER, take
from .data import Data
from .windows import LONG, Window, whole_column


class Clusters:
    """The labels, and a window on each column of each cluster that includes its center."""

    def __init__(self, data: Data, centers: Sequence[Row], labels: list[int]) -> None:
        self.data, self.centers, self.labels = data, list(centers), labels
        # A roster lists every row that has joined the cluster, even if it has left since.
        self.rosters = [array(ROW_NUMBER) for _ in centers]
        for i in data.live:
            self.rosters[labels[i]].append(i)
        self.stale = [False] * len(centers)
        self.totals: list[int] = []
        self.windows: list[list[Window]] = []
        self.unflushed: set[Window] = set()
        self.signed_sum = 0
        # Half of what is still to be added to the signed sum, with weights if there are any.
        self.crossed: list[float] = []
        self.crossed_weights: list[int] = []
        # Both are None for a cluster that has changed since they were worked out.
        self.medians: list[Row | None] = [None] * len(centers)
        self.center_terms: list[int | None] = [None] * len(centers)
        for j, center in enumerate(centers):
            members = self.members_of(j)
            total = len(members) if data.weights is None else sum(data.weights[i] for i in members)
            self.totals.append(total)
            self.windows.append([])
            for column, c in zip(self.whole_columns(j, range(len(center))), center):
                cut = bisect_right(column.values, c)
                self.signed_sum += column.moment(cut, len(members)) - column.moment(0, cut)
                self.windows[j].append(column.narrowed(total, c))

    def fork(self) -> "Clusters":
        """Return a copy that can change on its own."""
        twin = copy(self)
        twin.centers, twin.labels, twin.totals = self.centers[:], self.labels[:], self.totals[:]
        twin.medians, twin.center_terms = self.medians[:], self.center_terms[:]
        twin.rosters, twin.stale = [roster[:] for roster in self.rosters], self.stale[:]
        twin.crossed, twin.crossed_weights = self.crossed[:], self.crossed_weights[:]
        twin.unflushed = set()
        twin.windows = [[window.copy() for window in windows] for windows in self.windows]
        return twin

    def members_of(self, j: int) -> Sequence[int]:
        """Return the rows of a cluster (3.3)."""
        if self.stale[j]:
            labels, members, seen = self.labels, array(ROW_NUMBER), bytearray(len(self.labels))
            for i in self.rosters[j]:
                if labels[i] == j and not seen[i]:
                    seen[i] = True
                    members.append(i)
            self.rosters[j], self.stale[j] = members, False
        return self.rosters[j]

    def whole_columns(self, j: int, wanted: Iterable[int]) -> Iterable[Window]:
        """Sort some columns of a cluster afresh."""
        members, data = self.members_of(j), self.data
        weights = None if data.weights is None else [data.weights[i] for i in members]
        return (whole_column(take(data.columns[t], members), weights) for t in wanted)

    def refocus(self, j: int, t: int, *kept: float) -> Window:
        """Rebuild a window around its median, its center and the `kept` values."""
        (column,) = self.whole_columns(j, [t])
        self.windows[j][t] = column.narrowed(self.totals[j], self.centers[j][t], *kept)
        return self.windows[j][t]

    def median(self, j: int) -> Row:
        """Return the median of a cluster that is not empty."""
        known = self.medians[j]
        if known is None:
            total, even, coordinates = self.totals[j], self.data.settings.even, []
            for t, window in enumerate(self.windows[j]):
                value = window.median(total, even)
                if value is None:
                    value = self.refocus(j, t).median(total, even)
                assert value is not None
                coordinates.append(value)
            known = self.medians[j] = tuple(coordinates)
        return known

    def move_center(self, j: int, center: Row) -> None:
        """Move a center, changing the sign of the values that it passes."""
        for t, (old, new, window) in enumerate(zip(self.centers[j], center, self.windows[j])):
            if old != new:
                if not window.low <= new <= window.high:
                    window = self.refocus(j, t, new)
                start, stop = bisect_right(window.values, old), bisect_right(window.values, new)
                if start != stop:
                    passed = slice(start, stop) if start < stop else slice(stop, start)
                    values = window.values[passed]
                    self.crossed += map(neg, values) if start < stop else values
                    if window.weights is not None:
                        self.crossed_weights += window.weights[passed]
        self.centers[j], self.center_terms[j] = center, None

    def relabel(self, found: Iterable[tuple[int, int]]) -> None:
        """Give rows their labels, moving those whose label is new."""
        labels, weights = self.labels, self.data.weights
        for i, new in found:
            old, labels[i] = labels[i], new
            weight = 1 if weights is None else weights[i]
            if old != new and weight:
                self.transfer(self.data.rows[i], weight, old, new)
                self.rosters[new].append(i)
                if len(self.rosters[new]) % LONG == 0:  # a small cluster can grow at a stroke
                    for window in self.windows[new]:
                        window.is_simple &= len(window.values) < LONG
                self.stale[old] = True
                self.totals[old] -= weight
                self.totals[new] += weight
                self.medians[old] = self.center_terms[old] = None
                self.medians[new] = self.center_terms[new] = None
                if weights is not None:
                    missing = len(self.crossed) - len(self.crossed_weights)
                    self.crossed_weights += [weight] * missing

    def transfer(self, row: Sequence[float], weight: int, old: int, new: int) -> None:
        """Move a row's values from one cluster's windows to another's."""
        centers, windows, cross = self.centers, self.windows, self.crossed.append
        for x, a, b, left, joined in zip(
            row, centers[old], centers[new], windows[old], windows[new]
        ):
            if x > a:
                if x <= b:
                    cross(-x)
            elif x > b:
                cross(x)
            if x < left.low:
                left.below -= weight
            elif x <= left.high:
                if left.is_simple:
                    del left.values[bisect_right(left.values, x) - 1]
                else:
                    left.remove(x, weight)
                    self.unflushed.add(left)
            if x < joined.low:
                joined.below += weight
            elif x <= joined.high:
                if joined.is_simple:
                    insort(joined.values, x)
                else:
                    joined.insert(x, weight)
                    self.unflushed.add(joined)

    def flush(self) -> None:
        """Finish a round of `relabel`, in which no row moved twice."""
        for window in self.unflushed:
            window.flush()
        self.unflushed = set()

    def objective(self, exact_centers: Sequence[Point]) -> int:
        """Return the exact objective."""
        crossed, weights = self.crossed, self.crossed_weights
        self.signed_sum += 2 * (exact_dot(crossed, weights) if weights else exact_sum(crossed))
        self.crossed, self.crossed_weights = [], []
        objective = self.signed_sum
        for j, term in enumerate(self.center_terms):
            if term is None:
                term, total = 0, self.totals[j]
                for c, exact, window in zip(self.centers[j], exact_centers[j], self.windows[j]):
                    term += exact * (
                        2 * window.weight_before(bisect_right(window.values, c)) - total
                    )
                self.center_terms[j] = term
            objective += term
        return objective
