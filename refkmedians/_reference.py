"""The plain way into `core`."""

from collections.abc import Callable, Sequence
from typing import Any

from .base.inputs import (
    InputError,
    Options,
    Row,
    Rows,
    as_numbers,
    as_points,
    as_rows,
    as_settings,
    as_weights,
)
from .core.distance import nearest
from .core.exact import common_scale, to_float, to_integers
from .core.problem import Result, pose, report
from .core.search import restart, search


def as_values(values: Any, name: str) -> Row:
    """Check at least one number."""
    row = as_numbers(values, name)
    if not row:
        raise InputError(f"{name}: there are no numbers")
    return row


def as_counts(weights: Any, n: int) -> Sequence[int]:
    """Check weights, and make them whole."""
    weights = as_weights(weights, n)
    return to_integers(weights, common_scale([weights])) if weights else [1] * n


def exactly(function: Callable[..., int], rows: Sequence[Row], *more: object) -> float:
    """Call a function on rows made exact; round its answer."""
    scale = common_scale(rows)
    return to_float(function(*tuple(to_integers(row, scale) for row in rows) + more), scale)


def solve(points: Rows, weights: Any, options: Options) -> Result:
    """Check the input, and search."""
    points = as_points(points)
    weights = as_weights(weights, len(points))
    problem = pose(points, weights, as_settings(points, weights, options))
    del points  # a small heap needs the room
    restarts = (restart(problem, index) for index in range(problem.settings.n_init))
    return report(search(problem, restarts), problem.scale, problem.weight_scale)


def label(points: Rows, centers: list[Row]) -> list[int]:
    """Check the points, and label them."""
    rows = as_rows(points, "points", len(centers[0]))
    scale = max(common_scale(rows), common_scale(centers))
    exact = [to_integers(center, scale) for center in centers]
    return [nearest(to_integers(row, scale), exact) for row in rows]
