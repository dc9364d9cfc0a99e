"""Checks on what callers pass in (2.1). Portable like `core`: it is bundled with it."""

from collections.abc import Iterable, Sequence
from typing import Any, Literal, NamedTuple, TypeVar

from ..core.exact import round_binary64
from ..core.median import EvenRule
from ..core.problem import EmptyRule, Seeding, Settings
from ..core.selection import SELECTORS, Selector
from . import foreign

# A function here that calls on `foreign` has a simpler twin in bundle/plain.py.

Rows = Iterable[Iterable[Any]]
Row = tuple[float, ...]
Name = TypeVar("Name", bound=str)

SEEDINGS: tuple[Seeding, ...] = ("k-medians++", "random", "farthest")
EVEN_RULES: tuple[EvenRule, ...] = ("midpoint", "lower", "upper")
EMPTY_RULES: tuple[EmptyRule, ...] = ("farthest", "keep")


class InputError(ValueError):
    """Input that refkmedians refuses. The message names the place and the cause."""


class Options(NamedTuple):
    """The options of `fit`, unchecked."""

    k: int | None = None
    init: Seeding | Rows = "k-medians++"
    seed: int = 0
    n_init: int = 10
    swaps: int | None = None
    max_iter: int = 300
    tol: float = 0.0
    even: EvenRule = "midpoint"
    empty: EmptyRule = "farthest"
    method: Selector = "sort"


def as_python(x: Any) -> Any:
    """Return the Python value inside a foreign scalar: NumPy's, Arrow's, a 0-d array or tensor.

    Call it before asking what type a caller's value has. Null and masked values give None, and
    an array gives its nested lists. All else comes back as it is, a date or a duration too.

    >>> from array import array
    >>> as_python(2.5), as_python(array("i", [1, 2]))
    (2.5, [1, 2])
    """
    return x if type(x) in (float, int, str, list, tuple) else foreign.unwrap(x)


def as_real(x: Any) -> float:
    """Convert a real number that is not an int as float() does."""
    try:
        if type(x) is not float and not foreign.is_real(x):
            raise TypeError
        value = float(x)
    except OverflowError:
        raise InputError("the number is too large for binary64") from None
    except (TypeError, ValueError):
        raise TypeError(f"expected a real number, got {type(x).__name__}") from None
    if value - value != 0:
        raise InputError(f"{value} is not a finite number")
    return value + 0  # turns -0.0 into 0.0


def as_number(x: Any) -> float:
    """Return a finite binary64 value. An int stays an int, which needs no float support."""
    x = as_python(x)
    if isinstance(x, (str, bytes, bytearray)):
        raise InputError(f"{repr(x[:40])} is text, not a number")  # noqa: RUF010
    if not isinstance(x, int):
        return as_real(x)
    if abs(x) >> 53 and (abs(x) >> 1024 or round_binary64(x, 0) != x):
        raise InputError("the integer would change as a binary64 value")
    return int(x)


def as_iterable(items: Any, place: str, expected: str) -> Iterable[Any]:
    """Return the items of an ordered collection; a frame gives its rows."""
    found = iter(items) if type(items) in (list, tuple) else foreign.items_of(items)
    if found is not None:
        return found
    items = as_python(items)
    advice = foreign.remedy(items) if items is not None else ""
    if ", row " in place and foreign.is_real(items):
        advice = "; for one column, pass [[x] for x in values]"
    raise TypeError(f"{place}: expected {expected}, got {type(items).__name__}{advice}")


def as_numbers(values: Any, place: str, unit: str = "position", first: int = 0) -> Row:
    """Check a sequence of numbers; an error names the place and the position in it."""
    numbers: list[float] = []
    for x in as_iterable(values, place, "a sequence of numbers"):
        try:
            numbers.append(as_number(x))
        except (InputError, TypeError) as error:
            advice = foreign.remedy(as_python(x))
            raise type(error)(f"{place}, {unit} {first + len(numbers)}: {error}{advice}") from None
    return tuple(numbers)


def as_rows(rows: Any, name: str, width: int = 0, first: int = 0) -> list[Row]:
    """Check rows of equal length: `width` if given. Errors count rows from `first`."""
    columns: list[list[float]] = []
    for i, row in enumerate(as_iterable(rows, name, "rows of numbers")):
        place = f"{name}, row {first + i}"
        numbers = as_numbers(row, place, "column")
        if not numbers:
            raise InputError(f"{place}: the row has no columns")
        width = width or len(numbers)
        if len(numbers) != width:
            raise InputError(f"{place}: expected {width} columns, got {len(numbers)}")
        columns = columns or [[] for _ in numbers]
        for column, x in zip(columns, numbers):
            column.append(x)
    return list(zip(*columns))  # all rows at once, for the reason given in to_points


