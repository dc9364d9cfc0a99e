"""From the facts to a plain verdict: which rules apply, and what they find together."""

from ..base.inputs import InputError
from .facts import Facts
from .label_rules import judge_nearest, judge_shape
from .median_rule import judge_medians
from .objective_rule import judge_objective
from .verdict import MAX_WITNESSES, Verdict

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


def apply_rules(facts: Facts) -> dict[str, Verdict]:
    """Return the verdict of each rule that applies."""
    if not (shape := judge_shape(facts)):
        return {"shape": shape}
    if not any(tally.weight for tally in facts.tallies.values()):
        raise InputError("weights: all are zero")
    found, stale = {"nearest-center": judge_nearest(facts)}, False
    if facts.converged:
        found["median"] = judge_medians(facts)
    elif facts.allows("stale-labels"):
        # The run ended on an assignment or on an update, so one of the two rules holds (6.7).
        medians = judge_medians(facts)
        if stale := medians.ok:
            found = {"median": medians}
        elif not found["nearest-center"]:
            found["median"] = medians
    if facts.objective is not None:
        found["objective"] = judge_objective(facts, stale)
    return found


def conclude(facts: Facts) -> Verdict:
    """Gather the verdicts of the rules. A mistake is named, but not put into words."""
    found, notes = apply_rules(facts), []
    if "shape" in found:
        notes.append("the other rules were not applied: the shape is wrong")
    else:
        k, filled = len(facts.centers), {j for j, tally in facts.tallies.items() if tally.weight}
        if empty := [str(j) for j in range(k) if j not in filled]:
            listed = [*empty[:MAX_WITNESSES], "..."] if len(empty) > MAX_WITNESSES else empty
            notes.append(
                f"empty clusters, which are legal: {', '.join(listed)} ({len(empty)} of {k})"
            )
        if "median" not in found:
            notes.append("the centers were not held to be medians: the result is not converged")
        if "nearest-center" not in found:
            notes.append(
                "the labels were taken for stale: they were not held to be nearest, "
                "and an objective only to be no less than theirs"
            )
    return Verdict(
        all(found.values()),
        tuple(violation for verdict in found.values() for violation in verdict.violations),
        {rule: verdict.counts[rule] for rule, verdict in found.items() if not verdict},
        (*notes, *(note for verdict in found.values() for note in verdict.notes)),
    )


def best_reading(readings: list[Facts]) -> tuple[Facts, Verdict]:
    """Choose between labels counted from 0 and from 1: the reading that breaks least (6.7)."""
    judged = [(facts, conclude(facts)) for facts in readings]
    return min(judged, key=lambda pair: ("shape" in pair[1].counts, sum(pair[1].counts.values())))
