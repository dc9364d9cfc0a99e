"""What the columns of a text table hold, and which decimal mark it has."""

import re
import unicodedata
from collections import Counter
from collections.abc import Sequence
from itertools import pairwise

from ..base.inputs import InputError
from .cells import decimal_shown, kind_of, split_unit, tidy
from .heading import column_kind
from .table import Column

# What pandas and readr call an unnamed index that they have read and written again.
INDEX_NAME = re.compile(r"Unnamed: 0(\.\d+)?|\.\.\.1")
IDENTIFIER_NAME = re.compile(
    r"(?i:(.*[\W_])?(id|geoid\d*|fid|objectid|index|key|code|zip|zipcode|fips|no\.?|nr\.?|#))"
    r"|.*[a-z]I[dD]|(?i:id[\W_].*)"
)


class ColumnKinds:
    """What the cells of one column have shown so far."""

    def __init__(self) -> None:
        self.kinds: Counter[str] = Counter()
        self.units: Counter[str] = Counter()
        self.marks: Counter[str] = Counter()
        self.doubtful: dict[str, tuple[int, str]] = {}  # by its mark, a first cell like 1,234
        self.sample: list[str] = []

    @property
    def kind(self) -> str:
        """Return "number", "text" or "empty"."""
        return column_kind(self.kinds)

    def add(self, lines: Sequence[int], cells: Sequence[str]) -> None:
        """Look at more cells."""
        self.sample = self.sample or [tidy(cell) for cell in cells]
        for line, cell in zip(lines, cells):
            kind = kind_of(cell)
            self.kinds[kind] += 1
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


def name_columns(surveys: Sequence[ColumnKinds], names: Sequence[str]) -> list[Column]:
    """Describe the columns. A first one that alone has no name is an index."""
    names = [" ".join(unicodedata.normalize("NFC", name).split()) for name in names]
    first = next((j for j, survey in enumerate(surveys) if survey.kind != "empty"), 0)
    columns = []
    for j, (survey, name) in enumerate(zip(surveys, names or [""] * len(surveys))):
        is_index = INDEX_NAME.fullmatch(name) or (j == first and not name and any(names))
        kind = "index" if is_index else survey.kind
        unit = survey.units.most_common(1)[0][0] if survey.units else ""
        has_numbers = survey.kinds["number"] > 0
        columns.append(Column(j, name, kind, unit, is_identifier(name, survey.sample), has_numbers))
    return columns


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


def shown_decimal(surveys: Sequence[ColumnKinds]) -> str | None:
    """Return the decimal mark that most of the telling cells have, if there are any."""
    points, commas = (sum(s.marks[mark] for s in surveys if s.kind != "text") for mark in ".,")
    return None if not points + commas else "." if points >= commas else ","


def find_doubt(survey: ColumnKinds, delimiter: str) -> tuple[int, str] | None:
    """Return a cell that cannot be read unless the decimal mark is known."""
    # 1.234 is taken as it stands, except in the dialects of those who group with points.
    points_may_group = delimiter == ";" or (delimiter == "\t" and survey.marks[""] > 0)
    return survey.doubtful.get(",") or (survey.doubtful.get(".") if points_may_group else None)


def choose_decimal(
    name: str, surveys: Sequence[ColumnKinds], used: Sequence[Column], delimiter: str, is_dump: bool
) -> str:
    """Settle the decimal mark by the columns in use, else by all, else refuse a 1,234."""
    if mark := shown_decimal([surveys[c.position] for c in used]) or shown_decimal(surveys):
        return mark
    if is_dump:
        return "," if any("," in surveys[c.position].doubtful for c in used) else "."
    for column in used:
        if doubt := find_doubt(surveys[column.position], delimiter):
            raise InputError(
                f"{name}, line {doubt[0]}, {column.place}: {doubt[1]} is ambiguous, as its mark "
                "may group thousands; say which is the decimal mark: --decimal point or "
                "--decimal comma"
            )
    return "."
