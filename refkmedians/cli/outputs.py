"""The files that `fit` and `choose-k` write: the rows with their labels, and plots."""

import csv
import io
import os
from collections.abc import Sequence

from ..analysis.plots import require_matplotlib
from ..base.inputs import InputError
from ..tables.cells import is_numeric
from ..tables.table import TableReader
from .files import require_writable

FORMULA_STARTS = tuple("=+-@\uff1d\uff0b\uff0d\uff20")


def plot_kind(path: str, inputs: Sequence[str]) -> str:
    """Return "svg" or "png", once sure that the plot can be drawn and written."""
    kind = os.path.splitext(path)[1].lower()[1:]
    if kind not in ("svg", "png"):
        raise InputError(f"--plot: {path} must end in .svg or .png")
    require_writable(path, inputs)
    require_matplotlib()
    return kind


def inert(cell: str) -> str:
    """Put an apostrophe before text that a spreadsheet would run as a formula.

    >>> inert("=1+1"), inert("-1.5"), inert("a=b")
    ("'=1+1", '-1.5', 'a=b')
    """
    start = cell.lstrip()
    if start.startswith(FORMULA_STARTS) and start.strip("- ") and not is_numeric(cell):
        return "'" + cell
    return cell


def output_delimiter(table: TableReader, path: str) -> str:
    """Keep the input's delimiter, unless it is spaces or the output's name asks for another."""
    suffix, kept = os.path.splitext(path)[1].lower(), table.layout.delimiter or " "
    if suffix == ".tsv":
        return "\t"
    if kept in (",", ";") or (kept != " " and suffix != ".csv"):
        return kept
    return ";" if table.layout.decimal == "," else ","


def labelled_rows(table: TableReader, labels: Sequence[int | None], path: str) -> str:
    """Return the table's header and rows with one more column, blank for a dropped row."""
    text = io.StringIO()
    writer = csv.writer(text, delimiter=output_delimiter(table, path), lineterminator="\n")
    if table.layout.header_line:
        names = [column.name for column in table.columns]
        taken, name, count = set(map(str.casefold, names)), "cluster", 1
        while name in taken:
            count += 1
            name = f"cluster_{count}"
        writer.writerow([*map(inert, names), name])
    for cells, label in zip(table.cells(), labels):
        writer.writerow([*(inert(cell.replace("\0", "")) for cell in cells), label])
    return text.getvalue()


def encoded(text: str, table: TableReader) -> bytes:
    """Encode as the input was, so that even a code page guessed wrongly comes back intact."""
    encoding = table.layout.encoding or "utf-8"
    try:
        return text.encode(encoding, "surrogateescape")
    except UnicodeError:
        raise InputError(f"{table.source.name}: is not {encoding} text; see --encoding") from None
