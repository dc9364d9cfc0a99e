"""The centers and labels under test, read without trusting them (5.1)."""

import math
from collections.abc import Sequence
from fractions import Fraction
from typing import Any, NamedTuple

from ..base.inputs import InputError, Row, as_python, as_real
from ..base.rows import read_column, read_rows
from ..base.sums import exact, exact_row
from .flushing import unflushed
from .rounding import Precision, Sums, meant_interval


class Claim(NamedTuple):
    """Reported centers and the terms on which to judge them. With a `fault` there are none."""

    centers: tuple[Row, ...]
    fault: str | None
    precision: Precision
    atol: float
    sums: Sums = "any"
    allow: frozenset[str] = frozenset()
    first_label: int = 0


class Center(NamedTuple):
    """A reported center, the box of centers it may stand for, and that box's L1 radius."""

    floats: Row
    exact: tuple[int, ...]
    low: Row
    high: Row
    radius: int


def read_claim(centers: Any, precision: Precision, atol: float) -> Claim:
    """Read centers; malformed ones give a claim with a fault, not an exception."""
    centers = unflushed(centers, "centers", precision)
    try:
        rows = tuple(tuple(x + 0 for x in row) for row in read_rows(centers, "centers"))
    except (InputError, TypeError) as error:
        return Claim((), str(error), precision, atol)
    return Claim(rows, None if rows else "centers: there are none", precision, atol)


def widen(claim: Claim) -> list[Center]:
    """Work out what each reported center may stand for (6.5)."""
    centers = []
    for row in claim.centers:
        low, high = zip(*[meant_interval(x, claim.precision, claim.atol) for x in row])
        radius = sum(
            max(exact(x) - exact(a), exact(b) - exact(x))
            for x, a, b in zip(row, low, high)
            if a != b
        )
        centers.append(Center(row, exact_row(row), low, high, radius))
    return centers


def read_labels(labels: Any) -> Sequence[object] | None:
    """Return the labels as a sequence, or None if they are not one."""
    try:
        return read_column(labels, "labels")
    except TypeError:
        return None


def read_label(label: Any) -> int | None:
    """Return the whole number that a label is, such as 2 or 2.0, or None."""
    label = as_python(label)
    if isinstance(label, float) and label.is_integer():
        return int(label)
    return int(label) if isinstance(label, int) and not isinstance(label, bool) else None


def read_objective(objective: Any) -> float | None:
    """Return a reported objective as a float, infinity included, or None if it is not one."""
    objective = as_python(objective)
    if isinstance(objective, (str, bytes, bytearray, bool)):
        return None
    try:
        return as_real(objective)
    except (InputError, TypeError):
        # An exact objective beyond binary64 rounds to infinity (2.3).
        is_number = isinstance(objective, (float, int, Fraction))
        return math.inf if is_number and objective > 0 else None


def describe(value: Any) -> str:
    """Name a malformed value briefly, whatever it is."""
    value = as_python(value)
    if value is None or isinstance(value, float):
        return repr(value)
    if isinstance(value, int):
        return repr(value) if abs(value) < 2**64 else "a huge integer"
    return ascii(value[:40]) if isinstance(value, str) else f"a {type(value).__name__}"
