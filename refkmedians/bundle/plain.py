"""What every bundle has in place of the package's definitions of the same names.

The package reads the containers of many libraries, and counts rows across chunks. A small
machine has room for neither. Its refusals of lists and numbers are still worded the same.
"""

from collections.abc import Iterable
from typing import Any

from ..base.inputs import InputError, Row, as_number


def Options(*options: object) -> tuple[object, ...]:
    """Hold the options of `fit`, in less heap than a class."""
    return options


def as_python(x: Any) -> Any:
    """Unwrap a NumPy scalar or array."""
    return x.tolist() if hasattr(x, "tolist") else x


def as_real(x: Any) -> float:
    """Convert a real number that is not an int as float() does."""
    try:
        value = float(x)
    except OverflowError:
        raise InputError("the number is too large for binary64") from None
    except (TypeError, ValueError):
        raise TypeError(f"expected a real number, got {type(x).__name__}") from None
    if value - value != 0:
        raise InputError(f"{value} is not a finite number")
    return value + 0  # turns -0.0 into 0.0


def as_iterable(items: Any, place: str, expected: str) -> Iterable[Any]:
    """Return the items of an ordered collection, or a frame's rows."""
    if hasattr(items, "itertuples"):  # pandas; to_numpy() would round large integers
        items = items.itertuples(index=False, name=None)
    if hasattr(items, "iter_rows"):  # Polars
        items = items.iter_rows()
    items, advice = as_python(items), ""
    try:
        if not isinstance(items, (str, bytes, dict, set)):
            return iter(items)  # type: ignore[no-any-return]
    except TypeError:
        if "," in place:
            advice = "; for one column, pass [[x] for x in values]"
    raise TypeError(f"{place}: expected {expected}, got {type(items).__name__}{advice}")


def as_numbers(values: Any, place: str, unit: str = "position") -> Row:
    """Check a sequence of numbers; an error names the position."""
    numbers: list[float] = []
    for x in as_iterable(values, place, "a sequence of numbers"):
        try:
            numbers.append(as_number(x))
        except (InputError, TypeError) as error:
            advice = "; drop or fill in missing values" if x is None or "nan " in str(error) else ""
            raise type(error)(f"{place}, {unit} {len(numbers)}: {error}{advice}") from None
    return tuple(numbers)


def as_weights(weights: Any, n: int) -> Row | None:
    """Check None, or n non-negative weights that are not all zero."""
    if weights is None:
        return None
    numbers = as_numbers(weights, "weights", "row")
    if len(numbers) != n:
        raise InputError(f"weights: expected {n}, one for each row, got {len(numbers)}")
    for i, w in enumerate(numbers):
        if w < 0:
            raise InputError(f"weights, row {i}: {w} is negative")
    if not any(numbers):
        raise InputError("weights: all are zero")
    return numbers
