"""The cases that vary the numbers themselves: their scale, their bits and their type."""

import math
from collections.abc import Callable
from functools import partial
from itertools import product

from .case import Case
from .crafted import among_constants
from .samples import (
    AMPLE,
    Build,
    Dice,
    Named,
    blobs,
    cloud,
    creep,
    line,
    odd_cloud,
    scaled,
    surely,
    transform,
    with_exact_midpoints,
)

# The largest value of a small integer type, and the bits of a sum that is too narrow for it.
OVERFLOWS = (
    (1, 7), (1, 8), (15, 8), (127, 15), (255, 8), (255, 15), (255, 16), (32767, 15), (65535, 16),
    (2**24 - 1, 31), (2**24 - 1, 32),
)  # fmt: skip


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


def overflowing(dice: Dice, high: int, bits: int) -> Case:
    """Return whole numbers up to `high`, on which a sum of so many bits picks a wrong center.

    A row is `high` in some of its first columns, so it is a place on a line, and a lap of
    that line is 2**bits. Centers stand at 0, just past one lap, and at 2.6 laps. A sum that
    wraps takes the second for near to the first points. One that saturates cannot tell
    that the last points, more than a lap beyond the third, are nearest to it.
    """
    lap = 2**bits / high
    d = math.ceil(3.7 * lap) + 4

    def row(place: float) -> list[int]:
        return [min(max(round(place * high) - t * high, 0), high) for t in range(d)]

    homes = [0, 1.02 * lap, 2.6 * lap]
    places = [*homes * 9, 0.03 * lap, 0.05 * lap, 1.1 * lap, 1.2 * lap, 3.65 * lap, 3.7 * lap]
    return Case([row(x) for x in dice.shuffled(places)], [row(x) for x in homes], 2)


def later_columns_unlike(dice: Dice) -> Case:
    """Return 70 columns of bits, and then one whose fractions decide every label."""
    points, centers, *_ = coarse(dice, 1, 70, 1)
    rows = [[*row, dice.integer(-(2**14), 2**14) / 8] for row in (*points, *centers[:3])]
    return Case(rows[:-3], rows[-3:], 1)


def special() -> Named:
    """Yield the group "special"."""
    for bits, more in product((8, 16), (0, 1)):
        top, half = 2**bits - 1 + more, 2 ** (bits - 1)
        yield f"up-to-{top}", partial(spanning, low=0, high=top)
        yield f"signed-up-to-{top - half}", partial(spanning, low=-half, high=top - half)
    for name, high, d in (("bits", 1, 70), ("counts", 3, 35)):
        yield name, partial(coarse, high=high, d=d, parts=1)
        yield f"{name}-start-between", partial(coarse, high=high, d=d, parts=4)
    for high, bits in OVERFLOWS:
        yield f"sum-of-{high}s-past-{bits}-bits", partial(overflowing, high=high, bits=bits)
    yield "later-columns-unlike", later_columns_unlike
    yield "sparse", partial(sparse, k=4, d=160)
    yield "sparse-one-cluster", partial(sparse, k=1, d=700)
