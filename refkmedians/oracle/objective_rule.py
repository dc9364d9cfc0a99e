"""The rule "objective" (5.4), judged from the clusters' tallies."""

import math
from collections.abc import Iterator
from fractions import Fraction
from typing import NamedTuple

from ..base.rationals import nearest_float
from .cancellation import objective_share
from .claim import Claim, describe, read_objective
from .facts import Facts
from .flushing import unflushed
from .rounding import FORMATS, in_ulps, print_error, shrinkage, sum_shrinkage, usual
from .tally import ONE
from .verdict import Verdict, broken, passed, show, violation, wide

Range = tuple[Fraction, Fraction]


class Division(NamedTuple):
    """What an objective may be divided by, the f of that step, and its name as a mistake."""

    divisor: Fraction
    shrink: Fraction
    mistake: str | None


UNDIVIDED = Division(Fraction(1), Fraction(1), None)


def judge_objective(facts: Facts, stale: bool = False) -> Verdict:
    """Apply the rule. A `stale` objective may be any amount too high (6.7)."""
    reported = read_objective(unflushed(facts.objective, "objective"))
    due, mistake = nearest_float(unflushed(exact_objective(facts), "objective")), None
    if reported == due:
        return passed()
    if reported is not None:
        for division in divisions(facts) if math.isfinite(reported) else [UNDIVIDED]:
            allowed = division is UNDIVIDED or facts.allows("scaled-objective")
            if verdict := judge_quotient(facts, reported, division, stale and allowed):
                if allowed:
                    return verdict
                mistake = division.mistake
                break
    texts = (describe(facts.objective), *show(due)) if reported is None else show(reported, due)
    message = "the objective is reported as {}, but the L1 distances sum to {}".format(*texts)
    if reported is not None and (ulps := in_ulps(abs(reported - due), due, facts.claim.precision)):
        message += f", {ulps} away"
    return broken(1, [violation("objective", message, reported=reported, actual=due)], mistake)


def judge_quotient(facts: Facts, reported: float, by: Division, stale: bool) -> Verdict | None:
    """Pass a reported value if it can be the objective divided so; otherwise return None."""
    claim, actual = facts.claim, exact_objective(facts) / by.divisor
    if is_within(reported, objective_range(facts, by, at_worst=False), claim):
        return passed()
    if stale and actual <= reported < math.inf:
        return passed()
    low, high = objective_range(facts, by, at_worst=True)
    if not is_within(reported, (low, high), claim):
        return None
    if not actual or math.isinf(reported):  # the error is no share of anything
        return passed()
    error, most = (
        abs(x / actual - 1) for x in (Fraction(reported), low if reported < actual else high)
    )
    return wide("the objective is off by", error, most, claim.sums == "any")


def exact_objective(facts: Facts) -> Fraction:
    """Return J (3.2)."""
    return Fraction(sum(sum(tally.cost) for tally in facts.tallies.values()), ONE * ONE)


def total_weight(facts: Facts) -> Fraction:
    """Return the weight of all points."""
    return Fraction(sum(tally.weight for tally in facts.tallies.values()), ONE)


def objective_range(facts: Facts, by: Division, at_worst: bool) -> Range:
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
    low, high = (cost - doubt) * shrink, (cost + doubt) / shrink
    if by is UNDIVIDED:
        return low, high
    least = FORMATS[precision].smallest  # a quotient can underflow too
    return low * by.shrink / by.divisor - least, high / by.shrink / by.divisor + least


def divisions(facts: Facts) -> Iterator[Division]:
    """Yield what the objective may have been divided by, starting with nothing (6.7)."""
    yield UNDIVIDED
    shrink = shrinkage("float64" if facts.claim.precision == "exact" else facts.claim.precision, 4)
    by_weight = shrink * facts.weight_shrinkage(facts.n) if facts.evidence.weighted else shrink
    n, d, weight = Fraction(facts.n), Fraction(facts.d), total_weight(facts)
    known = (
        Division(weight, by_weight, "objective-is-mean"),
        Division(n, shrink, "objective-is-mean"),
        Division(d, shrink, "objective-per-dimension"),
        Division(weight * d, by_weight, "objective-is-mean-per-dimension"),
        Division(n * d, shrink, "objective-is-mean-per-dimension"),
    )
    yield from (division for division in dict.fromkeys(known) if division.divisor != 1)


def is_within(reported: float, ends: Range, claim: Claim) -> bool:
    """Tell whether a value of the range can have been reported as this float."""
    low, high = ends
    if math.isinf(reported):
        return high >= FORMATS[claim.precision].overflow
    error = Fraction(print_error(reported, claim.atol), ONE)
    return nearest_float(low - error) <= reported <= nearest_float(high + error)
