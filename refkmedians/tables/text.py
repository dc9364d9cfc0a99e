"""A table in a text file: its layout is found from its first lines, then it is streamed."""

import math
import re
import shlex
from collections.abc import Iterable, Iterator, Sequence
from functools import partial
from itertools import chain, islice
from typing import TypeVar

from ..analysis.formatting import brief
from ..base.inputs import InputError
from .cells import ACCOUNTING, is_missing, read_number, split_unit, tidy
from .column_kinds import ColumnKinds, choose_decimal, find_doubt, name_columns, shown_decimal
from .data_rows import DataRows
from .delimiter import DELIMITERS, find_delimiter, require_two_columns
from .formats import announced_layout
from .heading import Heading, find_heading, find_shape, first_full_row, is_full_row, skipping_to
from .names import header_names
from .source import Source, find_encoding
from .splitting import (
    SPACES,
    SplitLine,
    is_rule,
    require_narrow,
    split_evenly,
    split_lines,
    used_width,
)
from .table import Column, ColumnChunk, Layout, chunk_rows, listing, marked_values, without

Item = TypeVar("Item")

SAMPLE_ROWS, SAMPLE_CELLS = 1000, 50_000
CELLS_AT_ONCE = 2048  # so few that they are still in the cache when they become numbers
SEP_LINE = re.compile(r'"?sep=([^\w"\n])"?[,;\t]*\s*', re.I)
ENCODING_NAMES = {"cp1252": "Windows-1252", "utf-8-sig": "UTF-8"}


