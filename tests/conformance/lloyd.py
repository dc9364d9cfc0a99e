"""A correct k-medians in NumPy, in small steps, for the zoo to vary one at a time."""

import numpy as np


class Lloyd:
    """Follows the reference's conventions. An instance is an implementation."""

    dtype = np.float64

    def __init__(self):
        self.rng = np.random.default_rng(5)  # lives on, so equal requests get different draws

    def __call__(self, points, centers, max_iter):
        with np.errstate(all="ignore"):
            x, c = self.load(points), self.load(centers)
            c, labels = self.run(x, c, max_iter)
            return {"centers": c, "labels": labels, "objective": self.objective(x, c, labels)}

    def load(self, rows):
        return np.array(rows, self.dtype)

    def run(self, x, c, max_iter):
        labels = self.assign(x, c, None)
        for _ in range(max_iter):
            before = c, labels
            c = self.update(x, c, labels)
            labels = self.assign(x, c, labels)
            if self.settled(x, before, (c, labels)):
                break
        return c, labels

    def distances(self, x, c):
        return np.abs(x[:, None] - c).sum(2)

    def assign(self, x, c, old):
        return self.distances(x, c).argmin(1)

    def update(self, x, c, labels):
        c, sizes = c.copy(), np.bincount(labels, minlength=len(c))
        for j in np.flatnonzero(sizes):
            c[j] = self.median(x[labels == j])
        return c if sizes.all() else self.repair(x, c, labels, np.flatnonzero(sizes == 0))

    def median(self, rows):
        ordered = np.sort(rows, 0)
        return self.between(ordered[(len(rows) - 1) // 2], ordered[len(rows) // 2])

    def between(self, lower, upper):
        return np.where(np.isinf(lower + upper), lower / 2 + upper / 2, (lower + upper) / 2)

    def repair(self, x, c, labels, empty):
        gaps = self.gaps(x, c, labels)
        for j in empty:
            if gaps.max() > 0:
                c[j] = x[gaps.argmax()]
                gaps = np.minimum(gaps, np.abs(x - c[j]).sum(1))
        return c

    def settled(self, x, before, after):
        return np.array_equal(before[0], after[0])

    def gaps(self, x, c, labels):
        return np.abs(x - c[labels]).sum(1)

    def objective(self, x, c, labels):
        return self.gaps(x, c, labels).sum()


class Bounded(Lloyd):
    """Skips the points whose label the triangle inequality proves (after Hamerly, 2010)."""

    def assign(self, x, c, old):
        labels, stale = np.zeros(len(x), int), np.ones(len(x), bool)
        if old is None:
            self.upper, self.lower = np.zeros(len(x)), np.zeros(len(x))
        else:
            labels = old.copy()
            self.loosen(self.drift(c - self.previous), old)
            stale = ~self.is_proven(c, old)
        self.previous, distances = c, self.distances(x[stale], c)
        ordered = np.sort(np.c_[distances, np.full(len(distances), np.inf)], 1)
        labels[stale] = distances.argmin(1)
        self.upper[stale], self.lower[stale] = ordered[:, 0], ordered[:, 1] * (1 - 1e-9)
        return labels

    def drift(self, moves):
        return np.abs(moves).sum(1) * (1 + 1e-9)

    def loosen(self, drift, labels):
        self.upper += drift[labels]
        self.lower -= drift.max()

    def is_proven(self, c, labels):
        return self.upper < self.lower
