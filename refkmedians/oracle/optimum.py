"""The true global optimum, exactly, where it can be had (11.6)."""

from bisect import bisect_left
from collections.abc import Iterable, Sequence
from functools import cache
from itertools import accumulate, pairwise
from operator import itemgetter, mul
from typing import Any

from ..base.inputs import InputError, Options, Rows, as_count, as_points, as_settings, as_weights
from ..core.distance import Point
from ..core.lloyd import cluster_median, lloyd
from ..core.problem import Result, pose, report
from .flushing import unflushed

# Each keeps a call under about a minute on ordinary data. Both count distinct points.
MAX_POINTS = 14
MAX_LINE_WORK = 2_000_000


def optimum(points: Rows, k: int, *, weights: Iterable[Any] | None = None) -> Result:
    """Return a clustering with the least objective that any k centers can have.

    It takes up to 14 distinct points in any dimension, and m of them in one dimension
    while k * m is at most 2,000,000. Where several clusterings are best, any one of them
    may be returned. It is a fixed point, so `n_iter` is 0.

    >>> optimum([[0], [1], [100], [101], [200], [201]], 3).centers
    [[0.5], [100.5], [200.5]]
    """
    rows = as_points(unflushed(points, "points"))
    weights = as_weights(unflushed(weights, "weights"), len(rows))
    options = Options(as_count(k, "k", 1), max_iter=2**63)
    settings = as_settings(rows, weights, options)
    k, live = settings.k, [i for i in range(len(rows)) if weights is None or weights[i]]
    require_small(len({rows[i] for i in live}), len(rows[0]), k)

    problem = pose(rows, weights, settings)
    copies: dict[Point, list[int]] = {}
    for i in sorted(live, key=problem.points.__getitem__):
        copies.setdefault(problem.points[i], []).append(i)
    places, members = list(copies), list(copies.values())
    masses = [sum(problem.weights[i] for i in group) for group in members]
    parts = best_parts(places, masses, k)
    centers = [cluster_median(problem, [i for p in part for i in members[p]]) for part in parts]
    # The objective cannot fall, but ties must settle for the answer to be a fixed point of 7.4.
    run = lloyd(problem, centers)
    return report(run._replace(history=run.history[-1:]), problem.scale, problem.weight_scale)


def require_small(m: int, d: int, k: int) -> None:
    """Refuse what would take too long."""
    if d == 1 and k > 1 and k * m > MAX_LINE_WORK:
        raise InputError(
            f"points: in one dimension, optimum needs k times the number of distinct points "
            f"to be at most {MAX_LINE_WORK:,}; got {k:,} x {m:,}"
        )
    if d > 1 and k > 1 and m > MAX_POINTS:
        raise InputError(
            f"points: in {d} dimensions, optimum takes at most {MAX_POINTS} distinct points; "
            f"got {m:,}"
        )


def best_parts(points: Sequence[Point], weights: Sequence[int], k: int) -> Sequence[Sequence[int]]:
    """Part at least k ascending distinct points into the k clusters of least total cost."""
    if k == 1:
        return [range(len(points))]
    if len(points[0]) == 1:
        return best_intervals([x for (x,) in points], weights, k)
    return best_subsets(points, weights, k)


class Line:
    """Ascending values with positive weights, and their running sums."""

    def __init__(self, values: Sequence[int], weights: Sequence[int]) -> None:
        self.values = values
        self.weight = list(accumulate(weights, initial=0))
        self.moment = list(accumulate(map(mul, values, weights), initial=0))

    def cost(self, start: int, stop: int) -> int:
        """Return the weighted distance of values[start:stop] from their lower median."""
        weight, moment = self.weight, self.moment
        ends = weight[start] + weight[stop]
        cut = bisect_left(weight, (ends + 1) // 2, start, stop)  # just past the median
        above_less_below = moment[start] + moment[stop] - 2 * moment[cut]
        return above_less_below + self.values[cut - 1] * (2 * weight[cut] - ends)


def best_intervals(values: Sequence[int], weights: Sequence[int], k: int) -> list[range]:
    """Cut ascending values into the k intervals of least total cost."""
    line, m = Line(values, weights), len(values)
    # least[stop] is the least cost of values[:stop] in as many intervals as there are so far.
    least = [0] + [line.cost(0, stop) for stop in range(1, m + 1)]
    last_starts = []
    for used in range(1, k):
        before, least, starts = least, [0] * (m + 1), [0] * (m + 1)
        # The best start of the last interval never moves left as its stop moves right.
        pending = [(range(used + 1, m + 1), used, m - 1)]
        while pending:
            stops, low, high = pending.pop()
            if stops:
                half = len(stops) // 2
                stop = stops[half]
                least[stop], starts[stop] = min(
                    (before[start] + line.cost(start, stop), start)
                    for start in range(low, min(high + 1, stop))
                )
                pending.append((stops[:half], low, starts[stop]))
                pending.append((stops[half + 1 :], starts[stop], high))
        last_starts.append(starts)
    cuts = [m]
    for starts in reversed(last_starts):
        cuts.append(starts[cuts[-1]])
    return [range(start, stop) for start, stop in pairwise([0, *reversed(cuts)])]


def best_subsets(points: Sequence[Point], weights: Sequence[int], k: int) -> list[list[int]]:
    """Part a few points into the k subsets of least total cost. A set is a mask of bits."""

    def members(subset: int) -> list[int]:
        return [i for i in range(len(points)) if subset >> i & 1]

    @cache
    def cost(subset: int) -> int:
        chosen = members(subset)
        masses, total = [weights[i] for i in chosen], 0
        for column in zip(*(points[i] for i in chosen)):
            total += Line(*zip(*sorted(zip(column, masses)))).cost(0, len(chosen))
        return total

    @cache
    def best(subset: int, count: int) -> tuple[int, tuple[int, ...]]:
        if count == 1:
            return cost(subset), (subset,)
        # The first part is the one with the lowest point; try every choice of the rest.
        rest = others = subset & (subset - 1)
        choices = []
        while rest:
            if rest.bit_count() >= count - 1:
                total, parts = best(rest, count - 1)
                choices.append((total + cost(subset ^ rest), (subset ^ rest, *parts)))
            rest = (rest - 1) & others
        return min(choices, key=itemgetter(0))

    return [members(part) for part in best((1 << len(points)) - 1, k)[1]]