class TextTable:
    """A `TableReader` of delimited text."""

    is_float32 = False

    def __init__(self, source: Source, layout: Layout) -> None:
        self.source, name = source, source.name
        self.encoding = find_encoding(source, layout.encoding)
        self.marks = frozenset(map(tidy, layout.na))
        self.last_line = self.last_filled() - layout.skip_footer if layout.skip_footer else None
        self.format = ""
        if layout.header is None and not (layout.skip or layout.first_line):
            self.format, layout = announced_layout(name, self.lines(1), layout)
        self.delimiter, start = self.find_delimiter(layout)
        self.layout = layout._replace(encoding=self.encoding, delimiter=self.delimiter)
        head = self.read_head(start)
        masked = [(line, self.masked(cells)) for line, cells in head]
        below = layout.first_line or (head[0][0] + 1 if head and layout.header else 0)
        self.shape = find_shape(name, [split for split in masked if split[0] >= below] or masked)
        if self.delimiter == "," and not layout.delimiter and start == layout.skip + 1:
            require_two_columns(name, head, self.shape)
        if layout.first_line:
            self.heading = Heading(layout.header_line or 0, layout.first_line)
        else:
            self.heading = find_heading(name, masked, self.shape, self.layout)
        first = self.heading.first_line
        self.layout = self.layout._replace(first_line=first)
        self.first_full = first_full_row([s for s in masked if s[0] >= first], self.shape)
        names = self.read_names(head)
        header_line = self.heading.header_line if names else 0
        self.layout = self.layout._replace(header_line=header_line)
        self.above = [line for line, _ in head if line < first and line != header_line]
        width = len(names) or self.shape.width
        self.data_rows = DataRows(
            name,
            partial(self.split, first),
            self.delimiter,
            self.shape,
            width,
            self.marks,
            self.advise,
            {},
        )
        self.rows_at_once = max(32, CELLS_AT_ONCE // width)
        self.kinds = self.count_kinds()
        self.columns = name_columns(self.kinds, names)
        if self.format == "TSPLIB":  # its rows begin with the number of the node
            self.columns[0] = self.columns[0]._replace(kind="index")
        self.used: Sequence[Column] = ()
        self.n_rows = 0

    def last_filled(self) -> int:
        """Return the number of the last line that is not blank."""
        lines = enumerate(self.source.lines(self.encoding), 1)
        return max((number for number, line in lines if tidy(line)), default=0)

    def lines(self, first: int) -> Iterator[str]:
        """Yield the lines from one on, as far as the footer."""
        last = None if self.last_line is None else max(self.last_line, 0)
        return islice(self.source.lines(self.encoding), first - 1, last)

    def split(self, first: int) -> Iterator[SplitLine]:
        """Yield the split lines from one on."""
        return split_lines(self.source.name, self.lines(first), self.delimiter, first)

    def masked(self, cells: Sequence[str]) -> list[str]:
        """Replace the user's marks for a missing value by a common one."""
        if not self.marks:
            return list(cells)
        return ["NA" if tidy(cell) in self.marks else cell for cell in cells]

    def find_delimiter(self, layout: Layout) -> tuple[str, int]:
        """Return the delimiter, and the first line that may belong to the table."""
        start = layout.header_line or layout.first_line or layout.skip + 1
        lines = self.lines(start)
        first = next(lines, "")
        if declared := SEP_LINE.fullmatch(first):
            return layout.delimiter or declared[1], start + 1
        if layout.delimiter:
            return layout.delimiter, start
        filled = (
            line[:SAMPLE_CELLS].rstrip("\n") for line in chain([first], lines) if line.strip()
        )
        head = sample((line, len(line)) for line in filled if not line.startswith("# "))
        return find_delimiter(head, layout.decimal), start

    def read_head(self, start: int) -> list[SplitLine]:
        """Return the first lines that hold something, from which the layout is judged."""
        filled = (split for split in self.split(start) if used_width(split[1]))
        head = sample((split, len(split[1])) for split in filled if not is_rule(split[1]))
        require_narrow(self.source.name, max((len(cells) for _, cells in head), default=0))
        return head

    def read_names(self, head: list[SplitLine]) -> list[str]:
        """Return the columns' names, if they have any."""
        for split in head:
            if split[0] == self.heading.header_line:
                name, text = self.source.name, next(self.lines(split[0]))
                return header_names(name, split, text, self.shape, self.layout, self.first_full)
        return []

    def batches(
        self, split: Iterator[SplitLine], size: int
    ) -> Iterator[tuple[Sequence[int], list[Sequence[str]]]]:
        """Yield the data in batches: their lines, and their cells by column."""
        for batch in self.data_rows.batches(split, size):
            lines, rows = zip(*batch)
            yield lines, list(map(self.masked, zip(*rows)) if self.marks else zip(*rows))

    def count_kinds(self) -> list[ColumnKinds]:
        """Look at the first rows, and read on for as long as they leave a question open."""
        kinds = [ColumnKinds() for _ in range(self.data_rows.width)]
        size = max(8, min(SAMPLE_ROWS, SAMPLE_CELLS // len(kinds)))
        for lines, columns in self.batches(self.data_rows.split(), size):
            settled = self.is_settled(kinds)
            if settled and kinds[0].sample and all(seen.kind != "empty" for seen in kinds):
                return kinds
            for seen, cells in zip(kinds, columns):
                is_open = not settled or seen.kind == "empty"
                if not seen.sample or (is_open and seen.is_news(cells)):
                    seen.add(lines, cells)
        if not kinds[0].sample:
            raise InputError(f"{self.source.name}: has no rows of data")
        return kinds

    def is_settled(self, kinds: list[ColumnKinds]) -> bool:
        """Tell whether the decimal mark is known."""
        if self.layout.decimal or shown_decimal(kinds):
            return True
        doubts = [find_doubt(seen, self.delimiter) for seen in kinds if seen.doubtful]
        return bool(doubts) and not any(doubts)

    def most_rows(self) -> int:
        """Count the line feeds from the first row on."""
        lines = sum(block.count(b"\n") for block in self.source.blocks())
        return (self.last_line or lines) - self.heading.first_line + 1

    def place(self, number: int) -> str:
        """Name a line."""
        return f"line {number}"

    def cells(self) -> Iterator[list[str]]:
        """Yield every row of data as text."""
        for batch in self.data_rows.batches(self.data_rows.split(), self.rows_at_once):
            yield from (cells for _, cells in batch)

    def numbers(self, columns: Sequence[Column], lenient: bool = False) -> Iterator[ColumnChunk]:
        """Yield some columns' numbers."""
        decimal = self.layout.decimal or choose_decimal(
            self.source.name, self.kinds, columns, self.delimiter, self.layout.is_dump
        )
        self.layout, self.used = self.layout._replace(decimal=decimal), columns
        marked, self.n_rows = marked_values(self.layout), 0
        batches = self.number_batches(columns, lenient)
        per_chunk = chunk_rows(self.data_rows.width) // self.rows_at_once
        while True:
            places: list[int] = []
            read: list[list[float]] = [[] for _ in columns]
            for lines, more in islice(batches, max(per_chunk, 1)):
                places += lines
                for values, others in zip(read, more):
                    values += others
            if not places:
                return
            self.n_rows += len(places)
            yield ColumnChunk(places, [without(marked, values) for values in read])

    def number_batches(
        self, columns: Sequence[Column], lenient: bool
    ) -> Iterator[tuple[Sequence[int], list[list[float]]]]:
        """Yield a few rows at a time: their lines, and some columns' numbers.

        As long as the lines hold nothing but plain numbers, none is a comment or a note, and
        they are read in bulk. The last such run is left to `DataRows`, as a footer follows rows.
        """
        first, width, size = self.heading.first_line, self.data_rows.width, self.rows_at_once
        lines, decimal = self.lines(first), self.layout.decimal or "."
        held: list[str] = []
        run: list[str] = []
        values: list[float] = []
        while not any(c.unit for c in columns) and (run := list(islice(lines, size))):
            if not (following := read_plain(split_evenly(run, self.delimiter, width), decimal)):
                break
            if held:
                yield range(first, first + size), [values[c.position :: width] for c in columns]
            first, held, values = first + len(held), run, following
        rest = split_lines(self.source.name, chain(held, run, lines), self.delimiter, first)
        for places, cells in self.batches(rest, size):
            yield places, [self.read_column(cells[c.position], places, c, lenient) for c in columns]

    def read_column(
        self, cells: Sequence[str], lines: Sequence[int], column: Column, lenient: bool
    ) -> list[float]:
        """Read a column's cells: all at once if they are plain numbers, else one by one."""
        plain = None if column.unit else read_plain(cells, self.layout.decimal or ".")
        return plain or [self.read_cell(c, line, column, lenient) for line, c in zip(lines, cells)]

    def read_cell(self, cell: str, line: int, column: Column, lenient: bool) -> float:
        """Read one cell with care."""
        decimal = self.layout.decimal or "."
        text, unit = split_unit(cell)
        number = read_number(text, decimal)
        if number is not None and unit == column.unit and math.isfinite(number):
            return number
        if lenient or is_missing(cell):
            return math.nan
        cause = "is not a number"
        remedy = f"correct it, or if it marks a missing value {na_advice(tidy(cell))}"
        if number is not None and unit != column.unit:
            cause = f"is not in {column.unit}, as the others are" if column.unit else "has a unit"
        elif number is not None or text.lower().lstrip("+-") in ("inf", "infinity"):
            cause = "is not a finite number"
        elif read_number(text, "," if decimal == "." else ".") is not None:
            cause = f"does not have a decimal {'point' if decimal == '.' else 'comma'}"
            remedy = "correct it, or see --decimal"
        elif re.fullmatch(ACCOUNTING, text):
            remedy = "if it is negative, write it with a minus sign in front"
        if line == self.heading.first_line and not self.layout.header_line:
            remedy = f"if it is a name pass {skipping_to(line)}--header; otherwise {remedy}"
        elif line > self.first_full and (footer := self.skipping(line)):
            remedy = f"{footer}; otherwise {remedy}"
        place = f"{self.source.name}, line {line}, {column.place}"
        raise InputError(f"{place}: {brief(tidy(cell))!r} {cause}; {remedy}")

    def advise(self, split: SplitLine) -> str:
        """Say what to do about a line that has too many cells, or too few."""
        line, cells = split
        counts = [len(" ".join(row).split()) for row in (cells, self.shape.rows[0])]
        if self.delimiter == "\t" and counts[0] == counts[1]:
            return "if runs of tabs and spaces part the cells, pass --delimiter space"
        return self.skipping(line) or "correct the line, or begin it with # to leave it out"

    def skipping(self, line: int) -> str:
        """Name the flag that passes over a line, if no full row is before it or none after it."""
        if line < self.first_full:
            return f"if it is not data, pass --skip {self.first_full - 1}"
        if any(is_full_row(cells, self.shape) for _, cells in self.split(line)):
            return ""
        return f"if the table ends above it, pass --skip-footer {self.last_filled() - line + 1}"

    def describe(self) -> list[str]:
        """Say how the table was read, and what was left out or is in doubt."""
        names = {delimiter: name for name, delimiter in DELIMITERS.items()}
        header = self.layout.header_line
        how = [self.format, ENCODING_NAMES.get(self.encoding, self.encoding.upper())]
        if self.data_rows.width > 1 or self.delimiter != SPACES:
            how.append(f"{names.get(self.delimiter, repr(self.delimiter))}-separated")
        how.append("decimal comma" if self.layout.decimal == "," else "decimal point")
        how.append(f"header on line {header}" if header else "no header")
        notes = [", ".join(filter(None, how))]
        for reason, lines in {"above the data": self.above, **self.data_rows.left_out}.items():
            if lines:
                listed = ", ".join(map(str, lines[:8])) + (", ..." if lines[8:] else "")
                notes.append(f"left out {'lines' if lines[1:] else 'line'} {listed}: {reason}")
        if units := [f"{c.title} ({c.unit})" for c in self.used if c.unit]:
            notes.append(f"read the numbers without their unit in {listing(units)}")
        group = "," if self.layout.decimal == "." else "."
        if grouped := [c.title for c in self.used if group in self.kinds[c.position].doubtful]:
            notes.append(f"read {group!r} as grouping thousands in {listing(grouped)}")
        warning = self.heading.warning or self.counts_warning()
        return [*notes, f"warning: {warning}"] if warning else notes

    def counts_warning(self) -> str:
        """Warn of a first row such as "150 2" over 150 rows, once the rows are counted."""
        first, line = [seen.sample[0] for seen in self.kinds], self.heading.first_line
        if self.layout.header_line or self.layout.header is False or self.layout.is_dump:
            return ""
        below = str(self.n_rows - 1)
        is_count = first[0] == below or first == [str(len(first)), below]
        if self.n_rows < 4 or len(first) > 3 or not (is_count and all(map(str.isdecimal, first))):
            return ""
        return (
            f"line {line} may count the {below} rows below it; settle it with --skip {line} or "
            f"{skipping_to(line)}--no-header (it was read as data)"
        )


def na_advice(mark: str) -> str:
    """Name the flags that drop the rows with a mark, ready for a shell."""
    flag = "--na=" if mark.startswith("-") else "--na "
    return f"pass {flag}{shlex.quote(mark) if len(mark) <= 40 else 'MARK'} --missing drop"


def sample(sized: Iterable[tuple[Item, int]]) -> list[Item]:
    """Take the first items: fewer where they are large."""
    items, total = [], 0
    for item, size in islice(sized, SAMPLE_ROWS):
        items.append(item)
        total += size
        if total > SAMPLE_CELLS and (len(items) >= 8 or total > 10 * SAMPLE_CELLS):
            break
    return items


def read_plain(cells: Sequence[str], decimal: str) -> list[float] | None:
    """Read cells at the speed of `float`, if all are plain finite numbers."""
    text = "".join(cells)
    if "_" in text or (decimal == "," and "." in text):  # which `float` would misread
        return None
    try:
        numbers = list(
            map(float, cells if decimal == "." else (c.replace(",", ".") for c in cells))
        )
    except ValueError:
        return None
    return numbers if math.isfinite(sum(numbers)) else None
