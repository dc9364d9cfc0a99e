"""Implementations with one realistic bug each, and the finding that each should read as."""

from typing import NamedTuple

import numpy as np

from tests.conformance.lloyd import Bounded, Lloyd


class Bug(NamedTuple):
    """`rules` may head the finding. `group` is a part of the suite that must show it.

    `mistake` is the true cause, where the suite has a name for it. A `convention` is a fault
    only until it is allowed.
    """

    implementation: type
    group: str
    rules: list
    mistake: str | None
    convention: str | None


BUGS = {}
WRONG_MEDIAN = "median forced"


def bug(group, rules, mistake=None, convention=None):
    def register(implementation):
        BUGS[implementation.__name__] = Bug(
            implementation, group, rules.split(), mistake, convention
        )
        return implementation

    return register


# Distances and assignment


@bug("basic", "nearest-center", "euclidean-assignment")
class Euclidean(Lloyd):
    def distances(self, x, c):
        return np.hypot.reduce(np.abs(x[:, None] - c), axis=2)


@bug("d/??", "nearest-center")
class ColumnTailDropped(Lloyd):
    def distances(self, x, c):
        width = x.shape[1] if x.shape[1] < 16 else x.shape[1] // 16 * 16
        return super().distances(x[:, :width], c[:, :width])


@bug("d", "nearest-center forced")
class ColumnsCountedInAByte(Lloyd):
    def distances(self, x, c):
        return super().distances(x[:, :256], c[:, :256])


