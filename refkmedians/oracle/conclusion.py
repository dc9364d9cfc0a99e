"""From the evidence of all rows to a verdict, with the likely cause of a failure."""

from collections.abc import Iterable, Sequence
from dataclasses import replace
from typing import Any, NamedTuple

from ..base.inputs import InputError
from .claim import Claim, widen
from .evidence import Evidence
from .nearest import is_near_tie, stray_violation
from .sum_rules import are_means, judge_objective, median_violations
from .tally import Tally
from .verdict import MAX_WITNESSES, Verdict, Violation, violation

MISTAKES = {
    "labels-from-one": "the labels seem to be counted from 1; they must be counted from 0",
    "euclidean-assignment": "every point is at its nearest center in squared Euclidean "
    "distance; k-medians assigns by L1 distance",
    "means": "every center is its cluster's mean; k-medians takes medians",
    "objective-is-mean": "that is the mean distance; the objective is the sum",
    "objective-per-dimension": "that is the sum divided by the number of dimensions",
    "objective-is-mean-per-dimension": "that is the mean distance divided by the number "
    "of dimensions",
}


class Finding(NamedTuple):
    """One rule's violations: how many, the first few, and the mistake that explains them."""

    total: int
    listed: Sequence[Violation]
    mistake: str | None


def conclude(findings: Iterable[Finding], notes: Iterable[str]) -> Verdict:
    """Gather the findings of several rules."""
    violations, counts = [], {}
    for total, listed, mistake in findings:
        if total:
            first, *rest = listed[:MAX_WITNESSES]
            if mistake:
                message = f"{first.message}. Likely cause: {MISTAKES[mistake]}"
                first = replace(first, message=message, mistake=mistake)
            violations += [first, *rest]
            counts[first.rule] = total
    return Verdict(not counts, tuple(violations), counts, tuple(notes))


def judge_shape(claim: Claim, evidence: Evidence, n: int, width: int, k: int | None) -> Finding:
    """Apply the rule "shape" (5.1)."""
    found, given = [], len(claim.centers)
    if claim.fault:
        found.append(violation("shape", claim.fault, fault=claim.fault))
    else:
        if k not in (None, given):
            message = f"the number of centers is {given}, but k is {k}"
            found.append(violation("shape", message, centers=given, k=k))
        if (columns := len(claim.centers[0])) != width:
            message = f"the centers have {columns} columns, but the points have {width}"
            found.append(violation("shape", message, center_columns=columns, point_columns=width))
    if evidence.miscounted:
        message = f"there are {evidence.n_labels} labels for {n} points"
        if evidence.n_labels == n:
            message = "some chunk has not one label for each of its points"
        found.append(violation("shape", message, labels=evidence.n_labels, points=n))
        return Finding(len(found), found, None)
    mistake = "labels-from-one" if evidence.from_one and not found else None
    total = len(found) + evidence.n_bad_labels
    for point, label in evidence.bad_labels:
        message = f"point {point} is labelled {label}, but labels run from 0 to {given - 1}"
        found.append(violation("shape", message, point=point, label=label))
    return Finding(total, found, mistake)


def judge_content(
    claim: Claim, evidence: Evidence, tallies: dict[int, Tally], objective: Any, converged: bool
) -> Verdict:
    """Apply the other rules to a result of the right shape."""
    filled = {j: tally for j, tally in tallies.items() if tally.weight}
    if not filled:
        raise InputError("weights: all are zero")
    centers, notes = widen(claim), []
    if empty := [str(j) for j in range(len(centers)) if j not in filled]:
        listed = ", ".join(empty[:MAX_WITNESSES]) + ", ..." * (len(empty) > MAX_WITNESSES)
        notes.append(f"empty clusters, which are legal: {listed} ({len(empty)} of {len(centers)})")
    strays = [stray_violation(stray) for stray in evidence.strays]
    euclidean = evidence.euclidean and not all(map(is_near_tie, evidence.strays))
    cause = "euclidean-assignment" if euclidean else None
    findings = [Finding(evidence.n_strays, strays, cause)]
    if converged:
        found = list(median_violations(centers, filled, claim.precision, evidence))
        means = bool(found) and are_means(centers, filled, claim.precision)
        findings.append(Finding(len(found), found, "means" if means else None))
    else:
        notes.append("the centers were not held to be medians: the result is not converged")
    if objective is not None:
        found, cause = judge_objective(objective, claim, centers, tallies, evidence.weighted)
        findings.append(Finding(len(found), found, cause))
    return conclude(findings, notes)
