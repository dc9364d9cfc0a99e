"""Columns by name or by position, counted from 1 as the user does."""

import re
from collections.abc import Sequence

from ..analysis.formatting import brief
from ..base.inputs import InputError
from .column_kinds import plain_name
from .table import Column, TableReader, counted, listing
from .text import na_advice

POSITIONS = re.compile(r"(\d{1,9})(?:-(\d{1,9}))?", re.ASCII)
OPEN_BRACKET = re.compile(r"[\[({][^\])}]*$")
REASONS = {"text": "text", "empty": "no values", "index": "an unnamed index"}


class ColumnNames:
    """Finds a table's columns by name: as it is spelled, or else in any letter case."""

    def __init__(self, columns: Sequence[Column]) -> None:
        self.exact: dict[str, list[Column]] = {}
        self.folded: dict[str, list[Column]] = {}
        for column in columns:
            if column.name:
                self.exact.setdefault(column.name, []).append(column)
                self.folded.setdefault(column.name.casefold(), []).append(column)

    def find(self, word: str) -> list[Column]:
        """Return the columns that have a name."""
        word = plain_name(word)
        return self.exact.get(word) or self.folded.get(word.casefold(), [])


def find_columns(table: TableReader, flag: str, lists: Sequence[str]) -> list[Column]:
    """Resolve lists such as "x,y,4-6". A name comes before a position that reads the same."""
    found: list[Column] = []
    names = ColumnNames(table.columns)
    for text in lists:
        for word in [text] if names.find(text) else text.split(","):
            found += find_word(table, flag, word.strip(), names.find(word))
    return found


def find_word(table: TableReader, flag: str, word: str, columns: list[Column]) -> list[Column]:
    """Resolve one name, position or range of positions. `columns` are those of that name."""
    name, width = table.source.name, len(table.columns)
    if columns:
        if len(columns) > 1:
            positions = listing([column.position + 1 for column in columns])
            raise InputError(f"{flag}: {brief(word)!r} names columns {positions}; give a position")
        return columns
    if span := POSITIONS.fullmatch(word):
        first, last = int(span[1]), int(span[2] or span[1])
        if not 1 <= first <= last <= width:
            raise InputError(f"{flag}: no column {word}; those of {name} run from 1 to {width}")
        return table.columns[first - 1 : last]
    names = [column.name for column in table.columns if column.name]
    known = f"it has {listing(names)}" if names else f"it has no header, so use 1 to {width}"
    raise InputError(f"{flag}: {name} has no column {brief(word)!r}; {known}")


def find_column(table: TableReader, flag: str, word: str) -> Column:
    """Resolve exactly one column."""
    columns = find_columns(table, flag, [word])
    if len(columns) != 1:
        raise InputError(f"{flag}: expected one column, got {len(columns)}")
    return columns[0]


def choose_features(
    table: TableReader, wanted: Sequence[str], unwanted: Sequence[str], taken: Sequence[Column]
) -> tuple[list[Column], list[str]]:
    """Return the columns to cluster on, and notices. Those `taken` serve another purpose."""
    excluded = set(find_columns(table, "--exclude", unwanted))
    notes = []
    if wanted:
        features = [c for c in find_columns(table, "--columns", wanted) if c not in excluded]
        if len(set(features)) < len(features):
            raise InputError("--columns: a column is named twice")
    else:
        excluded.update(taken)
        rest = [column for column in table.columns if column not in excluded]
        features = [column for column in rest if column.kind == "number"]
        for kind, reason in REASONS.items():
            if titles := [column.title for column in rest if column.kind == kind]:
                notes.append(f"left out {listing(titles)}: {reason}")
        notes += hidden_numbers(table, rest, len(features))
        notes += [
            f"warning: {column.place} looks like an identifier; "
            f"--exclude {column.position + 1} leaves it out"
            for column in features
            if column.is_identifier
        ]
    if not features:
        total = counted(len(table.columns), "column")
        raise InputError(f"{table.source.name}: of {total}, none with numbers is left to use")
    return features, [f"{table.source.name}: {note}" for note in notes]


def hidden_numbers(table: TableReader, columns: Sequence[Column], n_used: int) -> list[str]:
    """Warn of numbers in the text columns. Refuse to leave out more columns than are used."""
    marked = [column for column in columns if column.marked_number]
    causes = [
        f"{column.place} has cells such as {brief(column.marked_number)!r}, which are mostly "
        "numbers but cannot be read; make them plain numbers, or pass --exclude "
        for column in marked
    ]
    # A bracket that is not closed shows that the delimiter has cut a list of numbers.
    is_cut = any(OPEN_BRACKET.search(column.marked_number) for column in marked)
    if is_cut or len(marked) > n_used > 0:
        positions = ",".join(str(column.position + 1) for column in marked)
        raise InputError(f"{table.source.name}: {causes[0]}{positions}")
    return [f"warning: {cause}{column.position + 1}" for cause, column in zip(causes, marked)] + [
        f"warning: {column.place} has numbers among its text; to use it, make the text cells "
        f"numbers, or if they mark missing values {na_advice(column.stray_text)}"
        for column in columns
        if column.stray_text
    ]
