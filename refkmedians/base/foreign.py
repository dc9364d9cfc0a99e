"""Other libraries' arrays, frames and scalars as Python's own values. Not in the bundle.

No library is imported or named: each is known by the methods that such objects have in common.
"""

import struct
from array import array
from collections.abc import (
    Collection,
    Hashable,
    Iterable,
    Mapping,
    MappingView,
    Sequence,
    Set,
    Sized,
)
from contextlib import suppress
from numbers import Complex, Real
from operator import index
from types import MethodDescriptorType
from typing import Any

# Arrays, then Arrow's columns and scalars, then Polars' columns. Unlike `__array__`, these keep
# a missing value apart from NaN, and a large integer apart from a float.
CONVERSIONS = ("tolist", "to_pylist", "as_py", "to_list")
# How a conversion declines, as a sparse array's does. The object is then tried as it is.
REFUSALS = (TypeError, ValueError, RuntimeError, struct.error)
# The buffer formats of native integers and floats, as `struct` writes them.
NUMBER_FORMATS = frozenset("?bBhHiIlLqQfd")


def offers(x: Any, *methods: str) -> bool:
    """Tell whether x has one of the methods. A frame's column of that name is no method."""
    return any(callable(getattr(x, name, None)) for name in methods)


def is_array(x: Any) -> bool:
    """Tell whether x is an array, whose first index counts rows, and not a frame."""
    return hasattr(x, "dtype") and offers(x, "tolist", "__array__") and not offers(x, "itertuples")


def fields_of(x: Any) -> tuple[str, ...]:
    """Return the names of a structured array's fields, or none."""
    return getattr(getattr(x, "dtype", None), "names", None) or ()


def holds_times(x: Any) -> bool:
    """Tell whether an array or a scalar, or a field of it, is of dates or durations."""
    dtype = getattr(x, "dtype", None)
    dtypes = [dtype[name] for name in fields_of(x)] if dtype is not None else []
    return any(getattr(each, "kind", None) in ("M", "m") for each in (dtype, *dtypes))


def unwrap(x: Any) -> Any:
    """Return a foreign scalar's value, or an array's nested lists; anything else as it is."""
    if holds_times(x):  # `tolist` would give bare counts, of whatever unit the array has
        return list(x) if getattr(x, "ndim", 0) else x
    with suppress(*REFUSALS):
        for name in CONVERSIONS:
            if offers(x, name):
                return getattr(x, name)()
        # `__array__` would drop the mask of a table of records, and that of a lazy array.
        if offers(x, "__array__") and not fields_of(x):
            whole = x.compute() if offers(x, "compute") else x
            return unwrap(whole if offers(whole, "tolist") else whole.__array__())
    with suppress(*REFUSALS):
        if isinstance(x, memoryview) or (hasattr(x, "shape") and not offers(x, "tolist")):
            return unpack(memoryview(x))
        if offers(x, "__index__") and not isinstance(x, int):
            return index(x)
    return x


def unpack(view: memoryview) -> Any:
    """Do what `view.tolist()` does, in any byte order."""
    values = [value for (value,) in struct.iter_unpack(view.format, view.tobytes())]
    for length in reversed((view.shape or ())[1:]):
        values = [values[start : start + length] for start in range(0, len(values), length)]
    return values if view.ndim else values[0]


def column_names(table: Any) -> list[Any] | None:
    """Return the names of a frame's columns, or of a structured array's fields."""
    # An Arrow table's `columns` are its data, and a frame may have a column of either name.
    for attribute in ("columns",) if offers(table, "itertuples") else ("column_names", "columns"):
        names = getattr(table, attribute, None)
        if isinstance(names, Collection) and all(isinstance(name, Hashable) for name in names):
            return list(names)
    return list(fields_of(table)) or None


def items_of(x: Any) -> Iterable[Any] | None:
    """Return the items of an ordered collection, or a frame's rows; otherwise None."""
    if offers(x, "itertuples"):  # its `to_numpy` would round large integers
        x = x.itertuples(index=False, name=None)
    elif offers(x, "iter_rows"):
        x = x.iter_rows()
    elif hasattr(x, "column_names") and hasattr(x, "columns"):  # it iterates over its columns
        x = zip(*map(unwrap, x.columns))
    else:
        x = unwrap(x)
    # A dict's `keys()` is a Set too, but it has an order, and the caller asked for the keys.
    if isinstance(x, str | bytes | Mapping | Set) and not isinstance(x, MappingView):
        return None
    try:
        # A frame of an unknown kind might iterate over its columns too.
        return None if offers(x, "__dataframe__") else iter(x)
    except (TypeError, NotImplementedError):
        return None


def is_real(x: Any) -> bool:
    """Tell whether float(x) is x's value: not a time's count, a real part, or parsed bytes."""
    if holds_times(x) or (isinstance(x, Sized) and getattr(x, "ndim", None) != 0):
        return False
    return isinstance(x, Real) or (not isinstance(x, Complex) and offers(x, "__float__"))


def is_missing(x: Any) -> bool:
    """Tell whether a value is None, or is not equal to itself, as NaN, NaT and pandas' NA."""
    try:
        return x is None or (not isinstance(x, Sized) and bool(x != x))
    except (TypeError, ArithmeticError):  # NA is neither true nor false; Decimal's sNaN signals
        return True


def remedy(x: Any) -> str:
    """Return the end of a message that refuses x: what to do about it, if that is plain."""
    if offers(x, "toarray"):
        return "; make a sparse matrix dense first, with toarray()"
    if is_missing(x):
        return "; drop or fill in missing values"
    if holds_times(x) or offers(x, "isoformat", "total_seconds"):
        return "; convert times to numbers of one unit"
    return ""


def buffered_numbers(x: Any, ndim: int) -> "array[float] | None":
    """Copy an array of native numbers out of its buffer, row by row, unchecked; else None."""
    # A class that has rewritten `tolist`, as a masked array's has, is more than its buffer.
    if not isinstance(getattr(type(x), "tolist", None), MethodDescriptorType):
        return None
    try:
        view = memoryview(x)
    except (TypeError, ValueError, BufferError):
        return None
    if view.format not in NUMBER_FORMATS or view.ndim != ndim or not view.nbytes:
        return None
    if view.shape != getattr(x, "shape", view.shape):  # a scalar that shows its raw bytes
        return None
    data = view.tobytes()  # in the order of the rows, whatever the strides
    if view.format == "d":
        return array("d", data)
    return float_array(struct.unpack(f"{len(data) // view.itemsize}{view.format}", data))


def float_array(values: Sequence[float]) -> "array[float]":
    """Return array("d", values), in half the time."""
    return array("d", struct.Struct(f"{len(values)}d").pack(*values))
