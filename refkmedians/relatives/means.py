"""K-means in exact arithmetic, on integers as in `core`."""

from fractions import Fraction

from ..base.inputs import Rows
from ..base.rows import Table
from ..core.distance import Point
from ..core.exact import common_scale, to_floats, to_integers
from ..core.problem import Result
from .loop import Method, report, search
from .options import Search, as_points_and_plan


def pose_means(rows: Table, plan: Search) -> tuple[Method, Search, int]:
    """Restate the problem in integers, and return their scale too."""
    # A mean that is not 0 is at least 1/n of the data's last place, and has 53 bits.
    scale = common_scale([*rows, *plan.start]) + len(rows).bit_length() + 53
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

    start = [to_integers(center, scale) for center in plan.start]
    return Method(points, squared_distance, mean), plan._replace(start=start), scale


def kmeans(
    points: Rows,
    k: int | None = None,
    *,
    init: str | Rows = "k-means++",
    seed: int = 0,
    n_init: int = 10,
    max_iter: int = 300,
) -> Result:
    """Cluster around means by squared Euclidean distance. Exact; a mean is rounded once.

    >>> kmeans([[0], [1], [2], [10], [11], [15]], init=[[0], [9]]).centers
    [[1.0], [12.0]]
    """
    rows, plan = as_points_and_plan(points, (k, init, seed, n_init, max_iter), "k-means++")
    method, plan, scale = pose_means(rows, plan)
    run = search(method, plan)
    return report(run, [to_floats(center, scale) for center in run.centers], Fraction(1, 4**scale))
