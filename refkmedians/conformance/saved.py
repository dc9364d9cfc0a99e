"""A case as a JSON document, to keep and to replay (C6)."""

from collections.abc import Mapping
from typing import Any

from ..base.inputs import InputError, as_choice, as_count
from ..base.rows import Table, read_rows
from ..oracle.rounding import FORMATS
from .cases.case import Case, in_format, is_in_range, make_case
from .rules.names import LEVELS

FORMAT = 1
MOST_ITERATIONS = 1_000_000


def write_case(case: Case, level: str, precision: str) -> dict[str, Any]:
    """Return the document of a case."""
    return {
        "format": FORMAT,
        "level": level,
        "precision": precision,
        "points": list(map(list, case.points)),
        "centers": list(map(list, case.centers)),
        "max_iter": case.max_iter,
    }


def read_table(document: Mapping[str, Any], key: str, width: int) -> Table:
    """Check at least one row. A -0.0 stays, since it may be what shows the bug."""
    rows = read_rows(document[key], f"replay, {key}", width)
    if not rows:
        raise InputError(f"replay, {key}: there are no rows")
    return rows


def read_case(document: Any) -> tuple[Case, str, str]:
    """Check a document; return its case, level and precision."""
    if not isinstance(document, Mapping):
        raise TypeError(f"replay: expected a saved case, got {type(document).__name__}")
    for key in ("format", "level", "precision", "points", "centers", "max_iter"):
        if key not in document:
            raise InputError(f'replay: "{key}" is missing')
        if key == "format" and (version := as_count(document[key], "replay, format")) != FORMAT:
            raise InputError(f"replay: the format is {version}, but this version reads {FORMAT}")
    level = as_choice(document["level"], "replay, level", LEVELS)
    precision = as_choice(document["precision"], "replay, precision", FORMATS)
    points = read_table(document, "points", 0)
    centers = read_table(document, "centers", len(points[0]))
    max_iter = as_count(document["max_iter"], "replay, max_iter")
    if max_iter > MOST_ITERATIONS:
        raise InputError(f"replay, max_iter: must be at most {MOST_ITERATIONS}")
    for name, rows in (("points", points), ("centers", centers)):
        for index, (row, rounded) in enumerate(zip(rows, in_format(rows, precision))):
            if tuple(row) != rounded:
                raise InputError(f"replay, {name}, row {index}: not all values are {precision}")
    case = make_case(points, centers, max_iter, precision)
    if not is_in_range(case, precision):
        raise InputError(f"replay: the case's distances can overflow {precision}")
    return case, level, precision
