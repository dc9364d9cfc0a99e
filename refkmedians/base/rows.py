"""The checks of `inputs` at the speed of built-ins, for tables of plain floats and ints.

Whatever is unusual or wrong goes to `inputs`, so both accept the same values and
give the same errors. Every number returned is a float; -0.0 may remain.
"""

from collections.abc import Iterator, Sequence
from itertools import chain, islice
from math import isfinite
from typing import Any

from .inputs import InputError, Row, as_iterable, as_rows, as_some_weights, as_weights

Table = Sequence[Sequence[float]]


def read_rows(rows: Any, name: str = "points", width: int = 0, first: int = 0) -> Table:
    """Check rows as `as_rows` does. The result may share the caller's own rows."""
    table = list(as_iterable(rows, name, "rows of numbers"))
    if table and set(map(type, table)) <= {list, tuple}:
        widths = set(map(len, table))
        if widths == {width or len(table[0])} and 0 not in widths:
            types = set(map(type, chain.from_iterable(table)))
            # A sum is finite only if every term is.
            if types == {float} and isfinite(sum(map(sum, table))):
                return table
            if types <= {float, int} and (converted := small_floats(table)):
                return converted
    return [tuple(map(float, row)) for row in as_rows(table, name, width, first)]


def small_floats(table: Table) -> Table | None:
    """Convert to floats, if all are finite and too small for an int to have changed."""
    try:
        values = list(map(float, chain.from_iterable(table)))
    except OverflowError:
        return None
    if not (isfinite(sum(values)) and min(values) > -(2.0**53) and max(values) < 2.0**53):
        return None
    return list(zip(*[iter(values)] * len(table[0])))


def read_points(points: Any, width: int = 0) -> Table:
    """Check at least one row, as `as_points` does."""
    table = read_rows(points, width=width)
    if not table:
        raise InputError("points: there are no rows")
    return table


def batches(points: Any, size: int) -> Iterator[Any]:
    """Yield batches of unchecked rows. An array is sliced, so that it is never converted whole."""
    if hasattr(points, "tolist") and len(getattr(points, "shape", ())) == 2:
        for start in range(0, len(points), size):
            yield points[start : start + size]
    else:
        rows = iter(as_iterable(points, "points", "rows of numbers"))
        yield from iter(lambda: list(islice(rows, size)), [])


def read_some_weights(weights: Any, n: int, first: int) -> Row:
    """Check the weights of n rows, which may all be zero."""
    return tuple(map(float, as_some_weights(weights, n, first)))


def read_weights(weights: Any, n: int) -> Row | None:
    """Check weights as `as_weights` does."""
    checked = as_weights(weights, n)
    return checked and tuple(map(float, checked))
