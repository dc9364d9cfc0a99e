"""What one cell says: a number, perhaps with a unit; nothing; or text."""

import math
import re
from functools import lru_cache
from typing import Literal

CellKind = Literal["number", "nan", "missing", "text"]

MISSING = {"", "na", "n/a", "n.a.", "#n/a", "<na>", "null", "none", "\\n", "?", ".", "-", "--"}
MISSING |= {"\N{EN DASH}", "\N{EM DASH}", "..", "...", ":"}
NAN = re.compile(r"[+-]?nan(\(\w*\))?", re.I)
SHEET_ERROR = re.compile(r"#(N/A|DIV/0!|VALUE!|REF!|NAME\?|NUM!|NULL!)")
# Meant as numbers, so they keep their column from passing for text, but never read.
ACCOUNTING = r"\([$€£]?[\d.,]*\d\)|[\d.,]*\d-"
UNREAD = re.compile(
    rf"[+-]?inf(inity)?|{ACCOUNTING}|[<>]=? ?[\d.,]*\d|-?[\d.]*\d[,;]|-?\d+\.\d+[,;][a-z]+", re.I
)

PLAIN_SIGNS = str.maketrans("\u2212\u2013\uff0d\uff0b\uff0e\u00a0\u202f\u2009\u2019", "---+.   '")
EXPONENT = r"(?:[eE][+-]?\d+)?"
PLAIN = {
    ".": re.compile(rf"[+-]?(?:\d+(?:\.\d*)?|\.\d+){EXPONENT}"),
    ",": re.compile(rf"[+-]?(?:\d+(?:,\d+)?|,\d+){EXPONENT}"),
}
GROUPED = {
    ".": re.compile(r"[+-]?[1-9]\d{0,2}(?=([, ']))(?:(?:,\d\d)*|(?:\1\d{3})*)\1\d{3}(?:\.\d+)?"),
    ",": re.compile(r"[+-]?[1-9]\d{0,2}([. '])\d{3}(?:\1\d{3})*(?:,\d+)?"),
}
FORTRAN = re.compile(r"[+-]?\d*\.\d+[dD][+-]\d+")
HEXADECIMAL = re.compile(r"[+-]?0x[\da-f]+(\.[\da-f]*)?p[+-]?\d{1,4}", re.I)

SYMBOL = r"[%‰$€£¥₹℃]|°[CF]?"
UNIT = (
    rf"{SYMBOL}|(?:[kcmnµμu]?m[²³23]?|[kmµμ]?g|[mµμ]?s|[md]?[lL]|[kMG]?(?:Hz|Wh?|Pa|B)|[mk]?[VAJN]"
    r"|in|ft|mi|lbs?|oz|min|sec|h|days?|years?|K|t|ha|hPa|bar|ppm|mph|rpm|dB|deg|kcal|mm?ol"
    r"|USD|EUR|GBP|CHF)(?:/[a-zA-Z]{1,3}[²³23]?)?"
)
CURRENCY_FIRST = re.compile(r"([+-]?)([$€£¥₹]) ?([+-]?[\d.,' ]+)")
# A lone letter needs a space before it: 12A is more likely a seat than a current.
UNIT_LAST = re.compile(rf"([+-]?[\d.,' ]*\d)(?: |(?![a-zA-Z]$))({UNIT})")

# A number may follow a key or an opening bracket, as in x=1.5, but no other word.
NUMBER_FIRST = re.compile(r"""(?:['"]?[^\W\d][\w.'"]* ?[=:(])?\W*(\d.*)""", re.S)
# Digits that measure nothing: dates, ranges, times, versions, telephones, and codes such as 12A.
CODE = re.compile(
    r"\d[-/]\d|\d\.\d+\.\d|\d:[0-5]\d(?!\d)|^(?:\+|0\d)[\d ]+$|^\d+[-/]?[^\W\d]\S*$"
    r"|\b(?:jan|feb|ma[ry]|apr|ju[nl]|aug|sep|oct|nov|dec|[ap]m\b|q[1-4]\b)",
    re.I,
)


def tidy(cell: str) -> str:
    """Trim a cell, and spell its signs and spaces in ASCII."""
    return (cell if cell.isascii() else cell.translate(PLAIN_SIGNS)).strip(" \t\r\n\0\x1a\ufeff")


def is_missing(cell: str) -> bool:
    """Tell whether a cell stands for no value."""
    cell = tidy(cell)
    return cell.lower() in MISSING or bool(NAN.fullmatch(cell))


def split_unit(cell: str) -> tuple[str, str]:
    """Return a tidy cell without its unit, and the unit.

    >>> split_unit("-$1,200"), split_unit("5.1 cm"), split_unit("12A")
    (('-1,200', '$'), ('5.1', 'cm'), ('12A', ''))
    """
    cell = tidy(cell)
    if len(cell) < 64 and not PLAIN["."].fullmatch(cell):
        if found := CURRENCY_FIRST.fullmatch(cell):
            return found[1] + found[3], found[2]
        if found := UNIT_LAST.fullmatch(cell):
            return found[1], found[2]
    return cell, ""


def read_number(text: str, decimal: str) -> float | None:
    """Read tidy text with this decimal mark; None if it is no number.

    >>> read_number("1,234", "."), read_number("1,234", ","), read_number("1,23", ".")
    (1234.0, 1.234, None)
    """
    if PLAIN[decimal].fullmatch(text):
        return float(text.replace(",", "."))
    if found := GROUPED[decimal].fullmatch(text):
        return float(text.replace(found[1], "").replace(",", "."))
    if decimal == "." and FORTRAN.fullmatch(text):
        return float(text.lower().replace("d", "e"))
    if decimal == "." and HEXADECIMAL.fullmatch(text):
        try:
            return float.fromhex(text)
        except OverflowError:
            return math.inf
    return None


@lru_cache(maxsize=4096)
def kind_of(cell: str) -> CellKind:
    """Tell what a cell holds, whichever the decimal mark is."""
    if PLAIN["."].fullmatch(cell):  # most are, and the rest of the tests are slow
        return "number"
    text = split_unit(cell)[0]
    if read_number(text, ".") is not None or read_number(text, ",") is not None:
        return "number"
    if NAN.fullmatch(text):
        return "nan"
    if is_missing(text):
        return "missing"
    return "number" if UNREAD.fullmatch(text) or SHEET_ERROR.fullmatch(text) else "text"


def is_numeric(cell: str) -> bool:
    """Tell whether a cell is meant as a number."""
    return kind_of(cell) in ("number", "nan")


def is_marked_number(cell: str) -> bool:
    """Tell whether text is mostly a number, or several, with something stuck to it.

    >>> [is_marked_number(cell) for cell in ("[1.5", "126 p", "x=2", "2024-01-02", "g1")]
    [True, True, True, False, False]
    """
    found = NUMBER_FIRST.fullmatch(cell := cell[:200].strip())
    if not found or CODE.search(cell):
        return False
    is_fraction = bool(re.match(r"\d+[.,]\d", found[1]))
    return is_fraction or sum(map(str.isdigit, found[1])) >= sum(map(str.isalpha, found[1]))


def decimal_shown(cell: str) -> str:
    """Return the only decimal mark that reads a cell; "?" if both do, differently; else "".

    >>> [decimal_shown(cell) for cell in ("1.5", "1.234,5", "1,234", "12")]
    ['.', ',', '?', '']
    """
    text = split_unit(cell)[0]
    by_point, by_comma = read_number(text, "."), read_number(text, ",")
    if by_point == by_comma:
        return ""
    return "." if by_comma is None else "," if by_point is None else "?"
