"""How near each row of a block is to one center, in planes.

A row's *score* for a center is its distance plus the sum of its own coordinates, less a `base`
that keeps the number small. Neither depends on the center, so the lowest score marks the
nearest one. A score needs no subtraction, because |x - c| + x is 2 * max(x, c) - c:
for c = 5, x = 2 gives 3 + 2 = 10 - 5, and x = 9 gives 4 + 9 = 18 - 5.
"""

from collections.abc import Sequence
from operator import sub
from typing import NamedTuple

from ..base.sums import SCALE
from ..core.distance import Point
from .blocks import Block
from .planes import Planes, add, add_all, add_constant, at_least, keep_or_set


class Place(NamedTuple):
    """A center in a block's units: the point of the box nearest to it, and how far that is.

    For a box from 0 to 10, a center at 14 is `inside` at 10 with an `approach` of 4. A row at 7
    is then 3 + 4 away. That holds for every row, so the planes need no room for far centers.
    """

    inside: Sequence[int]
    approach: int


def locate(block: Block, center: Point) -> Place:
    """Round a center to the block's units, and find its place."""
    shift = SCALE + block.exponent
    half = (1 << shift) >> 1
    units = [(c - low + half) >> shift for c, low in zip(center, block.corner)]
    inside = [0 if c < 0 else side if c > side else c for c, side in zip(units, block.sides)]
    return Place(inside, 0 if inside == units else sum(map(abs, map(sub, units, inside))))


def measure(block: Block, place: Place, base: int) -> Planes:
    """Return each row's score."""
    full, terms, offset = block.full, [], place.approach - base
    for x, c, side in zip(block.columns, place.inside, block.sides):
        # All numbers from c to the side share their high bits, which go to the offset.
        if bits := (c ^ side).bit_length():
            terms.append(keep_or_set(x[:bits], at_least(x, c, full), c, full) if c else x)
        offset += 2 * (c >> bits << bits) - c
    return doubled(block, add_all(terms), offset)


def measure_again(block: Block, score: Planes, old: Place, new: Place, base: int) -> Planes:
    """Return each row's score after a move, by correcting the old one if that is less work.

    When c rises from 40 to 43, max(x, c) rises by 43 - y, where y is x brought into the range
    from 40 to 43. Only the two low bits of y vary, however many x has. A fall is the reverse.
    """
    moves = [(x, a, b) for x, a, b in zip(block.columns, old.inside, new.inside) if a != b]
    work = sum((a ^ b).bit_length() + len(x) // 3 for x, a, b in moves)
    if work + block.bits > sum(map(len, block.columns)):
        return measure(block, new, base)
    full, terms, offset = block.full, [], new.approach - old.approach + bool(score[0])
    for x, a, b in moves:
        low, high, bits = min(a, b), max(a, b), (a ^ b).bit_length()
        y = keep_or_set(x[:bits], at_least(x, low, full), low, full)
        y = keep_or_set(y, full ^ at_least(x, high, full), high, full)
        # Inverting the planes gives top - y, where top is the most that they can hold.
        top = (1 << bits) - 1
        terms.append([plane ^ full for plane in y] if a < b else y)
        offset += a - b + 2 * ((b & top) - top if a < b else -(a & top))
    return doubled(block, add(score[1:], add_all(terms)), offset)


def doubled(block: Block, x: Planes, offset: int) -> Planes:
    """Return 2 * x + offset, without high planes that are empty and that no slack needs."""
    full = block.full
    score = [full if offset & 1 else 0, *add_constant(x, offset >> 1, block.bits - 1, full)]
    while not score[-1] and block.slack + 1 < 1 << len(score) - 1:
        score.pop()
    return score


def distances(block: Block, score: Planes) -> Planes:
    """Turn scores into distances less the base."""
    return add(score, block.minus_sums)[: block.bits]
