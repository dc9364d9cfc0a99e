"""What radii and cuts prove, in exact integers. Nothing else in the search is trusted."""

from bisect import bisect_left
from collections.abc import Iterable, Sequence
from itertools import accumulate
from operator import mul
from typing import NamedTuple

from ...base.inputs import InputError
from ...core.distance import Point

# Slopes, ceilings and bounds are whole numbers of 1 / ONE.
ONE = 1 << 20

Box = tuple[tuple[int, int], ...]  # the least and the greatest coordinate in each column
Cut = tuple[int, int]  # a column, and the rank of the last value in the lower half


class Terms(NamedTuple):
    """The points, by column, with a weight and a radius for each."""

    columns: Sequence[Sequence[int]]
    weights: Sequence[int]
    radii: Sequence[int]


def grid_of(terms: Terms) -> list[list[int]]:
    """Return each column's distinct values in order. A center of largest gain is on them (L.3)."""
    return [sorted(set(column)) for column in terms.columns]


def whole(grid: Sequence[Sequence[int]]) -> Box:
    """Return the box that holds all of the grid."""
    return tuple((values[0], values[-1]) for values in grid)


def halves(box: Box, cut: Cut, grid: Sequence[Sequence[int]]) -> tuple[Box, Box]:
    """Return two boxes that share out this box's part of the grid."""
    t, rank = cut
    if not (0 <= t < len(box) and 0 <= rank < len(grid[t])):
        raise InputError(f"certificate: the cut {list(cut)} is not in these points")
    low, high = box[t]
    if not low <= grid[t][rank] < high:
        raise InputError(f"certificate: the cut {list(cut)} is outside its box")
    before, after = box[:t], box[t + 1 :]
    return (*before, (low, grid[t][rank]), *after), (*before, (grid[t][rank + 1], high), *after)


def reaching(terms: Terms, box: Box, rows: Sequence[int]) -> tuple[list[int], list[int]]:
    """Return those rows whose radius reaches into the box, and their distances from it."""
    near = [0] * len(rows)
    for column, (low, high) in zip(terms.columns, box):
        near = [
            total + (low - x)
            if (x := column[i]) < low
            else total + (x - high)
            if x > high
            else total
            for total, i in zip(near, rows)
        ]
    radii = terms.radii
    kept = [j for j, i in enumerate(rows) if near[j] < radii[i]]
    return [rows[j] for j in kept], [near[j] for j in kept]


def ceiling(terms: Terms, box: Box, rows: Sequence[int]) -> tuple[int, Point, list[int]]:
    """Return ONE times a gain that no center in the box exceeds (L.4).

    `rows` must have every row that reaches the box. Also return the center at which the
    chords are highest, and the rows that do reach the box.
    """
    rows, near = reaching(terms, box, rows)
    if not rows:
        return 0, tuple(low for low, _ in box), rows
    columns = [[column[i] for i in rows] for column in terms.columns]
    far = [0] * len(rows)
    for column, (low, high) in zip(columns, box):
        middle = (low + high) // 2
        far = [total + (x - low if x > middle else high - x) for total, x in zip(far, column)]

    # At a distance D from the center, a row gains at most height - slope * (D - near).
    total, slopes = 0, []
    for i, least, most in zip(rows, near, far):
        weight, radius = ONE * terms.weights[i], terms.radii[i]
        height = weight * (radius - least)
        slope = weight if most <= radius else height // (most - least)
        total += height + slope * least
        slopes.append(slope)

    center = []
    for column, (low, high) in zip(columns, box):
        best = min(max(median(column, slopes), low), high)
        total -= sum(map(mul, slopes, [abs(x - best) for x in column]))
        center.append(best)
    return total, tuple(center), rows


def median(values: Sequence[int], weights: Sequence[int]) -> int:
    """Return the lower weighted median (4.2)."""
    order = sorted(range(len(values)), key=values.__getitem__)
    running = list(accumulate([weights[i] for i in order]))
    return values[order[bisect_left(running, (running[-1] + 1) // 2)]]


def proven(terms: Terms, k: int, cuts: Iterable[Cut | None]) -> int:
    """Return ONE times an objective that no k centers are below (L.5).

    Each entry of `cuts` settles one box: None takes its ceiling, and a cut replaces it by
    its lower half and then its upper half.
    """
    grid, largest = grid_of(terms), 0
    unsettled = [(whole(grid), list(range(len(terms.radii))))]
    for cut in cuts:
        if not unsettled:
            raise InputError("certificate: the cuts go on after the last box")
        box, rows = unsettled.pop()
        if cut is None:
            largest = max(largest, ceiling(terms, box, rows)[0])
        else:
            lower, upper = halves(box, cut, grid)
            rows = reaching(terms, box, rows)[0]
            unsettled += [(upper, rows), (lower, rows)]
    if unsettled:
        raise InputError("certificate: the cuts end before the last box")
    total: int = sum(map(mul, terms.weights, terms.radii))
    return max(0, ONE * total - k * largest)
