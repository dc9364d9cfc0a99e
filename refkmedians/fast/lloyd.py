"""Lloyd's iteration (7), redoing only what a step has changed."""

from collections.abc import Sequence
from copy import copy

from ..base.inputs import Row
from ..base.packed import PackedRows
from ..base.rows import Table
from ..base.sums import exact, exact_row
from ..core.distance import distance
from ..core.problem import Run, StopReason
from .assign import Centers, View, labels_of, look
from .blocks import Block, cut_blocks
from .clusters import Clusters
from .counted import CountedClusters
from .data import Data
from .gaps import Gaps


def first_look(blocks: Sequence[Block], floats: Table) -> tuple[Centers, list[View | None]]:
    """Return the centers in both forms, and the view of each block that has planes."""
    centers = Centers(list(map(tuple, floats)), list(map(exact_row, floats)))
    every = range(len(floats))
    return centers, [look(b, centers.exact, every, None) if b.full else None for b in blocks]


def predict(rows: PackedRows, centers: Table) -> list[int]:
    """Label checked rows of floats."""
    blocks = cut_blocks(rows.columns, len(centers), centers)
    return labels_of(blocks, rows, *first_look(blocks, centers))


class Position:
    """Where a run stands: its centers, the blocks' views of them, and the clusters they make."""

    def __init__(self, data: Data, centers: Table) -> None:
        self.data = data
        self.centers, self.views = first_look(data.blocks, centers)
        block, *others = data.blocks
        countable = block.full and not (block.slack or others or data.weights)
        self.clusters = (CountedClusters if countable else Clusters)(data, self.centers, self.views)

    def fork(self) -> "Position":
        """Return a copy that can change on its own."""
        twin = copy(self)
        twin.clusters = self.clusters.fork()
        return twin

    def move_to(self, centers: Table) -> None:
        """Move the centers and assign again (7.1)."""
        moved = [j for j, center in enumerate(centers) if center != self.centers.floats[j]]
        points = list(self.centers.exact)
        for j in moved:
            coordinates = zip(centers[j], self.centers.floats[j], points[j])
            points[j] = tuple(
                [known if new == old else exact(new) for new, old, known in coordinates]
            )
        self.centers, seen = Centers(centers, points), zip(self.data.blocks, self.views)
        self.views = [view and look(block, points, moved, view) for block, view in seen]
        self.clusters.follow(self.centers, moved, self.views)

    def update(self) -> list[Row]:
        """Return the next centers (7.2, 7.3)."""
        clusters = self.clusters
        centers = [
            clusters.median(j) if total else tuple(self.centers.floats[j])
            for j, total in enumerate(clusters.totals)
        ]
        if 0 in clusters.totals and self.data.settings.empty == "farthest":
            gaps = Gaps(self.data, centers, clusters.labels)
            for j, total in enumerate(clusters.totals):
                if not total and (index := gaps.farthest()) is not None:
                    centers[j] = tuple(self.data.rows[index])
                    gaps.add(centers[j])
        return centers


def lloyd(position: Position) -> Run:
    """Advance until a stop rule holds (7.4)."""
    settings, start = position.data.settings, list(position.centers.exact)
    tol, history, below_tol = exact(float(settings.tol)), [], False
    while True:
        history.append(position.clusters.objective())
        centers, before = position.update(), position.centers
        converged = centers == before.floats
        if converged or below_tol or len(history) > settings.max_iter:
            reason: StopReason = "converged" if converged else "tol" if below_tol else "max_iter"
            return Run(start, list(before.exact), position.clusters.labels, history, reason)
        position.move_to(centers)
        below_tol = tol > 0 and max(map(distance, before.exact, position.centers.exact)) < tol
