"""A table in a text file: its layout is found from its first lines, then it is streamed."""

import math
import re
from collections.abc import Iterable, Iterator, Sequence
from itertools import chain, islice
from typing import TypeVar

from ..analysis.formatting import brief
from ..base.inputs import InputError
from .cells import ACCOUNTING, is_missing, read_number, split_unit, tidy
from .column_kinds import ColumnKinds, choose_decimal, find_doubt, name_columns, shown_decimal
from .data_rows import DataRows
from .delimiter import DELIMITERS, find_delimiter, require_two_columns
from .heading import Heading, Shape, find_heading, find_shape, skipping_to
from .names import header_names
from .source import Source, find_encoding
from .splitting import SPACES, SplitLine, is_rule, read_records, require_narrow, used_width
from .table import Column, ColumnChunk, Layout, listing

Item = TypeVar("Item")

SAMPLE_ROWS, SAMPLE_CELLS = 1000, 50_000
SEP_LINE = re.compile(r'"?sep=([^\w"\n])"?[,;\t]*\s*', re.I)
ENCODING_NAMES = {"cp1252": "Windows-1252", "utf-8-sig": "UTF-8"}


class TextTable:
    """A `TableReader` of delimited text."""

    is_float32 = False

    def __init__(self, source: Source, layout: Layout) -> None:
        self.source, name = source, source.name
        self.encoding = find_encoding(source, layout.encoding)
        self.delimiter, start = self.find_delimiter(layout)
        filled = (record for record in self.records(start) if used_width(record[1]))
        head = sample((record, len(record[1])) for record in filled if not is_rule(record[1]))
        require_narrow(name, max((len(cells) for _, cells in head), default=0))
        below = layout.first_line or (head[0][0] + 1 if head and layout.header else 0)
        shape = find_shape(name, [record for record in head if record[0] >= below] or head)
        if self.delimiter == "," and not layout.delimiter and start == layout.skip + 1:
            require_two_columns(name, head, shape)
        if layout.first_line:
            self.heading = Heading(layout.header_line or 0, layout.first_line)
        else:
            self.heading = find_heading(name, head, shape, layout)
        self.layout = layout._replace(
            encoding=self.encoding, delimiter=self.delimiter, first_line=self.heading.first_line
        )
        names = self.read_names(head, shape)
        header_line = self.heading.header_line if names else 0
        self.layout = self.layout._replace(header_line=header_line)
        self.above = [n for n, _ in head if n < self.heading.first_line and n != header_line]
        first_line = 0 if names else self.heading.first_line
        self.body = DataRows(name, self.delimiter, shape, len(names) or shape.width, first_line, {})
        self.surveys = self.survey()
        self.columns = name_columns(self.surveys, names)
        self.used: Sequence[Column] = ()

    def find_delimiter(self, layout: Layout) -> tuple[str, int]:
        """Return the delimiter, and the first line that may belong to the table."""
        lines = islice(self.source.lines(self.encoding), layout.skip, None)
        first = next(lines, "")
        if declared := SEP_LINE.fullmatch(first):
            return layout.delimiter or declared[1], layout.skip + 2
        if first.lstrip().startswith(('{"', "[{", "[[")) or first.strip() in ("{", "["):
            raise InputError(f"{self.source.name}: looks like JSON, but a table is expected here")
        if layout.delimiter:
            return layout.delimiter, layout.skip + 1
        filled = (
            line[:SAMPLE_CELLS].rstrip("\n") for line in chain([first], lines) if line.strip()
        )
        head = sample((line, len(line)) for line in filled if not line.startswith("# "))
        return find_delimiter(head, layout.decimal), layout.skip + 1

    def read_names(self, head: list[SplitLine], shape: Shape) -> list[str]:
        """Return the columns' names, if they have any."""
        for line, cells in head:
            if line == self.heading.header_line:
                text = next(islice(self.source.lines(self.encoding), line - 1, None))
                return header_names(self.source.name, (line, cells), text, shape, self.layout)
        return []

    def records(self, first: int) -> Iterator[SplitLine]:
        """Yield the records from a line on."""
        lines = self.source.lines(self.encoding)
        return read_records(self.source.name, lines, self.delimiter, first)

    def batches(self) -> Iterator[tuple[Sequence[int], list[Sequence[str]]]]:
        """Yield the data in batches: their lines, and their cells by column."""
        for batch in self.body.batches(self.records(self.heading.first_line)):
            lines, rows = zip(*batch)
            yield lines, list(zip(*rows))

    def survey(self) -> list[ColumnKinds]:
        """Look at the first rows, and read on for as long as they leave a question open."""
        surveys = [ColumnKinds() for _ in range(self.body.width)]
        size = max(8, min(SAMPLE_ROWS, SAMPLE_CELLS // len(surveys)))
        for lines, columns in self.batches():
            for start in range(0, len(lines), size):
                rows, settled = slice(start, start + size), self.is_settled(surveys)
                if settled and all(survey.kind != "empty" for survey in surveys):
                    return surveys
                for survey, cells in zip(surveys, columns):
                    is_open = not settled or survey.kind == "empty"
                    if not survey.sample or (is_open and survey.is_news(cells[rows])):
                        survey.add(lines[rows], cells[rows])
        if not surveys[0].sample:
            raise InputError(f"{self.source.name}: has no rows of data")
        return surveys

    def is_settled(self, surveys: list[ColumnKinds]) -> bool:
        """Tell whether the decimal mark is known."""
        if self.layout.decimal or shown_decimal(surveys):
            return True
        doubts = [find_doubt(survey, self.delimiter) for survey in surveys if survey.doubtful]
        return bool(doubts) and not any(doubts)

    def place(self, number: int) -> str:
        """Name a line."""
        return f"line {number}"

    def cells(self) -> Iterator[list[str]]:
        """Yield every row of data as text."""
        for batch in self.body.batches(self.records(self.heading.first_line)):
            yield from (cells for _, cells in batch)

    def numbers(self, columns: Sequence[Column], lenient: bool = False) -> Iterator[ColumnChunk]:
        """Yield some columns' numbers."""
        decimal = self.layout.decimal or choose_decimal(
            self.source.name, self.surveys, columns, self.delimiter, self.layout.is_dump
        )
        self.layout, self.used = self.layout._replace(decimal=decimal), columns
        for lines, cells in self.batches():
            yield ColumnChunk(
                lines,
                [
                    (not column.unit and read_plain(cells[column.position], decimal))
                    or [
                        self.read_cell(cell, line, column, lenient)
                        for line, cell in zip(lines, cells[column.position])
                    ]
                    for column in columns
                ],
            )

    def read_cell(self, cell: str, line: int, column: Column, lenient: bool) -> float:
        """Read one cell with care."""
        decimal = self.layout.decimal or "."
        text, unit = split_unit(cell)
        number = read_number(text, decimal)
        if number is not None and unit == column.unit and math.isfinite(number):
            return number
        if lenient or is_missing(cell):
            return math.nan
        cause, remedy = "is not a number", "correct it, or leave the column out with --exclude"
        if number is not None and unit != column.unit:
            cause = f"is not in {column.unit}, as the others are" if column.unit else "has a unit"
        elif number is not None or text.lower().lstrip("+-") in ("inf", "infinity"):
            cause = "is not a finite number"
        elif read_number(text, "," if decimal == "." else ".") is not None:
            cause = f"does not have a decimal {'point' if decimal == '.' else 'comma'}"
            remedy = "correct it, or see --decimal"
        elif re.fullmatch(ACCOUNTING, text):
            remedy = "if it is negative, write it with a minus sign in front"
        elif line == self.heading.first_line and not self.layout.header_line:
            remedy = f"correct it, or if it is a name pass {skipping_to(line)}--header"
        place = f"{self.source.name}, line {line}, {column.place}"
        raise InputError(f"{place}: {brief(tidy(cell))!r} {cause}; {remedy}")

    def describe(self) -> list[str]:
        """Say how the table was read, and what was left out or is in doubt."""
        names = {delimiter: name for name, delimiter in DELIMITERS.items()}
        header = self.layout.header_line
        how = [ENCODING_NAMES.get(self.encoding, self.encoding.upper())]
        if self.body.width > 1 or self.delimiter != SPACES:
            how.append(f"{names.get(self.delimiter, repr(self.delimiter))}-separated")
        how.append("decimal comma" if self.layout.decimal == "," else "decimal point")
        how.append(f"header on line {header}" if header else "no header")
        notes = [", ".join(how)]
        for reason, lines in {"above the data": self.above, **self.body.left_out}.items():
            if lines:
                listed = ", ".join(map(str, lines[:8])) + ", ..." * (len(lines) > 8)
                notes.append(f"left out line{'s' * (len(lines) > 1)} {listed}: {reason}")
        if units := [f"{c.title} ({c.unit})" for c in self.used if c.unit]:
            notes.append(f"read the numbers without their unit in {listing(units)}")
        group = "," if self.layout.decimal == "." else "."
        if grouped := [c.title for c in self.used if group in self.surveys[c.position].doubtful]:
            notes.append(f"read {group!r} as grouping thousands in {listing(grouped)}")
        return notes + [f"warning: {self.heading.warning}"] * bool(self.heading.warning)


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
