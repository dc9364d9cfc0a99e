"""What the integer form has in place of the package's definitions of the same names.

The reference computes on integers anyway, so only its way in and its way out change.
"""

from collections.abc import Iterable

from ..core.distance import Point

EVEN_RULES = ("lower", "upper")


def common_scale(rows: Iterable[Iterable[int]]) -> int:
    """Return 0: with integers only and no midpoints, nothing needs scaling."""
    return 0


def to_integer(x: int, scale: int) -> int:
    """Return x, which is an integer already."""
    return x


def to_points(rows: list[Point], scale: int) -> list[Point]:
    """Return the checked rows, which need no second copy."""
    return rows


def to_float(n: int, scale: int) -> int:
    """Return n: where the package rounds to a float, this form keeps the exact integer."""
    return n


def as_real(x: object) -> int:
    """Refuse a number that is not an int."""
    if isinstance(x, bool):  # on MicroPython, a bool is not an int
        return int(x)
    raise TypeError(f"expected an int, got {type(x).__name__}")
