"""The rules "median" (5.3) and "objective" (5.4), judged from the clusters' tallies."""

import math
from collections.abc import Iterator, Mapping, Sequence
from fractions import Fraction
from typing import Any

from ..base.rationals import nearest_float
from ..base.sums import SCALE
from ..core.exact import to_float
from .claim import Center, Claim, describe, read_objective
from .evidence import Evidence
from .rounding import FORMATS, print_error, shrinkage
from .tally import ONE, Tally
from .verdict import Violation, show, violation


def median_violations(
    centers: Sequence[Center], tallies: Mapping[int, Tally], precision: str, evidence: Evidence
) -> Iterator[Violation]:
    """Yield each coordinate that has more than half of its cluster on one side (6.3)."""
    for j, tally in sorted(tallies.items()):
        # Ranks are exact at any size, and whole weights for as long as they fit the format.
        fits = tally.weight <= ONE << (FORMATS[precision].bits or 0)
        rounds = evidence.weighted and not (evidence.whole_weights and fits)
        shrink = shrinkage(precision, tally.size + 1 if rounds else 0)
        most = math.floor(tally.weight / (2 * shrink * shrink))
        for column, sides in enumerate(zip(tally.below, tally.above)):
            for side, weight in zip(("below", "above"), sides):
                if weight > most:
                    value = centers[j].floats[column]
                    yield lopsided(j, column, value, side, weight, tally, evidence.weighted)


def lopsided(
    j: int, column: int, value: float, side: str, weight: int, tally: Tally, weighted: bool
) -> Violation:
    """Put a coordinate that is not a median into words."""
    part, whole = to_float(weight, SCALE), to_float(tally.weight, SCALE)
    share = "{} of its cluster's {} points lie".format(*show(part, whole))
    if weighted:
        share = "weight {} of its cluster's {} lies".format(*show(part, whole))
    return violation(
        "median",
        f"center {j} has {value!r} in column {column}, but {share} {side} that: more than half",
        center=j,
        column=column,
        value=value,
        side=side,
        weight=part,
        cluster_weight=whole,
    )


def are_means(centers: Sequence[Center], tallies: Mapping[int, Tally], precision: str) -> bool:
    """Tell whether every center is its cluster's mean, up to rounding that could not hide much."""
    is_telling = False
    for j, tally in tallies.items():
        error = 1 - shrinkage("float64" if precision == "exact" else precision, 2 * tally.size + 2)
        for c, cost, moment in zip(centers[j].exact, tally.cost, tally.moment):
            rounding = error * (cost + abs(c) * tally.weight)
            if abs(c * tally.weight - moment) > rounding + centers[j].radius * tally.weight:
                return False
            # Far from 0, rounding can exceed a cluster's spread, and any center looks like a mean.
            is_telling = is_telling or rounding * 16 < cost
    return is_telling


def objective_range(
    claim: Claim, centers: Sequence[Center], tallies: Mapping[int, Tally], weighted: bool
) -> tuple[Fraction, Fraction]:
    """Return the least and greatest objective that a correct program can compute (6.4)."""
    terms = sum(tally.size for tally in tallies.values()) * len(claim.centers[0])
    shrink = shrinkage(claim.precision, terms + 2)
    cost = sum(sum(tally.cost) for tally in tallies.values())
    doubt = sum(centers[j].radius * tally.weight for j, tally in tallies.items())
    # A product with a weight can underflow, and so can the printed form of a binary32.
    underflow = FORMATS[claim.precision].smallest * (terms + 1 if weighted else 1)
    if claim.precision == "float64" and not weighted:
        underflow = Fraction(0)
    low = (Fraction(cost - doubt, ONE * ONE) - underflow) * shrink
    high = (Fraction(cost + doubt, ONE * ONE) + underflow) / shrink
    return low, high


def is_within(reported: float, low: Fraction, high: Fraction, claim: Claim) -> bool:
    """Tell whether a value of the range can have been reported as this float."""
    if math.isinf(reported):
        return high >= FORMATS[claim.precision].overflow
    error = Fraction(print_error(reported, claim.atol), ONE)
    return nearest_float(low - error) <= reported <= nearest_float(high + error)


def judge_objective(
    objective: Any,
    claim: Claim,
    centers: Sequence[Center],
    tallies: Mapping[int, Tally],
    weighted: bool,
) -> tuple[list[Violation], str | None]:
    """Return the objective's violation, if any, and the known mistake that explains it."""
    reported = read_objective(objective)
    low, high = objective_range(claim, centers, tallies, weighted)
    if reported is not None and is_within(reported, low, high, claim):
        return [], None
    actual = to_float(sum(sum(tally.cost) for tally in tallies.values()), 2 * SCALE)
    said, due = (describe(objective), *show(actual)) if reported is None else show(reported, actual)
    message = f"the objective is reported as {said}, but the L1 distances sum to {due}"
    found = [violation("objective", message, reported=reported, actual=actual)]
    if reported is not None and math.isfinite(reported):
        weight = Fraction(sum(tally.weight for tally in tallies.values()), ONE)
        width, shrink = len(claim.centers[0]), shrinkage("float64", 4)
        for mistake, divisor in (
            ("objective-is-mean", weight),
            ("objective-per-dimension", width),
            ("objective-is-mean-per-dimension", weight * width),
        ):
            if divisor != 1 and is_within(
                reported, low * shrink / divisor, high / shrink / divisor, claim
            ):
                return found, mistake
    return found, None
