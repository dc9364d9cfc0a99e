"""The named cases: each is aimed at a way in which fast code goes wrong.

A name says what a case is for. What it demands is worked out from its numbers (C4.2).
"""

import math
from collections.abc import Callable, Iterator, Sequence
from functools import partial
from itertools import product

from .case import Case
from .samples import (
    AMPLE,
    Build,
    Dice,
    blobs,
    cloud,
    creep,
    forced,
    islands,
    odd_cloud,
    scaled,
    transform,
    with_exact_midpoints,
)

GROUPS = {
    "basic": "small cases that can be worked out on paper",
    "selection": "clusters of many sizes, in orders that trouble a selection algorithm",
    "ties": "equal distances, near ties, duplicates, zeros and negatives",
    "empty": "clusters that start empty or become so",
    "iterations": "how iterations are counted, and slow convergence",
    "scale": "tiny and huge scales, large offsets, and values that use every bit",
    "special": "data with a fast path of its own: bits, small whole numbers, mostly zeros",
    "reuse": "cases that differ from the one before in one thing, against stale caches",
    "n": "numbers of points on both sides of vector widths and blocks",
    "d": "numbers of columns, likewise",
    "k": "numbers of clusters, likewise",
    "large": "counts beyond 16 bits, big products of sizes, and a run of over 300 iterations",
    "generated": "a mixture of all the small kinds, from the seed",
    "extreme": "near overflow and underflow, and more centers than points; runs only if asked for",
}
WIDTHS = (*range(1, 10), 15, 16, 17, 31, 32, 33, 63, 64, 65, 127, 128, 129, 255, 256, 257)
PLACES = ((0, 2), (1, 1), (2, 0), (33, 2), (66, 0))

Named = Iterator[tuple[str, Build]]


def line(points: Sequence[float], centers: Sequence[float], max_iter: int = AMPLE) -> Case:
    """Return a case with one column."""
    return Case([(x,) for x in points], [(x,) for x in centers], max_iter)


def plane(points: str, centers: str, max_iter: int = AMPLE) -> Case:
    """Return a case written as rows like "0,0 1,4"."""
    rows = [[tuple(map(float, row.split(","))) for row in t.split()] for t in (points, centers)]
    return Case(rows[0], rows[1], max_iter)


def fixed(cases: dict[str, Case]) -> Named:
    """Name cases that need no dice."""
    for name, case in cases.items():
        yield name, partial(lambda case, _: case, case)


def surely(build: Callable[..., Case], least_states: int = 0, **shape: object) -> Build:
    """Return a builder of forced cases."""
    return partial(forced, build=partial(build, **shape), least_states=least_states)


def basic() -> Named:
    """Yield the group "basic"."""
    example = plane("0,0 1,4 2,1 8,3 9,9 30,5", "0,0 2,1")
    return fixed(
        {
            "one-point": line([3], [1]),
            "one-odd-cluster": line([9, 1, 2], [7]),
            "one-even-cluster": line([9, 1, 2, 4], [20]),
            "single-point-clusters": plane("1,2 20,3 7,40", "8,35 0,0 24,5"),
            "worked-example": example,
            "start-is-settled": line([1, 2, 4, 11, 12, 17], [12, 2]),
            "local-optimum": line([0, 1, 99, 100, 101, 200, 201], [0, 1, 150]),
            "median-is-no-point": plane("1,5,9 2,9,1 7,2,4", "7,2,4"),
            "not-euclidean": plane("0,0 2,2 2,2 3,0 3,0", "2,2 3,0"),
            "outlier": line([1, 2, 3, 50, 51, 52, 53, 90000], [0, 40]),
            "start-is-far": line([1, 2, 4, 11, 12, 17], [-70000, 70015]),
        }
    )


