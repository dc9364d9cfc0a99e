"""Checked points in arrays, which take a quarter of the room of lists of floats."""

from array import array
from collections.abc import Sequence
from itertools import chain
from typing import Any

from .foreign import float_array
from .rows import Table, batches, buffered_floats, flattened, plain_floats, read_rows

BATCH_ROWS = 512


class PackedRows(Sequence[Sequence[float]]):
    """Rows of `width` values each, held both row by row and column by column."""

    def __init__(self, values: "array[float]", width: int) -> None:
        self.values, self.width = values, width
        self.starts = range(0, len(values), width or 1)
        self.columns = [values] if width == 1 else [values[t::width] for t in range(width)]

    def __len__(self) -> int:
        return len(self.starts)

    def __getitem__(self, i: int) -> "array[float]":  # type: ignore[override]
        start = self.starts[i]
        return self.values[start : start + self.width]


def pack_rows(points: Any, width: int = 0) -> PackedRows:
    """Check rows as `read_rows` does, a few at a time."""
    values, n = array("d"), 0
    for batch in batches(points, BATCH_ROWS):
        more = pack_batch(batch, width, n)
        width, n = len(more) // len(batch), n + len(batch)
        values += more
    return PackedRows(values, width)


def pack_batch(batch: Any, width: int, first: int) -> "array[float]":
    """Check one or more rows, and return their values, by the quickest way that is open."""
    if (values := buffered_floats(batch, 2)) and width in (0, len(values) // len(batch)):
        return values
    cells = flattened(batch, width) if isinstance(batch, list) else None
    floats = cells and plain_floats(cells)
    return float_array(floats or [*chain(*read_rows(batch, "points", width, first))])


def pack_checked(rows: Table) -> PackedRows:
    """Pack one or more rows that are checked already."""
    return PackedRows(array("d", chain.from_iterable(rows)), len(rows[0]))
