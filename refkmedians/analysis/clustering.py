"""One call from a table to an explained clustering: scale, search, summarize."""

from collections.abc import Iterable
from fractions import Fraction
from typing import Any

from .._api import median
from ..base.foreign import column_names
from ..base.inputs import InputError, Row, Rows, as_choice, as_iterable, as_points
from ..base.rationals import nearest_float, over_one_denominator
from ..base.rows import Table, read_points, read_weights
from ..core.median import EvenRule, weighted_select
from ..core.problem import Result
from .labels import members_of
from .minimum import Minimum
from .report import Analysis
from .scaling import SCALES, Scale, Scaling, scale_rows, scaling_of
from .search import Progress, as_options, search
from .summary import summary_of


def analyze(
    points: Rows,
    k: int | None = None,
    *,
    scale: Scale = "none",
    weights: Iterable[Any] | None = None,
    minimum: float | Fraction | None = None,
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
    least = None if minimum is None else Minimum(minimum, minimum_of, len(rows))
    scaling = scaling_of(rows, as_choice(scale, "scale", SCALES))
    asked, runner = as_options(options, progress)
    if scale != "none":
        rows = scale_rows(scaling, rows)
        if not isinstance(asked.init, str):
            centers = as_points(asked.init, "init", len(names))
            asked = asked._replace(init=scale_rows(scaling, centers))
    result, start, used = search(rows, weights, asked._replace(k=k), runner, least)
    settings = used._asdict() | {
        "init": used.init or [list(center) for center in used.start],
        "weighted": weights is not None,
        "minimum": least and least.value,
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
        list(map(nearest_float, least.sums(result))) if least else None,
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
            for t, column in enumerate(zip(*(rows[i] for i in members))):
                ends = [weighted_select(column, shares, rank, "sort") for rank in ranks]
                centers[j][t] = median(ends, even=even)
    return centers


def as_names(columns: Iterable[Any] | None, width: int) -> tuple[str, ...]:
    """Check the names, or make some up."""
    if columns is None:
        return tuple(f"x{j}" for j in range(width))
    names = tuple(map(str, as_iterable(columns, "columns", "a sequence of names")))
    if len(names) != width:
        raise InputError(f"columns: expected {width} names, got {len(names)}")
    return names
