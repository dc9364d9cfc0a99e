"""Cutting the points into blocks, and packing each block's columns into planes."""

import math
from array import array
from collections.abc import Sequence
from itertools import chain, pairwise
from operator import sub
from typing import NamedTuple, TypeVar

from ..base.rows import Table
from ..base.sums import exact_row, float_distance
from .planes import Planes, add_all, add_constant, pack

# These set only the speed. They were tuned with tests/benchmarks/.
BLOCK_ROWS = 65536  # more would save little of the interpreter's time, and take more room
SMALL_ROWS = 16384  # in blocks under this size, the interpreter's share of the time grows
TILE_ROWS = 2048  # with few columns, blocks are compact tiles that few centers can reach
RESOLUTION_BITS = 14  # of a column's range, on average
WHOLE_BITS = 16  # whole numbers of no more bits stay exact: rounding them would save little
STRETCH = 256  # a box this many times wider than its typical distance is split
FEW_ROWS = 8  # but not if it has only so many rows

ROW_NUMBER = "I"  # the array type of row numbers: 32 bits
Number = TypeVar("Number", int, float)


class Block(NamedTuple):
    """Some rows, counted in units of 2**exponent from the low corner of their box.

    The box is the least one around the rows. With a corner at 10 and units of 1/4, a value of
    11.3 is held as 5. `slack` is the most that such rounding can change the difference of two
    distances. `bits` planes hold any score, and `minus_sums` has each row's sum, negated modulo
    2**bits. Where `full` is 0 the box is too wide for planes, and rows are labelled one by one.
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
    # Tiles pay when centers lie side by side in every direction, and so most are out of reach.
    tiled, everything = k > 3 * 2 ** len(columns), range(len(columns[0]))
    # Whole numbers are tried as one block, which is what `counted` needs.
    pending = tiles(columns) if tiled else [everything] if whole else stripes(everything)
    blocks = []
    while pending:
        members = pending.pop()
        part = [take(column, members) for column in columns]
        low, high = list(map(min, part)), list(map(max, part))
        sides = list(map(sub, high, low))
        is_exact = whole and sum(sides) < 2 ** (WHOLE_BITS + len(part).bit_length())
        pieces = [] if is_exact else stripes(members)
        may_split = len(pieces) == 1 and len(members) > FEW_ROWS
        if may_split and sum(sides) / STRETCH > typical_distance(part):
            t = sides.index(max(sides))
            pieces = split(members, part[t], low[t] / 2 + high[t] / 2)
        if len(pieces) > 1:
            pending += pieces
        else:
            blocks.append(pack_block(members, part, low, sides, is_exact))
    return blocks


def take(column: Sequence[Number], members: Sequence[int]) -> Sequence[Number]:
    """Return the members' values."""
    if isinstance(members, range):
        return column[members.start : members.stop]
    return [column[i] for i in members]


def stripes(rows: Sequence[int]) -> list[Sequence[int]]:
    """Cut rows into even runs that are short enough for a block."""
    return runs(rows, -(-len(rows) // BLOCK_ROWS))


def runs(rows: Sequence[int], count: int) -> list[Sequence[int]]:
    """Cut rows into so many even runs."""
    return [rows[len(rows) * i // count : len(rows) * (i + 1) // count] for i in range(count)]


def tiles(columns: Table) -> list[Sequence[int]]:
    """Cut the rows into a grid: slabs along the first column, each cut along the next."""
    parts: list[Sequence[int]] = [range(len(columns[0]))]
    for t, column in enumerate(columns):
        count = math.ceil((len(parts[0]) / TILE_ROWS) ** (1 / (len(columns) - t)) - 0.25)
        if count > 1:
            ordered = (array(ROW_NUMBER, sorted(part, key=column.__getitem__)) for part in parts)
            parts = [run for rows in ordered for run in runs(rows, count)]
    return parts


def typical_distance(part: Table) -> float:
    """Return the lower quartile of the distances between a few pairs of unequal rows."""
    sample = list(zip(*(column[:: len(column) // 17 + 1] for column in part)))
    gaps = sorted(filter(None, (float_distance(a, b) for a, b in pairwise(sample))))
    return gaps[len(gaps) // 4] if gaps else math.inf


def split(members: Sequence[int], values: Sequence[float], middle: float) -> list[Sequence[int]]:
    """Part the members at a value. One row at 1e9 would make all from 0 to 1 the same unit."""
    left = array(ROW_NUMBER, [i for i, x in zip(members, values) if x <= middle])
    right = array(ROW_NUMBER, [i for i, x in zip(members, values) if x > middle])
    return [left, right] if left and right else []


def pack_block(
    members: Sequence[int],
    part: Table,
    low: Sequence[float],
    sides: Sequence[float],
    is_exact: bool,
) -> Block:
    """Choose the units of a box, and pack its rows."""
    if sum(sides) > 2.0**960:
        return Block(members)
    exponent, slack = -1, 0
    if not is_exact:
        # A plane costs more for each row in a small block, so there it pays to have fewer.
        fewer = max(SMALL_ROWS.bit_length() - len(members).bit_length(), 0) // 2
        exponent = math.frexp(sum(sides))[1] - RESOLUTION_BITS - len(part).bit_length() + fewer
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
