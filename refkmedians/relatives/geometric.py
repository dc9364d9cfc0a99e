"""The geometric median, and clustering around it. Both work in floating point."""

from collections.abc import Sequence
from math import dist, fsum, hypot
from statistics import median_low
from typing import Literal

from ..base.inputs import Rows
from ..base.rows import Table, read_points
from .loop import Clustering, Method, report, search
from .numbers import headroom, scaled
from .options import GeneralOptions, OtherSeeding, as_points_and_settings

Vector = Sequence[float]

# The pull is the gradient: n unit vectors. Below this much for each, the rest is rounding.
LEAST_PULL = 1e-13
MOST_ROUNDS = 1000


def along(x: Vector, step: Vector, times: float = 1.0) -> Vector:
    """Return x + times * step."""
    return tuple(a + times * b for a, b in zip(x, step))


def pull(points: Table, x: Vector) -> Vector:
    """Add up the unit vectors from x toward each point that is not at x."""
    units = [[(a - b) / gap for a, b in zip(p, x)] for p in points if (gap := dist(p, x))]
    return [fsum(column) for column in zip(*units)] or [0.0] * len(x)


def weiszfeld(points: Table, x: Vector) -> tuple[Vector, float]:
    """Return the next iterate, and the force that moved it there.

    Weiszfeld's step goes to the mean with weights 1 / distance, which fails on a data
    point and crawls near one. So the nearest point stays out of the mean, and draws it
    back by its own unit of force. On a data point this is Vardi and Zhang's step (2000).
    """
    nearest = min(points, key=lambda p: dist(p, x))
    others = [p for p in points if p != nearest]
    if not others:
        return nearest, 0.0
    gaps = [dist(p, x) for p in others]
    least = min(gaps)
    reach = least / fsum(least / gap for gap in gaps)  # 1 / sum(1 / gap), without overflow
    target = along(x, pull(others, x), reach)
    back, limit = along(nearest, target, -1), reach * (len(points) - len(others))
    moved = nearest if hypot(*back) <= limit else along(target, back, limit / hypot(*back))
    return moved, dist(moved, x) / reach if reach else 0.0


def falls(points: Table, x: Vector, step: Vector) -> bool:
    """Tell if the cost still falls at x. Comparing costs would fail next to a far outlier."""
    length = hypot(*step)
    slope = fsum(a * (b / length) for a, b in zip(pull(points, x), step))
    return slope > points.count(x) + LEAST_PULL * len(points)


def geometric_median(points: Rows) -> list[float]:
    """Return a point with the least sum of Euclidean distances, by Weiszfeld's iteration.

    >>> geometric_median([[0, 0], [9, 1], [-9, 1]])
    [0.0, 0.0]
    """
    rows = read_points(points)
    room = headroom(rows)
    shrunk = scaled(rows, 1 / room)
    # Measured from a place among the points, a short step is not lost to a large offset.
    origin = [median_low(column) for column in zip(*shrunk)]
    offsets = [along(row, origin, -1) for row in shrunk]
    x: Vector = (0.0,) * len(origin)
    earlier, seen = x, set()
    for _ in range(MOST_ROUNDS):
        moved, force = weiszfeld(offsets, x)
        if force <= LEAST_PULL * len(rows) or moved in seen:  # no pull, or no finer float
            break
        seen.add(moved)
        # Where the points nearly lie on a line the steps are tiny, so stride on along them.
        x = weiszfeld(offsets, moved)[0]
        step, earlier = along(x, earlier, -1), x
        while any(step) and falls(offsets, along(x, step), step):
            x, step = along(x, step), along(step, step)
    if moved in offsets:
        return scaled([rows[offsets.index(moved)]], 1)[0]
    inside = [min(max(c, min(xs)), max(xs)) for c, xs in zip(along(origin, moved), zip(*shrunk))]
    return scaled([inside], room)[0]


def geometric_kmedians(
    points: Rows,
    k: int | None = None,
    *,
    init: Literal["++"] | OtherSeeding | Rows = "++",
    seed: int = 0,
    n_init: int = 10,
    max_iter: int = 300,
) -> Clustering[list[float]]:
    """Cluster around geometric medians by Euclidean distance, not squared.

    >>> geometric_kmedians([[0, 0], [3, 4], [6, 8], [50, 0]], 2).objective
    10.0
    """
    options = GeneralOptions(k, init, seed, n_init, max_iter)
    rows, settings = as_points_and_settings(points, options, "++")
    room = headroom([*rows, *settings.start])
    shrunk = scaled(rows, 1 / room)
    method = Method(
        shrunk,
        lambda i, center: dist(shrunk[i], center),
        lambda members: geometric_median([shrunk[i] for i in members]),
    )
    run = search(method, settings.starting_at(scaled(settings.start, 1 / room)))
    return report(run, scaled(run.centers, room), room)
