"""The small named cases of "lloyd": each is aimed at a way in which fast code goes wrong.

A name says what a case is for. What it demands is worked out from its numbers (C4.2).
"""

import math
from functools import partial

from .case import Case
from .samples import (
    AMPLE,
    Dice,
    Named,
    blobs,
    creep,
    fixed,
    homeward_creep,
    islands,
    line,
    repeated,
    scaled,
    surely,
    transform,
)

WIDTHS = (*range(1, 10), 15, 16, 17, 31, 32, 33, 63, 64, 65, 127, 128, 129, 255, 256, 257)
PLACES = ((0, 2), (1, 1), (2, 0), (33, 2), (66, 0))


def plane(points: str, centers: str, max_iter: int = AMPLE) -> Case:
    """Return a case written as rows like "0,0 1,4"."""
    rows = [[tuple(map(float, row.split(","))) for row in t.split()] for t in (points, centers)]
    return Case(rows[0], rows[1], max_iter)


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


def one_cluster(dice: Dice, size: int, shuffles: int = 0) -> Case:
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
        *(dice.shuffled(twinned) for _ in range(shuffles or (50 if size <= 33 else 3))),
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
    # These miss by too much for any cancellation, and by too little for a format half as wide.
    coarse = math.ldexp(1, -3 - dice.bits // 2)
    between += [half - coarse, half + coarse, 3 * half - coarse, 3 * half + coarse]
    return line(between + homes * 5, homes)


def near_tie_at_zero(dice: Dice, ulps: int) -> Case:
    """Return a near tie among coordinates no larger than its distances, so nothing can cancel."""
    step, half = math.ldexp(ulps, 1 - dice.bits), 1.25 + math.ldexp(129, 1 - dice.bits)
    return line([step, -step, *[half, -half] * 3], [half, -half], 1)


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
    yield "near-tie-at-zero", partial(near_tie_at_zero, ulps=100)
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


def among_settled(case: Case, before: int, after: int, place: float = 9000.0) -> Case:
    """Put settled clusters before and after those of a line."""
    others = [(place + j,) for j in range(before + after)]
    centers = [*others[:before], *case.centers, *others[before:]]
    return Case([*case.points, *others], centers, case.max_iter)


def among_constants(case: Case, before: int, after: int) -> Case:
    """Put constant columns before and after those of a case."""
    points, centers = ([(1.0,) * before + (*x,) + (2.0,) * after for x in t] for t in case[:2])
    return Case(points, centers, case.max_iter)


def opposed(case: Case, offset: float) -> Case:
    """Join a line and its mirror image, so that signed moves of the centers cancel."""
    points, centers = ([(s * (x + offset),) for (x,) in rows for s in (1, -1)] for rows in case[:2])
    return Case(points, centers, case.max_iter)


def iterations() -> Named:
    """Yield the group "iterations"."""
    slow, brief, crowded = creep(12), creep(3), creep(4, ballast=300)
    # The first two points to change sides are 17 and 19.
    movers_first = sorted(crowded.points, key=lambda point: abs(point[0] - 18))
    brief_movers = sorted(creep(4).points, key=lambda point: abs(point[0] - 18))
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
            "slow-both-ways": opposed(slow, 4000),
            # In the brief runs no change is little, so no tolerance can excuse a stop.
            **{f"brief-cut-at-{m}": creep(4)._replace(max_iter=m) for m in (1, 2, 3)},
            "brief-both-ways": opposed(brief, 40),
            "brief-first-rows": creep(4)._replace(points=brief_movers),
            "brief-last-rows": creep(4)._replace(points=brief_movers[::-1]),
            # What moves is easy to overlook: it is first, last, or beyond a word of flags.
            **{f"slow-cluster-{a}": among_settled(brief, a, b, 99.0) for a, b in PLACES},
            **{f"slow-column-{a}": among_constants(brief, a, b) for a, b in PLACES},
            "slow-first-rows": crowded._replace(points=movers_first),
            "slow-last-rows": crowded._replace(points=movers_first[::-1]),
            "256-move-at-once": repeated(creep(2), 128),
            "over-100": homeward_creep(104),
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
