"""The checks of `inputs` at the speed of built-ins, for plain numbers and for buffers.

Whatever is unusual or wrong goes to `inputs`, so both accept the same values and
give the same errors. Every number returned is a float; -0.0 may remain.
"""

from array import array
from collections.abc import Iterator, Sequence, Sized
from functools import reduce
from itertools import islice
from math import hypot, isfinite
from operator import iadd
from typing import Any

from .foreign import buffered_numbers, is_array
from .inputs import InputError, Row, as_iterable, as_numbers, as_python, as_rows, as_some_weights

Table = Sequence[Sequence[float]]


def is_safe(values: Sequence[float], were_floats: bool) -> bool:
    """Tell whether all are finite, and too small to have been changed if they were ints."""
    if not were_floats and hypot(*values) < 2.0**52:  # the usual case, in one quick pass
        return True
    # A sum is finite only if every term is.
    return isfinite(sum(values)) and (were_floats or max(-min(values), max(values)) < 2.0**53)


def plain_floats(values: list[Any]) -> list[float] | None:
    """Return a list of floats itself, or floats and ints as floats; None if in any doubt."""
    types = list(map(type, values))
    if not (were_floats := types.count(float) == len(types)):
        if not set(types) <= {float, int}:
            return None
        try:
            values = list(map(float, values))
        except OverflowError:
            return None
    return values if is_safe(values, were_floats) else None


def buffered_floats(items: Any, ndim: int) -> "array[float] | None":
    """Return an array's values row by row, from its buffer; None if in any doubt."""
    values = buffered_numbers(items, ndim)
    return values if values and is_safe(values, memoryview(items).format in "fd") else None


def flattened(table: list[Any], width: int) -> list[Any] | None:
    """Join lists or tuples of one length, `width` if that is given; otherwise return None."""
    if set(map(type, table)) <= {list, tuple} and len(widths := set(map(len, table))) == 1:
        return reduce(iadd, table, []) if width in (0, *widths) else None
    return None


def read_rows(rows: Any, name: str = "points", width: int = 0, first: int = 0) -> Table:
    """Check rows as `as_rows` does. The result may share the caller's own rows."""
    values: Sequence[float] | None = buffered_floats(rows, 2)
    if values and width in (0, len(values) // len(rows)):
        return list(zip(*[iter(values)] * (len(values) // len(rows))))
    table = list(as_iterable(rows, name, "rows of numbers"))
    if (cells := flattened(table, width)) and (values := plain_floats(cells)):
        return table if values is cells else list(zip(*[iter(values)] * len(table[0])))
    return [tuple(map(float, row)) for row in as_rows(table, name, width, first)]


def read_points(points: Any, width: int = 0) -> Table:
    """Check at least one row, as `as_points` does."""
    table = read_rows(points, width=width)
    if not table:
        raise InputError("points: there are no rows")
    return table


def batches(points: Any, size: int) -> Iterator[Any]:
    """Yield batches of unchecked rows. An array is sliced, so that it is never converted whole."""
    can_slice = type(points) is memoryview or (is_array(points) and isinstance(points, Sized))
    shape: Sequence[object] = getattr(points, "shape", ()) if can_slice else ()
    if len(shape) == 2 and isinstance(shape[0], int):  # a lazy array may not know its length
        for start in range(0, shape[0], size):
            span = slice(start, min(start + size, shape[0]))
            yield points[span] if type(points) is memoryview else points[span, :]
    else:
        rows = iter(as_iterable(points, "points", "rows of numbers"))
        yield from iter(lambda: list(islice(rows, size)), [])


def read_numbers(values: Any, place: str, unit: str = "position") -> Sequence[float]:
    """Check a sequence of numbers as `as_numbers` does."""
    if checked := buffered_floats(values, 1):
        return checked
    listed = list(as_iterable(values, place, "a sequence of numbers"))
    return plain_floats(listed) or list(map(float, as_numbers(listed, place, unit)))


def read_some_weights(weights: Any, n: int, first: int) -> Row:
    """Check the weights of n rows, which may all be zero."""
    values: Sequence[float] | None = buffered_floats(weights, 1)
    if not values:
        weights = list(as_iterable(weights, "weights", "a sequence of numbers"))
        values = plain_floats(weights)
    if values and len(values) == n and min(values) >= 0:
        return tuple(values)
    return tuple(map(float, as_some_weights(weights, n, first)))


def read_weights(weights: Any, n: int) -> Row | None:
    """Check weights as `as_weights` does."""
    if weights is None:
        return None
    if not any(checked := read_some_weights(weights, n, 0)):
        raise InputError("weights: all are zero")
    return checked


def read_column(labels: Any, place: str, expected: str = "a sequence") -> list[Any]:
    """Return a column of labels as a list of Python's own values, which are not checked.

    The column may be any ordered collection, or a table of n rows and one column. Each item
    has been through `as_python`. TypeError says that `place` is not what was `expected`.

    >>> read_column(range(2), "labels"), read_column([[0], [2.0]], "labels")
    ([0, 1], [0, 2.0])
    """
    items = list(as_iterable(labels, place, expected))
    if set(map(type, items)) <= {int, float, str}:
        return items
    items = list(map(as_python, items))
    cells = flattened(items, 1)
    return items if cells is None else list(map(as_python, cells))
