"""The kinds of data that cases are made of, drawn from a seeded generator."""

import math
from collections import Counter
from collections.abc import Callable, Iterable, Iterator, Sequence
from functools import partial
from itertools import count
from typing import TypeVar

from ...core.generator import Generator
from ...oracle.rounding import Precision
from .case import Case, all_columns, find_flaw, in_precision
from .expectation import Expectation
from .float_bounds import Arithmetic, magnitudes, nearest_labels
from .forced import UNKNOWN, ForcedState, known_labels

T = TypeVar("T")

# Enough iterations for a small case, and few enough for a program that runs them all.
AMPLE = 40
ATTEMPTS = 60


class Dice:
    """Draws for one case, in one precision."""

    def __init__(self, generator: Generator, precision: Precision) -> None:
        self.generator, self.precision = generator, precision
        self.bits = 24 if precision == "float32" else 53

    def integer(self, low: int, high: int) -> int:
        """Return a whole number from `low` to `high`."""
        return low + self.generator.below(high - low + 1)

    def choice(self, items: Sequence[T]) -> T:
        """Return one of the items."""
        return items[self.generator.below(len(items))]

    def shuffled(self, items: Iterable[T]) -> list[T]:
        """Return the items in a random order."""
        return sorted(items, key=lambda _: self.generator.next_word())

    def row(self, d: int, reach: int) -> list[float]:
        """Return eighths from -reach / 8 to reach / 8: fractions, but with exact sums."""
        return [self.integer(-reach, reach) / 8 for _ in range(d)]

    def rough_row(self, d: int) -> list[float]:
        """Return values between -1 and 1 that use every bit, so that sums round."""
        return [self.integer(-(10**18), 10**18) / 10**18 for _ in range(d)]


Build = Callable[[Dice], Case]
Named = Iterator[tuple[str, Build]]


def line(points: Sequence[float], centers: Sequence[float], max_iter: int = AMPLE) -> Case:
    """Return a case with one column."""
    return Case([(x,) for x in points], [(x,) for x in centers], max_iter)


def fixed(cases: dict[str, Case]) -> Named:
    """Name cases that need no dice."""
    for name, case in cases.items():
        yield name, partial(lambda case, _: case, case)


def surely(build: Callable[..., Case], least_states: int = 0, **shape: object) -> Build:
    """Return a builder of forced cases."""
    return partial(forced, build=partial(build, **shape), least_states=least_states)


def repeated(case: Case, times: int) -> Case:
    """Repeat all the points."""
    return case._replace(points=list(case.points) * times)


def coprime_stride(size: int, least: int) -> int:
    """Return a stride that visits each of `size` places once, in no simple order."""
    return next(stride for stride in count(least) if math.gcd(stride, size) == 1)


def forced(dice: Dice, build: Build, least_states: int = 0) -> Case:
    """Draw until a case is forced. If none is, the last one is simply judged as it is."""
    for _ in range(ATTEMPTS):
        expected = Expectation(
            in_precision(build(dice), dice.precision), Arithmetic(dice.precision)
        )
        if expected.is_forced and len(expected.states) >= least_states:
            break
    return expected.case


def transform(case: Case, change: Callable[[float, int], float]) -> Case:
    """Apply `change(value, column)` to the points and the centers."""
    points, centers = ([tuple(map(change, row, range(len(row)))) for row in t] for t in case[:2])
    return case._replace(points=points, centers=centers)


def scaled(case: Case, exponent: int, offset: float = 0.0) -> Case:
    """Multiply by a power of two and add an offset."""
    return transform(case, lambda x, _: math.ldexp(x, exponent) + offset)


def with_exact_midpoints(case: Case, bits: int) -> Case:
    """Round each column to a grid on which the midpoint of any two values is a value too.

    A program that keeps its centers in a wider format then reports the very ones it used.
    """
    grid = [math.frexp(max(map(abs, column)))[1] - bits + 1 for column in all_columns(case)]
    return transform(case, lambda x, c: math.ldexp(round(math.ldexp(x, -grid[c])), grid[c]))


