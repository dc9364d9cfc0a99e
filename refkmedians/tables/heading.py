"""Where the data begin, and which of the lines above them names the columns."""

import re
from collections import Counter
from typing import NamedTuple

from ..analysis.formatting import brief
from ..base.inputs import InputError
from .cells import UNIT, CellKind, is_numeric, kind_of, read_number, split_unit, tidy
from .splitting import SPACES, SplitLine, is_comment, used_width
from .table import ColumnKind, Layout

UNIT_WORD = r"deg(?:rees?)? ?[CFKNET]?|celsius|kelvin|percent|(?:volt|amp|watt|second|hour|unit)s?"
UNIT_CELL = re.compile(rf"[(\[].*[)\]]|(?:in )?(?:{UNIT}|{UNIT_WORD}):?", re.I)
DASHES = ("-", "--", "\N{EM DASH}")
YEAR = re.compile(r"(?:1[89]|20)\d\d")


class Shape(NamedTuple):
    """What most rows are like: their width, and which of their columns hold numbers."""

    rows: list[list[str]]
    width: int
    numeric: list[int]

    def under_numbers(self, cells: list[str]) -> list[str]:
        """Return a row's cells in the number columns."""
        return [tidy(cells[j]) if j < len(cells) else "" for j in self.numeric]


class Heading(NamedTuple):
    """The header's line (0 for none), the first line of data, and a doubt about them."""

    header_line: int
    first_line: int
    warning: str = ""


def column_kind(kinds: Counter[CellKind]) -> ColumnKind:
    """Judge a column by its cells. A tie goes to numbers, so that a bad cell is reported."""
    if kinds["text"] > kinds["number"]:
        return "text"
    return "number" if kinds["number"] or kinds["nan"] else "empty"


