"""Which delimiter a table has, judged from its first lines."""

import re
from collections import Counter
from typing import NamedTuple

from ..base.inputs import InputError
from .cells import is_numeric, kind_of
from .heading import Shape
from .splitting import SPACES, SplitLine, is_comment, split_line, used_width

# In order of preference: the rarer a character is inside cells, the more it proves.
DELIMITERS = {"tab": "\t", "semicolon": ";", "pipe": "|", "comma": ",", "space": SPACES}
ANY_DELIMITER = re.compile(r"[\t;|, ]+")
QUOTED = re.compile(r'(?<![^\n\t;|, ])"[^"]*(?:""[^"]*)*"(?![^\n\t;|, ])')
CELLS_SEEN = 50


class Reading(NamedTuple):
    """How well a delimiter cuts the lines.

    `rows` counts those with numbers. `top` is the index of the line on which the table would
    begin, header included: the right delimiter cuts the header as it cuts the rows.
    """

    delimiter: str
    rows: int
    is_clean: bool
    top: int


def is_miscut(cell: str, delimiter: str) -> bool:
    """Tell whether a cell is numbers that another delimiter would have parted, as 5;2 is."""
    pieces = ANY_DELIMITER.split(cell.strip())
    if delimiter == SPACES and cell.endswith(","):
        return is_numeric(pieces[0])
    if len(pieces) == 1 or (is_numeric(cell) and not (delimiter == "," and " " in cell.strip())):
        return False
    return any(map(is_numeric, pieces)) and all(kind_of(piece) != "text" for piece in pieces)


def try_delimiter(lines: list[str], delimiter: str) -> Reading:
    """Cut the lines, and look at the rows with numbers that have the commonest width."""
    rows = [split_line(line, delimiter) for line in lines]
    rows = [[] if is_comment(row[:CELLS_SEEN]) else row for row in rows]
    numeric = [row for row in rows if len(row) > 1 and any(map(is_numeric, row))]
    if not numeric:
        return Reading(delimiter, 0, False, 0)
    width = Counter(map(len, numeric)).most_common(1)[0][0]
    alike = [row for row in numeric if len(row) == width]
    start = rows.index(alike[0])
    headers = [i for i, row in enumerate(rows[:start]) if len(row) == width and used_width(row) > 1]
    # Spaces cut any title, so without a header they are the last choice.
    top = max(headers, default=len(rows) if delimiter == SPACES else start)
    if headers:  # then numbers with spaces between them are one cell: a telephone number
        alike = [[cell.strip().replace(" ", "_") for cell in row[:CELLS_SEEN]] for row in alike]
    miscut = sum(any(is_miscut(cell, delimiter) for cell in row[:CELLS_SEEN]) for row in alike)
    return Reading(delimiter, len(numeric), 2 * miscut < len(alike), top)


def find_delimiter(lines: list[str], decimal: str | None = None) -> str:
    """Return the delimiter that reads the lines best. One column has SPACES.

    >>> [find_delimiter([line]) for line in ("1,5;2,5", "1,5 2,5", "1, 5, 2", "7")]
    [';', ' ', ',', ' ']
    """
    lines = QUOTED.sub(lambda cell: cell[0].replace("\n", " "), "\n".join(lines)).split("\n")
    readings = [try_delimiter(lines, delimiter) for delimiter in DELIMITERS.values()]
    most = max(reading.rows for reading in readings)
    lone = sum(is_numeric(line.strip('"\n')) and len(line.split()) == 1 for line in lines)
    if decimal == "," and 2 * lone > most:  # otherwise a line such as 1,5 is two cells
        return SPACES
    fair = [reading for reading in readings if 2 * reading.rows > max(most, lone)]
    if not fair:
        return SPACES
    return max(fair, key=lambda reading: (reading.is_clean, -reading.top)).delimiter


def require_two_columns(name: str, lines: list[SplitLine], shape: Shape) -> None:
    """Refuse lines such as 1,5 if a one-word header or a 1,05 hints that each is one number."""
    if shape.width != 2 or not all(is_numeric(",".join(row)) for row in shape.rows):
        return
    others = [cells for _, cells in lines if not is_comment(cells) and cells not in shape.rows]
    if any(len(cells) == 2 for cells in others):
        return
    if any(len(cells) == 1 for cells in others) or any(
        re.match(r"0\d", row[1]) for row in shape.rows
    ):
        raise InputError(
            f"{name}: {','.join(shape.rows[0])} may be one number or two; settle it with "
            "--decimal comma or --delimiter comma"
        )
