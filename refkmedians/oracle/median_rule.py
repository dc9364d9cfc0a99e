"""The rule "median" (5.3), judged from the clusters' tallies."""

import math
from collections import Counter
from collections.abc import Iterator
from fractions import Fraction
from itertools import accumulate
from typing import NamedTuple

from ..base.sums import SCALE
from ..core.exact import to_float
from .cancellation import center_share
from .facts import Facts
from .rounding import FORMATS, in_ulps, power_above, shrinkage, usual
from .tally import ONE, Side
from .verdict import Verdict, Violation, broken, passed, show, violation, wide


class Lopsided(NamedTuple):
    """A coordinate of a center with too much weight on one side.

    A median lies within `miss` of it; that is infinite if none is near. `most` is the weight
    that rounding could excuse at worst.
    """

    center: int
    column: int
    side: Side
    weight: int
    most: int
    miss: float


def judge_medians(facts: Facts) -> Verdict:
    """Apply the rule."""
    if found := list(find_lopsided(facts, at_worst=True)):
        listed = (lopsided_violation(facts, item) for item in found)
        return broken(len(found), listed, "means" if are_means(facts, found) else None)
    if not facts.evidence.weighted or not (found := list(find_lopsided(facts, at_worst=False))):
        return passed()
    worst = max(found, key=lambda item: Fraction(item.weight, facts.tallies[item.center].weight))
    whole = facts.tallies[worst.center].weight
    seen = (
        f"in column {worst.column}, the weight {worst.side} center {worst.center} exceeds half by"
    )
    excess, allowed = (Fraction(2 * x, whole) - 1 for x in (worst.weight, worst.most))
    return wide(seen, excess, allowed, facts.claim.sums == "any")


def find_lopsided(facts: Facts, at_worst: bool) -> Iterator[Lopsided]:
    """Yield the coordinates that rounding cannot excuse, at worst or as it usually is (6.3)."""
    precision, evidence, leeway = facts.claim.precision, facts.evidence, [0] * facts.d
    if facts.allows("cancellation"):
        top, bottom = center_share(precision).as_integer_ratio()
        leeway = [power_above(magnitude) * top // bottom for magnitude in facts.magnitudes()]
    # A tally pickled by release d68e9fc has no unit, but its evidence tells of whole weights.
    unit = max(ONE if evidence.whole_weights else 1, min(t.unit for t in facts.tallies.values()))
    for j, tally in sorted(facts.tallies.items()):
        most = limit = tally.weight // 2
        # Ranks are exact at any size, and multiples of a unit for as long as they fit the format.
        if evidence.weighted and tally.weight > unit << (FORMATS[precision].bits or 0):
            shrink = facts.weight_shrinkage(tally.size - tally.weightless)
            most = limit = tally.weight // (2 * shrink**2)
            if not at_worst:
                limit = tally.weight // (2 * usual(precision, shrink) ** 2)
        for column, (below, above) in enumerate(zip(tally.below, tally.above)):
            if (weight := max(below, above)) > limit:
                side: Side = "below" if below > above else "above"
                near = tally.near.get((column, side), Counter())
                gaps = sorted(near)
                crossed = accumulate(near[gap] for gap in gaps)
                miss = next((gap for gap, w in zip(gaps, crossed) if weight - w <= limit), None)
                if miss is None or miss > leeway[column]:
                    size = math.inf if miss is None else to_float(miss, SCALE)
                    yield Lopsided(j, column, side, weight, most, size)


def lopsided_violation(facts: Facts, item: Lopsided) -> Violation:
    """Put a coordinate that is not a median into words."""
    j, column, side = item.center, item.column, item.side
    value = facts.centers[j].floats[column]
    part, whole = to_float(item.weight, SCALE), to_float(facts.tallies[j].weight, SCALE)
    share = "{} of its cluster's {} points lie".format(*show(part, whole))
    if facts.evidence.weighted:
        share = "weight {} of its cluster's {} lies".format(*show(part, whole))
    message = (
        f"center {j} has {value!r} in column {column}, but {share} {side} that: more than half"
    )
    if ulps := in_ulps(item.miss, value, facts.claim.precision):
        message += f"; a median lies within {ulps}"
    witness = {"center": j, "column": column, "value": value, "side": side}
    return violation("median", message, **witness, weight=part, cluster_weight=whole)


def are_means(facts: Facts, found: list[Lopsided]) -> bool:
    """Tell whether every center is its cluster's mean, and not by chance."""
    precision = "float64" if facts.claim.precision == "exact" else facts.claim.precision
    rounding = {}
    for j, tally in facts.tallies.items():
        center = facts.centers[j]
        error = 1 - usual(precision, shrinkage(precision, 2 * tally.size + 2))
        for t, (c, cost, moment) in enumerate(zip(center.exact, tally.cost, tally.moment)):
            rounding[j, t] = error * (cost + abs(c) * tally.weight)
            if abs(c * tally.weight - moment) > rounding[j, t] + center.radius * tally.weight:
                return False
    # In a large or distant cluster, a center one rank off is within rounding of the mean as
    # well. It takes one that misses the median by much more than rounding. The miss is about
    # the mean distance, times the share of the weight that the center would have to cross.
    for item in found:
        tally = facts.tallies[item.center]
        miss = tally.cost[item.column] * Fraction(
            3 * (2 * item.weight - tally.weight), tally.weight
        )
        if 16 * rounding[item.center, item.column] < miss:
            return True
    return False
