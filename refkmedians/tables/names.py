"""The columns' names, from a header that may not be as wide as the rows."""

from collections import Counter

from ..base.inputs import InputError
from .cells import kind_of
from .heading import Shape, column_kind, uncomment
from .splitting import SPACES, SplitLine, used_width
from .table import Layout


def header_names(
    name: str, header: SplitLine, text: str, shape: Shape, layout: Layout, first_row: int
) -> list[str]:
    """Return a name for every column, or none if the line, spelled `text`, is a title.

    `first_row` is the line of the first full row of data.
    """
    line, cells = header
    cells = uncomment(cells, shape, layout)
    width = used_width(cells)
    is_one_short = len(cells) == shape.width - 1 and line + 1 == layout.first_line
    if is_one_short and has_row_names(name, line, text, [row[0] for row in shape.rows]):
        return ["", *cells]
    if layout.delimiter == SPACES and width != shape.width:
        return [" ".join(cells)] if shape.width == 1 else []
    if len(cells) == 1 < shape.width:
        return []
    if len(cells) <= shape.numeric[-1]:
        raise InputError(
            f"{name}, line {line}: has {len(cells)} names, but the rows have {shape.width} "
            f"cells; if it is not the header, pass --skip {max(line, first_row - 1)}"
        )
    return cells[:width] + [""] * (shape.width - width)


def has_row_names(name: str, line: int, text: str, first_column: list[str]) -> bool:
    """Tell whether a header is one name short because, as R writes it, the index has none."""
    if len(set(first_column)) < len(first_column):
        return False
    if not all(cell.isdecimal() and len(cell) < 10 for cell in first_column):
        return column_kind(Counter(map(kind_of, first_column))) == "text"
    if text.startswith('"') or max(map(int, first_column)) <= len(first_column):
        return True
    raise InputError(
        f"{name}, line {line}: may be a title, or a header with no name for an index; "
        f"pass --skip {line}, and --exclude 1 if the first column is an index"
    )
