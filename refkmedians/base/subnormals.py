"""Keeping subnormal input from being read as 0 by a process that flushes it.

There even `x == 0` is true of 1e-310, and the input checks would lose it without a sign.
So this comes before them, and looks at bits.
"""

import struct
from array import array
from collections.abc import Iterator
from contextlib import suppress
from typing import Any

from .arithmetic import flushes_subnormals
from .foreign import REFUSALS, column_names, items_of, offers
from .inputs import InputError, as_python

# For a float's code in `struct`: that of its bits, the bits without the sign, and the least normal.
LAYOUTS = {"d": ("Q", 2**63 - 1, 2**52), "f": ("I", 2**31 - 1, 2**23)}
REFUSAL = (
    "a value is subnormal, and this process flushes such values to zero, most likely because it "
    "loaded a library built with -Ofast or -ffast-math; rebuild that library without the flag, "
    "call refkmedians in another process, or scale the data up"
)


def holds_tiny(view: memoryview, powers: int = 0) -> bool:
    """Tell whether a buffer has a float, but 0, under 2**powers times the least normal value."""
    bits_code, magnitude, least = LAYOUTS[view.format[-1]]
    words = struct.iter_unpack(view.format[:-1] + bits_code, view.tobytes())
    bar = least * (1 + powers)
    return any(0 < word & magnitude < bar for (word,) in words)


def scan_buffers(given: Any) -> Iterator[tuple[str, bool]]:
    """Yield, for an array or for each column of floats, its place and whether it has a subnormal.

    Converting float32 would flush, so this reads the buffers. An array's place is "".
    """
    if type(given) not in (list, tuple, float):
        names = column_names(given)
        for name in names or [None]:
            with suppress(*REFUSALS, LookupError, BufferError):
                part = given[name] if names else given
                view = memoryview(part.__array__() if offers(part, "__array__") else part)
                yield f", column {name!r}" if names else "", holds_tiny(view)


def screened(given: Any, place: str, *units: str) -> Any:
    """Refuse unchecked input with a value that would be flushed; else return it, or it as lists.

    `units` name its levels, such as "row" and "column". Other faults are left to the checks.
    """
    if not flushes_subnormals():
        return given
    for column, found in scan_buffers(given):
        if found:
            raise InputError(f"{place}{column}: {REFUSAL}")
        if not column:
            return given
    if not units:
        found = False
        with suppress(*REFUSALS, ArithmeticError):  # a Fraction may be flushed by float() itself
            x = as_python(given)
            found = holds_tiny(memoryview(array("d", [x]))) or (float(x) == 0 and x != 0)
        if found:
            raise InputError(f"{place}: {REFUSAL}")
        return given
    items = given if type(given) in (list, tuple) else items_of(given)
    if items is None:
        return given
    return [
        x if is_plain(x) else screened(x, f"{place}, {units[0]} {i}", *units[1:])
        for i, x in enumerate(items)
    ]


def is_plain(x: Any) -> bool:
    """Tell quickly whether x is surely safe: an int, a normal float or 0.0, or a list of them."""
    if type(x) in (list, tuple):
        return all(type(y) in (int, float) and (y or is_plain(y)) for y in x)
    return type(x) is int or (type(x) is float and (x != 0 or struct.pack("d", x) == bytes(8)))
