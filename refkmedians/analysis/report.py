"""An analysis: its record, and that record in words and tables."""

from collections.abc import Sequence
from dataclasses import dataclass, field
from typing import Any

from ..core.problem import Result
from .formatting import display_width, figure, grid
from .scaling import Scaling
from .summary import Summary

PAGE_WIDTH = 100
STOPS = {
    "converged": "a fixed point",
    "tol": "not a fixed point: stopped by tol",
    "max_iter": "not a fixed point: stopped by max_iter",
}


@dataclass(frozen=True)
class Analysis:
    """A clustering with its explanation; `str` gives the report that the command prints.

    `result`, `summary` and `start` (the centers that the winning run began with) are in
    scaled units. `bound_sums` is what each cluster holds toward the minimum, if one was set.
    """

    result: Result = field(repr=False)
    summary: Summary
    scaling: Scaling
    original_centers: list[list[float]]
    columns: tuple[str, ...]
    settings: dict[str, Any]
    start: list[list[float]]
    bound_sums: list[float] | None

    def __str__(self) -> str:
        return report(self)


def report(analysis: Analysis) -> str:
    """Lay out the settings, the clusters, their centers and the totals."""
    parts = [opening(analysis), cluster_table(analysis)]
    centers = {"centers": analysis.result.centers}
    if analysis.scaling.method != "none":
        centers = {
            "centers, in the original units": analysis.original_centers,
            "centers, scaled": analysis.result.centers,
        }
    parts += [f"{title}\n{center_table(rows, analysis.columns)}" for title, rows in centers.items()]
    return "\n\n".join([*parts, totals(analysis)])


def opening(analysis: Analysis) -> str:
    """State the outcome, the method and the settings."""
    result, settings = analysis.result, dict(analysis.settings)
    rows = f"{len(result.labels)}{' weighted' if settings['weighted'] else ''} rows"
    if not isinstance(settings["init"], str):
        settings["init"] = "given centers"

    def listed(*names: str) -> str:
        return ", ".join(f"{name} {settings[name]}" for name in names)

    lines = [
        ["method", f"k-medians (L1 distance), k {settings['k']}"],
        ["data", f"{rows} x {len(analysis.columns)}, scale {analysis.scaling.method}"],
        ["search", listed("init", "seed", "n_init", "swaps")],
        ["iteration", listed("max_iter", "tol", "even", "empty", "method")],
        ["result", f"{STOPS[result.stop_reason]}, n_iter {result.n_iter}"],
    ]
    if settings["minimum"] is not None:
        lines.insert(3, ["minimum", f"{figure(settings['minimum'])} in every cluster"])
    return f"objective {figure(result.objective)}\n\n{grid(lines, left=2)}"


def cluster_table(analysis: Analysis) -> str:
    """List each cluster's size and spread."""
    clusters = analysis.summary.clusters
    columns: dict[str, Sequence[float | None] | None] = {
        "cluster": range(len(clusters)),
        "size": [cluster.size for cluster in clusters],
        "weight": [c.weight for c in clusters] if analysis.settings["weighted"] else None,
        "toward minimum": analysis.bound_sums,
        "total distance": [cluster.total_distance for cluster in clusters],
        "average distance": [cluster.average_distance for cluster in clusters],
        "sum of squares": [cluster.sum_of_squares for cluster in clusters],
    }
    shown = [[title, *map(figure, values)] for title, values in columns.items() if values]
    return grid(list(zip(*shown)))


def center_table(centers: list[list[float]], names: Sequence[str]) -> str:
    """List the centers, one a row, in as many panels as the page's width needs."""
    numbers = ["cluster", *map(str, range(len(centers)))]
    panels: list[list[list[str]]] = []
    room = 0
    for name, values in zip(names, zip(*centers)):
        column = [name, *map(figure, values)]
        width = max(map(display_width, column)) + 2
        if width > room:
            panels.append([numbers])
            room = PAGE_WIDTH - len(numbers[0])
        panels[-1].append(column)
        room -= width
    return "\n\n".join(grid(list(zip(*panel))) for panel in panels)


def totals(analysis: Analysis) -> str:
    """List the measures of fit."""
    summary = analysis.summary
    figures = {
        "total distance to the overall median": summary.total_distance,
        "total distance within clusters": summary.within_distance,
        "ratio of within to total": summary.ratio,
        "total sum of squares (TSS)": summary.total_sum_of_squares,
        "within-cluster sum of squares": summary.within_sum_of_squares,
        "between-cluster sum of squares (BSS)": summary.between_sum_of_squares,
        "BSS/TSS": summary.between_over_total,
    }
    return grid([[title, figure(value)] for title, value in figures.items()], left=2)
