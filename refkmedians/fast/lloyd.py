"""Lloyd's iteration (7), redoing only what a step has changed."""

from collections.abc import Sequence
from copy import copy

from ..base.inputs import Row
from ..base.packed import PackedRows
from ..base.rows import Table
from ..base.sums import exact, exact_row
from ..core.distance import distance
from ..core.problem import Run, StopReason
from .assign import Centers, View, look
from .blocks import Block, cut_blocks
from .clusters import Clusters
from .data import Data
from .gaps import Gaps


def first_look(
    blocks: Sequence[Block], rows: Table, centers: Centers
) -> tuple[list[View | None], list[int]]:
    """Return every block's view and every row's label."""
    views, labels = [], [0] * len(rows)
    for block in blocks:
        view, found = look(block, rows, centers, (), None)
        views.append(view)
        for i, label in found.items():
            labels[i] = label
    return views, labels


def predict(rows: PackedRows, centers: Table) -> list[int]:
    """Label checked rows of floats."""
    blocks = cut_blocks(rows.columns, len(centers), centers)
    return first_look(blocks, rows, Centers(centers, list(map(exact_row, centers))))[1]


class LiveState:
    """Centers with their labels, and what is remembered to get to the next state cheaply."""

    def __init__(self, data: Data, centers: Table) -> None:
        self.data = data
        self.exact_centers = [exact_row(center) for center in centers]
        both = Centers(centers, self.exact_centers)
        self.views, labels = first_look(data.blocks, data.rows, both)
        self.clusters = Clusters(data, [tuple(center) for center in centers], labels)

    def fork(self) -> "LiveState":
        """Return a copy that can change on its own."""
        twin = copy(self)
        twin.clusters, twin.views = self.clusters.fork(), self.views[:]
        return twin

    def move_to(self, centers: Sequence[Row]) -> None:
        """Move the centers and assign again (7.1)."""
        clusters, rows = self.clusters, self.data.rows
        moved = [j for j, center in enumerate(centers) if center != clusters.centers[j]]
        self.exact_centers = self.exact_centers[:]
        for j in moved:
            self.exact_centers[j] = exact_row(centers[j])
            clusters.move_center(j, centers[j])
        both = Centers(centers, self.exact_centers)
        for b, block in enumerate(self.data.blocks):
            self.views[b], found = look(block, rows, both, moved, self.views[b])
            if found:
                clusters.relabel(found.items())
        clusters.flush()

    def update(self) -> list[Row]:
        """Return the next centers (7.2, 7.3)."""
        clusters = self.clusters
        centers = [
            clusters.median(j) if total else clusters.centers[j]
            for j, total in enumerate(clusters.totals)
        ]
        if 0 in clusters.totals and self.data.settings.empty == "farthest":
            gaps = Gaps(self.data, centers, clusters.labels)
            for j, total in enumerate(clusters.totals):
                if not total and (index := gaps.farthest()) is not None:
                    centers[j] = tuple(self.data.rows[index])
                    gaps.add(centers[j])
        return centers


def lloyd(state: LiveState) -> Run:
    """Advance a state until a stop rule holds (7.4)."""
    settings, start = state.data.settings, state.exact_centers
    tol, history, below_tol = exact(float(settings.tol)), [], False
    while True:
        history.append(state.clusters.objective(state.exact_centers))
        centers, before = state.update(), state.exact_centers
        converged = centers == state.clusters.centers
        if converged or below_tol or len(history) > settings.max_iter:
            reason: StopReason = "converged" if converged else "tol" if below_tol else "max_iter"
            return Run(start, before, state.clusters.labels, history, reason)
        state.move_to(centers)
        below_tol = tol > 0 and max(map(distance, before, state.exact_centers)) < tol