def find_shape(name: str, lines: list[SplitLine]) -> Shape:
    """Look at the rows that hold numbers."""
    rows = [cells for _, cells in lines if not is_comment(cells) and any(map(is_numeric, cells))]
    if not lines:
        raise InputError(f"{name}: is empty")
    line, cells = lines[len(lines) // 2]
    advice = f"line {line} begins with the cell {brief(cells[0])!r}; see --delimiter and --na"
    if not rows:
        raise InputError(f"{name}: has no rows with numbers; {advice}")
    # Titles hold numbers too, so a row without words counts double.
    widths: Counter[int] = Counter()
    for cells in rows:
        widths[len(cells)] += 1 + all(kind_of(cell) != "text" for cell in cells)
    commonest = widths.most_common(1)[0][0]
    rows = [cells for cells in rows if len(cells) == commonest]
    kinds = [column_kind(Counter(map(kind_of, column))) for column in zip(*rows)]
    numeric = [j for j, kind in enumerate(kinds) if kind == "number"]
    if not numeric:
        raise InputError(f"{name}: no column holds mostly numbers; {advice}")
    return Shape(rows, max(map(used_width, rows)), numeric)


def is_data(cells: list[str], shape: Shape) -> bool:
    """Tell whether a row is data beyond doubt, not a title or a "Rows: 150"."""
    if kind_of(cells[0]) == "text" and (
        cells[0].rstrip().endswith(":") or used_width(cells) <= 2 < shape.width
    ):
        return False
    kinds = Counter(map(kind_of, shape.under_numbers(cells) + cells[shape.width :]))
    return kinds["number"] + kinds["nan"] >= max(kinds["text"], 1)


def count_numbers(cells: list[str], shape: Shape) -> int:
    """Count a row's numbers in the number columns."""
    return sum(map(is_numeric, shape.under_numbers(cells)))


def is_word(cell: str) -> bool:
    """Tell whether a cell could be a name or a unit, as a mark such as *** could not."""
    return kind_of(cell) == "text" and bool(cell.strip("*"))


def is_header(cells: list[str], shape: Shape) -> bool:
    """Tell whether a row can be names: it has words over numbers, and is no lone title."""
    words = list(filter(is_word, shape.under_numbers(cells)))
    is_padded = shape.width > 2 or (used_width(cells) == 1 and 1 in shape.numeric)
    is_title = sum(1 for cell in cells if tidy(cell)) == 1 and (len(cells) == 1 or is_padded)
    if len(cells) == shape.width - 1:  # R leaves out the name of its index
        return all(kind_of(cell) == "text" for cell in cells)
    return bool(words) and not count_numbers(cells, shape) and (shape.width == 1 or not is_title)


def is_units(cells: list[str], shape: Shape) -> bool:
    """Tell whether most of a row's words over numbers are units."""
    if all(cell in DASHES for cell in shape.under_numbers(cells)):  # "no unit", in every column
        return all(tidy(cell) in ("", *DASHES) for cell in cells)
    words = [cell for cell in shape.under_numbers(cells) if kind_of(cell) != "missing"]
    units = sum(1 for word in words if UNIT_CELL.fullmatch(word))
    return bool(words) and 2 * units >= len(words) and not count_numbers(cells, shape)


def is_full(cells: list[str], shape: Shape) -> bool:
    """Tell whether a row has a name of its own for each number column, an index aside."""
    names = [name for j, name in zip(shape.numeric, shape.under_numbers(cells)) if j or name]
    return all(names) and len(set(names)) == len(names) and used_width(cells) >= shape.width


def choose_header(above: list[SplitLine], shape: Shape) -> tuple[int, int]:
    """Among the rows above sure data, return the index of the header and of the first row.

    Whatever follows the header and its units is data, however bad.
    """
    found = [i for i, (_, cells) in enumerate(above) if is_header(cells, shape)]
    if not found:
        return -1, len(above)
    last = top = found[-1]
    while top - 1 in found and above[top][0] - above[top - 1][0] == 1:
        top -= 1
    # A logger writes names, units and then statistics, of which only the names are sure to be full.
    if not is_full(above[last][1], shape) or is_units(above[last][1], shape):
        for i in range(top, last - 1):
            if is_full(above[i][1], shape) and used_width(above[i][1]) == shape.width:
                return i, last + 1
    if last - 1 in found and above[last][0] - above[last - 1][0] == 1:
        upper, lower = above[last - 1][1], above[last][1]
        if is_full(upper, shape) and not upper[0].rstrip().endswith(":"):
            names = [cell for cell in shape.under_numbers(lower) if kind_of(cell) == "text"]
            if is_units(lower, shape) or (len(names) > 1 and not is_full(lower, shape)):
                return last - 1, last + 1
            if len(names) == 1:  # one word proves nothing: it may be a bad cell
                return last - 1, last
    return last, last + 1 + any(is_units(cells, shape) for _, cells in above[last + 1 : last + 2])


def find_heading(name: str, lines: list[SplitLine], shape: Shape, layout: Layout) -> Heading:
    """Find the header and the first row of data among the first lines."""
    rows = [split for split in lines if not is_comment(split[1], 0 in shape.numeric)]
    if layout.header is False:
        return Heading(0, rows[0][0])
    if layout.header:
        header = comment_header(lines, rows[0][0], shape, layout)
        if header and is_data(rows[0][1], shape):
            return Heading(header, rows[0][0])
        rest = [line for line, _ in rows[1 + (len(rows) > 1 and is_units(rows[1][1], shape)) :]]
        return Heading(rows[0][0], rest[0] if rest else rows[-1][0] + 1)
    start = first_data(rows, shape)
    known = set(layout.known_names)
    if known and rows[start + 1 :] and known <= set(map(tidy, rows[start][1])):
        return Heading(rows[start][0], rows[start + 1][0])
    header, after = choose_header(rows[:start], shape)
    if header >= 0:
        return Heading(rows[header][0], rows[after][0])
    # With no header, a row as wide as the data is data, unless it is a padded title.
    while start and len(cells := rows[start - 1][1]) >= shape.width:
        if kind_of(cells[0]) == "text" and used_width(cells) <= min(2, shape.width - 1):
            break
        start -= 1
    if header := comment_header(lines, rows[start][0], shape, layout):
        return Heading(header, rows[start][0])
    return judge_first_row(name, rows[start:], shape, layout.is_dump)


def first_data(rows: list[SplitLine], shape: Shape) -> int:
    """Return the index of the first row that is data beyond doubt."""
    start = next((i for i, (_, cells) in enumerate(rows) if is_data(cells, shape)), 0)
    has_header = any(is_header(cells, shape) for _, cells in rows[:start])
    if shape.width != 2 or (has_header and 0 not in shape.numeric):
        return start
    # "Rows,150" looks like data of two columns, until a blank line and a header follow.
    for i in range(start + 1, min(len(rows) - 1, 20)):
        if kind_of(rows[i - 1][1][0]) != "text":
            break
        if is_header(rows[i][1], shape) and rows[i][0] > rows[i - 1][0] + 1:
            return i + 1
    return start


def comment_header(lines: list[SplitLine], first_line: int, shape: Shape, layout: Layout) -> int:
    """Return the line of a header written as a comment, as NumPy does it, or 0.

    It is the line above the data, or the one before that if units come between.
    """
    fitting = {}
    for line, cells in lines:
        if 0 < first_line - line <= 2 and is_comment(cells) and cells[0].startswith(("#", "%")):
            names = uncomment(cells, shape, layout)
            if used_width(names) == shape.width and is_header(names, shape):
                fitting[line] = names
    if (last := first_line - 1) not in fitting:
        return 0
    return last - 1 if last - 1 in fitting and is_units(fitting[last], shape) else last


def uncomment(cells: list[str], shape: Shape, layout: Layout) -> list[str]:
    """Take the comment mark off a header.

    Names such as "# of rooms" and "% urban" stay. So does a "#" that a delimiter other than
    spaces makes the cell over a column, as in "#,name,height".
    """
    if re.fullmatch(r"#+|%+", cells[0].strip()):
        is_mark = layout.delimiter == SPACES or used_width(cells) > shape.width
        return cells[1:] if is_mark else cells
    return [re.sub(r"^#+ (?!of )", "", cells[0]), *cells[1:]]


def first_full_row(lines: list[SplitLine], shape: Shape) -> int:
    """Return the line of the first row of data that has the table's width, or 0."""
    return next((line for line, cells in lines if is_full_row(cells, shape)), 0)


def is_full_row(cells: list[str], shape: Shape) -> bool:
    """Tell whether a row is data, and as wide as most rows are."""
    return len(cells) == len(shape.rows[0]) and is_data(cells, shape)


def skipping_to(line: int) -> str:
    """Return the flag that makes a line the first, for a message."""
    return f"--skip {line - 1} " if line > 1 else ""


def stands_apart(rows: list[list[str]]) -> bool:
    """Tell whether a first row is unlike the rest in every column, as wavelengths would be."""
    if len(rows) < 4:
        return False
    for first, *rest in zip(*rows):
        if first.isdecimal() and not any(cell.lstrip("+-").isdecimal() for cell in rest):
            continue
        top, *below = (read_number(cell.replace(",", "."), ".") for cell in (first, *rest))
        numbers = [x for x in below if x is not None]
        if top is None or len(numbers) < 10:
            return False
        reach = 10 * (max(numbers) - min(numbers))
        if min(numbers) - reach <= top <= max(numbers) + reach:
            return False
    return True


def judge_first_row(name: str, rows: list[SplitLine], shape: Shape, is_dump: bool) -> Heading:
    """Decide whether a first row of numbers is names after all: years, or pandas' 0, 1, 2."""
    line, first = rows[0]
    names, data = shape.under_numbers(first), Heading(0, line)
    unnamed = not tidy(first[0])
    names = names[1:] if unnamed and 0 in shape.numeric else names
    if len(rows) < 2 or not names:
        return data
    below = shape.under_numbers(rows[1][1])[-len(names) :]
    counts = names == [str(j) for j in range(len(names))]
    years = all(map(YEAR.fullmatch, names)) and not any(map(YEAR.fullmatch, below))
    years = years and sorted(set(names)) in (names, names[::-1])
    if unnamed and (counts or years):
        return Heading(line, rows[1][0])
    if is_dump:
        return data
    flags = f"{skipping_to(line)}--header or {skipping_to(line)}--no-header"
    doubt = f"line {line} may be a header or data; settle it with {flags}"
    fractions = all(not split_unit(cell)[0].lstrip("+-").isdigit() for cell in below)
    is_lone_zero = counts and all({"0", "1"}.isdisjoint(cells) for _, cells in rows[1:])
    from_one = len(names) > 3 and names == [str(j + 1) for j in range(len(names))]
    if len(names) > 1 and (years or (counts and fractions and len(rows) > 10)):
        raise InputError(f"{name}: {doubt}")
    if (
        (counts and (len(names) > 1 or fractions or is_lone_zero))
        or from_one
        or (years and len(rows) > 3)
        or (len(names) > 1 and stands_apart([shape.under_numbers(cells) for _, cells in rows]))
    ):
        return data._replace(warning=f"{doubt} (it was read as data)")
    return data
