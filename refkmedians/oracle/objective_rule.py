"""The rule "objective" (5.4), judged from the clusters' tallies."""

import math
from collections.abc import Iterator
from fractions import Fraction

from ..base.rationals import nearest_float
from .cancellation import objective_share
from .claim import Claim, describe, read_objective
from .facts import Facts
from .rounding import FORMATS, in_ulps, print_error, shrinkage, sum_shrinkage, usual
from .tally import ONE
from .verdict import Verdict, broken, passed, show, violation, wide

Range = tuple[Fraction, Fraction]


def judge_objective(facts: Facts, stale: bool = False) -> Verdict:
    """Apply the rule. A `stale` objective may be any amount too high (6.7)."""
    claim, reported = facts.claim, read_objective(facts.objective)
    mistake = None
    if reported is not None:
        widest = objective_range(facts, at_worst=True)
        # Dividing cannot overflow, so infinity is no sign of it.
        for mistake, divisor, shrink in divisions(facts, math.isfinite(reported)):
            low, high = divide(widest, divisor, shrink, claim)
            is_higher = stale and math.isfinite(reported) and reported > high
            if mistake and not facts.allows("scaled-objective"):
                if is_within(reported, (low, high), claim):
                    break
            elif is_higher:
                return passed()
            elif is_within(reported, (low, high), claim):
                usually = divide(objective_range(facts, at_worst=False), divisor, shrink, claim)
                actual = exact_objective(facts) / divisor
                if is_within(reported, usually, claim) or not (actual and math.isfinite(reported)):
                    return passed()
                error = Fraction(reported) / actual - 1
                allowed = (high if error > 0 else low) / actual - 1
                return wide(
                    "the objective is off by", abs(error), abs(allowed), claim.sums == "any"
                )
        else:
            mistake = None
    due = nearest_float(exact_objective(facts))
    texts = (describe(facts.objective), *show(due)) if reported is None else show(reported, due)
    message = "the objective is reported as {}, but the L1 distances sum to {}".format(*texts)
    if reported is not None and (ulps := in_ulps(abs(reported - due), due, claim.precision)):
        message += f", {ulps} away"
    return broken(1, [violation("objective", message, reported=reported, actual=due)], mistake)


def exact_objective(facts: Facts) -> Fraction:
    """Return J (3.2)."""
    return Fraction(sum(sum(tally.cost) for tally in facts.tallies.values()), ONE * ONE)


def total_weight(facts: Facts) -> Fraction:
    """Return the weight of all points."""
    return Fraction(sum(tally.weight for tally in facts.tallies.values()), ONE)


def objective_range(facts: Facts, at_worst: bool) -> Range:
    """Return the least and greatest objective that a correct program computes (6.4, 6.8)."""
    precision, sums, weighted = facts.claim.precision, facts.claim.sums, facts.evidence.weighted
    n, d, loose = facts.n, facts.d, facts.loose_additions()
    terms = (n - sum(tally.weightless for tally in facts.tallies.values())) * d
    shrink = sum_shrinkage(precision, sums, terms, 3, n * d, loose)
    radii = sum(facts.centers[j].radius * tally.weight for j, tally in facts.tallies.items())
    cost, doubt = exact_objective(facts), Fraction(radii, ONE * ONE)
    if facts.allows("cancellation"):
        share = objective_share(precision, sums, n, d, loose)
        if not at_worst:
            share = 1 - usual(precision, 1 - share)
        doubt += share * (total_weight(facts) * sum(facts.magnitudes()) / ONE + cost + doubt)
    # A product with a weight can underflow, and so can the printed form of a binary32.
    if weighted or precision == "float32":
        doubt += FORMATS[precision].smallest * (terms + 1 if weighted else 1)
    if not at_worst:
        shrink = usual(precision, shrink)
    return (cost - doubt) * shrink, (cost + doubt) / shrink


def divisions(facts: Facts, scaled: bool) -> Iterator[tuple[str | None, Fraction, Fraction]]:
    """Yield what the objective may have been divided by: the mistake, the divisor and its f."""
    yield None, Fraction(1), Fraction(1)
    precision = "float64" if facts.claim.precision == "exact" else facts.claim.precision
    shrink = shrinkage(precision, 4)
    by_weight = shrink * facts.weight_shrinkage(facts.n) if facts.evidence.weighted else shrink
    n, d, weight = Fraction(facts.n), Fraction(facts.d), total_weight(facts)
    for division in (
        ("objective-is-mean", weight, by_weight),
        ("objective-is-mean", n, shrink),
        ("objective-per-dimension", d, shrink),
        ("objective-is-mean-per-dimension", weight * d, by_weight),
        ("objective-is-mean-per-dimension", n * d, shrink),
    ):
        if scaled and division[1] != 1:
            yield division


def divide(ends: Range, divisor: Fraction, shrink: Fraction, claim: Claim) -> Range:
    """Return the range of a quotient, which can round and underflow."""
    if divisor == 1:
        return ends
    least = FORMATS[claim.precision].smallest
    return ends[0] * shrink / divisor - least, ends[1] / shrink / divisor + least


def is_within(reported: float, ends: Range, claim: Claim) -> bool:
    """Tell whether a value of the range can have been reported as this float."""
    low, high = ends
    if math.isinf(reported):
        return high >= FORMATS[claim.precision].overflow
    error = Fraction(print_error(reported, claim.atol), ONE)
    return nearest_float(low - error) <= reported <= nearest_float(high + error)
