"""Pictures, as the bytes of an SVG or PNG file. Matplotlib is imported only when one is drawn."""

import io
import warnings
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from typing import TYPE_CHECKING

from ..base.inputs import InputError
from ..base.rows import Table
from .choice import Choice, ScoreName
from .formatting import brief, figure
from .report import Analysis
from .scaling import scale_rows
from .summary import summary_of

if TYPE_CHECKING:
    from matplotlib.axes import Axes
    from matplotlib.figure import Figure

STYLE = {
    "text.parse_math": False,  # a column called $x$ is not a formula
    "svg.hashsalt": "refkmedians",  # the same picture gives the same bytes
    "svg.fonttype": "none",  # the viewer's fonts know more scripts than Matplotlib's
    "axes.spines.top": False,
    "axes.spines.right": False,
    "axes.titlesize": "medium",
    "axes.formatter.limits": (-5, 7),
}
GOLDEN_RATIO = (1 + 5**0.5) / 2
MARKERS = "os^Dv<>ph*"
MOST_VECTOR_POINTS, MOST_LEGEND_ENTRIES = 5000, 20


def require_matplotlib() -> None:
    """Refuse to plot without the optional library."""
    try:
        import matplotlib  # noqa: F401
    except ImportError:
        raise InputError("plots need Matplotlib: install it, or refkmedians[plot]") from None


@contextmanager
def canvas(width: float, height: float) -> Iterator["Figure"]:
    """Yield a figure in our own style, whatever the user's matplotlibrc says."""
    require_matplotlib()
    from matplotlib import style
    from matplotlib.figure import Figure

    with style.context(["default", STYLE]), warnings.catch_warnings():
        warnings.simplefilter("ignore")  # about glyphs that the font lacks, and the like
        try:
            yield Figure(figsize=(width, height), layout="constrained")
        except (OverflowError, ValueError) as error:
            raise InputError(f"the plot cannot be drawn at this scale ({error})") from None


def render(picture: "Figure", kind: str) -> bytes:
    """Return a figure as "svg" or "png"."""
    output = io.BytesIO()
    metadata = {"Date": None, "Creator": None} if kind == "svg" else {"Software": None}
    picture.savefig(output, format=kind, dpi=100, metadata=metadata)
    return output.getvalue()


def telling_columns(analysis: Analysis, points: Table) -> list[int]:
    """Return the two columns in which the clusters take the most off the L1 distance."""
    result, scaled = analysis.result, scale_rows(analysis.scaling, points)
    gains = []
    for column, centers in zip(zip(*scaled), zip(*result.centers)):
        summary = summary_of(list(zip(column)), list(zip(centers)), result.labels, None)
        gains.append(summary.total_distance - summary.within_distance)
    return sorted(sorted(range(len(gains)), key=lambda j: -gains[j])[:2])


def plot_clustering(analysis: Analysis, points: Table, shown: Sequence[int], kind: str) -> bytes:
    """Draw the points in the original units, and the winning run's convergence."""
    with canvas(9.6, 4.2) as picture:
        left, right = picture.subplots(1, 2, width_ratios=[2, 1])
        draw_clusters(left, analysis, points, shown or telling_columns(analysis, points))
        history = analysis.result.history
        draw_curve(right, range(len(history)), history)
        title = f"Winning run: objective {figure(history[-1])}"
        total = "sum of L1 distances" + ("" if analysis.scaling.method == "none" else ", scaled")
        right.set(title=title, xlabel="iteration", ylabel=total)
        return render(picture, kind)


def draw_clusters(axes: "Axes", analysis: Analysis, points: Table, shown: Sequence[int]) -> None:
    """Draw two columns against each other, or one against the cluster's number."""
    centers, many = analysis.original_centers, len(points) > MOST_VECTOR_POINTS
    k, size = len(centers), max(2.0, min(24.0, 12_000 / len(points)))

    def place(point: Sequence[float], height: float) -> tuple[float, float]:
        return point[shown[0]], point[shown[1]] if len(shown) > 1 else height

    clusters: list[list[tuple[float, float]]] = [[] for _ in centers]
    for i, (point, label) in enumerate(zip(points, analysis.result.labels)):
        spread = (i * GOLDEN_RATIO % 1 - 0.5) / 2  # in one column, keeps equal values apart
        clusters[label].append(place(point, label + spread))
    for j, cluster in enumerate(clusters):
        color, marker = f"C{j % 10}", MARKERS[(j + j // 10) % 10]
        xs, ys = [x for x, _ in cluster], [y for _, y in cluster]
        dots = axes.scatter(xs, ys, size, color=color, marker=marker, linewidths=0, alpha=0.7)
        dots.set(rasterized=many, label=f"{j} ({len(xs)})")
        ring = {"boxstyle": "circle,pad=0.2", "fc": "white", "ec": color, "alpha": 0.9}
        font_size = 8 if k <= MOST_LEGEND_ENTRIES else 6
        axes.update_datalim([place(centers[j], j)])
        axes.text(
            *place(centers[j], j), str(j), bbox=ring, ha="center", va="center", size=font_size
        )
    axes.autoscale_view()
    names = [brief(analysis.columns[j]) for j in shown] + ["cluster"]
    title = f"Clusters and their medians, k = {k}"
    if len(shown) < len(analysis.columns):
        title += f", in {len(shown)} of {len(analysis.columns)} columns"
    axes.set(title=title, xlabel=names[0], ylabel=names[1])
    if len(shown) == 1:
        axes.set_ylim(-0.5, k - 0.5)
        axes.locator_params("y", integer=True, min_n_ticks=1)
    if k <= MOST_LEGEND_ENTRIES:
        axes.legend(
            title="cluster (rows)",
            loc="upper left",
            bbox_to_anchor=(1, 1),
            fontsize=8,
            title_fontsize=8,
            labelspacing=0.3,
            markerscale=(24 / size) ** 0.5,
            frameon=False,
        )


def draw_curve(axes: "Axes", xs: Sequence[int], ys: Sequence[float | None]) -> None:
    """Draw values over whole numbers."""
    axes.plot(xs, [float("nan") if y is None else y for y in ys], marker="o", markersize=4)
    axes.set_xlim(xs[0] - 0.5, xs[-1] + 0.5)
    axes.locator_params("x", integer=True, min_n_ticks=1, steps=[1, 2, 5, 10])
    axes.ticklabel_format(axis="y", useOffset=False)


def plot_choice(choice: Choice, kind: str) -> bytes:
    """Draw each score over k, marking its own best and the recommended k."""
    candidates = choice.candidates
    ks = [candidate.k for candidate in candidates]
    curves: dict[ScoreName, tuple[str, list[float | None]]] = {
        "elbow": ("Objective, and its elbow", [c.result.objective for c in candidates]),
        "silhouette": ("L1 silhouette (higher is better)", [c.silhouette for c in candidates]),
        "davies_bouldin": (
            "Davies-Bouldin (lower is better)",
            [c.davies_bouldin for c in candidates],
        ),
    }
    with canvas(10.5, 3.6) as picture:
        for axes, (score, (title, values)) in zip(picture.subplots(1, 3), curves.items()):
            draw_curve(axes, ks, values)
            axes.axvline(choice.k, color="grey", linestyle=":", zorder=0)
            if score in choice.best:
                best = choice.best[score]
                axes.plot(best, values[ks.index(best)], "o", color="C3", fillstyle="none", ms=11)
            axes.set(title=title, xlabel="k")
        picture.suptitle(f"Recommended: k = {choice.k} (dotted). Each score's best is ringed.")
        return render(picture, kind)