def one_cluster(dice: Dice, size: int) -> Case:
    """Return a cluster whose columns come in different orders and with different repeats."""
    rising = [(3 * i - size) / 4 for i in range(size)]
    twinned = [*rising[: size // 2], *rising[(size - 1) // 2 : -1]] if size % 2 == 0 else rising
    columns = [
        rising,
        rising[::-1],
        rising[::2] + rising[1::2][::-1],
        rising[1:] + rising[:1],
        [2.5] * size,
        dice.shuffled([i % 2 for i in range(size)]),
        dice.shuffled([-1 - i % 3 for i in range(size)]),
        dice.shuffled([min(x, 0) for x in rising]),
        dice.shuffled([-abs(x) - 1 for x in rising]),
        dice.shuffled(rising),
        # A sorting network with one wrong pair fails on few orders.
        *(dice.shuffled(twinned) for _ in range(50 if size <= 33 else 3)),
    ]
    return Case(list(zip(*columns)), [dice.row(len(columns), 80)], 1)


def selection() -> Named:
    """Yield the group "selection"."""
    for size in sorted({*WIDTHS[1:], 10, 11, 24, 25, 26, 50, 51, 100, 101, 512, 513, 1024, 1025}):
        yield f"size-{size}", partial(one_cluster, size=size)
    yield "every-size", partial(islands, sizes=range(1, 41), d=2, spread=60)
    yield "even-sizes", partial(islands, sizes=range(300, 340, 8), d=3, spread=2000)
    yield "uneven-sizes", partial(islands, sizes=(1, 700, 2, 1, 35), d=2, spread=500)


def near_tie(dice: Dice, ulps: int) -> Case:
    """Return points that are only just nearer to one center, on both sides of the boundary."""
    step = math.ldexp(ulps, 1 - dice.bits)
    # No round number, so that two distances still look alike when their last bits are cut off.
    half = math.ldexp(round(math.ldexp(1.3, dice.bits - 5)), 5 - dice.bits)
    homes = [4 * half, 0, 2 * half]
    between = [half - step, half + step, 3 * half - 2 * step, 3 * half + 2 * step]
    return line(between + homes * 3, homes)


def near_tie_of_all(dice: Dice) -> Case:
    """Return a point that is almost as far from each of 33 centers; the middle one wins.

    A rough pass that keeps a few candidates for an exact one cannot tell which to keep.
    """
    step = math.ldexp(1, 14 - dice.bits)
    homes = [(j - 16, 20 - abs(j - 16) - (j == 16) * step) for j in range(33)]
    return Case([(0, 0), *homes * 3], homes, 1)


def near_tie_on_arrival(dice: Dice) -> Case:
    """Return points that change sides only just, as one center leaves and another comes.

    The triangle inequality is tight here, so a bound that was rounded inwards is wrong.
    """

    def fraction() -> float:
        return math.ldexp(dice.integer(0, 2 ** (dice.bits - 9)), 9 - dice.bits)

    step, points, centers = math.ldexp(1, -dice.bits // 2), [], []
    for place in range(-60, 61, 8):
        # Drawn apart, so that the roundings of an upper and a lower bound do not cancel.
        gap, retreat = 1 + fraction(), fraction() / 4
        points += [place, *[place - gap, place + gap - step] * 3]
        centers += [place - gap + retreat, place + gap + 0.25]
    return line(points, centers, 1)


def repeated(case: Case, times: int) -> Case:
    """Repeat all the points."""
    return case._replace(points=list(case.points) * times)


def ties() -> Named:
    """Yield the group "ties"."""
    square = " ".join(f"{x},{y}" for x in range(-2, 3) for y in range(-2, 3))
    yield from fixed(
        {
            "halfway": line([0, 2, 4], [1, 3]),
            "halfway-once": line([0, 2, 4], [3, 1], 1),
            "tie-stays": line([0, 0, 0, 2, 4, 4, 4], [0, 4]),
            "tie-appears": line([0, 0, 0, 2, 4, 4, 4], [-3, 4]),
            "tie-appears-mirrored": line([0, 0, 0, 2, 4, 4, 4], [4, -3]),
            "tied-region": plane("0,0 0,0 2,2 2,2 5,-3 -4,6 3,-1", "0,0 2,2"),
            "four-ways": plane(square, "1,0 0,1 -1,0 0,-1"),
            "duplicates-count": line([1, 1, 1, 1, 2, 3, 4, 20, 21, 25, 25, 25], [3, 21]),
            "all-equal": plane("3,-1 " * 9, "0,0"),
            "all-zero": plane("0,0 " * 5, "1,-1"),
            "zero-rows": plane("0,0 0,0 0,0 1,2 2,1 9,0 9,0 11,3", "2,2 10,1"),
            "signed-zeros": plane("-0,0 0,-0 -0,-0 -1,1 1,-1 -7,-0 -8,0 -9,-0", "1,-0 -6,0"),
            "negatives": line([-1, -2, -4, -30, -31, -35, -36], [-9, -20]),
            "constant-column": plane("5,1 5,2 5,4 5,20 5,21 5,29", "4,0 7,15"),
            "constant-column-decides": plane("5,1 5,2 5,4 5,16 5,17 5,40", "5,0 30,30", 1),
        }
    )
    for ulps in (4, 64, 4096):
        yield f"near-tie-{ulps}-ulps", partial(near_tie, ulps=ulps)
    # A path that only big inputs take may be the one that narrows its numbers.
    yield "near-tie-wide", lambda dice: among_constants(near_tie(dice, 1024), 0, 130)
    yield "near-tie-many", lambda dice: among_settled(near_tie(dice, 64), 0, 130)
    yield "near-tie-of-all", near_tie_of_all
    yield "near-tie-on-arrival", near_tie_on_arrival
    yield "many-ways", many_ways


def many_ways(dice: Dice) -> Case:
    """Return ties between centers whose indices fall in different lanes and blocks."""
    homes = dice.shuffled(range(0, 160, 4))
    return line([x + step for x in homes for step in (0, 0, 0, 0, 2)], homes, 2)


def empty() -> Named:
    """Yield the group "empty"."""
    values = [10, 11, 13, 20, 21, 24, 40]
    cases = {
        "first": line(values, [900, 10, 20]),
        "middle": line([0, 1, 10, 11], [0, 100, 10]),
        "last": line(values, [10, 11, -900]),
        "several": plane("1,1 2,5 3,2 9,9 9,8 20,1 21,3", "500,0 2,2 0,600 -700,0"),
        "all-far": line(values, [5000, 6000, 7000]),
        "equal-starts": line(values, [12, 12, 12]),
        "later": line([0, 0, 0, 4, 16, 20, 20, 20], [-4, 10, 24]),
        "farthest-is-tied": line([14, 10, 6, 30, 34, 26], [10, 30, 900]),
        "farthest-changes": line([1, 2, 3, 10, 30, 31, 33], [10, 30, 900]),
        "single-point-donor": line([5, 40, 41, 43], [15, 41, 900]),
        # Row by row, cluster 0 loses its last member before it gains a new one.
        "in-passing": plane("1,0 0,0 1,6 0,8 1,4 1,0", "0,0 1,0 6,6"),
        # Only the repair moves anything, and it leaves the donor's center off its median.
        "others-settled": line([0, 1, 2, 20, 21], [2, 900]),
        "others-settled-even": line([0, 2, 4, 20], [900, 3]),
        # A repair that disturbs the other centers ends above the start.
        "others-optimal": line([1, 2, -500, 3, 4, 700, 5, 300, 6, 7], [4, 9000, -500, 700, 300]),
    }
    once = {f"{name}-once": case._replace(max_iter=1) for name, case in cases.items()}
    # A repair must also reach what a path for big inputs keeps, such as the centers' order.
    cases["many-centers"] = among_settled(once["first-once"], 66, 3)
    cases["many-columns"] = among_constants(cases["others-settled"], 66, 3)
    cases["many-points"] = repeated(cases["others-settled"], 205)
    cases["many-empty"] = line([i * i for i in range(70)], range(-67, 0), 2)
    return fixed(cases | once | {"too-few-distinct-points": line([1, 1, 1, 5, 5], [0, 4, 9])})


def among_settled(case: Case, before: int, after: int) -> Case:
    """Put settled clusters before and after those of a line."""
    others = [(9000.0 + j,) for j in range(before + after)]
    centers = [*others[:before], *case.centers, *others[before:]]
    return Case([*case.points, *others], centers, case.max_iter)


def among_constants(case: Case, before: int, after: int) -> Case:
    """Put constant columns before and after those of a case."""
    points, centers = ([(1.0,) * before + (*x,) + (2.0,) * after for x in t] for t in case[:2])
    return Case(points, centers, case.max_iter)


def opposed(case: Case) -> Case:
    """Join a line and its mirror image, so that signed moves of the centers cancel."""
    points, centers = ([(s * (x + 4000),) for (x,) in rows for s in (1, -1)] for rows in case[:2])
    return Case(points, centers, case.max_iter)


def iterations() -> Named:
    """Yield the group "iterations"."""
    slow, brief, crowded = creep(12), creep(3), creep(4, ballast=300)
    # The first two points to change sides are 17 and 19.
    movers_first = sorted(crowded.points, key=lambda point: abs(point[0] - 18))
    trade = plane("3,9 8,7 12,17 0,6 16,14 18,0", "0,20 19,7")
    twins = [point for point in trade.points for _ in range(2)]
    leap = line([8990, 8990, 8990, 8000, 7500, 7500, 7500], [8990, 6900], 1)
    yield from fixed(
        {
            "zero": line([1, 2, 4, 11, 12, 17], [14, 3], 0),
            "zero-one-cluster": line([9, 1, 2], [7], 0),
            "zero-single-points": line([1, 12], [14, 3], 0),
            **{f"cut-at-{m}": slow._replace(max_iter=m) for m in (1, 2, 3, 5, 10, 11, 12, 13)},
            "slow": slow,
            "slow-leftward": transform(slow, lambda x, _: -x),
            "slow-both-ways": opposed(slow),
            # What moves is easy to overlook: it is first, last, or beyond a word of flags.
            **{f"slow-cluster-{a}": among_settled(brief, a, b) for a, b in PLACES},
            **{f"slow-column-{a}": among_constants(brief, a, b) for a, b in PLACES},
            "slow-first-rows": crowded._replace(points=movers_first),
            "slow-last-rows": crowded._replace(points=movers_first[::-1]),
            "256-move-at-once": repeated(creep(2), 128),
            "over-100": creep(104),
            "big-max-iter": creep(2)._replace(max_iter=257),
            # The clusters trade points, so their sizes stay as they are.
            "sizes-stay": trade,
            # So do the sum and the exclusive or of their row numbers.
            "checksums-stay": trade._replace(points=twins + twins[::-1]),
            # A point goes over to the center that is farthest from its old one.
            "past-the-neighbours": among_settled(leap, 65, 65),
        }
    )
    yield "slow-with-outlier", lambda dice: creep(5, outlier=2.0 ** (dice.bits - 8))
    for d in (1, 2, 3):
        yield f"long-moves-{d}", surely(blobs, 4, n=15, d=d, k=3, max_iter=AMPLE)


def scale() -> Named:
    """Yield the group "scale"."""

    def far(dice: Dice, share: float) -> int:
        return round(share * (100 if dice.bits == 24 else 960))

    changes: dict[str, Callable[[Dice, Case], Case]] = {
        "small": lambda _, case: scaled(case, -24),
        "smaller": lambda _, case: scaled(case, -64),
        "tiny": lambda dice, case: scaled(case, far(dice, -1)),
        "big": lambda _, case: scaled(case, 32),
        "bigger": lambda _, case: scaled(case, 64),
        "huge": lambda dice, case: scaled(case, far(dice, 1)),
        "offset": lambda dice, case: scaled(case, 0, 2.0 ** (dice.bits - 7)),
        "negative-offset": lambda dice, case: scaled(case, 0, -(2.0 ** (dice.bits - 4))),
        "decimals": lambda _, case: transform(case, lambda x, _: x / 10 + 1000.1),
        "mixed-columns": lambda _, case: transform(case, lambda x, c: x * 1000.0 ** (c - 1)),
    }
    bases: dict[str, Build] = {
        "slow": lambda _: creep(4),
        "once": partial(cloud, n=41, d=3, k=3),
        "blobs": surely(blobs, 3, n=16, d=3, k=3, max_iter=AMPLE),
        "crowded": lambda _: creep(2, ballast=300),
        "wide": partial(odd_cloud, n=70, d=17, k=17),
    }

    def build(change: str, base: str, dice: Dice) -> Case:
        return with_exact_midpoints(changes[change](dice, bases[base](dice)), dice.bits)

    for change, base in product(changes, ("slow", "once", "blobs")):
        yield f"{change}-{base}", partial(build, change, base)
    # Only these reach a path for big inputs, which may have constants of its own.
    for change, base in product(("tiny", "huge", "offset"), ("crowded", "wide")):
        yield f"{change}-{base}", partial(build, change, base)
    yield "bytes", partial(whole, low=0, high=2**8 - 1, d=3)
    yield "bytes-wide", partial(whole, low=0, high=2**8 - 1, d=600)
    for bits in (16, 32):
        yield (
            f"whole-{bits}-bits",
            partial(whole, low=-(2 ** (bits - 1)), high=2 ** (bits - 1) - 1, d=3),
        )
    yield "every-bit", surely(blobs, n=51, d=5, k=3, max_iter=1, rough=True)
    yield "every-magnitude", partial(every_magnitude, size=31)
    yield "midpoints-round", partial(every_magnitude, size=4)
    yield "far-start", far_start
    yield "huge-constant-column", huge_constant_column


def huge_constant_column(dice: Dice) -> Case:
    """Return a column that adds 0 to every distance, but swamps a sum of coordinates."""
    case = among_constants(cloud(dice, n=21, d=3, k=3), 1, 0)
    return transform(case, lambda x, column: x if column else 2.0 ** (dice.bits + 16))


def far_start(dice: Dice) -> Case:
    """Return a start so far away that a center or objective kept by differences loses bits."""
    start = [x * 2.0 ** (dice.bits // 2) for x in dice.rough_row(3)]
    return Case([dice.rough_row(3) for _ in range(9)], [start], AMPLE)


def whole(dice: Dice, low: int, high: int, d: int) -> Case:
    """Return values that fit a small integer type, though their differences and sums do not."""
    rows = [
        [dice.choice((low, high, dice.integer(low, high))) for _ in range(d)] for _ in range(18)
    ]
    return Case(rows[3:], rows[:3], 2)


def every_magnitude(dice: Dice, size: int) -> Case:
    """Return a cluster whose medians are lost if values are binned, shifted or narrowed."""
    rows = [[x * 2.0 ** dice.integer(-40, 40) for x in dice.rough_row(8)] for _ in range(size + 1)]
    return Case(rows[1:], rows[:1], 1)


def spanning(dice: Dice, low: int, high: int) -> Case:
    """Return one cluster of whole numbers whose median moves if either end is miscounted."""
    column = [low, high] * 50 + [dice.integer(low, high) for _ in range(201)]
    return line(dice.shuffled(column), [low], 1)


def coarse(dice: Dice, high: int, d: int, parts: int) -> Case:
    """Return whole numbers up to `high`, whose start (in `parts`) or midpoints are not whole."""
    points = [[dice.integer(0, high) for _ in range(d)] for _ in range(48)]
    centers = [[dice.integer(0, high * parts) / parts for _ in range(d)] for _ in range(8)]
    return Case(points, centers, 1 if parts == 1 else 0)


def sparse(dice: Dice, k: int, d: int) -> Case:
    """Return rows of zeros, but for a few columns of each cluster and one stray value.

    Those columns mix signs and zeros, so that a median falls below, among or above the zeros.
    """
    mixes = ((6, 2, 1), (4, 1, 4), (1, 2, 6), (3, 3, 3), (0, 4, 5), (5, 4, 0), (0, 0, 9))
    points, centers = [], []
    for j in range(k):
        rows = [[0.0] * d for _ in range(9)]
        for row in rows:
            row[dice.integer(0, d - 1)] = dice.integer(-9, 9) / 8
        for column, (below, zeros, above) in enumerate(mixes, j * len(mixes)):
            for row, sign in zip(rows, dice.shuffled([-1] * below + [0] * zeros + [1] * above)):
                row[column] = sign * dice.integer(1, 99) / 8
        points += rows
        centers.append(rows[0])
    return Case(dice.shuffled(points), centers, 1)


def special() -> Named:
    """Yield the group "special"."""
    for bits, more in product((8, 16), (0, 1)):
        top, half = 2**bits - 1 + more, 2 ** (bits - 1)
        yield f"up-to-{top}", partial(spanning, low=0, high=top)
        yield f"signed-up-to-{top - half}", partial(spanning, low=-half, high=top - half)
    for name, high, d in (("bits", 1, 70), ("counts", 3, 35)):
        yield name, partial(coarse, high=high, d=d, parts=1)
        yield f"{name}-start-between", partial(coarse, high=high, d=d, parts=4)
    yield "sparse", partial(sparse, k=4, d=160)
    yield "sparse-one-cluster", partial(sparse, k=1, d=700)


def reuse() -> Named:
    """Yield the group "reuse", whose order matters (C1.6)."""
    low, high = range(0, 34, 2), range(100, 134, 2)
    # The tables have the same size, sum, bounds, first rows and last rows, but other medians.
    one, other = [*low, 29, 31, 101, 103, *high], [*low, 1, 3, 129, 131, *high]
    return fixed(
        {
            "first": line(one, [5, 105]),
            "other-points": line(other, [5, 105]),
            "same-labels": line(other, [7, 107]),
            "other-order": line(other[::-1], [7, 107]),
            "other-start": line(other[::-1], [107, 7]),
            "other-max-iter": line(other[::-1], [107, 7], 0),
            "fewer-centers": line(other[::-1], [107], 1),
        }
    )


def by_n() -> Named:
    """Yield the group "n"."""
    for n in (*WIDTHS, 511, 512, 513, 1023, 1024, 1025, 2049):
        yield str(n), surely(cloud, n=n, d=2 + n % 2, k=min(1 + n // 4, 3))


def by_d() -> Named:
    """Yield the group "d"."""
    for d in (*WIDTHS, 513, 1025):
        yield str(d), surely(cloud, n=25 if d < 100 else 15, d=d, k=3 if d < 100 else 2)


def by_k() -> Named:
    """Yield the group "k"."""
    for k in WIDTHS:
        sizes = [3 if j % 8 == 0 or j > k - 3 else 1 for j in range(k)]
        yield str(k), partial(islands, sizes=sizes, d=2)


def crowd(dice: Dice, size: int, d: int, divisor: int) -> Case:
    """Return one huge cluster of distinct values, and a small one in the last rows.

    The first column's median is negative. A divisor of 7 gives values that use every bit.
    """
    columns = []
    for shift in (size * 2 // 3, size // 4)[:d]:
        # A stride that shares no factor with the size visits every value, in no simple order.
        least = dice.integer(size // 7, size // 3)
        stride = next(s for s in range(least, size) if math.gcd(s, size) == 1)
        values = [(i * stride % size - shift) / divisor for i in range(size)]
        columns.append([*values, 30001, 30007, 30002])
    return Case(list(zip(*columns)), [[100] * d, [29000] * d], 2)


def landslide(_: Dice) -> Case:
    """Return 2,050 points that change sides at once, and move each median by 1,025 ranks."""
    homes = (0, 5, 6, 20, 21, 22)
    return line([x + (i * 400 % 1025) / 2048 for i in range(1025) for x in homes], [0, 5], 2)


def inexact(case: Case) -> Case:
    """Move the start by a tenth, which spares level "strict" a costly run of the reference."""
    return case._replace(centers=[[x + 0.1 for x in center] for center in case.centers])


def large() -> Named:
    """Yield the group "large"."""
    yield "n-4097", surely(cloud, n=4097, d=9, k=5)
    yield "n-8192", surely(cloud, n=8192, d=1, k=9)
    for size, d, divisor in ((4096, 2, 8), (10001, 2, 7), (32770, 2, 8), (65537, 1, 7)):
        yield f"cluster-{size}", partial(crowd, size=size, d=d, divisor=divisor)
    yield "equal-65536", lambda _: inexact(line([1, *[3] * 65536, 4, 9], [0], 1))
    yield "landslide", landslide
    yield "slow-among-20000", lambda _: creep(2, ballast=5000)._replace(max_iter=4)
    yield (
        "near-tie-among-10000",
        lambda dice: repeated(near_tie(dice, 64), 801)._replace(max_iter=1),
    )
    # Tiled code goes wrong only where two or three sizes pass a tile together.
    yield "n-times-d", partial(odd_cloud, n=1031, d=67, k=2)
    yield "n-times-k", partial(odd_cloud, n=2051, d=2, k=67)
    yield "k-times-d", partial(odd_cloud, n=101, d=67, k=67)
    yield "all-sizes", partial(blobs, n=1100, d=9, k=17, max_iter=3)
    yield "k-1025", lambda dice: inexact(islands(dice, [1] * 1023 + [3, 2], d=1, max_iter=1))
    yield "over-300", lambda _: creep(302)


def extreme() -> Named:
    """Yield the group "extreme"."""

    def at(top: bool, case: Case, dice: Dice) -> Case:
        # 16 becomes the first value to overflow, or 1 the least positive value.
        least, overflow = (-149, 128) if dice.bits == 24 else (-1074, 1024)
        return scaled(case, overflow - 4 if top else least)

    overflowing = {
        "midpoint-overflows": line([14, 15], [13]),
        "negative-midpoint-overflows": line([-15, -14, -9, -8], [-15, -9]),
        "odd-median-overflows": line([13, 14, 15], [12]),
        "objective-overflows": line([-7, -7, -7, 0, 7, 7, 7], [1]),
        "distances-near-overflow": line([-7, -6, -5, 5, 6, 7], [7, 6.5]),
    }
    underflowing = {
        "subnormal": creep(4),
        "halves-underflow": line([1, 1, 21, 21, 43], [0, 20, 40]),
        "subnormal-midpoint": line([1, 2, 30, 33], [0, 40]),
    }
    for top, cases in ((True, overflowing), (False, underflowing)):
        for name, case in cases.items():
            yield name, partial(at, top, case)
    # Many correct programs require k <= n, so this is not demanded by default.
    yield from fixed({"more-centers-than-points": line([1, 5], [0, 4, 9, -20])})


def catalogue() -> dict[str, Build]:
    """Return the builder of every crafted case, by its full name."""
    small = (basic, selection, ties, empty, iterations, scale, special, reuse)
    return {
        f"{group.__name__.removeprefix('by_')}/{name}": build
        for group in (*small, by_n, by_d, by_k, large, extreme)
        for name, build in group()
    }
