"""Centers, labels and weights in files of their own, as other programs write them."""

import math
import re
from collections.abc import Iterator, Sequence
from itertools import chain, islice
from typing import NamedTuple

from ..base.inputs import InputError
from .cells import is_numeric, read_number, tidy
from .dataset import open_table
from .json_files import is_json, read_json
from .limits import MAX_CELLS_HELD
from .npy import MAGIC
from .selection import ColumnNames
from .source import Source, find_encoding
from .table import Column, Layout, TableReader, listing

DUMP = Layout(is_dump=True)
ITEM = re.compile(r'[^\s,;"\[\]]+')
WRAPPED = re.compile(r"\s*\[?\s*\d+\.?(?: +\d+\.?){2,}\s*")
LABEL_NAME = re.compile(r"(.*[.$])?(cluster|label)s?(_\d+)?", re.I)
# JSON Lines, and arrays as NumPy prints them, begin as JSON does but are read as text.
PRINTED = re.compile(rb"\s*(?:\[[^\[\]]*\]\s*\[|\[+ *[-+.\deE]+ +[-+.\d]|\[\[[^\[\],]*\]\s*\[)")


class Dump(NamedTuple):
    """One reading of a file's centers or labels."""

    items: Sequence[object]
    notes: list[str]
    is_float32: bool = False
    is_likely: bool = True


def holds_json(source: Source) -> bool:
    """Tell whether a dump is one JSON value."""
    return is_json(source) and not PRINTED.match(source.head(1 << 20))


def json_field(source: Source, key: str) -> object:
    """Return a JSON array, or one field of a JSON object."""
    value = read_json(source)
    if isinstance(value, dict) and key not in value:
        raise InputError(f"{source.name}: has no {key}")
    return value[key] if isinstance(value, dict) else value


def centers_of_json(value: object, width: int) -> Sequence[object]:
    """Return the rows. MATLAB, for one, writes a single column or a single row as a flat list."""
    if not isinstance(value, list):
        return []
    if all(type(x) in (int, float) for x in value) and width in (1, len(value)):
        return [value[start : start + width] for start in range(0, len(value), width)]
    return value


def labels_of_json(value: object) -> Sequence[object]:
    """Return the labels, with 2.0 as 2, out of a list or a matrix of one row or column."""
    if not isinstance(value, list):
        return []
    if set(map(type, value)).isdisjoint((float, list)):
        return value
    if len(value) == 1 and isinstance(value[0], list):
        return labels_of_json(value[0])
    labels = (x[0] if isinstance(x, list) and len(x) == 1 else x for x in value)
    return [int(x) if isinstance(x, float) and x.is_integer() else x for x in labels]


def read_centers(source: Source, features: Sequence[Column], lenient: bool) -> list[Dump]:
    """Return the centers, and a second reading if the first row may be names.

    If `lenient`, a bad number is NaN, for the checker to report.
    """
    if holds_json(source):
        return [Dump(centers_of_json(json_field(source, "centers"), len(features)), [])]
    table = open_table(source, DUMP)
    names = ColumnNames(table.columns)
    namesakes = [names.find(feature.name) for feature in features]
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
    notes = left_out(table)
    if len(table.columns) == 1 and not table.layout.delimiter and len(features) > 1:
        notes.append(
            f"{source.name}: holds one column; save the centers as a k x {len(features)} array"
        )
    whole = Dump(centers, notes, table.is_float32)
    if len(centers) < 2 or not begins_with_names(table, features):
        return [whole]
    # pandas writes a float as 1.0, so a 1 below the first row speaks for plain rows of centers.
    has_whole = any(cell.lstrip("-").isdecimal() for cell in chain(*islice(table.cells(), 1, None)))
    return [whole._replace(is_likely=has_whole), without_first(whole, source)]


def begins_with_names(table: TableReader, features: Sequence[Column]) -> bool:
    """Tell whether a first row of numbers is spelled as pandas' 0,1,2 or the table's names are."""
    if table.layout.header_line or not table.layout.delimiter:
        return False
    first = list(map(tidy, next(table.cells())))
    is_csv = table.layout.delimiter != " " or len(first) == 1
    numbering = [str(j) for j in range(len(first))]
    return (is_csv and first == numbering) or first == [column.name for column in features]


def without_first(dump: Dump, source: Source) -> Dump:
    """Return the reading in which the first row is a header."""
    note = f"{source.name}: left out the first row: it names the columns, as pandas' header does"
    return Dump(dump.items[1:], [*dump.notes, note])


def left_out(table: TableReader) -> list[str]:
    """Say which lines of a dump were left out."""
    return [f"{table.source.name}: {note}" for note in table.describe()[1:]]


def read_vector(source: Source, what: str, notes: list[str]) -> Iterator[float]:
    """Yield the numbers of a column or of a line, and add to the `notes`. A bad number is NaN.

    A line of whole numbers may be wrapped, as R's `write` and NumPy's `print` do it.
    """
    if source.head(len(MAGIC)) != MAGIC:
        filled = (line for line in source.lines(find_encoding(source)) if line.strip())
        lines = (line for line in filled if not line.startswith("#"))
        first = list(islice(lines, 2))
        is_one = len(first) == 1 and any(is_numeric(item[0]) for item in ITEM.finditer(first[0]))
        if is_one or (first and WRAPPED.fullmatch(first[0])):
            for item in chain.from_iterable(map(ITEM.finditer, chain(first, lines))):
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
    notes += [note for note in left_out(table) if note not in notes]


def read_labels(source: Source) -> list[Dump]:
    """Return the labels, and a second reading if the first line is pandas' header 0.

    They are small ints, which take little room, and whatever else is there.
    """
    if holds_json(source):
        return [Dump(labels_of_json(json_field(source, "labels")), [])]
    notes: list[str] = []
    values = read_vector(source, "labels", notes)
    whole = Dump([int(x) if x.is_integer() else x for x in values], notes)
    is_text = source.head(len(MAGIC)) != MAGIC
    if is_text and next(source.lines(find_encoding(source))).strip('"\n') == "0":
        return [whole, without_first(whole, source)]
    return [whole]
