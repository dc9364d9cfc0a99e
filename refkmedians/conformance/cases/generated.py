"""Cases from the seed alone: small, so that there can be many, and of every kind."""

from ...base.inputs import Options
from .case import Case
from .expectation import reference_run
from .samples import (
    AMPLE,
    Dice,
    blobs,
    cloud,
    creep,
    forced,
    scaled,
    transform,
    with_exact_midpoints,
)


def tied(dice: Dice) -> Case:
    """Return a few points on a coarse grid: ties, duplicates and empty clusters abound."""
    n, d, reach = dice.integer(2, 14), dice.integer(1, 3), dice.choice((1, 2, 4, 9))

    def rows(count: int, reach: int) -> list[list[int]]:
        return [[dice.integer(-reach, reach) for _ in range(d)] for _ in range(count)]

    centers = rows(dice.integer(2, min(n, 5)), reach * dice.choice((1, 1, 3)))
    return Case(rows(n, reach), centers, dice.choice((1, 2, AMPLE, AMPLE)))


def followed(dice: Dice) -> Case:
    """Return a run that is forced for several iterations, to its end or to a cut."""
    d, k, rough = dice.integer(1, 5), dice.integer(2, 4), not dice.integer(0, 3)
    n, max_iter = dice.integer(3 * k, 6 * k), dice.choice((2, 3, AMPLE, AMPLE))
    return forced(dice, lambda dice: blobs(dice, n, d, k, max_iter, rough), least_states=3)


def roaming(dice: Dice) -> Case:
    """Return many centers that move far: the test of bounds that skip distances."""
    n, d, k = dice.integer(40, 150), dice.choice((2, 2, 3, 4, 6, 11)), dice.integer(3, 13)
    return blobs(dice, n, d, k, dice.choice((2, 3, 4, 6, AMPLE)), rough=not dice.integer(0, 2))


def ragged(dice: Dice) -> Case:
    """Return one or two iterations on sizes that are no multiple of anything in particular."""
    n, d = dice.integer(20, 300), dice.integer(1, 12)
    if not dice.integer(0, 2):
        n, d = dice.integer(20, 40), dice.integer(10, 70)
    return cloud(dice, n, d, dice.integer(1, 2 + n // 16), dice.integer(1, 2))


def creeping(dice: Dice) -> Case:
    """Return slow convergence, in any order of the rows and in either direction."""
    steps, sign = dice.integer(1, 15), dice.choice((-1, 1))
    points, centers, *_ = transform(creep(steps, dice.integer(0, 3)), lambda x, _: sign * x)
    return Case(dice.shuffled(points), dice.shuffled(centers), dice.integer(1, 2 * steps + 2))


def stranded(dice: Dice) -> Case:
    """Return a fixed point and one or two far centers, so that only a repair moves anything."""
    d, k = dice.integer(1, 3), dice.integer(1, 4)
    case = blobs(dice, dice.integer(3 * k + 1, 8 * k), d, k, AMPLE)
    far = [[x + 900 for x in dice.row(d, 400)] for _ in range(dice.integer(1, 2))]
    centers = dice.shuffled([*reference_run(case, Options(empty="keep")).centers, *far])
    return Case(case.points, centers, dice.choice((1, AMPLE, AMPLE)))


KINDS = (*[tied] * 4, *[followed] * 3, *[roaming] * 3, ragged, creeping, stranded)


def generate(dice: Dice) -> Case:
    """Draw a kind of case, and now and then move it to another scale or far from the origin."""
    case, move = dice.choice(KINDS)(dice), dice.integer(0, 7)
    if move == 0:
        case = scaled(case, dice.integer(-80, 80))
    elif move == 1:
        case = scaled(case, 0, dice.choice((-1, 1)) * 2.0 ** dice.integer(8, dice.bits - 6))
    return with_exact_midpoints(case, dice.bits)
