"""From lines to records: lists of cells, each with the line that it begins on."""

import csv
import re
from collections.abc import Iterable, Iterator
from itertools import chain

from ..base.inputs import InputError
from .cells import SHEET_ERROR, is_numeric, tidy
from .limits import MAX_COLUMNS, MAX_LINE_CHARACTERS

SplitLine = tuple[int, list[str]]

SPACES = " "  # as a delimiter: any run of spaces and tabs
WORD = re.compile(r'"((?:[^"]|"")*)"(?![^ \t])|([^ \t]+)')
COMMENT = re.compile(r"#|//|%(?: |$)|```")
SURE_COMMENT = re.compile(r"(?:#+|//|%)[ \t]")
RULE = re.compile(r"[-=+:| ]*")


def split_line(line: str, delimiter: str) -> list[str]:
    """Split one line on its own, forgiving stray quotes."""
    line = line.rstrip("\n")
    if '"' not in line and delimiter != SPACES:
        return line.split(delimiter)
    if '"' not in line and line.isascii():
        return line.split() or [""]
    if delimiter == SPACES:
        if line == '""':  # how pandas keeps a lone missing value from being a blank line
            return ["NA"]
        return [quoted.replace('""', '"') or bare for quoted, bare in WORD.findall(line)] or [""]
    return next(quoted_records([line], delimiter, strict=False))


def quoted_records(lines: Iterable[str], delimiter: str, strict: bool) -> Iterator[list[str]]:
    """Read CSV with quotes."""
    csv.field_size_limit(MAX_LINE_CHARACTERS + 1)
    lines = (line.replace("\0", "") for line in lines)  # Python 3.10's csv refuses a NUL
    return csv.reader(lines, delimiter=delimiter, skipinitialspace=True, strict=strict)


def read_records(
    name: str, lines: Iterable[str], delimiter: str, first: int
) -> Iterator[SplitLine]:
    """Yield the records from line `first` on. A quoted cell may span lines."""
    numbered = enumerate(lines, 1)
    waiting: list[str] = []

    def feed() -> Iterator[str]:
        while line := waiting.pop() if waiting else next(numbered, (0, ""))[1]:
            yield line

    reader = quoted_records(feed(), delimiter, strict=True)
    start = next(((number, line) for number, line in numbered if number >= first), None)
    for number, line in chain([start] if start else [], numbered):
        if '"' not in line or delimiter == SPACES or SURE_COMMENT.match(line):
            yield number, split_line(line, delimiter)
            continue
        waiting.append(line)
        before = reader.line_num  # type: ignore[attr-defined]
        try:
            yield number, next(reader)
        except csv.Error:
            if reader.line_num > before + 1 or line.count('"') % 2:  # type: ignore[attr-defined]
                raise InputError(f"{name}, line {number}: a quote is not closed") from None
            yield number, split_line(line, delimiter)  # text follows a closing quote


def require_narrow(name: str, width: int) -> None:
    """Refuse a table with too many columns."""
    if width > MAX_COLUMNS:
        raise InputError(f"{name}: has {width:,} columns; the limit is {MAX_COLUMNS:,}")


def used_width(cells: list[str]) -> int:
    """Count the cells up to the last that holds anything."""
    width = len(cells)
    while width and not tidy(cells[width - 1]):
        width -= 1
    return width


def is_rule(cells: list[str]) -> bool:
    """Tell whether a row is a line drawn under names, as in Markdown and database shells."""
    return all(map(RULE.fullmatch, cells)) and any("---" in c or "===" in c for c in cells)


def is_comment(cells: list[str], begins_with_number: bool = False) -> bool:
    """Tell a comment from a row whose first cell happens to begin like one, as #ff0000 does."""
    first = cells[0].lstrip()
    if not COMMENT.match(first) or SHEET_ERROR.fullmatch(first.rstrip()):
        return False
    has_numbers = any(map(is_numeric, cells[1:]))
    if first.startswith("####") and not first.strip("#"):  # a number too wide for its cell
        return not has_numbers
    return begins_with_number or not has_numbers or first == "#" or bool(SURE_COMMENT.match(first))
