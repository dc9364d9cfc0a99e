"""Medians (7.2) and the exact objective (3.2), kept current as rows and centers move.

Each |x - c| is x - c over the center and c - x elsewhere. For 1, 4 and 9 with a center at 5, the
objective is (-1 - 4 + 9) + 5 * (2 - 1) = 9. The first part, the *signed sum*, changes only when a
value changes sides. The second needs only the center and the weight on each side of it.
"""

from array import array
from bisect import bisect_right
from collections import defaultdict
from collections.abc import Iterable, Iterator, Sequence
from copy import copy
from operator import neg

from ..base.inputs import Row
from ..base.sums import exact_dot, exact_sum
from .assign import Centers, View, labels_of, new_labels
from .blocks import ROW_NUMBER, take
from .data import Data
from .windows import Column, Window, window_on


class Clusters:
    """The labels, each cluster's weight, and a window on each column of each cluster."""

    def __init__(self, data: Data, centers: Centers, views: Sequence[View | None]) -> None:
        self.data, self.centers, self.views = data, centers, views
        self.labels = labels = labels_of(data.blocks, data.rows, centers, views)
        # A roster lists every row that has joined the cluster. It is stale once one has left.
        self.rosters = rosters = [array(ROW_NUMBER) for _ in centers.exact]
        for i in data.live:
            rosters[labels[i]].append(i)
        self.stale = [False] * len(rosters)
        self.totals = list(map(self.weight_of, rosters))
        self.windows: list[list[Window]] = [[] for _ in rosters]
        self.signed_sum = 0
        # Values that changed sides, with their new sign, and their weights if there are any.
        # The signed sum is still to get each twice: once to undo the old sign.
        self.crossed: list[float] = []
        self.crossed_weights: list[int] = []
        # Both are None for a cluster that has changed since they were worked out.
        self.medians: list[Row | None] = [None] * len(rosters)
        self.center_terms: list[int | None] = [None] * len(rosters)
        for j, center in enumerate(centers.floats):
            for c, (values, weights) in zip(center, self.columns_of(j, range(len(center)))):
                if weights:
                    under = sum([w for x, w in zip(values, weights) if x <= c])
                    self.signed_sum += exact_dot((x if x > c else -x for x in values), weights)
                else:  # one sort parts the sides, and leaves the window little to do
                    values = sorted(values)
                    under = bisect_right(values, c)
                    self.signed_sum += exact_sum(values[under:]) - exact_sum(values[:under])
                self.windows[j].append(window_on((values, weights), c, under, self.totals[j]))

    def fork(self) -> "Clusters":
        """Return a copy that can change on its own."""
        twin = copy(self)
        twin.labels, twin.totals = self.labels[:], self.totals[:]
        twin.medians, twin.center_terms = self.medians[:], self.center_terms[:]
        twin.rosters, twin.stale = [roster[:] for roster in self.rosters], self.stale[:]
        twin.crossed, twin.crossed_weights = self.crossed[:], self.crossed_weights[:]
        twin.windows = [[window.copy() for window in windows] for windows in self.windows]
        return twin

    def weight_of(self, rows: Sequence[int]) -> int:
        """Return the weight of some rows."""
        weights = self.data.weights
        return len(rows) if weights is None else sum(map(weights.__getitem__, rows))

    def columns_of(self, j: int, wanted: Iterable[int]) -> Iterator[Column]:
        """Gather some columns of a cluster."""
        data, labels = self.data, self.labels
        if self.stale[j]:
            members, seen = array(ROW_NUMBER), bytearray(len(labels))  # a row may have come back
            for i in self.rosters[j]:
                if labels[i] == j and not seen[i]:
                    seen[i] = True
                    members.append(i)
            self.rosters[j], self.stale[j] = members, False
        members = self.rosters[j]
        weights = None if data.weights is None else take(data.weights, members)
        return ((take(data.columns[t], members), weights) for t in wanted)

    def median(self, j: int) -> Row:
        """Return the median of a cluster that is not empty."""
        known = self.medians[j]
        if known is None:
            total, even, windows = self.totals[j], self.data.settings.even, self.windows[j]
            coordinates = []
            for t, window in enumerate(windows):
                while (value := window.median(total, even)) is None:
                    (column,) = self.columns_of(j, [t])
                    window = windows[t] = window_on(column, window.center, window.under, total)
                coordinates.append(value)
            known = self.medians[j] = tuple(coordinates)
        return known

    def follow(self, centers: Centers, moved: Sequence[int], views: Sequence[View | None]) -> None:
        """Move the rows whose label the views have changed, and then the centers."""
        data, labels, weights = self.data, self.labels, self.data.weights
        movers: dict[tuple[int, int], array[int]] = defaultdict(lambda: array(ROW_NUMBER))
        for block, view, old_view in zip(data.blocks, views, self.views):
            for new, rows in new_labels(block, data.rows, centers, view, old_view):
                for i in rows:
                    old, labels[i] = labels[i], new
                    if old != new and (weights is None or weights[i]):
                        movers[old, new].append(i)
        for (old, new), group in movers.items():
            self.transfer(group, old, new)
        for j in moved:
            self.move_center(j, centers.floats[j])
        self.centers, self.views = centers, views

    def transfer(self, rows: Sequence[int], old: int, new: int) -> None:
        """Move rows from one cluster to another.

        Each value leaves one window's count or list, and joins the other's. It changes sign if it
        is under one center and over the other: 4 counts as -4 beside a center at 5, and as 4
        beside one at 3.
        """
        weights, cross, total = self.data.weights or (), self.crossed.append, self.weight_of(rows)
        for column, left, joined in zip(self.data.columns, self.windows[old], self.windows[new]):
            a, b, leaving, joining = left.center, joined.center, [], []
            for i in rows:
                x, weight = column[i], weights[i] if weights else 1
                if x <= a:
                    left.under -= weight
                    if x >= left.low:
                        leaving.append(i)
                elif x <= left.high:
                    leaving.append(i)
                if x <= b:
                    joined.under += weight
                    if x >= joined.low:
                        joining.append(i)
                    if x <= a:
                        continue
                    cross(-x)
                else:
                    if x <= joined.high:
                        joining.append(i)
                    if x > a:
                        continue
                    cross(x)
                if weights:
                    self.crossed_weights.append(weight)
            if leaving:
                left.remove(column, weights, leaving)
            if joining:
                joined.insert(column, weights, joining)
        self.rosters[new].extend(rows)
        self.stale[old] = True
        self.totals[old] -= total
        self.totals[new] += total
        self.medians[old] = self.center_terms[old] = None
        self.medians[new] = self.center_terms[new] = None

    def move_center(self, j: int, center: Sequence[float]) -> None:
        """Move a center, changing the side of the values that it passes."""
        windows, self.center_terms[j] = self.windows[j], None
        for t, (new, window) in enumerate(zip(center, windows)):
            if (old := window.center) == new:
                continue
            low, high = (old, new) if old < new else (new, old)
            if window.low <= new <= window.high:
                values, sums, column = window.values, window.weights, None
                passed = values[bisect_right(values, low) : bisect_right(values, high)]
                weights = [sums[x] for x in passed] if sums else []
            else:
                (column,) = self.columns_of(j, [t])
                passed = [x for x in column[0] if low < x <= high]
                weights = [w for x, w in zip(column[0], column[1] or ()) if low < x <= high]
            self.crossed += map(neg, passed) if old < new else passed
            self.crossed_weights += weights
            weight = sum(weights) if weights else len(passed)
            window.center, window.under = new, window.under + (weight if old < new else -weight)
            if column:
                windows[t] = window_on(column, new, window.under, self.totals[j])

    def objective(self) -> int:
        """Return the exact objective."""
        crossed, weights = self.crossed, self.crossed_weights
        self.signed_sum += 2 * (exact_dot(crossed, weights) if weights else exact_sum(crossed))
        self.crossed, self.crossed_weights = [], []
        objective = self.signed_sum
        for j, term in enumerate(self.center_terms):
            if term is None:
                total, pairs = self.totals[j], zip(self.centers.exact[j], self.windows[j])
                term = self.center_terms[j] = sum([c * (2 * w.under - total) for c, w in pairs])
            objective += term
        return objective