def cloud(dice: Dice, n: int, d: int, k: int, max_iter: int = 1) -> Case:
    """Return points without structure or ties, on which every row and column has a say.

    What a loop leaves over matters most: the last column weighs more than the others,
    and the last point belongs to the last cluster, not to a default of 0.
    """
    reach = max(2**20 // (n * d), 16)

    def row() -> list[float]:
        return dice.row(d - 1, reach) + dice.row(1, reach * math.isqrt(d))

    centers: list[list[float]] = [row() for _ in range(k)]
    points, labels = list(centers), list(range(k))
    for _ in range(ATTEMPTS):
        if len(points) == n:
            break
        drawn = [row() for _ in range(n - len(points))]
        for point, label in zip(
            drawn, known_labels([*zip(*drawn)], centers, centers, "float32")[0]
        ):
            if label != UNKNOWN:
                points.append(point)
                labels.append(label)
    centers.append(centers.pop(labels[-1]))
    return Case(dice.shuffled(points[:-1]) + points[-1:], centers, max_iter)


def odd_cloud(dice: Dice, n: int, d: int, k: int) -> Case:
    """Return a cloud with a few more points, which make every cluster's median unique."""
    case = cloud(dice, n, d, k)
    sizes = Counter(nearest_labels(case, case.centers))
    more = [center for j, center in enumerate(case.centers) if sizes[j] % 2 == 0]
    return case._replace(points=[*more, *case.points])


def islands(dice: Dice, sizes: Sequence[int], d: int, spread: int = 12, max_iter: int = 3) -> Case:
    """Return clusters of the given sizes, so far apart that no label is ever in doubt."""
    side, spacing = math.isqrt(len(sizes)) + 1, 1 << (d * spread).bit_length()
    points, centers = [], []
    for cell, size in zip(dice.shuffled(range(len(sizes))), sizes):
        home = [0] * d
        home[0], home[-1] = divmod(cell, side) if d > 1 else (cell, cell)
        rows = [
            [(h - side // 2) * spacing + x for h, x in zip(home, dice.row(d, spread))]
            for _ in range(size + 1)
        ]
        centers.append(rows.pop())
        points += rows
    return Case(dice.shuffled(points), centers, max_iter)


def blobs(dice: Dice, n: int, d: int, k: int, max_iter: int, rough: bool = False) -> Case:
    """Return overlapping clusters, with a start that leaves the centers far to go."""

    def near(place: Sequence[float]) -> list[float]:
        noise = [24 * x for x in dice.rough_row(d)] if rough else dice.row(d, 200)
        return [a + b for a, b in zip(place, noise)]

    homes = [dice.row(d, 400) for _ in range(k)]
    points = [near(dice.choice(homes)) for _ in range(n)]
    start = dice.shuffled(points)
    if dice.integer(0, 1):
        start = sorted(points, key=sum)[: 2 * k : 2]
    return Case(points, start[:k], max_iter)


def creep(steps: int, ballast: int = 0, outlier: float = 0.0) -> Case:
    """Return a line on which exactly two points change sides in each of `steps` iterations.

    Both clusters stay odd, so their medians are unique. Each median then moves on to
    its neighbour, 4 away, and takes the boundary past two points of a corridor between
    them. `ballast` and `outlier` add equally many points on both sides of each median.
    """
    left = [4.0 * max(i, 0) for i in range(-steps, steps + 1)]
    right = [8.0 * steps + 8 + 4 * min(i, steps) for i in range(2 * steps + 1)]
    corridor = [4.0 * steps + 1 + 2 * i for i in range(2 * steps)]
    ends = [left[0] - 2, left[-1], right[0], right[-1] + 2]
    values = left + corridor + right + ends * ballast
    if outlier:
        values += [-outlier, *ends[1:3], outlier]
    return Case([(x,) for x in values], [(-3.0,), (right[0] - 4,)], steps + 10)


def homeward_creep(steps: int) -> Case:
    """Return a long creep toward 0, so that its moves never shrink beside its coordinates."""
    return scaled(creep(steps), 0, -12.0 * steps - 8)


def homeward_states(steps: int) -> list[ForcedState]:
    """Return that creep's forced states. Finding them would take time quadratic in `steps`."""
    left, right = -12.0 * steps - 8, -4.0 * steps - 4
    path = [[(left + 4 * t,), (right + 4 + 4 * t,)] for t in range(steps + 1)]
    states = [[(left - 3,), (right,)], *path]
    return [ForcedState(centers, centers, centers is path[-1]) for centers in states]


def weighed(dice: Dice, case: Case, evenly: bool) -> Case:
    """Add weights whose sums are exact: equal, whole, with zeros, fine, or one that dominates."""
    n, unit = len(case.points), dice.choice((1.0, 1.0, 0.5, 0.125, 2.0**-20, 2.0**10))
    most = max(2**22 // n, 1)
    if not 2.0**-50 < max(magnitudes(case)) < 2.0**50:  # products must stay in the format
        unit, most = 1.0, 3
    choices = dice.choice(((1, 2, 3), (0, 0, 1, 2, 5), range(1, most + 1), (1,) * 30 + (n,)))
    counts = [1 if evenly else min(dice.choice(choices), most) for _ in range(n)]
    weights = [x * unit for x in counts]
    if find_flaw(case._replace(weights=weights)):  # too many are 0
        weights = [weight or unit for weight in weights]
    return case._replace(weights=weights)
