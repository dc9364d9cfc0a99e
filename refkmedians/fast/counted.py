"""Medians (7.2) and the objective (3.2) from the planes alone, where these hold the data exactly.

That is so for small whole numbers, such as pixels, counts and ratings. A cluster is then just a
mask, and both its medians and the objective come from counting bits. No row is ever moved.
"""

from collections.abc import Sequence
from copy import copy

from ..base.inputs import Row
from ..base.sums import SCALE
from ..core.exact import to_floats
from .assign import Centers, View, labels_of
from .data import Data
from .numbers import between
from .planes import value_at
from .scores import distances


class CountedClusters:
    """What `Clusters` offers, for rows without weights in one block without slack."""

    def __init__(self, data: Data, centers: Centers, views: Sequence[View | None]) -> None:
        self.data, self.block = data, data.blocks[0]
        self.corner = to_floats(self.block.corner, SCALE)
        self.medians: dict[int, Row] = {}  # by the cluster's mask
        self.follow(centers, (), views)

    def fork(self) -> "CountedClusters":
        """Return a copy that can change on its own."""
        return copy(self)

    def follow(self, centers: Centers, moved: Sequence[int], views: Sequence[View | None]) -> None:
        """Take on the clusters of a new view."""
        assert views[0] is not None
        self.centers, self.view = centers, views[0]
        self.masks = [self.view.owned.get(j, 0) for j in range(len(centers.exact))]
        self.totals = [mask.bit_count() for mask in self.masks]
        self.medians = {mask: self.medians[mask] for mask in self.masks if mask in self.medians}

    @property
    def labels(self) -> list[int]:
        """Every row's label."""
        return labels_of([self.block], self.data.rows, self.centers, [self.view])

    def median(self, j: int) -> Row:
        """Return the median of a cluster that is not empty."""
        mask, total, even = self.masks[j], self.totals[j], self.data.settings.even
        if mask not in self.medians:
            coordinates = []
            for x, low in zip(self.block.columns, self.corner):  # x counts halves from low
                lower, repeats = value_at(x, mask, total, (total - 1) // 2)
                if repeats or total % 2:
                    coordinates.append(low + lower / 2)
                else:
                    upper, _ = value_at(x, mask, total, total // 2)
                    coordinates.append(between(low + lower / 2, low + upper / 2, even))
            self.medians[mask] = tuple(coordinates)
        return self.medians[mask]

    def objective(self) -> int:
        """Return the exact objective."""
        planes = distances(self.block, self.view.final.least)
        halves = sum(plane.bit_count() << bit for bit, plane in enumerate(planes))
        return (halves + self.view.base * len(self.data.rows)) << (SCALE - 1)
