"""Centers, labels and weights in files of their own, as other programs write them."""

import math
import re
from collections.abc import Iterator, Sequence
from contextlib import closing
from itertools import islice
from typing import Any

from ..base.inputs import InputError
from ..tables.cells import is_numeric, read_number
from ..tables.dataset import open_table
from ..tables.json_files import is_json, read_json
from ..tables.limits import MAX_CELLS_HELD
from ..tables.npy import MAGIC
from ..tables.selection import named
from ..tables.source import Source, find_encoding
from ..tables.table import Column, Layout, TableReader, listing
from .terminal import notice

DUMP = Layout(is_dump=True)
ITEM = re.compile(r"[^\s,;]+")
LABEL_NAME = re.compile(r"(cluster|label)s?(_\d+)?", re.I)


def json_field(source: Source, key: str) -> Any:
    """Return a JSON array, or one field of a JSON object."""
    value = read_json(source)
    if isinstance(value, dict) and key not in value:
        raise InputError(f"{source.name}: has no {key}")
    return value[key] if isinstance(value, dict) else value


def read_centers(
    source: Source, features: Sequence[Column], k: int | None, lenient: bool
) -> tuple[Any, bool]:
    """Return the centers, and whether they were stored as float32.

    `k` is how many are expected, if known. If `lenient`, a bad number is NaN, for the
    checker to report.
    """
    if is_json(source):
        return json_field(source, "centers"), False
    table = open_table(source, DUMP)
    namesakes = [named(table, feature.name) for feature in features]
    columns = [column for column in table.columns if column.kind == "number"]
    if all(len(found) == 1 for found in namesakes):
        columns = [found[0] for found in namesakes]
    centers: list[Sequence[float]] = []
    for places, read in table.numbers(columns, lenient):
        centers += zip(*read)
        if len(centers) * len(columns) > MAX_CELLS_HELD:
            raise InputError(f"{source.name}: has more than {MAX_CELLS_HELD:,} cells")
        for place, center in zip(places, zip(*read)):
            if not lenient and any(map(math.isnan, center)):
                raise InputError(f"{source.name}, {table.place(place)}: a value is missing")
    report_skipped(table)
    if k in (None, len(centers) - 1) and has_pandas_header(table):
        if k is None:
            raise InputError(f"{source.name}: the first row may be names or a center; pass -k")
        notice(f"{source.name}: left out the first row: it numbers the columns, as pandas does")
        del centers[0]
    if len(table.columns) == 1 and source.head(len(MAGIC)) == MAGIC and len(features) > 1:
        notice(f"{source.name}: holds one column; save the centers as a k x {len(features)} array")
    return centers, table.is_float32


def has_pandas_header(table: TableReader) -> bool:
    """Tell whether a first row 0,1,2 stands over rows in which no number is written as whole."""
    if table.layout.header_line or table.layout.delimiter not in (",", "\t"):
        return False
    first, *rest = table.cells()
    is_whole = [cell.lstrip("-").isdecimal() for row in rest for cell in row]
    return first == list(map(str, range(len(first)))) and bool(rest) and not any(is_whole)


def report_skipped(table: TableReader) -> None:
    """Say which lines of a dump were left out."""
    for note in table.describe()[1:]:
        notice(f"{table.source.name}: {note}")


def read_vector(source: Source, what: str) -> Iterator[float]:
    """Yield the numbers of a column, or of a file's only line. A bad one is NaN."""
    if source.head(len(MAGIC)) != MAGIC:
        lines = (line for line in source.lines(find_encoding(source)) if line.strip())
        with closing(lines):
            first = list(islice((line for line in lines if not line.startswith("#")), 2))
        if len(first) == 1 and any(is_numeric(item[0]) for item in ITEM.finditer(first[0])):
            for item in ITEM.finditer(first[0]):
                number = read_number(item[0], ".")
                yield math.nan if number is None else number
            return
    table = open_table(source, DUMP, is_vector=True)
    columns = [column for column in table.columns if column.kind == "number"]
    if what == "labels":
        columns = [c for c in table.columns if LABEL_NAME.fullmatch(c.name)][-1:] or columns
    if len(columns) != 1:
        found = listing([column.title for column in columns]) or "none"
        raise InputError(f"{source.name}: expected one column of {what}, found {found}")
    for _, (values,) in table.numbers(columns, lenient=True):
        yield from values
    report_skipped(table)


def read_labels(source: Source) -> Any:
    """Return the labels: small ints, which take little room, and whatever else is there."""
    if is_json(source):
        return json_field(source, "labels")
    return [int(x) if x.is_integer() else x for x in read_vector(source, "labels")]
