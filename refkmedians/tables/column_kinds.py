"""What the columns of a text table hold, and which decimal mark it has."""

import re
import unicodedata
from collections import Counter
from collections.abc import Sequence
from itertools import pairwise

from ..base.inputs import InputError
from .cells import CellKind, decimal_shown, is_marked_number, kind_of, split_unit, tidy
from .heading import column_kind
from .table import Column, ColumnKind

# What pandas and readr call an unnamed index that they have read and written again.
INDEX_NAME = re.compile(r"Unnamed: 0(\.\d+)?|\.\.\.1")
IDENTIFIER_NAME = re.compile(
    r"(?i:(.*[\W_])?(id|geoid\d*|fid|objectid|index|key|code|zip|zipcode|fips|no\.?|nr\.?|#))"
    r"|.*[a-z]I[dD]|(?i:id[\W_].*)"
)


class ColumnKinds:
    """What the cells of one column have shown so far."""

    def __init__(self) -> None:
        self.counts: Counter[CellKind] = Counter()
        self.units: Counter[str] = Counter()
        self.marks: Counter[str] = Counter()
        self.doubtful: dict[str, tuple[int, str]] = {}  # by its mark, a first cell like 1,234
        self.sample: list[str] = []

    @property
    def kind(self) -> ColumnKind:
        """Judge the column by the cells so far."""
        return column_kind(self.counts)

    def add(self, lines: Sequence[int], cells: Sequence[str]) -> None:
        """Look at more cells."""
        self.sample = self.sample or [tidy(cell) for cell in cells]
        for line, cell in zip(lines, cells):
            kind = kind_of(cell)
            self.counts[kind] += 1
            if kind == "number":
                self.units[split_unit(cell)[1]] += 1
                self.marks[mark := decimal_shown(cell)] += 1
                if mark == "?":
                    self.doubtful.setdefault("," if "," in cell else ".", (line, tidy(cell)))

    def is_news(self, cells: Sequence[str]) -> bool:
        """Tell quickly whether more cells could fill an empty column or show a decimal mark."""
        text = "".join(cells)
        if self.kind == "empty":
            return bool(text.strip())
        return self.kind == "number" and ("," in text or "." in text)


def name_columns(kinds: Sequence[ColumnKinds], names: Sequence[str]) -> list[Column]:
    """Describe the columns. A first one that alone has no name is an index."""
    first = next((j for j, seen in enumerate(kinds) if seen.kind != "empty"), 0)
    columns = []
    for j, (seen, name) in enumerate(zip(kinds, map(plain_name, names or [""] * len(kinds)))):
        is_index = INDEX_NAME.fullmatch(name) or (j == first and not name and any(names))
        unit = seen.units.most_common(1)[0][0] if seen.units else ""
        kind = "index" if is_index else seen.kind
        column = Column(j, name, kind, unit, is_identifier(name, seen.sample))
        columns.append(with_hidden_numbers(column, seen) if kind == "text" else column)
    return columns


def plain_name(name: str) -> str:
    """Spell a name's accents and spaces in one way."""
    return " ".join(unicodedata.normalize("NFC", name).split())


def with_hidden_numbers(column: Column, seen: ColumnKinds) -> Column:
    """Note the numbers that a text column holds after all."""
    texts = [cell for cell in seen.sample if kind_of(cell) == "text"]
    marked = list(filter(is_marked_number, texts))
    if 2 * len(marked) > len(texts):
        return column._replace(marked_number=marked[0])
    if texts and seen.counts["number"]:
        return column._replace(stray_text=Counter(texts).most_common(1)[0][0])
    return column


def is_identifier(name: str, cells: list[str]) -> bool:
    """Tell whether whole numbers seem to name rows rather than measure them."""
    if not all(cell.isdecimal() and len(cell) < 40 for cell in cells):
        return False
    if IDENTIFIER_NAME.fullmatch(name):
        return True
    if len(cells) < 8 or len(set(cells)) < len(cells):
        return False
    counts_up = all(int(b) - int(a) == 1 for a, b in pairwise(cells))
    one_length = len(set(map(len, cells))) == 1
    return counts_up or (one_length and (len(cells[0]) > 8 or min(cells).startswith("0")))


def shown_decimal(kinds: Sequence[ColumnKinds]) -> str | None:
    """Return the decimal mark that most of the telling cells have, if there are any."""
    points, commas = (sum(s.marks[mark] for s in kinds if s.kind != "text") for mark in ".,")
    return None if not points + commas else "." if points >= commas else ","


def find_doubt(seen: ColumnKinds, delimiter: str) -> tuple[int, str] | None:
    """Return a cell that cannot be read unless the decimal mark is known."""
    # 1.234 is taken as it stands, except in the dialects of those who group with points.
    points_may_group = delimiter == ";" or (delimiter == "\t" and seen.marks[""] > 0)
    return seen.doubtful.get(",") or (seen.doubtful.get(".") if points_may_group else None)


def choose_decimal(
    name: str, kinds: Sequence[ColumnKinds], used: Sequence[Column], delimiter: str, is_dump: bool
) -> str:
    """Settle the decimal mark by the columns in use, else by all, else refuse a 1,234."""
    if mark := shown_decimal([kinds[c.position] for c in used]) or shown_decimal(kinds):
        return mark
    if is_dump:
        return "," if any("," in kinds[c.position].doubtful for c in used) else "."
    for column in used:
        if doubt := find_doubt(kinds[column.position], delimiter):
            raise InputError(
                f"{name}, line {doubt[0]}, {column.place}: {doubt[1]} is ambiguous, as its mark "
                "may group thousands; say which is the decimal mark: --decimal point or "
                "--decimal comma"
            )
    return "."
