"""The cases that vary the numbers of points, columns and clusters, alone and together."""

from collections.abc import Callable
from functools import partial

from .blocks import model
from .case import Case
from .crafted import WIDTHS, near_tie
from .samples import (
    Dice,
    Named,
    blobs,
    cloud,
    coprime_stride,
    creep,
    homeward_creep,
    islands,
    line,
    odd_cloud,
    repeated,
    surely,
)

# Each name's number of iterations. A formula gives their forced states.
LONG_RUNS = {"large/over-300": 302, "large/over-1000": 1030}
HEADS: dict[str, Callable[[Dice], float]] = {
    "equal": lambda _: 0,
    "bytes": lambda dice: dice.integer(0, 255),
    "narrow": lambda dice: dice.integer(-(2**16), 2**16) / 2**20,
}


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
        stride = coprime_stride(size, dice.integer(size // 7, size // 3))
        values = [(i * stride % size - shift) / divisor for i in range(size)]
        columns.append([*values, 30001, 30007, 30002])
    return Case(list(zip(*columns)), [[100] * d, [29000] * d], 2)


def with_outliers(dice: Dice, size: int) -> Case:
    """Return one cluster whose range is all outliers, so that most values share any one bucket."""
    values = [x for (x,) in crowd(dice, size - 2, 1, 8).points[:-3]]
    return inexact(line([*values, -(2.0**22), 2.0**23], [0], 1))


def whole_sum(dice: Dice) -> Case:
    """Return whole numbers that fit 15 bits, and whose objective does not fit 32."""
    rows = [[dice.choice((0, 32767)) for _ in range(67)] for _ in range(2)]
    return Case([rows[0], [32767 - x for x in rows[0]]] * 2000 + [rows[1]], rows[1:], 1)


def landslide(_: Dice) -> Case:
    """Return 2,050 points that change sides at once, and move each median by 1,025 ranks."""
    homes = (0, 5, 6, 20, 21, 22)
    return line([x + (i * 400 % 1025) / 2048 for i in range(1025) for x in homes], [0, 5], 2)


def inexact(case: Case) -> Case:
    """Move the start by a tenth, which spares level "strict" a costly run of the reference."""
    return case._replace(centers=[[x + 0.1 for x in center] for center in case.centers])


def unlike_the_rest(dice: Dice, head: str) -> Case:
    """Return a line whose first 4,200 rows would mislead code that samples them.

    Such code picks a type, a range or a layout. Both medians lie among the later rows.
    """
    first = [HEADS[head](dice) for _ in range(4200)]
    later = [1000 + dice.integer(0, 2**14) / 64 for _ in range(4301)] + [-70000.25, -70001.5, -9e4]
    return inexact(line(first + later, [500, -60000], 1))


def last_rows_unlike(dice: Dice) -> Case:
    """Return bytes, and after 10,000 of them a cluster that no byte can hold."""
    values = [dice.integer(0, 255) for _ in range(10_001)]
    return inexact(line([*values, 70000.25, 70001.5, 9e4], [100, 60000], 1))


def large() -> Named:
    """Yield the group "large"."""
    yield "n-4097", surely(cloud, n=4097, d=9, k=5)
    yield "n-8192", surely(cloud, n=8192, d=1, k=9)
    for size, d, divisor in ((4096, 2, 8), (10001, 2, 7), (32770, 2, 8), (65537, 1, 7)):
        yield f"cluster-{size}", partial(crowd, size=size, d=d, divisor=divisor)
    yield "equal-65536", lambda _: inexact(line([1, *[3] * 65536, 4, 9], [0], 1))
    yield "landslide", landslide
    yield "blocks-of-rows", lambda _: model(140_001, 1, 3)
    yield "outliers-in-20001", partial(with_outliers, size=20_001)
    yield "whole-sum-past-32-bits", whole_sum
    yield "slow-among-20000", lambda _: creep(2, ballast=5000)._replace(max_iter=4)
    yield (
        "near-tie-among-10000",
        lambda dice: repeated(near_tie(dice, 64), 441)._replace(max_iter=1),
    )
    # Tiled code goes wrong only where two or three sizes pass a tile together.
    yield "n-times-d", partial(odd_cloud, n=1031, d=67, k=2)
    yield "n-times-k", partial(odd_cloud, n=2051, d=2, k=67)
    yield "k-times-d", partial(odd_cloud, n=101, d=67, k=67)
    yield "all-sizes", partial(blobs, n=1100, d=9, k=17, max_iter=3)
    yield "k-1025", lambda dice: inexact(islands(dice, [1] * 1023 + [3, 2], d=1, max_iter=1))
    for n, d, k in ((131, 19, 11), (263, 35, 19), (139, 67, 35), (521, 19, 35), (1031, 35, 19)):
        yield f"tiles-{n}x{d}x{k}", partial(odd_cloud, n=n, d=d, k=k)
    for n, d, k in ((9, 4099, 2), (5, 8195, 2)):
        yield f"d-{d}", partial(odd_cloud, n=n, d=d, k=k)
    for head in HEADS:
        yield f"first-rows-{head}", partial(unlike_the_rest, head=head)
    yield "last-rows-unlike", last_rows_unlike
    for name, steps in LONG_RUNS.items():
        yield name.removeprefix("large/"), partial(lambda steps, _: homeward_creep(steps), steps)
