"""The choice of engine, and of where restarts run. Neither can change a result.

`_api` takes from here what a bundle takes from `_reference` and `base/inputs`. These forms give
the same answers and errors, but are quicker, and guard against a process that flushes subnormals.
"""

from array import array
from collections.abc import Callable, Sequence
from functools import partial
from itertools import chain
from typing import TYPE_CHECKING, Any, Literal, NamedTuple, get_args

from . import _reference
from .base import inputs
from .base.arithmetic import flushes_subnormals
from .base.executors import map_lazily
from .base.inputs import InputError, Options, Row, Rows, as_choice
from .base.packed import PackedRows, pack_checked, pack_rows
from .base.rows import Table, read_numbers, read_weights
from .base.subnormals import holds_tiny, screened
from .base.sums import exact_row
from .core.distance import distance, nearest
from .core.exact import to_floats
from .core.median import weighted_median
from .core.problem import Result, Settings, pose, report
from .core.search import Score, by_objective, restart, search
from .fast import data as fast_data
from .fast import lloyd as fast_lloyd
from .fast import numbers as fast_numbers
from .fast import search as fast_search

if TYPE_CHECKING:
    from concurrent.futures import Executor

EngineName = Literal["auto", "reference", "fast"]
ENGINES: tuple[EngineName, ...] = get_args(EngineName)

# With fewer points than this, preparing the fast engine costs more than it saves.
FAST_FROM = 40
# From 2**122 times the least normal value up, no difference or midpoint of inputs is subnormal.
SAFE_POWERS = 122


class Solution(NamedTuple):
    """A result, the centers that its winning run started from, and the settings used."""

    result: Result
    start: list[list[float]]
    settings: Settings


def as_points(rows: Any, name: str = "points", width: int = 0) -> list[Row]:
    """Check at least one row."""
    return inputs.as_points(screened(rows, name, "row", "column"), name, width)


def as_weights(weights: Any, n: int) -> Row | None:
    """Check None, or n non-negative weights that are not all zero."""
    return read_weights(screened(weights, "weights", "row"), n)


def as_settings(rows: Table, weights: Row | None, options: Options) -> Settings:
    """Check the options of `fit`."""
    init, tol = screened(options.init, "init", "row", "column"), screened(options.tol, "tol")
    return inputs.as_settings(rows, weights, options._replace(init=init, tol=tol))


def as_values(values: Any, name: str) -> Row:
    """Check at least one number."""
    row = read_numbers(screened(values, name, "position"), name)
    return tuple(row) or _reference.as_values(row, name)


def as_counts(weights: Any, n: int) -> Row:
    """Check the weights of a median. They stay floats, or none, for this module's `exactly`."""
    return as_weights(weights, n) or ()


def exactly(function: Callable[..., int], rows: Sequence[Row], *more: Any) -> float:
    """Return what `_reference.exactly` does for the distance, the median or a selector."""
    if function is distance:
        return fast_numbers.l1_distance(*rows)
    if function is weighted_median:
        counts, _, even, method = more
        return fast_numbers.median(rows[0], counts, even, method)
    return function(rows[0], *more) + 0.0  # a selector only compares; the sum turns -0.0 into 0.0


def solve(
    points: Rows, weights: Any, options: Options, *, engine: EngineName, executor: "Executor | None"
) -> Result:
    """Check the input of `fit`, and return its result."""
    plain = as_choice(engine, "engine", ENGINES) == "reference"
    if plain and executor is None and not flushes_subnormals():
        return _reference.solve(points, weights, options)
    rows = as_points(points) if plain else pack_rows(screened(points, "points", "row", "column"))
    if not rows:
        raise InputError("points: there are no rows")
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
    packed = None
    if engine == "fast" or (engine == "auto" and pays):
        packed = rows if isinstance(rows, PackedRows) else pack_checked(rows)
    if packed and floats_serve(packed, [*settings.start, weights or ()], executor):
        data = fast_data.pose(packed, weights, settings)
        restarts = map_lazily(partial(fast_search.restart, data), indices, executor)
        run, scales = fast_search.search(data, restarts, score), (data.scale, data.weight_scale)
    else:
        problem = pose(list(rows), weights, settings)
        restarts = map_lazily(partial(restart, problem), indices, executor)
        run, scales = search(problem, restarts, score), (problem.scale, problem.weight_scale)
    start = [to_floats(center, scales[0]) for center in run.start]
    return Solution(report(run, *scales), start, settings)


def floats_serve(rows: PackedRows, others: Table, executor: "Executor | None") -> bool:
    """Tell whether the fast engine is safe from flushing, here and in an executor's workers."""
    if executor is None and not flushes_subnormals():
        return True
    parts = (rows.values, array("d", chain(*others)))
    return not any(holds_tiny(memoryview(part), SAFE_POWERS) for part in parts)


def label(points: Rows, centers: list[Row]) -> list[int]:
    """Check the points of `predict`, and return its result."""
    rows = pack_rows(screened(points, "points", "row", "column"), width=len(centers[0]))
    floats = [tuple(map(float, center)) for center in centers]
    if len(rows) >= FAST_FROM and floats_serve(rows, floats, None):
        return fast_lloyd.predict(rows, floats)
    exact_centers = list(map(exact_row, floats))
    return [nearest(exact_row(row), exact_centers) for row in rows]
