"""Make a failing case smaller and plainer, while it still fails in the same way.

Every candidate is judged afresh from its own numbers, so a shrunk case is as sound as
any other: one that is no longer forced or exact just stops failing.
"""

import math
import time
from collections.abc import Callable, Container, Iterator, Sequence
from itertools import chain, combinations, product

from ..base.rows import Table
from ..oracle.rounding import Precision
from .cases.blocks import least_rows, model
from .cases.case import Case, all_columns, find_flaw, in_precision, is_in_range
from .cases.expectation import reference_run
from .cases.float_bounds import nearest_labels
from .cases.samples import transform
from .rules.trial import Trial

# The budget for one finding. Attempts and work keep the result reproducible; the
# time limit only cuts in for a slow implementation.
MAX_ATTEMPTS, MAX_WORK, MAX_SECONDS = 1500, 800_000, 20.0
MAX_SECONDS_IF_HUGE = 240.0
# Up to this many numbers, a case is worth changing pair by pair and value by value.
SMALL = 80

Candidates = Iterator[Case]


def complexity(case: Case) -> tuple[float, ...]:
    """Order cases: fewer points, columns, clusters and iterations, then plainer numbers."""
    values = list(chain.from_iterable(chain(case.points, case.centers, [case.weights or ()])))
    digits = sum(map(len, map(repr, values)))
    return (*case.shape, case.max_iter, case.seed, digits, sum(map(abs, values)))


