"""The cases of the parts of a k-medians: "median", "select", "distance" and "assign" (C8)."""

from collections.abc import Callable, Sequence
from functools import partial

from ...base.sums import float_distance
from .case import Case
from .crafted import WIDTHS, one_cluster
from .samples import Build, Dice, Named, coprime_stride
from .sizes import with_outliers

Change = Callable[[Dice, Case], Case]

ORDERS = (
    "rising", "falling", "organ-pipe", "rotated", "equal", "two-values", "three-values",
    "half-zeros", "negative", "shuffled", "twinned",
)  # fmt: skip


def changed(change: Change, build: Build, dice: Dice) -> Case:
    """Build a case, and change it."""
    return change(dice, build(dice))


def of_values(values: Sequence[float], rank: int = 0) -> Case:
    """Return a case of "median" or "select"."""
    return Case([(x,) for x in values], rank=rank)


def as_values(dice: Dice, case: Case) -> Case:
    """Keep one column of the points."""
    column = dice.integer(0, case.shape[1] - 1)
    return of_values([point[column] for point in case.points])


def as_ranked(dice: Dice, case: Case) -> Case:
    """Ask for a rank at an end, in the middle or anywhere."""
    last = len(case.points) - 1
    ranks = (0, last, last // 2, (last + 1) // 2, dice.integer(0, last), dice.integer(0, last))
    return case._replace(rank=dice.choice(ranks))


def as_pair(_: Dice, case: Case) -> Case:
    """Keep the first center, and the point that is farthest from it."""
    return Case([max(case.points, key=partial(float_distance, case.centers[0]))], case.centers[:1])


def as_assignment(_: Dice, case: Case) -> Case:
    """Ask only for the labels of the start."""
    return case._replace(max_iter=0)


def in_order(dice: Dice, size: int, column: int) -> Case:
    """Return values in one of the orders that trouble a selection."""
    shift = dice.choice((0, size / 4))  # or the median would hardly ever be negative
    return of_values([row[column] - shift for row in one_cluster(dice, size, 1).points])


def selection() -> Named:
    """Yield the group "selection"."""
    for size in sorted({*WIDTHS[1:], 10, 11, 24, 25, 26, 50, 51, 100, 101, 512, 513, 1024, 1025}):
        for column, order in enumerate(ORDERS):
            yield f"size-{size}-{order}", partial(in_order, size=size, column=column)
    # A sorting network with one wrong pair fails on few orders.
    for size in (*range(3, 18), 25, 31, 32):
        for turn in range(40):
            yield f"size-{size}-shuffled-{turn}", partial(in_order, size=size, column=9 + turn % 2)


def spread_out(dice: Dice, size: int, divisor: int) -> Case:
    """Return many distinct values of both signs. A divisor of 7 makes them use every bit."""
    stride = coprime_stride(size, dice.integer(size // 7, size // 3))
    return of_values([(i * stride % size - size * 2 // 3) / divisor for i in range(size)])


def large() -> Named:
    """Yield the group "large"."""
    for size, divisor in ((4096, 8), (10001, 7), (32770, 8), (65537, 7), (131074, 1)):
        yield f"size-{size}", partial(spread_out, size=size, divisor=divisor)
    for column in (0, 2, 6):  # on these, a careless pivot takes quadratic time or deep recursion
        yield f"size-5001-{ORDERS[column]}", partial(in_order, size=5001, column=column)
    yield "outliers-in-20001", partial(changed, as_values, partial(with_outliers, size=20_001))
    yield "equal-65536", lambda _: of_values([1, *[3] * 65536, 4, 9])
    yield "first-values-unlike", lambda _: of_values([0] * 4200 + [i + 0.25 for i in range(4401)])


def at_rank(dice: Dice, n: int, rank: int) -> Case:
    """Return shuffled values, each of which comes once or twice."""
    return of_values(dice.shuffled([(2 * i // 3 - 2) / 4 for i in range(n)]), rank)


def by_n() -> Named:
    """Yield the group "n" of "select": every rank of a few values."""
    for n in (*range(1, 10), 17, 33):
        for rank in range(n):
            yield f"{n}-rank-{rank}", partial(at_rank, n=n, rank=rank)


def pair(dice: Dice, d: int, kind: str) -> Case:
    """Return two rows that differ in every column, so that none can be lost unseen."""
    if kind == "every-bit":
        return Case([dice.rough_row(d)], [dice.rough_row(d)])
    if kind == "bytes":
        ends = [dice.shuffled([dice.integer(0, 9), dice.integer(246, 255)]) for _ in range(d)]
        return Case([[x for x, _ in ends]], [[y for _, y in ends]])
    a = dice.row(d, 40)
    return Case([a], [[x + dice.choice((-1, 1)) * dice.integer(8, 40) / 8 for x in a]])


def by_d() -> Named:
    """Yield the group "d" of "distance"."""
    for d in sorted({*range(1, 71), *WIDTHS, 511, 512, 513, 1023, 1024, 1025, 4099, 8195, 65539}):
        for kind in ("eighths", "bytes", "every-bit"):
            yield f"{d}-{kind}", partial(pair, d=d, kind=kind)
