"""A table written again, with one more column for its rows' labels."""

import codecs
import csv
import io
import os
from collections.abc import Iterable, Iterator
from itertools import islice

from ..base.inputs import InputError
from .cells import is_numeric
from .table import TableReader, chunk_rows

FORMULA_STARTS = tuple("=+-@\uff1d\uff0b\uff0d\uff20")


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


def labelled_rows(table: TableReader, labels: Iterable[int | None], path: str) -> Iterator[str]:
    """Yield the header and the rows in pieces. A dropped row's label is blank."""
    text = io.StringIO()
    writer = csv.writer(text, delimiter=output_delimiter(table, path), lineterminator="\n")
    if table.layout.header_line:
        names = [column.name for column in table.columns]
        taken, name, count = set(map(str.casefold, names)), "cluster", 1
        while name in taken:
            count += 1
            name = f"cluster_{count}"
        writer.writerow([*map(inert, names), name])
    rows = zip(table.cells(), labels)
    while batch := list(islice(rows, chunk_rows(len(table.columns)))):
        for cells, label in batch:
            writer.writerow([*(inert(cell.replace("\0", "")) for cell in cells), label])
        yield text.getvalue()
        text.seek(0)
        text.truncate()


def encoded(pieces: Iterable[str], table: TableReader) -> Iterator[bytes]:
    """Encode as the input was, so that even a code page guessed wrongly comes back intact."""
    encoding = table.layout.encoding or "utf-8"
    try:
        yield from codecs.iterencode(pieces, encoding, "surrogateescape")
    except UnicodeError:
        raise InputError(f"{table.source.name}: is not {encoding} text; see --encoding") from None
