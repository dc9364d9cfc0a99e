"""The two searches in turn, and when each of them stops."""

from bisect import bisect_right
from collections.abc import Callable, Sequence
from fractions import Fraction
from itertools import accumulate, pairwise
from operator import mul

from ...base.inputs import Row
from ...core.distance import Point, distance
from ...core.exact import to_integers
from .branching import Boxes
from .certificate import terms_of
from .places import Places, float_below, fraction_of
from .radii import Candidates
from .verifier import ONE, Cut

Status = Callable[[str], None]
MAX_ROUNDS = 16
# In mean distances. Longer steps between a column's values are shortened to this, so that one
# far point cannot take all the digits of a float.
LONGEST_STEP = 1 << 24


def in_floats(places: Places, centers: Sequence[Point], cost: int) -> Candidates:
    """Restate the problem with a total weight of 1, and so that these centers cost 1."""
    weight, columns, starts = sum(places.weights), [], []
    for column, coordinates in zip(zip(*places.points), zip(*centers)):
        values = sorted(set(column))
        steps = [min((b - a) * weight, LONGEST_STEP * cost) / cost for a, b in pairwise(values)]
        floats = list(accumulate(steps, initial=0.0))
        columns.append([floats[bisect_right(values, x) - 1] for x in column])
        starts.append([floats[bisect_right(values, x) - 1] for x in coordinates])
    return Candidates(columns, [w / weight + 1e-50 for w in places.weights], list(zip(*starts)))


def find_radii(
    places: Places, centers: Sequence[Sequence[float]], gap: float, budget: int, status: Status
) -> tuple[Row, Fraction, int]:
    """Return radii, the most that they can prove, and the work done."""
    exact = [to_integers(center, places.scale) for center in centers]
    nearest = (min(distance(point, center) for center in exact) for point in places.points)
    cost = sum(map(mul, places.weights, nearest))
    candidates = in_floats(places, exact, cost)
    best, radii = candidates.grow(budget), candidates.radii
    for done in range(MAX_ROUNDS):
        # What the radii leave of the gap is room for the boxes, which need far less with more.
        if 1 - best <= gap / 4 or candidates.work >= budget:
            break
        status(f"choosing radii: round {done + 1}")
        candidates.tune(max(0.01 * 0.6**done, gap / 20) / len(centers))
        if (bound := candidates.grow(budget)) > best:
            best, radii = bound, candidates.radii
    mean = Fraction(cost, sum(places.weights) << places.scale)
    objective = Fraction(cost, 1 << (places.scale + places.weight_scale))
    # Whole multiples of 2**-30, since one tiny radius would lengthen every integer.
    found = tuple(float_below(mean * int(r * 2**30) / 2**30) for r in radii)
    return found, objective * fraction_of(best), candidates.work


def find_cuts(
    places: Places,
    k: int,
    radii: Row,
    hope: Fraction,
    goals: Sequence[Fraction],
    gap: Fraction,
    budget: int,
    status: Status,
) -> tuple[tuple[Cut | None, ...], int]:
    """Return cuts, and the work done. `hope` is the most that the radii can prove.

    The aim is the highest of the goals that there is hope of, or else nearly all of that hope.
    """
    terms, unit = terms_of(places, radii)
    total, boxes = sum(map(mul, terms.weights, terms.radii)), Boxes(terms)
    while boxes.work < budget:
        hope = min(hope, (total - k * boxes.sample() // ONE) * unit)
        aim = max((goal for goal in goals if goal < hope), default=hope * (1 - gap / 4))
        bound = (total - k * boxes.highest() // ONE) * unit
        status(f"{len(boxes.heap):,} boxes, {boxes.work / budget:.0%} of the budget")
        if max(bound, 0) >= aim or not all(boxes.refine() for _ in range(16)):
            break
    return tuple(boxes.in_order()), boxes.work
