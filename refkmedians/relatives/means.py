"""K-means in exact arithmetic, on integers as in `core`."""

from collections.abc import Sequence
from fractions import Fraction
from typing import Literal

from ..base.inputs import Rows
from ..base.rows import Table
from ..core.distance import Point
from ..core.exact import common_scale, to_floats, to_integers
from ..core.problem import Result
from .loop import Method, report, search
from .options import GeneralOptions, GeneralSettings, OtherSeeding, as_points_and_settings


def pose_means(
    rows: Table, settings: GeneralSettings[Sequence[float]]
) -> tuple[Method[Point], GeneralSettings[Point], int]:
    """Restate the problem in integers, and return their scale too."""
    # A mean that is not 0 is at least 1/n of the data's last place, and has 53 bits.
    scale = common_scale([*rows, *settings.start]) + len(rows).bit_length() + 53
    points = [to_integers(row, scale) for row in rows]

    def squared_distance(i: int, center: Point) -> int:
        squares = 0
        for x, y in zip(points[i], center):
            squares += (x - y) * (x - y)
        return squares

    def mean(members: tuple[int, ...]) -> Point:
        # Dividing integers rounds once. The cost is a parabola about the true mean, so no
        # binary64 center costs less than the nearest one, and the objective cannot rise.
        columns = zip(*(points[i] for i in members))
        return to_integers([sum(column) / (len(members) << scale) for column in columns], scale)

    start = [to_integers(center, scale) for center in settings.start]
    return Method(points, squared_distance, mean), settings.starting_at(start), scale


def kmeans(
    points: Rows,
    k: int | None = None,
    *,
    init: Literal["k-means++"] | OtherSeeding | Rows = "k-means++",
    seed: int = 0,
    n_init: int = 10,
    max_iter: int = 300,
) -> Result:
    """Cluster around means by squared Euclidean distance. Exact; a mean is rounded once.

    >>> kmeans([[0], [1], [2], [10], [11], [15]], init=[[0], [9]]).centers
    [[1.0], [12.0]]
    """
    options = GeneralOptions(k, init, seed, n_init, max_iter)
    rows, settings = as_points_and_settings(points, options, "k-means++")
    method, posed, scale = pose_means(rows, settings)
    run = search(method, posed)
    centers = [to_floats(center, scale) for center in run.centers]
    return Result(*report(run, centers, Fraction(1, 4**scale)))  # means never cycle (11.3)