def as_points(rows: Any, name: str = "points", width: int = 0) -> list[Row]:
    """Check at least one row."""
    points = as_rows(rows, name, width)
    if not points:
        raise InputError(f"{name}: there are no rows")
    return points


def as_some_weights(weights: Any, n: int, first: int = 0) -> Row:
    """Check n non-negative weights."""
    numbers = as_numbers(weights, "weights", "row", first)
    if len(numbers) != n:
        raise InputError(f"weights: expected {n}, one for each row, got {len(numbers)}")
    for i, weight in enumerate(numbers):
        if weight < 0:
            raise InputError(f"weights, row {first + i}: {weight} is negative")
    return numbers


def as_weights(weights: Any, n: int) -> Row | None:
    """Check None, or n non-negative weights that are not all zero."""
    if weights is None:
        return None
    numbers = as_some_weights(weights, n)
    if not any(numbers):
        raise InputError("weights: all are zero")
    return numbers


def as_count(value: Any, name: str, least: int = 0) -> int:
    """Check a whole number from `least` to 2**64 - 1."""
    value = as_python(value)
    if not isinstance(value, int) or isinstance(value, bool):
        raise TypeError(f"{name}: expected an int, got {type(value).__name__}")
    if value < least:
        raise InputError(f"{name}: must be at least {least}, got {value}")
    if value >> 64:
        raise InputError(f"{name}: must be below 2**64")
    return value


def as_tolerance(value: Any, name: str) -> float:
    """Check a non-negative number."""
    try:
        number = as_number(value)
    except (InputError, TypeError) as error:
        raise type(error)(f"{name}: {error}") from None
    if number < 0:
        raise InputError(f"{name}: must be at least 0, got {number}")
    return number


def as_choice(value: Any, name: str, choices: Iterable[Name]) -> Name:
    """Check one of a few names."""
    if not isinstance(value, str):
        raise TypeError(f"{name}: expected a str, got {type(value).__name__}")
    if value not in choices:  # type: ignore[operator]
        names = ", ".join(sorted(choices))
        raise InputError(f"{name}: expected one of {names}; got {repr(value)}")  # noqa: RUF010
    return value  # type: ignore[return-value]


def require_distinct(points: Sequence[Sequence[float]], weights: Row | None, k: int) -> None:
    """Refuse to seed more clusters than there are distinct points (9.1)."""
    seen = set()
    for i, point in enumerate(points):
        if weights is None or weights[i] > 0:
            seen.add(tuple(point))
            if len(seen) == k:
                return
    kind = "points of positive weight" if weights else "points"
    raise InputError(f"k: cannot seed {k} clusters; the number of distinct {kind} is {len(seen)}")


def as_start(
    points: Sequence[Sequence[float]], weights: Row | None, k: Any, init: Any
) -> tuple[int, Seeding | Literal[""], list[Row]]:
    """Check `k` and `init`; return k, the seeding's name or "", and the centers or []."""
    if k is not None:
        k = as_count(k, "k", 1)
    if isinstance(init, str):
        as_choice(init, "init", SEEDINGS)
        if k is None:
            raise InputError("k: give the number of clusters, or starting centers as init")
        require_distinct(points, weights, k)
        return k, init, []  # type: ignore[return-value]
    start = as_points(init, "init", len(points[0]))
    if k not in (None, len(start)):
        raise InputError(f"k: is {k}, but init has {len(start)} centers")
    return len(start), "", start


def as_settings(
    points: Sequence[Sequence[float]], weights: Row | None, options: Options
) -> Settings:
    """Check the options of `fit`, and fill in the defaults that depend on others (10.3)."""
    k, init, seed, n_init, swaps, max_iter, tol, even, empty, method = options
    k, seeding, start = as_start(points, weights, k, init)
    n_init = as_count(n_init, "n_init", 1)
    if swaps is None:
        swaps = 0 if start else 50 + 4 * k
    return Settings(
        k,
        seeding,
        start,
        as_count(seed, "seed"),
        1 if start else n_init,
        as_count(swaps, "swaps"),
        as_count(max_iter, "max_iter"),
        as_tolerance(tol, "tol"),
        as_choice(even, "even", EVEN_RULES),
        as_choice(empty, "empty", EMPTY_RULES),
        as_choice(method, "method", SELECTORS),
    )
