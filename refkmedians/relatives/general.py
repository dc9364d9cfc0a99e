"""The loop for a caller's own items, distance and prototype, none of which is trusted."""

from collections.abc import Callable, Iterable
from fractions import Fraction
from typing import Any, Literal, TypeVar

from .._api import as_values, l1_distance
from ..base.foreign import is_array
from ..base.inputs import EMPTY_RULES, InputError, as_choice, as_iterable, as_python, as_tolerance
from ..core.problem import EmptyRule
from .loop import Clustering, Method, report, search
from .numbers import Number, total
from .options import Center, GeneralOptions, GeneralSettings, OtherSeeding, as_general_settings

Item = TypeVar("Item")


def as_items(items: Iterable[Item], name: str) -> list[Item]:
    """Check at least one item. An array's rows stay arrays, as the caller's distance expects."""
    keeps_rows = is_array(items) and getattr(items, "ndim", 0) > 0
    listed = list(items if keeps_rows else as_iterable(items, name, "a sequence of items"))
    if not listed:
        raise InputError(f"{name}: there are no rows")
    return listed


def require_function(function: object, name: str) -> None:
    """Refuse what cannot be called, such as the name of a metric."""
    if not callable(function):
        raise TypeError(f"{name}: expected a function, got {type(function).__name__}")


def as_distance(value: Any, row: int) -> Number:
    """Check what a distance function returned. An int or a Fraction stays exact."""
    value = as_python(value)
    if isinstance(value, int | Fraction) and value >= 0:
        return value
    return as_tolerance(value, f"distance, row {row}")


def unrounded_l1(a: Any, b: Any) -> Fraction:
    """Return `l1_distance` before its rounding, which makes ties that `fit` does not see."""
    a, b = as_values(a, "a"), as_values(b, "b")
    if len(a) != len(b):
        raise InputError(f"b: expected {len(a)} coordinates, as a has, got {len(b)}")
    return total(term for x, y in zip(a, b) for term in (max(x, y), -min(x, y)))


def lloyd(
    items: Iterable[Item],
    k: int | None = None,
    *,
    distance: Callable[[Item, Item | Center], Any],
    prototype: Callable[[list[Item]], Center],
    init: Literal["++"] | OtherSeeding | Iterable[Center] = "++",
    seed: int = 0,
    n_init: int = 10,
    max_iter: int = 300,
    empty: EmptyRule = "farthest",
) -> Clustering[Item | Center]:
    """Cluster by `distance(item, center)` around `prototype(members)`. As exact as they are.

    A rule that leads back to an earlier labelling ends with the stop reason "cycle".
    `l1_distance` is taken unrounded, so with the median this gives what `fit` gives.

    >>> lloyd([1, 2, 8, 9], init=[0, 5], distance=lambda a, b: abs(a - b), prototype=min).centers
    [1, 8]
    """
    rows = as_items(items, "items")
    require_function(distance, "distance")
    require_function(prototype, "prototype")
    options = GeneralOptions(k, init, seed, n_init, max_iter)
    settings: GeneralSettings[Item | Center]
    settings = as_general_settings(options, "++", lambda init: as_items(init, "init"))
    measure = unrounded_l1 if distance is l1_distance else distance
    method: Method[Item | Center] = Method(
        rows,
        lambda i, center: as_distance(measure(rows[i], center), i),
        lambda members: prototype([rows[i] for i in members]),
        as_choice(empty, "empty", EMPTY_RULES),
    )
    run = search(method, settings)
    return report(run, run.centers)
