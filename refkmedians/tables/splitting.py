"""From text to split lines: lists of cells, each with the number of the line it begins on."""

import csv
import re
from collections.abc import Iterable, Iterator
from itertools import chain, count, islice, repeat

from ..base.inputs import InputError
from .cells import SHEET_ERROR, is_numeric, tidy
from .limits import MAX_COLUMNS, MAX_LINE_CHARACTERS

SplitLine = tuple[int, list[str]]

SPACES = " "  # as a delimiter: any run of spaces and tabs
WORD = re.compile(r'"((?:[^"]|"")*)"(?![^ \t])|([^ \t]+)')
COMMENT = re.compile(r"#|//|%(?: |$)|```")
SURE_COMMENT = re.compile(r"(?:#+|//|%)[ \t]")
RULE = re.compile(r"[-=+:| ]*")
BRACKETED = re.compile(r"\s*([\[({]+)([^\[\](){}]*)[\])}]+,?\s*")
LINES_AT_ONCE = 32


def unbracketed(line: str, delimiter: str) -> str:
    """Take the brackets off a row that a program printed, as in [1, 2] or (1, 2).

    A lone (3) may be a negative number, and NumPy prints "..." for values that it leaves out.
    """
    found = BRACKETED.fullmatch(line)
    if not found or "..." in line:
        return line
    is_tuple = delimiter == "," and "," in found[2]
    return found[2] + "\n" if is_tuple or "(" not in found[1] else line


def split_line(line: str, delimiter: str) -> list[str]:
    """Split one line on its own, forgiving stray quotes."""
    line = unbracketed(line, delimiter).rstrip("\n")
    if '"' not in line and delimiter != SPACES:
        return line.split(delimiter)
    if '"' not in line and line.isascii():
        return line.split() or [""]
    if delimiter == SPACES:
        if line == '""':  # how pandas keeps a lone missing value from being a blank line
            return ["NA"]
        return [quoted.replace('""', '"') or bare for quoted, bare in WORD.findall(line)] or [""]
    return next(quoted_cells([line], delimiter, strict=False))


def quoted_cells(lines: Iterable[str], delimiter: str, strict: bool) -> Iterator[list[str]]:
    """Read CSV with quotes."""
    csv.field_size_limit(MAX_LINE_CHARACTERS + 1)
    lines = (line.replace("\0", "") for line in lines)  # Python 3.10's csv refuses a NUL
    return csv.reader(lines, delimiter=delimiter, skipinitialspace=True, strict=strict)


def split_lines(name: str, lines: Iterator[str], delimiter: str, first: int) -> Iterator[SplitLine]:
    """Split the lines, of which the first has the number `first`."""
    return chain.from_iterable(split_runs(name, lines, delimiter, first))


def split_runs(
    name: str, lines: Iterator[str], delimiter: str, number: int
) -> Iterator[Iterable[SplitLine]]:
    """Split a few lines at a time: by built-ins alone where they hold nothing special."""
    while run := list(islice(lines, LINES_AT_ONCE)):
        text = "".join(run)
        if not text.isascii() or any(map(text.__contains__, '"[({')):
            rows, used = split_with_care(name, run, lines, delimiter, number)
            yield rows
            number += used
            continue
        if delimiter == SPACES:
            cells: Iterable[list[str]] = [line.split() or [""] for line in run]
        else:
            cells = map(str.split, text.removesuffix("\n").split("\n"), repeat(delimiter))
        yield zip(count(number), cells)
        number += len(run)


def split_with_care(
    name: str, run: list[str], rest: Iterator[str], delimiter: str, first: int
) -> tuple[list[SplitLine], int]:
    """Split a run of lines, and count the lines used: a quoted cell may go on into the `rest`."""
    rows, used = [], 0

    def feed() -> Iterator[str]:
        nonlocal used
        while line := run[used] if used < len(run) else next(rest, ""):
            used += 1
            yield unbracketed(line, delimiter) if used == start + 1 else line

    reader = quoted_cells(feed(), delimiter, strict=True)
    while (start := used) < len(run):
        line = run[start]
        if '"' not in line or delimiter == SPACES or SURE_COMMENT.match(line):
            cells, used = split_line(line, delimiter), used + 1
        else:
            try:
                cells = next(reader)
            except csv.Error:
                if used > start + 1 or line.count('"') % 2:
                    raise InputError(
                        f"{name}, line {first + start}: a quote is not closed; close it, or pass "
                        f"--skip {first + start} if it is above the table, --skip-footer N if below"
                    ) from None
                cells = split_line(line, delimiter)  # text follows a closing quote
        rows.append((first + start, cells))
    return rows, used


def split_evenly(lines: list[str], delimiter: str, width: int) -> list[str]:
    """Return the lines' cells in one list, if every line has so many; otherwise none.

    >>> split_evenly(["1 2\\n", "3 4\\n"], " ", 2), split_evenly(["1\\n", "2 3 4\\n"], " ", 2)
    (['1', '2', '3', '4'], [])
    """
    # Each line's end becomes a cell, so that one split serves for all lines.
    text = "".join(lines).replace("\n", f"{delimiter}end{delimiter}")
    cells = text.split() if delimiter == SPACES else text.split(delimiter)[:-1]
    ends = slice(width, None, width + 1)
    if len(cells) != len(lines) * (width + 1) or set(cells[ends]) != {"end"} or not text.isascii():
        return []
    del cells[ends]
    return cells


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
