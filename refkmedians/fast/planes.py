"""One small number for each of many rows, held so that one operation acts on all rows.

A *mask* is an integer with a bit for each row, the lowest for row 0. *Planes* are masks: the
first has every number's lowest bit, the next its second, and so on. Rows that hold 0, 3 and 6
have the planes 0b010, 0b110 and 0b100. `full` is the mask of all rows, here 0b111.
The functions are the circuits that hardware uses, built from and, or and exclusive or.
"""

import math
import struct
from collections.abc import Sequence
from itertools import accumulate, zip_longest

Planes = Sequence[int]

# For each bit of a byte, the table that translates the byte to that bit's digit.
DIGITS = [bytes(b"01"[byte >> bit & 1] for byte in range(256)) for bit in range(8)]
SPARSE = 12  # so many rows cost less to take off a mask one by one than to write it in digits


def pack(values: Sequence[float], low: float, exponent: int, bits: int) -> Planes:
    """Return how far each value is above `low`, rounded to units of 2**exponent.

    >>> [f"{plane:03b}" for plane in pack([10.0, 11.4, 13.0], 10.0, -1, 3)]  # 0, 3, 6 halves
    ['010', '110', '100']
    """
    # Next to this number floats are one unit apart, so adding it rounds to units and
    # leaves their count in the low bytes.
    rounder = math.ldexp(1.0, exponent + 52)
    floats = struct.Struct(f"<{len(values)}d").pack(*[x - low + rounder for x in values])
    digits = [floats[byte - 8 :: -8] for byte in range((bits + 7) // 8)]
    return [int(digits[bit // 8].translate(DIGITS[bit % 8]), 2) for bit in range(bits)]


def rows_of(mask: int) -> list[int]:
    """Return the positions of a mask's rows, in no promised order.

    >>> sorted(rows_of(0b1101))
    [0, 2, 3]
    """
    rows: list[int] = []
    for _ in range(SPARSE):
        if not mask:
            return rows
        rows.append(mask.bit_length() - 1)
        mask ^= 1 << rows[-1]
    # From the lowest digit up, the zeros before a 1, and that 1, are the step to the next row.
    steps = [len(zeros) + 1 for zeros in f"{mask:b}".split("1")[:0:-1]]
    return rows + list(accumulate(steps, initial=-1))[1:]


def add(x: Planes, y: Planes) -> Planes:
    """Return x + y, from the lowest bit up as on paper."""
    if len(x) < len(y):
        x, y = y, x
    total, carry = [], 0
    for a, b in zip(x, y):
        odd = a ^ b
        total.append(odd ^ carry)
        carry = a & b | odd & carry
    for a in x[len(y) :]:
        total.append(a ^ carry)
        carry &= a
    if carry:
        total.append(carry)
    return total


def add_all(numbers: Sequence[Planes]) -> Planes:
    """Return the sum. Adding in pairs, and then the pairs' sums, keeps most terms short."""
    queue = list(numbers) or [()]
    for i in range(len(numbers) - 1):
        queue.append(add(queue[2 * i], queue[2 * i + 1]))
    return queue[-1]


def add_constant(x: Planes, c: int, bits: int, full: int) -> list[int]:
    """Return x + c modulo 2**bits, so that a negative c subtracts."""
    total, carry = [], 0
    for plane in [*x, *[0] * (bits - len(x))][:bits]:
        if c & 1:
            total.append(plane ^ carry ^ full)
            carry |= plane
        else:
            total.append(plane ^ carry)
            carry &= plane
        c >>= 1
    return total


def at_least(x: Planes, c: int, full: int) -> int:
    """Return the rows where x >= c, for a c that fits the planes. The highest bit decides last."""
    rows = full
    for plane in x:
        rows = rows & plane if c & 1 else rows | plane
        c >>= 1
    return rows


def keep_or_set(x: Planes, kept: int, c: int, full: int) -> Planes:
    """Return x in the rows of `kept`, and in the others as many of c's low bits as x has."""
    others, result = full ^ kept, []
    for plane in x:
        result.append(plane | others if c & 1 else plane & kept)
        c >>= 1
    return result


def compare(x: Planes, y: Planes, slack: int, full: int) -> tuple[Planes, int, int]:
    """Return min(x, y), the rows where x <= y + slack, and those where y <= x + slack.

    With no slack, a tie counts for x alone. The slack plus one must fit the planes.
    """
    differing, gap, borrow = [], [], 0  # gap is y - x, which wraps around where y < x
    for a, b in zip_longest(x, y, fillvalue=0):
        differing.append(odd := a ^ b)
        if slack:
            gap.append(odd ^ borrow)
        borrow ^= odd & (borrow ^ a)  # where the bits differ, x's bit tells whether y is less
    least = [a ^ odd & borrow for a, odd in zip_longest(x, differing, fillvalue=0)]
    if not slack:
        return least, full ^ borrow, borrow
    x_is_near = full ^ borrow | at_least(gap, (1 << len(gap)) - slack, full)
    return least, x_is_near, borrow | full ^ at_least(gap, slack + 1, full)


def value_at(x: Planes, rows: int, count: int, rank: int) -> tuple[int, bool]:
    """Return the number of a rank among `count` rows, and whether the next rank has it too.

    From the highest bit down, count the rows with a 0 there, and keep the side that has the rank.

    >>> value_at([0b010, 0b110, 0b100], 0b111, 3, 1)  # the middle of 0, 3 and 6
    (3, False)
    """
    value = 0
    for plane in reversed(x):
        value *= 2
        if ones := rows & plane:
            zeros = count - ones.bit_count()
            if rank < zeros:
                rows, count = rows ^ ones, zeros
            else:
                rows, count, rank, value = ones, count - zeros, rank - zeros, value + 1
    return value, rank + 1 < count
