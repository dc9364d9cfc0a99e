"""Refusing the numbers that a process which flushes subnormals to zero would misjudge (6.6).

Such a process loses a subnormal in the very conversions that check input, and takes it for 0 in
every comparison. So this looks at input as the caller gave it, and at a float's bits.
"""

import struct
from collections.abc import Iterator, Sized
from decimal import Decimal
from fractions import Fraction
from typing import Any

from ..base.arithmetic import flushes_subnormals
from ..base.foreign import items_of
from ..base.inputs import InputError, as_python
from ..base.subnormals import scan_buffers
from .rounding import Precision

# From these up, a value is normal in the format, and so is a difference of two in binary64.
LEAST_SAFE = {"exact": 2.0**-969, "float64": 2.0**-969, "float32": 2.0**-126}


def unflushed(given: Any, place: str, precision: Precision = "exact") -> Any:
    """Return unchecked input, in which iterators may have become lists, or refuse it."""
    if not flushes_subnormals():
        return given
    given = listed(given)
    if holds_tiny(given, LEAST_SAFE[precision]):
        raise InputError(
            f"{place}: a number is too close to 0 for this process, which flushes subnormal "
            "numbers to zero, most likely because it loaded a library built with -Ofast or "
            "-ffast-math; judge the result in another process, or rebuild that library without"
        )
    return given


def listed(given: Any) -> Any:
    """Turn iterators into lists, so that looking at them uses nothing up."""
    return list(map(listed, given)) if isinstance(given, list | tuple | Iterator) else given


def holds_tiny(given: Any, least: float) -> bool:
    """Tell whether a number, or any in a collection, is closer to 0 than `least`, but not 0."""
    if isinstance(given, float):
        return abs(given) < least and any(struct.pack(">d", abs(given)))
    if isinstance(given, Fraction) or (isinstance(given, Decimal) and given.is_finite()):
        return 0 < abs(Fraction(given)) < least
    if any(found for _, found in scan_buffers(given)):
        return True
    if (value := as_python(given)) is not given and not isinstance(value, Sized):
        return isinstance(value, float) and holds_tiny(value, least)
    items = items_of(given) if isinstance(given, Sized) else None
    return any(holds_tiny(item, least) for item in items or ())