def cost(case: Case) -> int:
    """Estimate the work of judging a case. Only a long run has a large `max_iter`."""
    n, d, k = case.shape
    return (n * (d + k) + 4 * k * d) * (1 + case.max_iter // 50 * 10)


def cuts(size: int) -> Iterator[range]:
    """Yield ranges to remove: halves, then quarters, and so on down to single items."""
    length = size
    while length > 1:
        length = (length + 1) // 2
        yield from (range(max(stop - length, 0), stop) for stop in range(size, 0, -length))


def without(rows: Table, dropped: Sequence[int]) -> Table:
    """Return the other rows."""
    return [row for index, row in enumerate(rows) if index not in dropped]


def without_points(case: Case, dropped: Container[int]) -> Case:
    """Remove points and their weights. A rank goes on naming the same value, if that stays."""
    kept = [i for i in range(len(case.points)) if i not in dropped]
    points, weights = (
        [case.points[i] for i in kept],
        case.weights and [case.weights[i] for i in kept],
    )
    rank = case.rank
    if rank:
        below = sorted(range(len(case.points)), key=lambda i: case.points[i][0])[:rank]
        rank = min(sum(i not in dropped for i in below), len(kept) - 1)
    return case._replace(points=points, weights=weights, rank=rank)


def fewer_iterations(case: Case) -> Candidates:
    """Stop sooner, start later, or take a plainer seed."""
    for max_iter in sorted({1, 2, 3, case.max_iter // 2, case.max_iter - 1}):
        if 0 < max_iter < case.max_iter:
            yield case._replace(max_iter=max_iter)
    if case.max_iter > 1 and case.work < 20 * SMALL:
        later = reference_run(case._replace(max_iter=1)).centers
        yield case._replace(centers=later, max_iter=case.max_iter - 1)
    if case.seed > 1:
        yield from (case._replace(seed=seed) for seed in (0, 1))


def fewer_points(case: Case) -> Candidates:
    """Remove points; also in pairs, which keeps a median where it is."""
    n, d, _ = case.shape
    pairs = combinations(range(n), 2) if n * d <= SMALL // 2 else ()
    for dropped in chain(cuts(n), pairs):
        yield without_points(case, dropped)


def fewer_columns(case: Case) -> Candidates:
    """Remove columns."""
    for cut in cuts(case.shape[1]):
        a, b = cut.start, cut.stop
        points, centers = ([(*row[:a], *row[b:]) for row in rows] for rows in case[:2])
        yield case._replace(points=points, centers=centers)


def fewer_clusters(case: Case) -> Candidates:
    """Remove centers, with their points or without."""
    yield from (
        case._replace(k=k) for k in sorted({1, 2, case.k // 2, case.k - 1}) if 0 < k < case.k
    )
    labels = nearest_labels(case, case.centers)
    for cut in cuts(len(case.centers)):
        centers = without(case.centers, cut)
        members = {i for i, label in enumerate(labels) if label in cut}
        yield without_points(case, members)._replace(centers=centers)
        yield case._replace(centers=centers)


def rescaled(case: Case, old: float, new: int) -> Case:
    """Scale so that `old` becomes `new`, and round to whole numbers."""
    return transform(case, lambda x, _: round(x / old * new))


def abridged(case: Case, digits: int) -> Case:
    """Keep so many significant digits."""
    return transform(case, lambda x, _: float(f"{x:.{digits}g}"))


def plainer_columns(case: Case) -> Candidates:
    """Change all numbers alike: to their ranks, nearer the origin, rescaled, or rounded."""
    columns = all_columns(case)
    ranks = [{x: rank for rank, x in enumerate(sorted(set(column)))} for column in columns]
    lows = list(map(min, columns))
    top = max(max(map(abs, column)) for column in columns)
    yield transform(case, lambda x, c: ranks[c][x])
    yield transform(case, lambda x, c: x - lows[c])
    for most in (4, 9, 20, 99, 999):
        yield rescaled(case, top or 1, most)
    for digits in (1, 2, 3):
        yield abridged(case, digits)
    yield transform(case, lambda x, _: round(x))
    yield transform(case, lambda x, _: x // 2)
    yield transform(case, lambda x, _: -x + 0)


def plainer_values(case: Case) -> Candidates:
    """Change one number at a time."""
    n, d, _ = case.shape
    rows = [*case.points, *case.centers]
    for index in range(len(rows) * d if len(rows) * d <= SMALL else 0):
        i, c = divmod(index, d)
        x = rows[i][c]
        closer = x - math.copysign(1, x)
        for y in dict.fromkeys((0, 1, abs(x), float(f"{x:.0e}"), int(x), int(x / 2), closer)):
            changed = [*rows[:i], (*rows[i][:c], y, *rows[i][c + 1 :]), *rows[i + 1 :]]
            yield case._replace(points=changed[:n], centers=changed[n:])


def plainer_weights(case: Case) -> Candidates:
    """Make all weights 1, or their ranks, and then one at a time small."""
    weights = list(case.weights or ())
    ranks = sorted({0, *weights})
    yield case._replace(weights=[1.0] * len(weights) or None)
    yield case._replace(
        weights=[float(ranks.index(w)) for w in weights[:SMALL]] + weights[SMALL:] or None
    )
    for i, small in product(range(len(weights) if len(weights) <= SMALL else 0), (1.0, 2.0, 0.5)):
        yield case._replace(weights=[*weights[:i], small, *weights[i + 1 :]])


PASSES = (
    fewer_iterations,
    fewer_points,
    fewer_columns,
    fewer_clusters,
    plainer_columns,
    plainer_values,
    plainer_weights,
)


class Shrinker:
    """Spends one budget. `attempt` returns a case's trial if it fails in the right way."""

    def __init__(self, attempt: Callable[[Case], Trial | None], precision: Precision) -> None:
        self.attempt, self.precision = attempt, precision
        self.attempts, self.work = MAX_ATTEMPTS, MAX_WORK
        self.deadline = time.monotonic() + MAX_SECONDS
        self.seen: set[int] = set()

    def is_spent(self) -> bool:
        """Tell whether the budget is used up."""
        return self.attempts <= 0 or self.work <= 0 or time.monotonic() > self.deadline

    def shrink(self, trial: Trial) -> Trial:
        """Apply each pass for as long as it helps, until none does."""
        before = None
        while trial is not before:
            before = trial
            for candidates in PASSES:
                while better := self.improve(trial.case, candidates):
                    trial = better
        return trial

    def improve(self, case: Case, candidates: Callable[[Case], Candidates]) -> Trial | None:
        """Return the trial of the first simpler candidate that fails."""
        if self.is_spent():
            return None
        limit, share = complexity(case), self.work // 2
        for candidate in candidates(case):
            # A pass that gets nowhere leaves half of the remaining work to the others.
            if self.is_spent() or self.work < share:
                break
            if not candidate.points or candidate.lacks_points > case.lacks_points:
                continue
            if candidate.shape == case.shape:  # new values may be outside the format
                candidate = in_precision(candidate, self.precision)
                if complexity(candidate) >= limit or not is_usable(candidate, self.precision):
                    continue
            if find_flaw(candidate):
                continue
            if (key := hash(repr(candidate))) not in self.seen:
                self.seen.add(key)
                self.attempts, self.work = self.attempts - 1, self.work - cost(candidate)
                if trial := self.attempt(candidate):
                    return trial
        return None


def is_usable(case: Case, precision: Precision) -> bool:
    """Tell whether a changed case may still be sent (C1.5)."""
    finite = all(map(math.isfinite, chain.from_iterable(chain(case.points, case.centers))))
    return finite and is_in_range(case, precision)


def shrink_model(trial: Trial, attempt: Callable[[Case], Trial | None]) -> tuple[Trial, int]:
    """Halve the columns, clusters and rows of a huge case. Also return rows that pass, or 0."""
    deadline, weight = time.monotonic() + MAX_SECONDS_IF_HUGE, trial.case.weights

    def fails(n: int, d: int, k: int) -> bool:
        nonlocal trial
        case = model(n, d, k)
        found = attempt(case._replace(weights=weight and [weight[0]] * len(case.points)))
        trial = found or trial
        return found is not None

    n, (_, d, k) = trial.case.rows, trial.case.shape
    while d > 1 and fails(n, d // 2, k):
        d //= 2
    while k > 3 and fails(n, d, max(k // 2 | 1, 3)):
        k = max(k // 2 | 1, 3)
    if fails(right := least_rows(k), d, k):
        return trial, 0
    while n - right > 1 and time.monotonic() < deadline:
        middle = (right + n) // 2
        right, n = (right, middle) if fails(middle, d, k) else (middle, n)
    return trial, right
