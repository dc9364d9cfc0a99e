"""What goes in and what comes out: floats become exact integers here, and floats again."""

from collections.abc import Sequence
from typing import Literal, NamedTuple

from .distance import Point
from .exact import common_scale, to_floats, to_integer, to_integers
from .median import EvenRule
from .selection import Selector

Seeding = Literal["k-medians++", "random", "farthest"]
EmptyRule = Literal["farthest", "keep"]
StopReason = Literal["converged", "tol", "max_iter"]


class Settings(NamedTuple):
    """The checked options of a fit. `init` names a seeding, unless `start` has centers."""

    k: int
    init: Seeding | Literal[""]
    start: Sequence[Sequence[float]]
    seed: int
    n_init: int
    swaps: int
    max_iter: int
    tol: float
    even: EvenRule
    empty: EmptyRule
    method: Selector


class Problem(NamedTuple):
    """A fit in integers: `weights` are at `weight_scale` and all else at `scale`."""

    points: list[Point]
    weights: Sequence[int]
    start: list[Point]
    tol: int
    scale: int
    weight_scale: int
    settings: Settings


class Run(NamedTuple):
    """One Lloyd run in integers; `history` has the objective of every state."""

    start: list[Point]
    centers: list[Point]
    labels: list[int]
    history: list[int]
    stop_reason: StopReason


class Result(NamedTuple):
    """A clustering. The labels and the objective belong to exactly these centers.

    `n_iter`, `stop_reason` ("converged", "tol" or "max_iter") and `history` (the
    objective at the start and after each iteration) describe the run that won.
    """

    centers: list[list[float]]
    labels: list[int]
    objective: float
    n_iter: int
    converged: bool
    stop_reason: StopReason
    history: list[float]


def to_points(rows: Sequence[Sequence[float]], scale: int) -> list[Point]:
    """Apply `to_integer` to every value of one or more rows."""
    # Rows made one by one would lie scattered among garbage, and MicroPython never compacts
    # its heap: no gap would hold a list of labels. zip makes them side by side.
    columns = [[to_integer(row[t], scale) for row in rows] for t in range(len(rows[0]))]
    return list(zip(*columns))


def pose(
    points: Sequence[Sequence[float]], weights: Sequence[float] | None, settings: Settings
) -> Problem:
    """Restate checked input in integers, losing nothing (2.2)."""
    scale = max(common_scale(rows) for rows in (points, settings.start, [[settings.tol]]))
    weight_scale = common_scale([weights]) if weights else 0
    return Problem(
        to_points(points, scale),
        to_integers(weights, weight_scale) if weights else [1] * len(points),
        [to_integers(center, scale) for center in settings.start],
        to_integer(settings.tol, scale),
        scale,
        weight_scale,
        settings,
    )


def report(run: Run, scale: int, weight_scale: int) -> Result:
    """Restate a run in floats. Only the objectives are rounded, once each (2.3)."""
    centers = [to_floats(center, scale) for center in run.centers]
    history = to_floats(run.history, scale + weight_scale)
    converged = run.stop_reason == "converged"
    return Result(
        centers, run.labels, history[-1], len(history) - 1, converged, run.stop_reason, history
    )
