"""Sound implementations that have conventions (C7), each in the way of some real code."""

import numpy as np

from tests.conformance.lloyd import Lloyd


class AssignsFirst(Lloyd):
    """Assigns and then updates, as textbooks do, and reports the objective of the assignment."""

    def __call__(self, points, centers, max_iter):
        x, c = self.load(points), self.load(centers)
        labels = self.assign(x, c, None)
        objective = self.objective(x, c, labels)
        for _ in range(max_iter):
            labels = self.assign(x, c, labels)
            before, objective = c, self.objective(x, c, labels)
            c = self.update(x, c, labels.copy())
            if len(c) < len(before):
                labels = np.unique(labels, return_inverse=True)[1]
            elif self.settled(x, (before, labels), (c, labels)):
                break
        return {"centers": c, "labels": labels, "objective": objective}


class FromOne(Lloyd):
    def __call__(self, *request):
        result = super().__call__(*request)
        return result | {"labels": result["labels"] + 1}


class Drops(Lloyd):
    def repair(self, x, c, labels, empty):
        return np.delete(c, empty, 0)


class SmallShift(Lloyd):
    """Stops as scikit-learn does."""

    def settled(self, x, before, after):
        unit = np.abs(x).max() or 1  # or the squares of huge values would overflow
        shift = (((before[0] - after[0]) / unit) ** 2).sum()
        return shift <= 1e-4 * (x / unit).var(0).mean()


class AllClose(Lloyd):
    def settled(self, x, before, after):
        return before[0].shape == after[0].shape and np.allclose(before[0], after[0])


class SmallGain(Lloyd):
    def settled(self, x, before, after):
        return self.objective(x, *after) >= self.objective(x, *before) * (1 - 1e-3)


class Endless(Lloyd):
    def __call__(self, points, centers, max_iter):
        return super().__call__(points, centers, 10**4)


class RefusesZero(Lloyd):
    def __call__(self, points, centers, max_iter):
        if max_iter < 1:
            raise ValueError("max_iter must be positive")
        return super().__call__(points, centers, max_iter)


class AtLeastOnce(Lloyd):
    def __call__(self, points, centers, max_iter):
        return super().__call__(points, centers, max(max_iter, 1))


class ZeroIsNoLimit(Lloyd):
    def __call__(self, points, centers, max_iter):
        return super().__call__(points, centers, max_iter or 10**4)


class MeanOfAllTerms(Lloyd):
    def __call__(self, points, *rest):
        result = super().__call__(points, *rest)
        return result | {"objective": result["objective"] / np.size(points)}


class Centered(Lloyd):
    def __call__(self, points, centers, max_iter):
        mean = np.mean(points, axis=0)
        result = super().__call__(points - mean, centers - mean, max_iter)
        return result | {"centers": result["centers"] + mean}


class ByMaxima(Lloyd):
    def distances(self, x, c):
        return 2 * np.maximum(x[:, None], c).sum(2) - x.sum(1)[:, None] - c.sum(1)


class PrefixSums(Lloyd):
    def objective(self, x, c, labels):
        total = 0.0
        for j in np.unique(labels):
            for column, center in zip(np.sort(x[labels == j], 0).T, c[j]):
                sums, below = np.r_[0, column.cumsum()], column.searchsorted(center)
                total += sums[-1] - 2 * sums[below] + center * (2 * below - len(column))
        return total
