"""What the integer form has in place of the package's definitions of the same names.

The reference computes on integers anyway, so only its way in and its way out change.
"""

from collections.abc import Iterable

EVEN_RULES = ("lower", "upper")


def common_scale(rows: Iterable[Iterable[int]]) -> int:
    """Return 0: with integers only and no midpoints, nothing needs scaling."""
    return 0


def to_integer(x: object, scale: int) -> object:
    """Return x, which is exact already."""
    return x


to_integers = to_integer
to_points = to_integer  # the checked rows need no second copy
to_float = to_integer  # where the package rounds, this form keeps the exact integer


def to_floats(row: Iterable[int], scale: int) -> list[int]:
    """Return the exact integers."""
    return list(row)


def as_real(x: object) -> int:
    """Refuse a number that is not an int."""
    if isinstance(x, bool):  # on MicroPython, a bool is not an int
        return int(x)
    raise TypeError(f"expected an int, got {type(x).__name__}")
