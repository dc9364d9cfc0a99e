"""What rounding can do to a correct implementation's numbers, and no more (6)."""

import math
from array import array
from collections.abc import Iterable
from fractions import Fraction
from functools import lru_cache
from typing import Literal, NamedTuple

from ..base.sums import SCALE, exact
from ..core.exact import to_float

Precision = Literal["exact", "float64", "float32"]
Sums = Literal["any", "pairwise", "float64"]
SUMS: tuple[Sums, ...] = ("any", "pairwise", "float64")

# NumPy adds a block in one loop, blocks in a balanced tree, and buffers one after the other.
# A buffer has 8,192 places, but whole rows may fill only half of them.
BLOCK, BUFFER = 128, 4096


# A power of two above every distance between floats, times 2**SCALE.
BEYOND_ALL = 1 << 3 * SCALE


class Format(NamedTuple):
    """A binary floating-point format. Exact arithmetic has no `bits`."""

    bits: int | None
    smallest: Fraction
    overflow: Fraction


FORMATS = {
    "exact": Format(None, Fraction(0), Fraction(2**1024 - 2**970)),
    "float64": Format(53, Fraction(1, 2**1074), Fraction(2**1024 - 2**970)),
    "float32": Format(24, Fraction(1, 2**149), Fraction(2**128 - 2**103)),
}


@lru_cache
def shrinkage(precision: Precision, roundings: int) -> Fraction:
    """Return f such that so many roundings keep a value between f and 1/f times itself (6.1).

    >>> shrinkage("float32", 3) == 1 - Fraction(3, 2**24), shrinkage("exact", 3)
    (True, Fraction(1, 1))
    """
    bits = FORMATS[precision].bits
    if bits is None:
        return Fraction(1)
    # 1 - m*u says nothing once m reaches 1/u, so a long sum is bounded in stretches.
    stretches, rest = divmod(roundings, 2 ** (bits - 4))
    return Fraction(15**stretches, 16**stretches) * (1 - Fraction(rest, 2**bits))


def sum_shrinkage(
    precision: Precision, sums: Sums, terms: int, others: int, places: int, loose: int = 0
) -> Fraction:
    """Return the f of a sum over points, each of whose terms has `others` more roundings (6.1).

    The `terms` stand among zeros, in `places` in all. Whatever `sums` says, a term may pass
    through `loose` of its additions in any order and in the program's own precision.
    """
    additions = terms - 1
    if sums == "pairwise":
        additions = min(additions, loose + BLOCK + places.bit_length() + places // BUFFER)
    if sums == "float64" and precision == "float32":
        narrow = shrinkage(precision, min(additions, loose) + others)
        return narrow * shrinkage("float64", additions)
    return shrinkage(precision, additions + others)


def usual(precision: Precision, shrink: Fraction) -> Fraction:
    """Narrow an f to what rounding usually costs, which decides only what is said (6.9).

    Errors that go both ways grow as the square root of their number.
    """
    bits = FORMATS[precision].bits or 0
    roundings = math.ceil((1 - shrink) * 2**bits)
    return max(shrink, 1 - Fraction(16 + 2 * math.isqrt(roundings), 2**bits))


def power_above(n: int) -> int:
    """Return the least of 1, 2, 4, ... that is at least n."""
    return 1 << (max(n, 1) - 1).bit_length()


def ulp32(x: float) -> float:
    """Return the unit in the last place of a binary32 value of this size."""
    return max(math.ulp(x) * 2**29, 2.0**-149)


def in_ulps(error: float, value: float, precision: Precision) -> str:
    """Put an error into units in the last place of a value; "" if it is too large for that.

    >>> in_ulps(2**-51, 1.5, "float64"), in_ulps(2**-24, 1.5, "float64"), in_ulps(1, 1.5, "exact")
    ('2 ulps', '0.5 float32 ulps', '')
    """
    if value and precision != "float32" and (count := error / math.ulp(value)) < 10**6:
        unit = "ulp"
    elif (count := error / ulp32(value)) < 10**4 and ulp32(value) < abs(value):
        unit = "float32 ulp"
    else:
        return ""
    text = f"{count:.2g}" if count < 10 else f"{count:,.0f}"
    return f"{text} {unit}" if text == "1" else f"{text} {unit}s"


def to_binary32(values: Iterable[float]) -> list[float]:
    """Round to binary32; a value beyond its range becomes infinite."""
    return array("f", values).tolist()


def print_error(x: float, atol: float) -> int:
    """Bound how far a printed number lies from the one computed, times 2**SCALE (6.5)."""
    # Reading the decimal forms of x and of atol rounded each once more.
    return exact(atol) + exact(math.ulp(atol)) + exact(math.ulp(x)) if atol else 0


def meant_interval(x: float, precision: Precision, atol: float) -> tuple[float, float]:
    """Return the least and greatest float that a reported coordinate may stand for (6.5)."""
    low = high = x
    if precision == "float32" and math.isfinite(rounded := to_binary32([x])[0]):
        low, high = min(x, rounded), max(x, rounded)
    if error := print_error(x, atol):
        limit = exact(math.nextafter(math.inf, 0))
        low = to_float(max(exact(low) - error, -limit), SCALE)
        high = to_float(min(exact(high) + error, limit), SCALE)
    return low, high
