"""The two searches in turn, and when each of them stops."""

from bisect import bisect_right
from collections.abc import Callable, Iterable, Sequence
from fractions import Fraction
from heapq import nsmallest
from itertools import accumulate, pairwise
from operator import attrgetter, mul

from ...base.rows import Table
from ...core.distance import Point, distance
from ...core.exact import to_integers
from .branching import Boxes
from .places import Places, float_below, fraction_of
from .radii import Candidates, Center

Status = Callable[[str], None]
PASSES, ROUNDS = 6, 20


class Search:
    """A search for radii and cuts that reach the highest of some goals. It counts its work."""

    def __init__(
        self, places: Places, centers: Table, goals: Sequence[Fraction], gap: float, budget: int
    ) -> None:
        self.places, self.k, self.goals = places, len(centers), goals
        self.gap, self.budget, self.box_work = gap, budget, 0
        exact = [to_integers(center, places.scale) for center in centers]
        nearest = (min(distance(point, center) for center in exact) for point in places.points)
        cost, weight = sum(map(mul, places.weights, nearest)), sum(places.weights)

        # In floats, the weights add up to 1 and the given centers cost 1. A step between two of
        # a column's values is cut down to what no point of a good clustering would travel, so
        # that one far point cannot take all the digits of a float.
        self.unit = Fraction(cost, weight << places.scale)
        longest = cost * min(4 * weight // min(places.weights), 10**50)
        grid, self.floats = [sorted(set(column)) for column in zip(*places.points)], []
        for values in grid:
            steps = [min((b - a) * weight, longest) / cost for a, b in pairwise(values)]
            self.floats.append(list(accumulate(steps, initial=0.0)))
        columns = list(map(list, zip(*self.in_floats(places.points, grid))))
        weights = [w / weight + 1e-50 for w in places.weights]
        self.candidates = Candidates(columns, weights, self.in_floats(exact, grid))

    def in_floats(self, points: Iterable[Point], grid: Sequence[Sequence[int]]) -> list[Center]:
        """Restate points for the candidates, each coordinate as the grid's value at or below it."""
        return [
            tuple(
                floats[bisect_right(values, x) - 1]
                for x, values, floats in zip(p, grid, self.floats)
            )
            for p in points
        ]

    def work(self) -> int:
        """Return the work so far."""
        return self.candidates.work + self.box_work

    def is_spent(self) -> bool:
        """Tell whether the radii have had their half of the budget, or all of it is gone."""
        return self.candidates.work >= self.budget // 2 or self.work() >= self.budget

    def run(self, status: Status) -> Boxes:
        """Return the boxes that prove the most.

        The boxes may turn up centers that the candidates lacked. Another pass then has them.
        """
        tries: list[Boxes] = []
        missed: list[Center] = []
        while True:
            tries.append(boxes := self.cut(self.choose_radii(missed, status), status))
            gained = boxes.bound - max((old.bound for old in tries[:-1]), default=0)
            is_close = self.goals and boxes.bound >= min(self.goals)
            if is_close or self.is_spent() or len(tries) == PASSES or gained <= 0:
                return max(tries, key=attrgetter("bound"))
            missed = self.in_floats([entry[2] for entry in nsmallest(100, boxes.heap)], boxes.grid)

    def choose_radii(self, missed: list[Center], status: Status) -> list[Fraction]:
        """Return the radii of the best round."""
        candidates, budget = self.candidates, self.budget // 2
        best, radii = candidates.grow(missed, budget), candidates.radii
        # What the radii leave of the gap is slack for the boxes, and more columns need more.
        enough = 1 - self.gap / min(len(self.floats) + 1, 5)
        for age in range(3 if missed else 0, ROUNDS):
            if best >= enough or self.is_spent():
                break
            status(f"choosing radii, {self.work() / self.budget:.0%} of the budget")
            candidates.tune(age, self.gap)
            if (bound := candidates.grow([], budget)) > best:
                best, radii = bound, candidates.radii
        # Whole multiples of one step, since a tiny radius would lengthen every integer.
        return [self.unit * int(radius * 2**30) / 2**30 for radius in radii]

    def cut(self, radii: list[Fraction], status: Status) -> Boxes:
        """Cut boxes until they reach the highest goal within their hope, or nearly that hope.

        With many columns, the budget may end before the best radii prove anything. Shorter radii
        promise less but need far fewer boxes. So an attempt that has not proven half of its hope
        with a sixteenth of the budget waits, until one with shorter radii has nearly met its own.
        """
        attempts = [Boxes(self.places, self.k, tuple(map(float_below, radii)))]
        level, before = 0, self.box_work
        while True:
            self.box_work = before + sum(attempt.work for attempt in attempts)
            boxes = attempts[level]
            nearly = boxes.hope * (1 - fraction_of(0.05 if level else self.gap / 4))
            aim = max((goal for goal in self.goals if goal < boxes.hope), default=nearly)
            is_done = boxes.bound >= aim or aim <= 0
            if self.work() >= self.budget or (is_done and (level == 0 or aim in self.goals)):
                return max(attempts, key=attrgetter("bound"))
            status(f"cutting boxes, {self.work() / self.budget:.0%} of the budget")
            is_slow = 16 * boxes.work > self.budget and 2 * boxes.bound < boxes.hope
            if is_done:
                level -= 1
            elif is_slow and boxes is attempts[-1]:
                attempts.append(Boxes(self.places, self.k, tuple(0.8 * r for r in boxes.radii)))
                level += 1
            else:
                boxes.refine()