@bug("n", "nearest-center")
class RowTailNotAssigned(Lloyd):
    def assign(self, x, c, old):
        labels = super().assign(x, c, old)
        labels[len(x) // 1024 * 1024 or len(x) :] = 0
        return labels


@bug("k/3?", "nearest-center")
class CenterTailDropped(Lloyd):
    def distances(self, x, c):
        return super().distances(x, c[: len(c) // 32 * 32 or len(c)])


@bug("k/257", "nearest-center")
class LabelsInAByte(Lloyd):
    def assign(self, x, c, old):
        return super().assign(x, c, old).astype(np.uint8)


@bug("scale", "nearest-center")
class InfinityIsTooSmall(Lloyd):
    def distances(self, x, c):
        return np.minimum(super().distances(x, c), np.finfo(np.float32).max)


@bug("scale", "nearest-center")
class AbsoluteEpsilonInTies(Lloyd):
    def assign(self, x, c, old):
        distances = self.distances(x, c)
        return (distances <= distances.min(1, keepdims=True) + 1e-12).argmax(1)


@bug("ties", "nearest-center")
class DistancesNarrowed(Lloyd):
    def distances(self, x, c):
        fraction, exponent = np.frexp(super().distances(x, c))
        return np.ldexp(fraction.astype(np.float32).astype(float), exponent)


@bug("ties", "nearest-center")
class IndexPackedIntoDistance(Lloyd):
    def assign(self, x, c, old):
        return (self.distances(x, c).view(np.int64) >> 8).argmin(1)


@bug("ties", "nearest-center")
class TiedIndicesAreAdded(Lloyd):
    def assign(self, x, c, old):
        distances = self.distances(x, c)
        return (distances == distances.min(1, keepdims=True)) @ np.arange(len(c)) % len(c)


@bug("scale", "nearest-center forced")
class ByteDistancesSummedIn16Bits(Lloyd):
    def distances(self, x, c):
        are_bytes = np.array_equal(x, x.astype(np.uint8))
        return super().distances(x, c) % (2**16 if are_bytes else np.inf)


@bug("scale", "nearest-center")
class VectorPathHasASmallInfinity(Lloyd):
    def distances(self, x, c):
        return np.minimum(super().distances(x, c), 1e30 if len(c) >= 16 else np.inf)


@bug("ties", "nearest-center median forced")
class ConstantColumnsLeftOut(Lloyd):
    def distances(self, x, c):
        varies = np.ptp(x, axis=0) > 0
        return super().distances(x[:, varies], c[:, varies])


class NarrowFastPath(Lloyd):
    def distances(self, x, c):
        dtype = np.float32 if self.pays(*x.shape, len(c)) else float
        return super().distances(x.astype(dtype), c.astype(dtype))


@bug("large/near-tie-among-10000", "nearest-center")
class NarrowForManyPoints(NarrowFastPath):
    def pays(self, n, d, k):
        return n >= 4096


@bug("ties", "nearest-center")
class NarrowForManyColumns(NarrowFastPath):
    def pays(self, n, d, k):
        return d >= 64


@bug("ties", "nearest-center")
class NarrowForManyCenters(NarrowFastPath):
    def pays(self, n, d, k):
        return k >= 64


@bug("large/n-times-d", "nearest-center")
class TileOfRowsAndColumns(Lloyd):
    def distances(self, x, c):
        width = 32 if len(x) > 1024 else None
        return super().distances(x[:, :width], c[:, :width])


@bug("large/n-times-k", "nearest-center")
class TileOfRowsAndCenters(Lloyd):
    def distances(self, x, c):
        return super().distances(x, c[:64] if len(x) > 1024 else c)


@bug("large/k-times-d", "nearest-center")
class TileOfCentersAndColumns(Lloyd):
    def distances(self, x, c):
        width = 64 if len(c) > 64 else None
        return super().distances(x[:, :width], c[:, :width])


@bug("iterations", "nearest-center")
class QuietPointsAreFrozen(Lloyd):
    def assign(self, x, c, old):
        labels = super().assign(x, c, old)
        if old is None:
            self.age = np.zeros(len(x))
            return labels
        labels = np.where(self.age >= 10, old, labels)
        self.age = np.where(labels == old, self.age + 1, 0)
        return labels


@bug("iterations", "nearest-center")
class DriftOfTheFirst64Centers(Bounded):
    def loosen(self, drift, labels):
        self.upper += drift[labels]
        self.lower -= drift[:64].max()


@bug("generated", "nearest-center")
class BoundDriftsByEuclid(Bounded):
    def drift(self, moves):
        return np.hypot.reduce(np.abs(moves), axis=1)


@bug("generated", "nearest-center")
class LowerBoundDriftsByOwnCenter(Bounded):
    def loosen(self, drift, labels):
        self.upper += drift[labels]
        self.lower -= drift[labels]


@bug("generated", "nearest-center")
class SeparationNotHalved(Bounded):
    def is_proven(self, c, labels):
        apart = self.distances(c, c) + np.diag(np.full(len(c), np.inf))
        return self.upper < np.maximum(self.lower, apart.min(1)[labels])


@bug("ties/near-tie-on-arrival", "nearest-center")
class BoundsNarrowed(Bounded):
    def loosen(self, drift, labels):
        self.upper = self.upper.astype(np.float32) + drift[labels] / (1 + 1e-9)
        self.lower = self.lower.astype(np.float32) - drift.max() / (1 + 1e-9)


@bug("ties/near-tie-of-all", "nearest-center")
class BestOfARoughShortlist(Lloyd):
    def assign(self, x, c, old):
        distances = self.distances(x, c)
        short = distances.astype(np.float32).argsort(1, kind="stable")[:, :4]
        return short[np.arange(len(x)), np.take_along_axis(distances, short, 1).argmin(1)]


@bug("iterations/past-the-neighbours", "nearest-center")
class SearchesOnlyNeighbours(Lloyd):
    def assign(self, x, c, old):
        if old is None:
            return super().assign(x, c, old)
        near = self.distances(c, c).argsort(1).argsort(1) < 32
        return np.where(near[old], self.distances(x, c), np.inf).argmin(1)


@bug("empty/many-*", "nearest-center")
class CentersOfALineSortedOnce(Lloyd):
    def assign(self, x, c, old):
        if old is None:
            self.order = c[:, 0].argsort()
        if c.shape[1] > 1 or len(c) < 16:
            return super().assign(x, c, old)
        line = c[self.order, 0]
        return self.order[np.searchsorted((line[1:] + line[:-1]) / 2, x[:, 0])]


@bug("special", "nearest-center")
class CentersCastToBytes(Lloyd):
    def distances(self, x, c):
        are_bytes = x.shape[1] >= 16 and np.array_equal(x, x.astype(np.uint8))
        return super().distances(x, np.floor(c) if are_bytes else c)


@bug("scale/huge-constant-column", "nearest-center", convention="cancellation")
class DistanceFromSumsOfMinima(Lloyd):
    def distances(self, x, c):
        return x.sum(1)[:, None] + c.sum(1) - 2 * np.minimum(x[:, None], c).sum(2)


@bug("ties", "nearest-center", "near-ties-at-random")
class NearTiesByLot(Lloyd):
    """As R's `max.col` does by default."""

    def assign(self, x, c, old):
        distances = self.distances(x, c)
        near = distances <= distances.min(1, keepdims=True) * (1 + 1e-5)
        return (near * (1 + self.rng.random(near.shape))).argmax(1)


@bug("large/tiles-*", "nearest-center")
class CornerOfThreeTiles(Lloyd):
    def distances(self, x, c):
        distances, (n, d), k = super().distances(x, c), x.shape, len(c)
        if n > 256 and d > 32 and k > 16:
            rows, columns, centers = n // 128 * 128, d // 32 * 32, k // 16 * 16
            distances[rows:, centers:] = super().distances(
                x[rows:, :columns], c[centers:, :columns]
            )
        return distances


@bug("large/d-*", "nearest-center forced")
class ColumnsInAFixedBuffer(Lloyd):
    def distances(self, x, c):
        return super().distances(x[:, :4096], c[:, :4096])


class SmallWholeNumbers(Lloyd):
    def distances(self, x, c):
        fits = all(np.array_equal(rows, np.clip(rows // 1, 0, self.most)) for rows in (x, c))
        return self.narrowed(super().distances(x, c)) if fits else super().distances(x, c)


@bug("special", "nearest-center")
class BitsCountedInAByte(SmallWholeNumbers):
    most = 1

    def narrowed(self, sums):
        return sums % 256


@bug("special", "nearest-center")
class ByteSumsSaturate(SmallWholeNumbers):
    most = 255

    def narrowed(self, sums):
        return np.minimum(sums, 65535)


# Medians


@bug("n", WRONG_MEDIAN, "rank-off-by-one")
class RankFromOne(Lloyd):
    def median(self, rows):
        return np.sort(rows, 0)[min(len(rows) // 2 + 1, len(rows) - 1)]


@bug("ties", WRONG_MEDIAN, "zero-rows-ignored")
class ZeroRowsAreMissing(Lloyd):
    def median(self, rows):
        return super().median(rows[rows.any(1)] if rows.any() else rows)


@bug("large/first-rows-*", WRONG_MEDIAN)
class TypeGuessedFromTheFirstRows(Lloyd):
    def median(self, rows):
        are_whole = len(rows) > 4096 and not (rows[:4096] % 1).any()
        return super().median(rows // 1 if are_whole else rows)


@bug("basic", "median", "means")
class Means(Lloyd):
    def median(self, rows):
        return rows.mean(0)


@bug("basic", WRONG_MEDIAN)
class Medoids(Lloyd):
    def median(self, rows):
        return rows[self.distances(rows, super().median(rows)[None]).argmin()]


@bug("selection", WRONG_MEDIAN)
class HalfPartitioned(Lloyd):
    """Takes the left neighbour of the selected value for the lower median."""

    def median(self, rows):
        half = len(rows) // 2
        ranks = np.argsort(np.argsort(rows, 0, kind="stable"), 0)
        order = np.argsort(np.sign(ranks - half), 0, kind="stable")
        parted = np.take_along_axis(rows, order, 0)
        return self.between(parted[(len(rows) - 1) // 2], parted[half])


@bug("basic", WRONG_MEDIAN)
class AlwaysAveragesTwo(Lloyd):
    def median(self, rows):
        ordered = np.sort(rows, 0)
        return self.between(ordered[len(rows) // 2 - 1], ordered[len(rows) // 2])


@bug("ties", WRONG_MEDIAN)
class DuplicatesCountOnce(Lloyd):
    def median(self, rows):
        return super().median(np.unique(rows, axis=0))


@bug("ties", WRONG_MEDIAN)
class SortedByBits(Lloyd):
    def median(self, rows):
        ordered = np.sort(rows.view(np.int64), 0).view(float)
        return self.between(ordered[(len(rows) - 1) // 2], ordered[len(rows) // 2])


@bug("selection", WRONG_MEDIAN)
class MidpointTruncated(Lloyd):
    def between(self, lower, upper):
        return np.where(lower == upper, lower, np.floor((lower + upper) / 2))


@bug("large/cluster-32770", WRONG_MEDIAN)
class BigClustersSampled(Lloyd):
    def median(self, rows):
        return super().median(rows[:: 1 + len(rows) // 10_000])


@bug("large/cluster-65537", WRONG_MEDIAN)
class SizeIn16Bits(Lloyd):
    def median(self, rows):
        return super().median(rows[: len(rows) % 65536])


@bug("large/cluster-10001", WRONG_MEDIAN)
class BigClustersNarrowed(Lloyd):
    def median(self, rows):
        return super().median(rows.astype(np.float32) if len(rows) > 5000 else rows)


@bug("large/cluster-4096", WRONG_MEDIAN)
class BigClustersSortedByBits(SortedByBits):
    def median(self, rows):
        return super().median(rows) if len(rows) > 2048 else Lloyd.median(self, rows)


@bug("selection", WRONG_MEDIAN)
class FullBufferOverruns(Lloyd):
    def median(self, rows):
        return super().median(rows[2:] if len(rows) == 128 else rows)


@bug("selection", WRONG_MEDIAN)
class NetworkLacksARound(Lloyd):
    """Sorts seven values by odd-even transposition, in five rounds instead of seven."""

    def median(self, rows):
        if len(rows) != 7:
            return super().median(rows)
        rows = rows.copy()
        for first in (0, 1, 0, 1, 0):
            for i in range(first, 6, 2):
                rows[i : i + 2].sort(0)
        return rows[3]


@bug("basic", WRONG_MEDIAN)
class RowsSortedWhole(Lloyd):
    def median(self, rows):
        ordered = rows[np.lexsort(rows.T[::-1])]
        return self.between(ordered[(len(rows) - 1) // 2], ordered[len(rows) // 2])


@bug("basic", "median early-stop")
class MedianKeptUnlessAPointArrives(Lloyd):
    def assign(self, x, c, old):
        labels = super().assign(x, c, old)
        self.arrivals = labels if old is None else labels[labels != old]
        return labels

    def update(self, x, c, labels):
        cached = np.setdiff1d(labels, self.arrivals)
        moved = super().update(x, c, labels)
        moved[cached] = c[cached]
        return moved


@bug("ties", "median")
class TiedPointJoinsBoth(Lloyd):
    def update(self, x, c, labels):
        distances, moved = self.distances(x, c), super().update(x, c, labels)
        for j in np.unique(labels):
            moved[j] = self.median(x[distances[:, j] == distances.min(1)])
        return moved


@bug("scale", WRONG_MEDIAN, convention="cancellation")
class MedianOfCenteredValues(Lloyd):
    def median(self, rows):
        return super().median(rows - rows.min(0)) + rows.min(0)


@bug("basic", "crash")
class CrashesOnOnePoint(Lloyd):
    def median(self, rows):
        lower, upper = np.sort(rows, 0)[(len(rows) - 1) // 2 :][:2]
        return lower if len(rows) % 2 else self.between(lower, upper)


@bug("basic", "crash")
class CrashesOnOddClusters(Lloyd):
    def median(self, rows):
        below, above = np.split(np.sort(rows, 0), 2)
        return self.between(below[-1], above[0])


@bug("special", WRONG_MEDIAN)
class HistogramOneBinShort(Lloyd):
    def median(self, rows):
        fits = len(rows) >= 64 and np.ptp(rows) <= 256 and not (rows % 1).any()
        return super().median((rows - rows.min()) % 256 + rows.min() if fits else rows)


@bug("large/equal-65536", WRONG_MEDIAN)
class RepeatsCountedIn16Bits(Lloyd):
    def median(self, rows):
        values, counts = np.unique(rows[:, 0], return_counts=True)
        return np.r_[np.median(values.repeat(counts % 65536)), super().median(rows)[1:]]


@bug("special", WRONG_MEDIAN)
class SparseZerosComeFirst(Lloyd):
    def median(self, rows):
        if np.mean(rows == 0) < 0.9:
            return super().median(rows)
        ordered = np.sort(np.where(rows == 0, -np.inf, rows), 0)
        return np.nan_to_num(ordered[len(rows) // 2], neginf=0)


@bug("large/landslide", WRONG_MEDIAN)
class MedianSoughtNearTheLast(Lloyd):
    def update(self, x, c, labels):
        moved = super().update(x, c, labels)
        for j in np.unique(labels) if self.warm else ():
            ordered = np.sort(x[labels == j], 0)
            ranks = (ordered < c[j]).sum(0) + np.array([[-512], [512]])
            window = np.take_along_axis(ordered, ranks.clip(0, len(ordered) - 1), 0)
            moved[j] = moved[j].clip(*window)
        return moved

    def assign(self, x, c, old):
        self.warm = old is not None
        return super().assign(x, c, old)


@bug("reuse", WRONG_MEDIAN)
class ColumnsCachedByShapeAndSum(Lloyd):
    key = None

    def update(self, x, c, labels):
        if self.key != (x.shape, x.sum()):
            self.key, self.cached = (x.shape, x.sum()), x
        return super().update(self.cached, c, labels)


@bug("large/outliers-*", WRONG_MEDIAN)
class BucketOverflows(Lloyd):
    def median(self, rows):
        buckets = (rows[:, 0] - rows[:, 0].min()) * 1000 // (np.ptp(rows[:, 0]) or 1)
        return super().median(
            rows[:4096] if np.bincount(buckets.astype(int)).max() > 4096 else rows
        )


@bug("large/blocks-of-rows", "nearest-center")
class OneGridOfThreads(Lloyd):
    def assign(self, x, c, old):
        labels = super().assign(x, c, old)
        return labels if old is None else np.r_[labels[: 2**17], old[2**17 :]]


# Empty clusters


@bug("empty", "shape", "clusters-dropped", "dropped-clusters")
class DropsEmptyClusters(Lloyd):
    def repair(self, x, c, labels, empty):
        return np.delete(c, empty, 0)


@bug("empty", "crash")
class CrashesOnFarStart(Lloyd):
    def update(self, x, c, labels):
        return np.array([self.median(x[labels == j]) for j in range(len(c))])


@bug("empty", "shape")
class EmptyCenterIsNaN(Lloyd):
    def repair(self, x, c, labels, empty):
        c[empty] = np.nan
        return c


@bug("empty", "median")
class GivesUpOnEmptyCluster(Lloyd):
    def settled(self, x, before, after):
        return len(set(before[1])) < len(before[0]) or super().settled(x, before, after)


@bug("empty", "median")
class RepairIsNoMove(Lloyd):
    def settled(self, x, before, after):
        return np.array_equal(before[0][before[1]], after[0][before[1]])


@bug("empty", "median descent")
class UpdateBreaksAtEmptyCluster(Lloyd):
    def repair(self, x, c, labels, empty):
        c[empty[0] :] = self.start[empty[0] :]
        return c

    def update(self, x, c, labels):
        self.start = c
        return super().update(x, c, labels)


@bug("empty", "descent")
class RepairStartsAfresh(Lloyd):
    def repair(self, x, c, labels, empty):
        return x[np.linspace(0, len(x) - 1, len(c)).astype(int)]


# The loop


@bug("iterations", "early-stop max-iter")
class ChangesCountedInAByte(Lloyd):
    def settled(self, x, before, after):
        return (before[1] != after[1]).sum(dtype=np.uint8) == 0


@bug("iterations", "early-stop max-iter")
class ChangesInTheTailUnseen(Lloyd):
    def settled(self, x, before, after):
        body = len(x) // 4 * 4 or len(x)
        return np.array_equal(before[1][:body], after[1][:body])


@bug("iterations", "nearest-center", convention="stale-labels")
class StaleLabels(Lloyd):
    def run(self, x, c, max_iter):
        c, labels = super().run(x, c, max(max_iter - 1, 0))
        return self.update(x, c, labels) if max_iter else c, labels


@bug("iterations", "early-stop max-iter", convention="tolerance")
class RelativeTolerance(Lloyd):
    def settled(self, x, before, after):
        return self.objective(x, *after) >= self.objective(x, *before) * (1 - 1e-9)


@bug("scale", "early-stop max-iter", convention="tolerance")
class AbsoluteTolerance(Lloyd):
    def settled(self, x, before, after):
        return np.abs(before[0] - after[0]).max() < 1e-9


@bug("large/slow-among-20000", "early-stop max-iter", convention="tolerance")
class FewChangesAreEnough(Lloyd):
    def settled(self, x, before, after):
        return 0 < np.mean(before[1] != after[1]) < 0.0002 or super().settled(x, before, after)


@bug("iterations", "early-stop max-iter")
class WatchesTheLastCenter(Lloyd):
    def settled(self, x, before, after):
        return np.array_equal(before[0][-1], after[0][-1])


@bug("iterations", "early-stop max-iter")
class WatchesSignedMoves(Lloyd):
    def settled(self, x, before, after):
        return (after[0] - before[0]).sum() == 0


@bug("iterations", "early-stop max-iter")
class WatchesClusterSizes(Lloyd):
    def settled(self, x, before, after):
        return np.array_equal(np.bincount(before[1]), np.bincount(after[1]))


@bug("iterations/checksums-stay", "early-stop max-iter")
class WatchesSumsOfRowNumbers(Lloyd):
    def settled(self, x, before, after):
        rows = np.arange(1, len(x) + 1)
        return np.array_equal(np.bincount(before[1], rows), np.bincount(after[1], rows))


@bug("iterations", "early-stop")
class CappedAt100(Lloyd):
    def run(self, x, c, max_iter):
        return super().run(x, c, min(max_iter, 100))


@bug("large/over-1000", "early-stop")
class CappedAt1000(Lloyd):
    def run(self, x, c, max_iter):
        return super().run(x, c, min(max_iter, 1000))


@bug("iterations", "max-iter", "max-iter-ignored", "no-max-iter")
class IgnoresMaxIter(Lloyd):
    def run(self, x, c, max_iter):
        return super().run(x, c, 5000)


@bug("iterations", "max-iter", "one-iteration-more")
class OneIterationMore(Lloyd):
    def run(self, x, c, max_iter):
        return super().run(x, c, max_iter + 1)


@bug("iterations", "max-iter", "one-iteration-fewer")
class OneIterationFewer(Lloyd):
    def run(self, x, c, max_iter):
        return super().run(x, c, max_iter - 1)


@bug("basic", WRONG_MEDIAN, "start-ignored")
class IgnoresItsStart(Lloyd):
    def run(self, x, c, max_iter):
        return super().run(x, x[np.linspace(0, len(x) - 1, len(c)).astype(int)], max_iter)


# What is reported


@bug("basic", "shape", "labels-from-one", "labels-from-one")
class LabelsFromOne(Lloyd):
    def __call__(self, points, centers, max_iter):
        result = super().__call__(points, centers, max_iter)
        return result | {"labels": result["labels"] + 1}


@bug("iterations", "objective")
class StaleObjective(Lloyd):
    def __call__(self, points, centers, max_iter):
        stale = super().__call__(points, centers, max(max_iter - 1, 0))["objective"]
        return super().__call__(points, centers, max_iter) | {"objective": stale}


@bug("scale/far-start", "objective")
class ObjectiveKeptByDifferences(Lloyd):
    def __call__(self, points, centers, max_iter):
        start = super().__call__(points, centers, 0)["objective"]
        result = super().__call__(points, centers, max_iter)
        return result | {"objective": start + (result["objective"] - start)}


class WrongObjective(Lloyd):
    def objective(self, x, c, labels):
        return self.total(np.abs(x - c[labels]))


@bug("basic", "objective", "objective-is-mean", "scaled-objective")
class MeanObjective(WrongObjective):
    def total(self, terms):
        return terms.sum() / len(terms)


@bug("scale", "objective")
class ObjectiveInFloat32(WrongObjective):
    def total(self, terms):
        return terms.sum(dtype=np.float32)


@bug("large/whole-sum-*", "objective")
class WholeObjectiveIn32Bits(WrongObjective):
    def total(self, terms):
        return terms.sum() % (2**32 if np.array_equal(terms, terms.astype(np.uint16)) else np.inf)
