"""The rule "nearest-center" (5.2) for the members of one cluster.

Bytes and floats only rule out the centers that are provably farther than a point's own (6.6).
Every other comparison, and so every violation, is exact.
"""

import math
from collections.abc import Iterator, Sequence
from itertools import repeat
from operator import le
from typing import NamedTuple

from ..base.rows import Table
from ..base.sums import exact_row, float_distance, float_distances, float_margin
from ..core.distance import distance
from .cancellation import distance_share
from .claim import Center
from .rounding import BEYOND_ALL, Precision, power_above, shrinkage, usual
from .sieve import sift

# Distances within one part in this many are a near tie, which is no sign of any mistake.
NEAR_TIE = 4096


class Stray(NamedTuple):
    """A point that is not at a nearest center, with its exact distances.

    Whether cancellation excuses it depends on the magnitude of all rows, which a chunk cannot
    know. So a stray holds its `need`: the least magnitude that would do, a power of two (6.8).
    That is 0 if ordinary rounding excuses it.
    """

    point: int
    label: int
    distance: int
    nearer: int
    nearer_distance: int
    need: int = BEYOND_ALL
    float32_sized: bool = False

    def excess(self) -> int:
        """Return how much farther its own center is."""
        return self.distance - self.nearer_distance


def find_rivals(
    rows: Table, columns: Table, label: int, centers: Sequence[Center]
) -> dict[int, list[int]]:
    """Map each member to the other centers that might be nearer than its own."""
    own = centers[label].floats
    margin = 1 + float_margin(len(own))
    limits = [gap * margin for gap in float_distances(columns, own)]
    # By the triangle inequality, a center this far from `own` is nearer to no member.
    out_of_reach = 2 * max(limits)
    gaps = dict(enumerate(float_distances(list(zip(*[c.floats for c in centers])), own)))
    del gaps[label]
    near = {j: centers[j].floats for j, gap in gaps.items() if gap <= out_of_reach}
    rivals: dict[int, list[int]] = {}
    if not near:
        return rivals
    # By the same token, no center is nearer to a member that is close to `own`.
    closest = min(gaps.values())
    exposed = [member for member, limit in enumerate(limits) if 2 * limit >= closest]
    if len(exposed) < 0.9 * len(rows):
        columns = list(zip(*[rows[member] for member in exposed]))
    else:  # leaving out so few would cost more than it saves
        exposed = list(range(len(rows)))
    for j, suspects in zip(near, sift(columns, own, list(near.values()))):
        for member in map(exposed.__getitem__, suspects):
            if float_distance(rows[member], near[j]) <= limits[member]:
                rivals.setdefault(member, []).append(j)
    return rivals


def find_strays(
    rows: Table,
    columns: Table,
    label: int,
    centers: Sequence[Center],
    precision: Precision,
) -> Iterator[Stray]:
    """Yield the members that miss their nearest center by more than rounding usually causes."""
    if not (suspects := find_rivals(rows, columns, label, centers)):
        return
    d = len(columns)
    # An exact result's needs are those of float64, so that advice can name that precision.
    rounded = "float64" if precision == "exact" else precision
    usually, at_worst, (p, q) = (
        (usual(precision, shrinkage(precision, d)) ** 2).as_integer_ratio(),
        (shrinkage(rounded, d) ** 2).as_integer_ratio(),
        distance_share(rounded, d).as_integer_ratio(),
    )
    for member, rivals in suspects.items():
        point = exact_row(rows[member])
        own = distance(point, centers[label].exact)
        gaps = [(distance(point, centers[j].exact), j) for j in rivals]
        gap, j = min(gaps, key=lambda pair: pair[0] + centers[pair[1]].radius)
        least, most = own - centers[label].radius, gap + centers[j].radius
        if least * usually[0] > most * usually[1]:
            need = 0
            if least * at_worst[0] > most * at_worst[1]:  # 6.2
                need = power_above(-(((q + p) * most - (q - p) * least) // (2 * p)))
            # Binary32 rounds the point and both centers, and then the terms of both distances.
            is_small = (own - gap) << 23 <= (d + 1) * own + 2 * sum(map(abs, point))
            yield Stray(member, label, own, j, gap, need, is_small)


def is_euclidean(rows: Table, label: int, centers: Sequence[Center]) -> bool:
    """Tell whether all members are about nearest in Euclidean distance. It fails nothing."""
    own = centers[label].floats
    radii = list(map(math.dist, rows, repeat(own)))
    reach = 2 * max(radii)
    others = [c.floats for c in centers if c.floats != own and math.dist(own, c.floats) < reach]
    limits = [radius * (1 - 1 / NEAR_TIE) for radius in radii] if others else []
    return math.inf not in radii and all(
        all(map(le, limits, map(math.dist, rows, repeat(other)))) for other in others
    )
