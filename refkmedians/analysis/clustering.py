"""One call from a table to an explained clustering: scale, search within a bound, summarize."""

from collections.abc import Callable, Iterable
from typing import Any

from .._api import median
from .._engine import ENGINES, Solution, find_solution
from ..base.foreign import column_names
from ..base.inputs import InputError, Options, Row, Rows, as_choice, as_iterable, as_points
from ..base.rationals import over_one_denominator
from ..base.rows import Table, read_points, read_weights
from ..core.median import EvenRule, weighted_select
from ..core.problem import Result, Run
from ..core.search import by_objective
from .bound import Bound
from .labels import members_of
from .report import Analysis
from .scaling import SCALES, Scale, Scaling, scale_rows, scaling_of
from .summary import summary_of

# Told after each candidate run: k, and how many runs are done.
Progress = Callable[[int, int], None]


def analyze(
    points: Rows,
    k: int | None = None,
    *,
    scale: Scale = "none",
    weights: Iterable[Any] | None = None,
    minimum: float | None = None,
    minimum_of: Iterable[Any] | None = None,
    columns: Iterable[Any] | None = None,
    progress: Progress | None = None,
    **options: Any,
) -> Analysis:
    """Scale the points as `fit_scaling` does, cluster them as `fit` does, and summarize.

    With a `minimum`, every cluster must have that many rows, or that sum of `minimum_of`
    (one amount for each row). Other candidates are discarded; InputError tells how near
    the best came if none is left. `columns` names the columns. `progress(k, runs)` is
    called after each candidate. `options` are those of `fit`; centers given as `init`
    are in the original units.

    >>> points = [[0], [1], [2], [9], [10], [50]]
    >>> analyze(points, 2).result.objective, analyze(points, 2, minimum=3).result.objective
    (18.0, 43.0)
    """
    if columns is None:
        columns = column_names(points)
    rows = original = read_points(points)
    names = as_names(columns, len(rows[0]))
    weights = read_weights(weights, len(rows))
    if minimum is None and minimum_of is not None:
        raise InputError("minimum_of: needs a minimum")
    bound = None if minimum is None else Bound(minimum, minimum_of, len(rows))
    scaling = scaling_of(rows, as_choice(scale, "scale", SCALES))
    if scale != "none":
        rows = scale_rows(scaling, rows)
        if not isinstance(init := options.get("init", ""), str):
            options["init"] = scale_rows(scaling, as_points(init, "init", len(names)))
    result, start, used = search(rows, weights, k, options, bound, progress)
    settings = used._asdict() | {
        "init": used.init or [list(center) for center in used.start],
        "weighted": weights is not None,
        "minimum": bound and bound.minimum,
    }
    del settings["start"]
    return Analysis(
        result,
        summary_of(rows, result.centers, result.labels, weights),
        scaling,
        result.centers
        if scale == "none"
        else unscaled(result, scaling, original, weights, used.even),
        names,
        settings,
        start,
        bound.sums(result.labels, used.k) if bound else None,
    )


def unscaled(
    result: Result, scaling: Scaling, rows: Table, weights: Row | None, even: EvenRule
) -> list[list[float]]:
    """Return the centers in the original units.

    Scaling keeps order, so those of a fixed point are medians of the original rows. Taking
    these afresh avoids the rounding of undoing the scaling, which turns 0 into 1e-16.
    """
    centers = scaling.restore(result.centers)
    counts, _ = over_one_denominator(weights or [1] * len(rows))
    for j, members in enumerate(members_of(result.labels, len(centers))):
        shares = [counts[i] for i in members]
        if result.converged and (total := sum(shares)):
            ranks = ((total - 1) // 2, total // 2)
            columns: Iterable[Any] = zip(*(rows[i] for i in members))
            ends = [
                [weighted_select(column, shares, r, "sort") for r in ranks] for column in columns
            ]
            centers[j] = [median(interval, even=even) for interval in ends]
    return centers


def as_names(columns: Iterable[Any] | None, width: int) -> tuple[str, ...]:
    """Check the names, or make some up."""
    if columns is None:
        return tuple(f"x{j}" for j in range(width))
    names = tuple(map(str, as_iterable(columns, "columns", "a sequence of names")))
    if len(names) != width:
        raise InputError(f"columns: expected {width} names, got {len(names)}")
    return names


def search(
    rows: Table,
    weights: Row | None,
    k: int | None,
    options: dict[str, Any],
    bound: Bound | None,
    progress: Progress | None,
) -> Solution:
    """Do what `fit` does, within a bound and reporting progress."""
    options, runs = dict(options), 0
    engine = as_choice(options.pop("engine", "auto"), "engine", ENGINES)
    executor = options.pop("executor", None)
    if unknown := sorted(options.keys() - Options._fields[1:]):
        raise TypeError(f"{unknown[0]}: is not an option of fit")

    def score(run: Run) -> tuple[int, ...]:
        nonlocal runs
        runs += 1
        if progress:
            progress(len(run.centers), runs)
        return bound.score(run) if bound else by_objective(run)

    solution = find_solution(rows, weights, Options(k, **options), engine, executor, score)
    if bound:
        bound.require_met(solution.settings.k)
    return solution
