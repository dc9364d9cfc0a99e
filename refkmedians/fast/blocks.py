"""Cutting the points into blocks, and packing each block's columns into planes."""

import math
from array import array
from collections.abc import Iterator, Sequence
from itertools import chain, pairwise
from operator import itemgetter, sub
from typing import NamedTuple, TypeVar

from ..base.rows import Table
from ..base.sums import exact_row, float_distance
from .planes import Planes, add_all, add_constant, pack

# These set only the speed. They were tuned with tests/benchmarks/.
BLOCK_ROWS = 16384  # a block's integers stay in the processor's cache
TILE_ROWS = 2048  # with few columns, blocks are compact tiles that few centers can reach
RESOLUTION_BITS = 14  # of a column's range, on average
WHOLE_EXPONENT = 2  # whole numbers stay exact if rounding them would save only a few bits
STRETCH = 256  # a box this many times wider than its typical distance is split
FEW_ROWS = 8

ROW_NUMBER = "I"  # the array type of row numbers: 32 bits
Number = TypeVar("Number", int, float)


class Block(NamedTuple):
    """Some rows, counted in units of 2**exponent from the low corner of their box.

    `slack` is the most that rounding to units can change the difference of two distances.
    `minus_sums` has each row's sum, negated modulo 2**bits. Where `full` is 0 the box is
    too wide for planes, and rows are labelled one by one.
    """

    members: Sequence[int]
    full: int = 0
    exponent: int = 0
    corner: Sequence[int] = ()
    sides: Sequence[int] = ()
    columns: Sequence[Planes] = ()
    minus_sums: Planes = ()
    bits: int = 0
    slack: int = 0


def cut_blocks(columns: Table, k: int, start: Table) -> list[Block]:
    """Cut and pack the points, for k centers that begin at `start` or at points."""
    # Between whole numbers every median is a multiple of 1/2, so nothing need be rounded.
    whole = all(map(float.is_integer, chain(*columns, (2 * x for x in chain(*start)))))
    tiled = k > 3 * 2 ** len(columns)
    blocks = []
    pending = list(tiles(columns) if tiled else stripes(len(columns[0])))
    while pending:
        members = pending.pop()
        part = [take(column, members) for column in columns]
        low, high = list(map(min, part)), list(map(max, part))
        sides = list(map(sub, high, low))
        if len(members) > FEW_ROWS and sum(sides) / STRETCH > typical_distance(part):
            t = sides.index(max(sides))
            if halves := split(members, part[t], low[t] / 2 + high[t] / 2):
                pending += halves
                continue
        blocks.append(pack_block(members, part, low, sides, whole))
    return blocks


def take(column: Sequence[Number], members: Sequence[int]) -> Sequence[Number]:
    """Return the members' values."""
    if isinstance(members, range):
        return column[members.start : members.stop]
    return itemgetter(*members)(column) if len(members) > 1 else [column[i] for i in members]


def stripes(n: int) -> Iterator[Sequence[int]]:
    """Cut the rows into even runs."""
    count = -(-n // BLOCK_ROWS)
    return (range(n * i // count, n * (i + 1) // count) for i in range(count))


def tiles(columns: Table) -> Iterator[Sequence[int]]:
    """Cut the rows into a grid: slabs along the first column, each cut along the next."""
    parts: list[Sequence[int]] = [range(len(columns[0]))]
    for t, column in enumerate(columns):
        count = math.ceil((len(parts[0]) / TILE_ROWS) ** (1 / (len(columns) - t)) - 0.25)
        if count > 1:
            ordered = (array(ROW_NUMBER, sorted(part, key=column.__getitem__)) for part in parts)
            parts = [
                rows[len(rows) * i // count : len(rows) * (i + 1) // count]
                for rows in ordered
                for i in range(count)
            ]
    return iter(parts)


def typical_distance(part: Table) -> float:
    """Return the lower quartile of the distances between a few pairs of unequal rows."""
    sample = list(zip(*(column[:: len(column) // 17 + 1] for column in part)))
    gaps = sorted(filter(None, (float_distance(a, b) for a, b in pairwise(sample))))
    return gaps[len(gaps) // 4] if gaps else math.inf


def split(members: Sequence[int], values: Sequence[float], middle: float) -> list[Sequence[int]]:
    """Part the members at a value, so outliers stop coarsening the others' units."""
    left = array(ROW_NUMBER, [i for i, x in zip(members, values) if x <= middle])
    right = array(ROW_NUMBER, [i for i, x in zip(members, values) if x > middle])
    return [left, right] if left and right else []


def pack_block(
    members: Sequence[int], part: Table, low: Sequence[float], sides: Sequence[float], whole: bool
) -> Block:
    """Choose the units of a box, and pack its rows."""
    if sum(sides) > 2.0**960:
        return Block(members)
    exponent = math.frexp(sum(sides))[1] - RESOLUTION_BITS - len(part).bit_length()
    if whole and exponent <= WHOLE_EXPONENT:
        exponent, slack = -1, 0
    else:
        # A plane costs more for each row in a small block, so it pays to have fewer.
        exponent += max(BLOCK_ROWS.bit_length() - len(members).bit_length(), 0) // 2
        # Points and centers are each off by half a unit in each column of both distances.
        # Where floats round twice, a point is off by up to 2**-12 units more.
        exponent, slack = max(exponent, -1074), 2 * len(part) + 1 + len(part) // 2048
    units = [round(math.ldexp(side, -exponent)) for side in sides]
    columns = [pack(x, a, exponent, side.bit_length()) for x, a, side in zip(part, low, units)]
    # The span is the box's longest distance. A center in reach is under two spans and the slack
    # past the base (see `look`). A row's distance and its sum each add at most a span.
    bits, full = (4 * sum(units) + 2 * slack + 2).bit_length(), (1 << len(members)) - 1
    minus_sums = [plane ^ full for plane in add_constant(add_all(columns), -1, bits, full)]
    return Block(members, full, exponent, exact_row(low), units, columns, minus_sums, bits, slack)
