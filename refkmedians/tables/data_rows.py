"""The rows of data: without blank rows, comments and footers, and all of one width."""

import re
from collections.abc import Callable, Iterator
from itertools import islice
from typing import NamedTuple

from ..base.inputs import InputError
from .cells import is_numeric, kind_of, tidy
from .heading import Shape
from .splitting import SPACES, SplitLine, is_comment, used_width
from .table import counted

TOTAL = re.compile(r"(grand |sub)?(totals?|totale|totaal|sum|summe|gesamt|average|mean):?", re.I)
CREDIT = re.compile(r"((data )?sources?|notes?|quelle|fuente|fonte|bron) ?:|©|copyright\b", re.I)
NOT_PLAIN = frozenset(["", " ", "\t", "#", "/", "%", "`", "\x1a", "\0", "\xa0"])
FOOTER_ROWS = 20


class DataRows(NamedTuple):
    """How to read the rows, and the lines that were left out on the way, by reason.

    `split` yields the lines from the first row on. `marks` stand for missing values. `advise`
    names the flags for a line that is no row.
    """

    name: str
    split: Callable[[], Iterator[SplitLine]]
    delimiter: str
    shape: Shape
    width: int
    marks: frozenset[str]
    advise: Callable[[SplitLine], str]
    left_out: dict[str, list[int]]

    def batches(self, lines: Iterator[SplitLine], size: int) -> Iterator[list[SplitLine]]:
        """Yield the rows among the lines, about so many at a time, until a footer begins."""
        self.left_out.clear()
        rows = self.filled(lines)
        batch = list(islice(rows, size + FOOTER_ROWS))
        while more := list(islice(rows, size)):
            yield self.squared(batch[:size])
            batch = batch[size:] + more
        if batch := self.without_footer(batch):
            yield self.squared(batch)

    def leave_out(self, reason: str, line: int) -> None:
        """Note a line, as one of the first few."""
        lines = self.left_out.setdefault(reason, [])
        if len(lines) < 100:
            lines.append(line)

    def filled(self, lines: Iterator[SplitLine]) -> Iterator[SplitLine]:
        """Pass over blank rows and comments."""
        blank = 0  # the first of a run of blank lines, which is worth a notice if rows follow
        for split in lines:
            line, cells = split
            if cells[0][:1] in NOT_PLAIN:
                if is_comment(cells, 0 in self.shape.numeric) and cells[0] not in self.marks:
                    self.leave_out("a comment", line)
                    continue
                if not used_width(cells):
                    blank = blank or line
                    continue
            if blank:
                self.leave_out("blank", blank)
                blank = 0
            yield split

    def without_footer(self, batch: list[SplitLine]) -> list[SplitLine]:
        """Take notes and rows of totals off the end."""
        notes = len(batch)
        while notes > max(1, len(batch) - FOOTER_ROWS) and self.is_note(batch[notes - 1][1]):
            notes -= 1
        # Words that fill a row may be bad data, unless a blank line sets them apart.
        while notes < len(batch) and batch[notes][0] == batch[notes - 1][0] + 1:
            cells = batch[notes][1]
            is_labelled = len(cells) != self.width and ":" in cells[0]
            if len(cells) == 1 < self.width or is_labelled or CREDIT.match(cells[0]):
                break
            notes += 1
        totals = notes
        while totals > 1 and self.is_total(*batch[totals - 1]):
            totals -= 1
        for i in range(totals, len(batch)):
            self.leave_out("totals" if i < notes else "a note below the table", batch[i][0])
        return batch[:totals]

    def is_note(self, cells: list[str]) -> bool:
        """Tell whether a row is words alone, or a credit such as "Source: Eurostat, 2021"."""
        if kind_of(cells[0]) != "text" or cells[0] in self.marks:
            return False
        if CREDIT.match(cells[0]):
            return True
        if self.delimiter == SPACES:
            return len(cells) != self.width and len(cells) > 2 * sum(map(is_numeric, cells))
        return used_width(cells) == 1

    def is_total(self, line: int, cells: list[str]) -> bool:
        """Tell whether a row is called "Total" or the like, as no row before it is."""
        return any(
            next(first for first, row in self.split() if row[j : j + 1] == [cell]) == line
            for j, cell in enumerate(cells)
            if TOTAL.fullmatch(tidy(cell))
        )

    def squared(self, batch: list[SplitLine]) -> list[SplitLine]:
        """Give every row the table's width. Only empty cells and trailing text may differ."""
        for line, cells in batch:
            if len(cells) == self.width:
                continue
            if len(cells) <= self.shape.numeric[-1] or used_width(cells) > self.width:
                raise InputError(
                    f"{self.name}, line {line}: has {counted(used_width(cells), 'cell')}, "
                    f"but the table has {counted(self.width, 'column')}; "
                    + self.advise((line, cells))
                )
            cells[self.width :] = [""] * (self.width - len(cells))
        return batch
