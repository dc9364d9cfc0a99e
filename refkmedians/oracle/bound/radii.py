"""Looking for good radii, in floats. Any radii give a true bound, so nothing here is trusted.

The largest gain anywhere is stood in for by the largest among some candidate centers. Rounds
take turns to tune the radii to the candidates, and to add the centers that the new radii favour.
"""

from array import array
from bisect import bisect_left
from collections.abc import Callable, Iterable, Sequence
from itertools import accumulate, compress
from math import exp, log
from operator import lt, mul, sub

from ...base.sums import float_distances

Vector = list[float]
Center = tuple[float, ...]

CALLS, MEMORY = 25, 8  # of L-BFGS, in each round
MAX_DISTANCES = 2_000_000  # to the candidates that one round adds


def dot(a: Iterable[float], b: Iterable[float]) -> float:
    """Return the sum of the products."""
    total: float = sum(map(mul, a, b))
    return total


def moved(x: Vector, step: float, direction: Vector) -> Vector:
    """Return x + step * direction."""
    return [a + step * b for a, b in zip(x, direction)]


def maximise(f: Callable[[Vector], tuple[float, Vector]], x: Vector, scales: Vector) -> Vector:
    """Climb by L-BFGS. `f` returns a value and its gradient, which `scales` turn into a step."""
    (value, gradient), size, step = f(x), 0.01, 1.0
    history: list[tuple[Vector, Vector, float]] = []
    for _ in range(CALLS):
        if step == 1:
            direction, shares = gradient, []
            for s, y, sy in reversed(history):
                shares.append(dot(s, direction) / sy)
                direction = moved(direction, -shares[-1], y)
            direction = [size * a * b for a, b in zip(scales, direction)]
            for s, y, sy in history:
                direction = moved(direction, shares.pop() - dot(y, direction) / sy, s)
        new_value, new_gradient = f(trial := moved(x, step, direction))
        if not new_value > value:
            step /= 3
            continue
        s, y = list(map(sub, trial, x)), list(map(sub, gradient, new_gradient))
        sy, yy = dot(s, y), dot(y, map(mul, scales, y))
        if min(sy, yy) > 1e-30:
            history, size = [*history, (s, y, sy)][-MEMORY:], sy / yy
        x, value, gradient, step = trial, new_value, new_gradient, 1.0
    return x


class Candidates:
    """Candidate centers, the radii that suit them, and a count of the work done.

    The weights add up to 1, and the given centers have an objective of 1.
    """

    def __init__(self, columns: list[Vector], weights: Vector, given: Sequence[Center]) -> None:
        self.columns, self.weights, self.given = columns, weights, given
        self.k, self.work, self.rounds = len(given), 0, 0
        self.distances: dict[Center, Sequence[float]] = {}
        self.keep(given)
        # Start halfway from the nearest center to the next, but so that no center gains more
        # than an average cluster costs: a far cluster would otherwise swamp the rest.
        pairs = [sorted(zip(row, range(self.k)))[:2] for row in zip(*self.distances.values())]
        masses = [0.0] * self.k
        for pair, weight in zip(pairs, weights):
            masses[pair[0][1]] += weight
        self.radii = [
            nearest + min((pair[-1][0] - nearest) / 2, 1 / (self.k * masses[label]))
            for pair in pairs
            for nearest, label in pair[:1]
        ]

    def measure(self, center: Center) -> Sequence[float]:
        """Return every point's distance to a center."""
        if center in self.distances:
            return self.distances[center]
        self.work += len(self.weights) * len(center) // 4
        return array("d", float_distances(self.columns, center))

    def keep(self, centers: Iterable[Center]) -> None:
        """Make these the candidates."""
        self.distances = {center: self.measure(center) for center in dict.fromkeys(centers)}

    def within(self, distances: Sequence[float], radii: Vector) -> list[int]:
        """Return the rows whose radius exceeds their distance."""
        self.work += len(radii) // 8
        return list(compress(range(len(radii)), map(lt, distances, radii)))

    def climb(self, center: Center) -> tuple[float, Center]:
        """Return a center's gain, and the median of the points that give it, which gains more."""
        distances, radii, weights = self.measure(center), self.radii, self.weights
        if not (rows := self.within(distances, radii)):
            return 0.0, center
        self.work += len(rows) * len(center)
        medians = []
        for column in self.columns:
            rows.sort(key=column.__getitem__)
            running = list(accumulate([weights[i] for i in rows]))
            medians.append(column[rows[bisect_left(running, running[-1] / 2)]])
        return sum([weights[i] * (radii[i] - distances[i]) for i in rows]), tuple(medians)

    def grow(self, starts: list[Center], budget: int) -> float:
        """Climb from these, the candidates and some points. Keep the best; return their bound."""
        n, old = len(self.weights), list(self.distances)
        size = min(100 + 15 * self.k, self.k + MAX_DISTANCES // n)
        stride = 1 + 2 * n // size
        fresh = [tuple(c[i] for c in self.columns) for i in range(self.rounds % stride, n, stride)]
        gains: dict[Center, float] = {}
        for center in old + starts + fresh:
            while center not in gains and (self.work < budget or not gains):
                gains[center], center = self.climb(center)
        best = sorted(gains, key=gains.__getitem__, reverse=True)
        # The best old ones stay as well, or the next round would undo this one.
        old.sort(key=lambda center: -gains.get(center, 0))
        self.keep([*self.given, *best[:size], *old[: 3 * size]])
        self.rounds += 1
        return dot(self.weights, self.radii) - self.k * gains[best[0]]

    def tune(self, age: int, gap: float) -> None:
        """Raise the candidates' bound, with the largest gain smoothed by log-sum-exp.

        The greater the `age`, the less is smoothed, and the less a radius may grow.
        """
        weights, k = self.weights, self.k
        blur = max(0.6**age / 100, gap / 20) / k
        # With a cap on each radius, a candidate needs only the points near it.
        growth = max(0.15 * 0.75**age, 0.02)
        caps = [radius + growth * (radius + 1 / 3) for radius in self.radii]
        nearby = []
        for distances in self.distances.values():
            rows = array("I", self.within(distances, caps))
            nearby.append((rows, array("d", [weights[i] * distances[i] for i in rows])))

        def smoothed(radii: Vector) -> tuple[float, Vector]:
            prices = [w * (r if r < cap else cap) for w, r, cap in zip(weights, radii, caps)]
            gains = [
                sum([g for i, cost in zip(*near) if (g := prices[i] - cost) > 0]) for near in nearby
            ]
            top = max(gains)
            odds = [exp((gain - top) / blur) for gain in gains]
            # Think of k centers shared out by these odds. A radius should rise while less than
            # one whole center is within it.
            total, lack = sum(odds), [1.0] * len(radii)
            for near, chance in zip(nearby, odds):
                if (share := k * chance / total) > 1e-5:
                    for i, cost in zip(*near):
                        if prices[i] > cost:
                            lack[i] -= share
            gradient = [
                w * x if r < cap or x < 0 else 0 for w, x, r, cap in zip(weights, lack, radii, caps)
            ]
            return sum(prices) - k * (top + blur * log(total)), gradient

        self.work += CALLS * (sum(len(rows) for rows, _ in nearby) // 3 + 6 * len(caps))
        found = maximise(smoothed, self.radii, [cap / w for cap, w in zip(caps, weights)])
        self.radii = [max(0.0, min(radius, cap)) for radius, cap in zip(found, caps)]
