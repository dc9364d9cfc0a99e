"""Correct implementations. Each makes some choices of C3.2 and C3.4 in its own way."""

import numpy as np

from tests.conformance.lloyd import Bounded, Lloyd


class LastOfTies(Lloyd):
    def assign(self, x, c, old):
        return len(c) - 1 - self.distances(x, c)[:, ::-1].argmin(1)


class StickyTies(Lloyd):
    def assign(self, x, c, old):
        distances = self.distances(x, c)
        best, rows = distances.argmin(1), np.arange(len(x))
        if old is None:
            return best
        return np.where(distances[rows, old] == distances[rows, best], old, best)


class RandomTies(Lloyd):
    def assign(self, x, c, old):
        distances = self.distances(x, c)
        nearest = distances == distances.min(1, keepdims=True)
        return (nearest * (1 + self.rng.random(nearest.shape))).argmax(1)


class LowerMedian(Lloyd):
    def between(self, lower, upper):
        return lower


class UpperMedian(Lloyd):
    def between(self, lower, upper):
        return upper


class RandomMedian(Lloyd):
    def between(self, lower, upper):
        share = self.rng.choice([0, 0.3, 0.5, 1], len(lower))
        return np.clip(lower + share * (upper - lower), lower, upper)


class NearestMedian(Lloyd):
    """Moves each center no further than it must."""

    def update(self, x, c, labels):
        moved = super().update(x, c, labels.copy())
        for j in np.unique(labels):
            ordered = np.sort(x[labels == j], 0)
            moved[j] = np.clip(c[j], ordered[(len(ordered) - 1) // 2], ordered[len(ordered) // 2])
        return moved


class KeepEmpty(Lloyd):
    def repair(self, x, c, labels, empty):
        return c


class RandomPoint(Lloyd):
    def repair(self, x, c, labels, empty):
        c[empty] = x[self.rng.integers(len(x), size=len(empty))]
        return c


class RandomPlace(Lloyd):
    def repair(self, x, c, labels, empty):
        c[empty] = x.min(0) + self.rng.random(c[empty].shape) * np.ptp(x, axis=0)
        return c


class Parked(Lloyd):
    def repair(self, x, c, labels, empty):
        c[empty] = np.finfo(self.dtype).max
        return c


class Steal(Lloyd):
    def repair(self, x, c, labels, empty):
        for j in empty:
            spare = np.bincount(labels)[labels] > 1
            if spare.any():
                i = np.where(spare, self.gaps(x, c, labels), -1).argmax()
                donor, labels[i], c[j] = labels[i], j, x[i]
                c[donor] = self.median(x[labels == donor])
        return c


class RepairAfterAssigning(Lloyd):
    def assign(self, x, c, old):
        labels = super().assign(x, c, old)
        empty = np.setdiff1d(np.arange(len(c)), labels)
        return super().assign(x, self.repair(x, c, labels, empty), old) if len(empty) else labels


class UntilLabelsStay(Lloyd):
    def settled(self, x, before, after):
        return np.array_equal(before[1], after[1])


class UntilObjectiveStays(Lloyd):
    def settled(self, x, before, after):
        return self.objective(x, *after) >= self.objective(x, *before)


class UntilUpdatedObjectiveStays(Lloyd):
    """Measures after each update, and so stops one iteration after the state at rest."""

    def settled(self, x, before, after):
        previous, self.cost = self.cost, self.objective(x, after[0], before[1])
        return self.cost >= previous

    def run(self, x, c, max_iter):
        self.cost = np.inf
        return super().run(x, c, max_iter)


class KeepsTheBetterState(Lloyd):
    def run(self, x, c, max_iter):
        labels = self.assign(x, c, None)
        for _ in range(max_iter):
            moved = self.update(x, c, labels.copy())
            relabelled = self.assign(x, moved, labels)
            if self.objective(x, moved, relabelled) >= self.objective(x, c, labels):
                break
            c, labels = moved, relabelled
        return c, labels


class NeverStopsEarly(Lloyd):
    def settled(self, x, before, after):
        return False


class BackwardSums(Lloyd):
    def distances(self, x, c):
        return np.abs(x[:, None] - c)[:, :, ::-1].cumsum(2)[:, :, -1]

    def objective(self, x, c, labels):
        return np.abs(x - c[labels]).T.ravel()[::-1].cumsum()[-1]


class Renumbered(Lloyd):
    def run(self, x, c, max_iter):
        c, labels = super().run(x, c, max_iter)
        order = self.rng.permutation(len(c))
        return c[order], np.argsort(order)[labels]


class Single(Lloyd):
    dtype = np.float32


class Wider(Lloyd):
    """Computes in a wider format, with midpoints that it rounds only to report them."""

    def load(self, rows):
        return np.array(rows, np.longdouble)

    def __call__(self, points, centers, max_iter):
        result = super().__call__(points, centers, max_iter)
        with np.errstate(over="ignore"):
            return result | {
                key: result[key].astype(self.dtype) for key in ("centers", "objective")
            }


class Printed(Single):
    """Returns binary32 values as the shortest decimals that name them."""

    def __call__(self, points, centers, max_iter):
        result = super().__call__(points, centers, max_iter)
        result["centers"] = [[float(str(x)) for x in row] for row in result["centers"]]
        return result | {"objective": float(str(result["objective"]))}


class Untidy(Lloyd):
    """Ruins its arguments, and returns lazy rows, labels as floats and no objective."""

    def __call__(self, points, centers, max_iter):
        result = super().__call__(points, centers, max_iter)
        points[0].clear()
        centers.clear()
        return {"centers": map(tuple, result["centers"]), "labels": result["labels"] * 1.0}


def mix(*choices):
    """Return the implementation that makes all of these choices."""
    bases = tuple(choice for choice in choices if choice is not Lloyd)
    return type("+".join(base.__name__ for base in bases) or "Lloyd", (*bases, Lloyd), {})


LEGAL = [
    mix(Bounded),
    mix(LastOfTies, LowerMedian, KeepEmpty, UntilLabelsStay, BackwardSums),
    mix(StickyTies, UpperMedian, Steal, UntilLabelsStay, Untidy),
    mix(RandomTies, RandomMedian, RandomPoint, UntilObjectiveStays, Renumbered),
    mix(RandomTies, RandomPlace, UntilUpdatedObjectiveStays),
    mix(RepairAfterAssigning, UntilUpdatedObjectiveStays),
    mix(Single, BackwardSums, KeepsTheBetterState, Steal),
    mix(Printed, UntilObjectiveStays, LastOfTies),
    mix(NeverStopsEarly, RandomTies, UpperMedian, RandomPoint),
    mix(Wider, NearestMedian, Parked),
    mix(Wider, UntilLabelsStay),
    mix(Single, RandomTies, RandomMedian, RandomPlace, Renumbered),
    mix(Single, StickyTies, LowerMedian, KeepEmpty, UntilUpdatedObjectiveStays),
]


def precision_of(implementation):
    return np.dtype(implementation.dtype).name
