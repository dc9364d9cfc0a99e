"""The rule "nearest-center" (5.2) for the members of one cluster.

Bytes and floats only rule out the centers that are provably farther than a point's own (6.6).
Every other comparison, and so every violation, is exact.
"""

import math
from collections.abc import Iterator, Sequence
from fractions import Fraction
from itertools import repeat
from operator import le
from typing import NamedTuple

from ..base.rows import Table
from ..base.sums import SCALE, exact_row, float_distance, float_distances, float_margin
from ..core.distance import distance
from ..core.exact import to_float
from .claim import Center
from .sieve import sift
from .verdict import Violation, show, violation

# Distances within one part in this many are a near tie, which is no sign of any mistake.
NEAR_TIE = 4096


class Stray(NamedTuple):
    """A point that is not at a nearest center, with its exact distances."""

    point: int
    label: int
    distance: int
    nearer: int
    nearer_distance: int


def find_rivals(
    rows: Table, columns: Table, label: int, centers: Sequence[Center]
) -> dict[int, list[int]]:
    """Map each member to the other centers that might be nearer than its own."""
    own = centers[label].floats
    margin = 1 + float_margin(len(own))
    limits = [gap * margin for gap in float_distances(columns, own)]
    # By the triangle inequality, a center this far from `own` is nearer to no member.
    out_of_reach = 2 * max(limits)
    near = {
        j: center.floats
        for j, center in enumerate(centers)
        if j != label and float_distance(own, center.floats) <= out_of_reach
    }
    rivals: dict[int, list[int]] = {}
    for j, suspects in zip(near, sift(columns, own, list(near.values()))):
        for member in suspects:
            if float_distance(rows[member], near[j]) <= limits[member]:
                rivals.setdefault(member, []).append(j)
    return rivals


def find_strays(
    rows: Table,
    columns: Table,
    numbers: Sequence[int],
    label: int,
    centers: Sequence[Center],
    shrink: Fraction,
) -> Iterator[Stray]:
    """Yield the members that no rounding can have sent to this center (6.2)."""
    top, bottom = (shrink * shrink).as_integer_ratio()
    for member, rivals in find_rivals(rows, columns, label, centers).items():
        point = exact_row(rows[member])
        own = distance(point, centers[label].exact)
        least_own = (own - centers[label].radius) * top
        gaps = sorted((distance(point, centers[j].exact), j) for j in rivals)
        for gap, j in gaps:
            if (gap + centers[j].radius) * bottom < least_own:
                yield Stray(numbers[member], label, own, j, gap)
                break


def is_euclidean(rows: Table, label: int, centers: Sequence[Center]) -> bool:
    """Tell whether all members are about nearest in Euclidean distance. It fails nothing."""
    limits = [math.dist(row, centers[label].floats) * (1 - 1 / NEAR_TIE) for row in rows]
    return math.inf not in limits and all(
        all(map(le, limits, map(math.dist, rows, repeat(c.floats)))) for c in centers
    )


def is_near_tie(stray: Stray) -> bool:
    """Tell whether a stray misses by so little that `is_euclidean` could overlook it."""
    return (stray.distance - stray.nearer_distance) * NEAR_TIE <= 2 * stray.distance


def stray_violation(stray: Stray) -> Violation:
    """Put a stray point into words."""
    own, other = to_float(stray.distance, SCALE), to_float(stray.nearer_distance, SCALE)
    excess = to_float(stray.distance - stray.nearer_distance, SCALE)
    own_text, other_text = show(own, other)
    message = (
        f"point {stray.point} is labelled {stray.label} at distance {own_text}, "
        f"but center {stray.nearer} is at {other_text}"
    )
    if own == other:
        message += f", which before rounding is less by {excess:.3g}"
    return violation(
        "nearest-center",
        message,
        point=stray.point,
        label=stray.label,
        distance=own,
        nearer_center=stray.nearer,
        nearer_distance=other,
    )
