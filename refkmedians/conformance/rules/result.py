"""The rules of clause 5 for one answer, and the conventions that show in it alone (C4.1, C7)."""

import math
from collections.abc import Sequence
from typing import NamedTuple

from ...base.rows import Table
from ...base.sums import float_distance
from ...oracle.cancellation import distance_error
from ...oracle.check import plain_verdict
from ..cases.case import Answer, Case, in_format
from ..cases.expectation import Expectation
from ..cases.float_bounds import float_objective, magnitudes
from ..subjects.subject import Fault
from .trial import Ruleset, bugs, excused


class Checked(NamedTuple):
    """The first fault of each rule of clause 5, and a remark if an allowance was wide."""

    faults: dict[str, Fault]
    remark: str


class Outcome(NamedTuple):
    """An answer of the right shape, in the precision's own values.

    Each center is within its radius of the one that the implementation used (6.5), so
    the implementation's `objective` is within `doubt` of this one.
    """

    centers: Table
    labels: Sequence[int]
    radii: Sequence[float]
    objective: float
    doubt: float


def as_meant(case: Case, answer: Answer, terms: Ruleset) -> tuple[Answer, list[Fault]]:
    """Count the labels from 0, and say which conventions the answer's shape shows (C7.3, C7.4)."""
    k, labels, found = case.shape[2], answer.labels or (), []
    given = len(answer.centers) if answer.centers else k
    if given < k:
        message = f"the number of centers is {given}, but k is {k}"
        fault = Fault("shape", message, {"centers": given, "k": k}, ("clusters-dropped",))
        found.append(excused(fault, "dropped-clusters"))
    from_one = given in labels and 0 not in labels and "labels-from-one" in terms.conventions
    if labels and (from_one or "labels-from-one" in terms.assumed):
        wrong = next((i for i, x in enumerate(labels) if x not in range(1, given + 1)), None)
        point = labels.index(max(labels)) if wrong is None else wrong
        witness = {"point": point, "label": repr(labels[point])}
        message = f"point {point} is labelled {labels[point]}, but "
        if wrong is not None:
            message += f"the program's labels run from 1 to {given}"
            return answer, [Fault("shape", message, witness)]
        message += f"labels run from 0 to {given - 1}"
        fault = Fault("shape", message, witness, ("labels-from-one",))
        found.append(excused(fault, "labels-from-one"))
        answer = answer._replace(labels=[label - 1 for label in labels])
    return answer, found


def if_well_formed(case: Case, answer: Answer, terms: Ruleset) -> Answer | None:
    """Return an answer as it is meant, if it has the right shape."""
    (n, d, k), (answer, found) = case.shape, as_meant(case, answer, terms)
    are_rows = all(len(row) == d and all(map(math.isfinite, row)) for row in answer.centers)
    are_labels = len(answer.labels) == n and {*answer.labels} <= {*range(len(answer.centers))}
    return (
        answer if are_rows and are_labels and len(answer.centers) <= k and not bugs(found) else None
    )


def check_answer(expected: Expectation, answer: Answer, terms: Ruleset) -> Checked:
    """Apply the rules of clause 5, as if the answer claimed to have converged."""
    case, (precision, sums, cancels) = expected.case, expected.arithmetic
    verdict = plain_verdict(
        case.points,
        answer.centers,
        answer.labels,
        objective=answer.objective,
        k=min(case.shape[2], len(answer.centers) or case.shape[2]),
        weights=case.weights,
        precision=precision,
        sums=sums,
        allow=["cancellation"] if cancels else [],
    )
    faults: dict[str, Fault] = {}
    for found in verdict.violations:
        mistakes = (found.mistake,) if found.mistake else ()
        faults.setdefault(found.rule, Fault(found.rule, found.message, found.witness, mistakes))
    # A near tie says nothing about Euclidean assignment, but it may have been drawn by lot.
    stray = next((x.witness for x in verdict.violations if x.rule == "nearest-center"), None)
    if stray and stray["nearer_distance"] > 0.999 * stray["distance"]:
        near = faults["nearest-center"]._replace(mistakes=("near-ties-at-random",))
        faults["nearest-center"] = near
    # The only mistakes that `check` knows of an objective are divisions.
    if (
        (sum_ := faults.get("objective"))
        and sum_.mistakes
        and "scaled-objective" in terms.conventions
    ):
        faults["objective"] = excused(sum_, "scaled-objective")
    wide = [note for note in verdict.notes if note.startswith("wide allowance")]
    # At the suite's sizes, no allowance of binary64 is worth a remark.
    return Checked(faults, wide[0] if wide and precision == "float32" else "")


def is_unscaled(case: Case, answer: Answer, checked: Checked) -> bool:
    """Tell whether the objective is the plain sum, where any division would have shown."""
    (n, d, _), total = case.shape, sum(case.masses)
    is_right = answer.objective is not None and "objective" not in checked.faults
    return is_right and 0 < answer.objective < math.inf and 1 not in (n, d, total)


def read_outcome(expected: Expectation, answer: Answer) -> Outcome:
    """Measure an answer that has passed the rule "shape"."""
    case, (precision, _, cancels) = expected.case, expected.arithmetic
    centers = [
        rounded if all(map(math.isfinite, rounded)) else row
        for row, rounded in zip(answer.centers, in_format(answer.centers, precision))
    ]
    error = distance_error(precision, case.shape[1], sum(magnitudes(case))) if cancels else 0
    radii = [float_distance(a, b) + error for a, b in zip(centers, answer.centers)]
    doubt = sum(radii[j] * w for j, w in zip(answer.labels, case.masses)) if any(radii) else 0.0
    objective = float_objective(case, centers, answer.labels)
    return Outcome(centers, answer.labels, radii, objective, doubt)


def contrary_to(case: Case, given: Answer, checked: Checked) -> set[str]:
    """Name the conventions that any answer would show, and that this one does not."""
    signs = {
        "labels-from-one": 0 in (given.labels or ()),
        "scaled-objective": is_unscaled(case, given, checked),
    }
    return {name for name, is_seen in signs.items() if is_seen}


def inconsistencies(contrary: set[str], terms: Ruleset) -> list[Fault]:
    """Hold a program that divides its objective to doing so always (C7.8)."""
    if "scaled-objective" not in contrary & terms.assumed:
        return []
    message = "the objective is the plain sum here, but in most other answers it is divided"
    return [Fault("objective", message, {})]
