"""Mini-batch k-means (Sculley 2010), with each running mean kept as an exact sum."""

from typing import Literal

from ..base.inputs import InputError, Rows, as_count, as_points
from ..base.rows import Table, read_points
from ..base.sums import SCALE, exact_row
from ..core.generator import stream
from ..core.problem import Result
from .means import kmeans
from .options import OtherSeeding


class MiniBatchKMeans:
    """K-means a batch at a time. Exact; a mean is rounded once.

    `centers[j]` is the mean of all `counts[j]` points ever assigned to it, and stays at
    its start until there is one. The start is `init`, or the best of `n_init` seedings.

    >>> model = MiniBatchKMeans(init=[[0], [9]]).partial_fit([[1], [10]]).partial_fit([[2]])
    >>> model.centers, model.counts
    ([[1.5], [10.0]], [2, 1])
    """

    def __init__(
        self,
        k: int | None = None,
        *,
        init: Literal["k-means++"] | OtherSeeding | Rows = "k-means++",
        seed: int = 0,
        n_init: int = 10,
    ) -> None:
        self._init = init if isinstance(init, str) else as_points(init, "init")
        self._k, self._seed, self._n_init = k, as_count(seed, "seed"), n_init
        self.centers: list[list[float]] = []
        self.counts: list[int] = []

    def fit(self, points: Rows, *, batch_size: int = 256, batches: int = 100) -> "MiniBatchKMeans":
        """Start afresh, and learn from batches drawn from the points with replacement."""
        size, batches = as_count(batch_size, "batch_size", 1), as_count(batches, "batches")
        rows, generator = read_points(points), stream(self._seed, 0)
        self._start(rows)
        for _ in range(batches):
            self.partial_fit([rows[generator.below(len(rows))] for _ in range(size)])
        return self

    def partial_fit(self, points: Rows) -> "MiniBatchKMeans":
        """Assign one whole batch, then move the centers. The first batch is seeded from."""
        rows = read_points(points, len(self.centers[0]) if self.centers else 0)
        if not self.centers:
            self._start(rows)
        for row, j in zip(rows, self.predict(rows)):
            self._sums[j] = [a + b for a, b in zip(self._sums[j], exact_row(row))]
            self.counts[j] += 1
        self.centers = [
            [x / (count << SCALE) + 0.0 for x in sums] if count else center
            for center, sums, count in zip(self.centers, self._sums, self.counts)
        ]
        return self

    def predict(self, points: Rows) -> list[int]:
        """Return the index of each point's nearest center; on a tie, the lowest."""
        return self._assign(points).labels

    def objective(self, points: Rows) -> float:
        """Return the sum of the squared distances from the points to their nearest centers."""
        return self._assign(points).objective

    def _start(self, rows: Table) -> None:
        self.centers = kmeans(
            rows, self._k, init=self._init, seed=self._seed, n_init=self._n_init, max_iter=0
        ).centers
        self.counts = [0] * len(self.centers)
        self._sums = [[0] * len(center) for center in self.centers]

    def _assign(self, points: Rows) -> Result:
        if not self.centers:
            raise InputError("this MiniBatchKMeans is not fitted yet: call fit or partial_fit")
        return kmeans(read_points(points, len(self.centers[0])), init=self.centers, max_iter=0)
