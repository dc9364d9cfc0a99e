"""What text tables and .npy arrays have in common. Positions count from 0 here."""

import math
from collections.abc import Iterator, Sequence
from typing import Literal, NamedTuple, Protocol

from ..analysis.formatting import brief
from .cells import read_number
from .source import Source

ColumnKind = Literal["number", "text", "empty", "index"]


class Layout(NamedTuple):
    """How a text table is written. None means: find out. Lines count from 1.

    A `header_line` of 0 means no header. `skip` and `header` are the user's looser way to
    say where the table begins. `skip_footer` counts the lines after it, and `na` lists further
    marks for a missing value. A first row that has all the `known_names` is the header.

    No flag reaches a dump of centers or labels, so its doubts are settled as programs
    write: numbers are data, and no mark groups thousands.
    """

    encoding: str | None = None
    delimiter: str | None = None
    decimal: str | None = None
    header_line: int | None = None
    first_line: int | None = None
    skip: int = 0
    header: bool | None = None
    is_dump: bool = False
    skip_footer: int = 0
    na: tuple[str, ...] = ()
    known_names: tuple[str, ...] = ()


class Column(NamedTuple):
    """A column, and what its first cells show.

    In a text column, `stray_text` is the commonest text if there are numbers among it, and
    `marked_number` is a cell such as "1.5 p" or "x=2" if most cells are like that.
    """

    position: int
    name: str
    kind: ColumnKind
    unit: str = ""
    is_identifier: bool = False
    stray_text: str = ""
    marked_number: str = ""

    @property
    def title(self) -> str:
        """What output calls the column."""
        return self.name or f"column {self.position + 1}"

    @property
    def place(self) -> str:
        """What an error calls the column."""
        return f"column {self.position + 1}" + (f" ({brief(self.name)})" if self.name else "")


class ColumnChunk(NamedTuple):
    """Consecutive rows, by column. NaN is a missing value; `places` are for `TableReader.place`."""

    places: Sequence[int]
    columns: list[list[float]]


class TableReader(Protocol):
    """A table that can be read many times, a chunk at a time."""

    source: Source
    columns: list[Column]
    layout: Layout
    is_float32: bool

    def most_rows(self) -> int:
        """Estimate the rows quickly. Comments and notes may be counted among them."""

    def place(self, number: int) -> str:
        """Name a row, as the user can find it."""

    def numbers(self, columns: Sequence[Column], lenient: bool = False) -> Iterator[ColumnChunk]:
        """Yield some columns' numbers. If `lenient`, a bad cell is NaN, not an error."""

    def cells(self) -> Iterator[list[str]]:
        """Yield every row of data as text."""

    def describe(self) -> list[str]:
        """Say how the table was read, and then anything else that is worth a notice."""


def chunk_rows(width: int) -> int:
    """Return how many rows to handle at once."""
    return max(32, min(8192, 100_000 // max(width, 1)))


def marked_values(layout: Layout) -> set[float]:
    """Return the numbers that stand for a missing value, so that -999 also covers -999.0."""
    numbers = (read_number(mark, layout.decimal or ".") for mark in layout.na)
    return {x for x in numbers if x is not None}


def without(marked: set[float], values: list[float]) -> list[float]:
    """Replace the marked values by NaN."""
    return [math.nan if x in marked else x for x in values] if marked else values


def listing(items: Sequence[object], most: int = 12) -> str:
    """List the first few.

    >>> listing([1, 2, 3], most=2)
    '1, 2 and 1 more'
    """
    more = f" and {len(items) - most} more" if len(items) > most else ""
    return ", ".join(brief(str(item)) for item in items[:most]) + more


def counted(count: int, noun: str) -> str:
    """Put a count before its noun."""
    return f"{count} {noun}{'' if count == 1 else 's'}"
