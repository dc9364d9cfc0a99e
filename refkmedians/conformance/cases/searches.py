"""The cases of "fit", in which the program chooses its own start (C8.2)."""

from functools import partial
from itertools import product

from .case import Case, in_precision
from .samples import Dice, Named, blobs, with_exact_midpoints


def as_fit(dice: Dice, case: Case) -> Case:
    """Keep the points, and ask for as many clusters as there were centers, or can be."""
    points = in_precision(case, dice.precision).points
    k = min(len(case.centers), len(set(points)), 20)
    return Case(points, k=k, seed=dice.integer(0, 2**31 - 1))


def overlapping(dice: Dice, n: int, d: int, k: int) -> Case:
    """Return fewer blobs than clusters are asked for, so that no seeding starts near its end."""
    case = with_exact_midpoints(blobs(dice, n, d, 2, 0, rough=not dice.integer(0, 1)), dice.bits)
    return as_fit(dice, case._replace(centers=case.points[:k]))


def overlap() -> Named:
    """Yield the group "overlap"."""
    for n, d, k in product((12, 30, 80, 200), (1, 2, 3, 8), (2, 3, 5, 8)):
        yield f"{n}x{d}-into-{k}", partial(overlapping, n=n, d=d, k=k)
    for n, d, k in ((600, 2, 33), (1100, 4, 6), (2100, 2, 3)):
        yield f"{n}x{d}-into-{k}", partial(overlapping, n=n, d=d, k=k)


def duplicates(dice: Dice, distinct: int, d: int, k: int) -> Case:
    """Return copies of a few points, most of them of the first: a seeding will draw it twice."""
    places = [[3 * i, *dice.row(d - 1, 40)] for i in range(distinct)]
    points = dice.shuffled(places * 3 + places[:1] * 5 * distinct)
    return as_fit(dice, Case(points, places[:k]))


def ties() -> Named:
    """Yield what "fit" adds to the group "ties"."""
    for k, spare, d in product((2, 3, 5, 9), (0, 1, 6), (1, 3)):
        name = f"copies-of-{k + spare}x{d}-into-{k}"
        yield name, partial(duplicates, distinct=k + spare, d=d, k=k)
