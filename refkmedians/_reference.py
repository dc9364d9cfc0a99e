"""`fit` and `predict` on `core` alone."""

from typing import Any

from .base.inputs import Options, Row, Rows, as_points, as_rows, as_settings, as_weights
from .core.distance import nearest
from .core.exact import common_scale, to_integers
from .core.problem import Result, pose, report
from .core.search import restart, search


def solve(points: Rows, weights: Any, options: Options) -> Result:
    """Check the input, search, and report the best run."""
    points = as_points(points)
    weights = as_weights(weights, len(points))
    problem = pose(points, weights, as_settings(points, weights, options))
    del points  # a small heap has better uses for the checked copy's room
    restarts = (restart(problem, index) for index in range(problem.settings.n_init))
    return report(search(problem, restarts), problem.scale, problem.weight_scale)


def label(points: Rows, centers: list[Row]) -> list[int]:
    """Check the points and assign each to its nearest center."""
    rows = as_rows(points, "points", len(centers[0]))
    scale = max(common_scale(rows), common_scale(centers))
    exact_centers = [to_integers(center, scale) for center in centers]
    return [nearest(to_integers(row, scale), exact_centers) for row in rows]
