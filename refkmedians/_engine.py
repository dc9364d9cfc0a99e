"""The choice of engine, and of where restarts run. Neither can change a result."""

from functools import partial
from typing import TYPE_CHECKING, Any, Literal, NamedTuple, get_args

from . import _reference
from .base.executors import map_lazily
from .base.inputs import (
    InputError,
    Options,
    Row,
    Rows,
    as_choice,
    as_points,
    as_settings,
    as_weights,
)
from .base.packed import PackedRows, pack_checked, pack_rows
from .base.rows import Table, read_weights
from .base.sums import exact_row
from .core.distance import nearest
from .core.exact import to_floats
from .core.problem import Result, Settings, pose, report
from .core.search import Score, by_objective, restart, search
from .fast import data as fast_data
from .fast import lloyd as fast_lloyd
from .fast import search as fast_search

if TYPE_CHECKING:
    from concurrent.futures import Executor

EngineName = Literal["auto", "reference", "fast"]
ENGINES: tuple[EngineName, ...] = get_args(EngineName)

# With fewer points than this, preparing the fast engine costs more than it saves.
FAST_FROM = 40


class Solution(NamedTuple):
    """A result, the centers that its winning run started from, and the settings used."""

    result: Result
    start: list[list[float]]
    settings: Settings


def solve(
    points: Rows, weights: Any, options: Options, *, engine: EngineName, executor: "Executor | None"
) -> Result:
    """Check the input of `fit`, and return its result."""
    if as_choice(engine, "engine", ENGINES) != "reference":
        rows: Table = pack_rows(points)
        if not rows:
            raise InputError("points: there are no rows")
        weights = read_weights(weights, len(rows))
    elif executor is None:
        return _reference.solve(points, weights, options)
    else:
        rows = as_points(points)
        weights = as_weights(weights, len(rows))
    return find_solution(rows, weights, options, engine, executor).result


def find_solution(
    rows: Table,
    weights: Row | None,
    options: Options,
    engine: EngineName,
    executor: "Executor | None",
    score: Score = by_objective,
) -> Solution:
    """Do what `fit` does, for checked rows and weights.

    `score` is called in this process, once for each restart and each swap trial, in
    order. It may read a run's labels and compare its history, whose scale is the engine's.
    """
    settings = as_settings(rows, weights, options)
    indices = range(settings.n_init)
    # Only the reference selects by `method`, so asking for a selector asks for it too.
    pays = len(rows) >= FAST_FROM and settings.method == "sort"
    if engine == "fast" or (engine == "auto" and pays):
        packed = rows if isinstance(rows, PackedRows) else pack_checked(rows)
        data = fast_data.pose(packed, weights, settings)
        restarts = map_lazily(partial(fast_search.restart, data), indices, executor)
        run, scales = fast_search.search(data, restarts, score), (data.scale, data.weight_scale)
    else:
        problem = pose(list(rows), weights, settings)
        restarts = map_lazily(partial(restart, problem), indices, executor)
        run, scales = search(problem, restarts, score), (problem.scale, problem.weight_scale)
    start = [to_floats(center, scales[0]) for center in run.start]
    return Solution(report(run, *scales), start, settings)


def label(points: Rows, centers: list[Row]) -> list[int]:
    """Check the points of `predict`, and return its result."""
    rows = pack_rows(points, width=len(centers[0]))
    floats = [tuple(map(float, center)) for center in centers]
    if len(rows) >= FAST_FROM:
        return fast_lloyd.predict(rows, floats)
    exact_centers = list(map(exact_row, floats))
    return [nearest(exact_row(row), exact_centers) for row in rows]
