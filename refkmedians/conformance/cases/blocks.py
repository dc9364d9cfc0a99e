"""The group "huge": a small forced case, with each point blown up into a block of rows (C9).

The small case is the *model*. A block's rows lie so close around their point that they share
its label, and a column's median over whole blocks is the model's own. So the answer to
millions of rows is known without running anything on them.
"""

from itertools import chain, repeat

from .case import Case
from .samples import coprime_stride

# From the start 0, 24 the centers go to 4, 40; then 17 and 19 change sides; then come 8, 44.
LINE, START, PERIOD = (0, 4, 8, 17, 19, 40, 44, 48), (0, 24), 128
MAX_ITER = 5

# Rows, columns and clusters.
HUGE = {
    "huge/rows": (1_700_003, 2, 3),
    "huge/rows-times-clusters": (66_001, 2, 259),
    "huge/rows-times-columns": (66_001, 259, 3),
    "huge/all-sizes": (1_000_003, 17, 17),
}


def least_rows(k: int) -> int:
    """Count the points of a model with k clusters, for an odd k."""
    return len(LINE) * (k // 2) + 1


def model(n: int, d: int, k: int) -> Case:
    """Return copies of the line side by side, and one last point that is its own cluster."""
    places = range(0, PERIOD * (k // 2), PERIOD)
    points, centers = (
        [(float(x),) * d for x in [*(place + x for place in places for x in line), -PERIOD]]
        for line in (LINE, START)
    )
    return Case(points, centers, MAX_ITER, rows=n)


def block_size(case: Case) -> int:
    """Return the greatest odd number of rows for each point that leaves some for the last."""
    return ((case.rows - 1) // (len(case.points) - 1) - 1) | 1


def ladder(size: int) -> list[float]:
    """Return evenly spaced offsets between -1/2 and 1/2 whose median is 0.

    >>> ladder(3)
    [-0.25, 0.0, 0.25]
    """
    return [(i - size // 2) / 2 ** size.bit_length() for i in range(size)]


def blown_up(case: Case) -> Case:
    """Return the case that a model stands for. The blocks' rows take turns; the rest pad."""
    size, (*points, last), d = block_size(case), case.points, case.shape[1]
    offsets, stride = ladder(size), coprime_stride(size, size // 3 + 1)
    blocks = []
    for point in points:
        values = [point[0] + offsets[i * stride % size] for i in range(size)]
        # Each column starts one place further on. Rows share their floats, to save memory.
        values *= 2 + d // size
        blocks.append([values[i : i + d] for i in range(size)])
    rows = [*chain.from_iterable(zip(*blocks)), *repeat(last, case.rows - size * len(points))]
    weights = case.weights and [case.weights[0]] * len(rows)
    return Case(rows, case.centers, case.max_iter, weights)
