"""Make a failing case smaller and plainer, while it still fails in the same way.

Every candidate is judged afresh from its own numbers, so a shrunk case is as sound as
any other: one that is no longer forced or exact just stops failing.
"""

import math
import time
from collections.abc import Callable, Iterator, Sequence
from itertools import chain, combinations

from ..base.rows import Table
from .cases.case import Case, all_columns, is_in_range, make_case
from .cases.expectation import reference_run
from .cases.forced import nearest_labels
from .cases.samples import transform
from .rules.lloyd import Trial

# The budget for one finding. Attempts and work keep the result reproducible; the
# time limit only cuts in for a slow implementation.
MAX_ATTEMPTS, MAX_WORK, MAX_SECONDS = 1500, 800_000, 20.0
# Up to this many numbers, a case is worth changing pair by pair and value by value.
SMALL = 80

Candidates = Iterator[Case]


def complexity(case: Case) -> tuple[float, ...]:
    """Order cases: fewer points, columns, clusters and iterations, then plainer numbers."""
    values = list(chain.from_iterable(chain(case.points, case.centers)))
    digits = sum(map(len, map(repr, values)))
    return (*case.shape, case.max_iter, digits, sum(map(abs, values)))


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


def fewer_iterations(case: Case) -> Candidates:
    """Stop sooner or start later."""
    for max_iter in sorted({1, 2, 3, case.max_iter // 2, case.max_iter - 1}):
        if 0 < max_iter < case.max_iter:
            yield case._replace(max_iter=max_iter)
    if case.max_iter > 1 and case.work < 20 * SMALL:
        later = reference_run(case._replace(max_iter=1)).centers
        yield Case(case.points, later, case.max_iter - 1)


def fewer_points(case: Case) -> Candidates:
    """Remove points; also in pairs, which keeps a median where it is."""
    n, d, _ = case.shape
    pairs = combinations(range(n), 2) if n * d <= SMALL // 2 else ()
    for dropped in chain(cuts(n), pairs):
        yield case._replace(points=without(case.points, dropped))


def fewer_columns(case: Case) -> Candidates:
    """Remove columns."""
    for cut in cuts(case.shape[1]):
        a, b = cut.start, cut.stop
        points, centers = ([(*row[:a], *row[b:]) for row in rows] for rows in case[:2])
        yield Case(points, centers, case.max_iter)


def fewer_clusters(case: Case) -> Candidates:
    """Remove centers, with their points or without."""
    labels = nearest_labels(case, case.centers)
    for cut in cuts(len(case.centers)):
        centers = without(case.centers, cut)
        points = [point for point, label in zip(case.points, labels) if label not in cut]
        yield Case(points, centers, case.max_iter)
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
    n, d, k = case.shape
    rows = [*case.points, *case.centers]
    for index in range((n + k) * d if (n + k) * d <= SMALL else 0):
        i, c = divmod(index, d)
        x = rows[i][c]
        closer = x - math.copysign(1, x)
        for y in dict.fromkeys((0, 1, abs(x), float(f"{x:.0e}"), int(x), int(x / 2), closer)):
            changed = [*rows[:i], (*rows[i][:c], y, *rows[i][c + 1 :]), *rows[i + 1 :]]
            yield Case(changed[:n], changed[n:], case.max_iter)


PASSES = (
    fewer_iterations,
    fewer_points,
    fewer_columns,
    fewer_clusters,
    plainer_columns,
    plainer_values,
)


class Shrinker:
    """Spends one budget. `attempt` returns a case's trial if it fails in the right way."""

    def __init__(self, attempt: Callable[[Case], Trial | None], precision: str) -> None:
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
                candidate = make_case(*candidate, self.precision)
                if complexity(candidate) >= limit or not is_usable(candidate, self.precision):
                    continue
            if (key := hash(repr(candidate))) not in self.seen:
                self.seen.add(key)
                self.attempts, self.work = self.attempts - 1, self.work - cost(candidate)
                if trial := self.attempt(candidate):
                    return trial
        return None


def is_usable(case: Case, precision: str) -> bool:
    """Tell whether a changed case may still be sent (C1.5)."""
    finite = all(map(math.isfinite, chain.from_iterable(chain(case.points, case.centers))))
    return finite and is_in_range(case, precision)
