"""The rules of the tasks "assign", "median", "select" and "distance" (C8)."""

import math
from functools import partial

from ...base.sums import float_distance
from ...oracle.verdict import show
from ..cases.case import Answer, in_format
from ..cases.expectation import Expectation
from ..cases.float_bounds import median_interval
from ..subjects.subject import Ask, Fault, NoAnswer
from .causes import explain_medians
from .names import by_ulps
from .result import as_meant, check_answer
from .strict import judge_strictly
from .trial import JUDGED, Ruleset, Trial, bugs, or_cancelling


def faults_of(rule: str, answer: Answer, terms: Ruleset, expected: Expectation) -> list[Fault]:
    """Apply one rule of clause 5, or "shape" if that fails."""
    faults = check_answer(expected, answer, terms).faults
    return [fault for name, fault in faults.items() if name in ("shape", rule)]


def concluded(
    expected: Expectation, given: Answer, answer: Answer, faults: list[Fault], terms: Ruleset
) -> Trial:
    """Add the level "strict", for a task whose answer is part of a run of `expected`."""
    if faults or "convention" not in terms.rules or not expected.reference:
        return Trial(expected.case, given, faults, JUDGED)
    return Trial(expected.case, given, [*judge_strictly(expected, answer)], JUDGED | {"exact"})


def try_assign(expected: Expectation, ask: Ask, terms: Ruleset) -> Trial:
    """Judge the labels of the given centers."""
    case = expected.case
    given = ask(case)
    answer, faults = as_meant(case, given._replace(centers=case.centers), terms)
    if not bugs(faults):
        faults += or_cancelling(
            partial(faults_of, "nearest-center", answer, terms), expected, terms
        )
    if any(fault.rule == "shape" for fault in bugs(faults)):
        return Trial(case, given, bugs(faults))
    contrary = frozenset(["labels-from-one"] if 0 in given.labels else [])
    return concluded(expected, given, answer, faults, terms)._replace(contrary=contrary)


def ask_for_number(expected: Expectation, ask: Ask) -> Answer:
    """Ask, and refuse an answer that is no number."""
    given = ask(expected.case)
    if not isinstance(given.value, float) or not math.isfinite(given.value):
        message = f"the answer is {given.value}, not a finite number"
        raise NoAnswer(Fault("shape", message, {"fault": message}))
    return given


def try_median(expected: Expectation, ask: Ask, terms: Ruleset) -> Trial:
    """Judge a median as the center of one cluster."""
    case, given = expected.case, ask_for_number(expected, ask)
    x, answer = given.value, Answer([[given.value]], [0] * len(case.points))
    faults = or_cancelling(partial(faults_of, "median", answer, terms), expected, terms)
    if faults:
        low, high = median_interval([value for (value,) in case.points], case.weights)
        due = (
            f"the median is {low!r}" if low == high else f"the medians run from {low!r} to {high!r}"
        )
        ulps = by_ulps(x, low if x < low else high, expected.arithmetic.precision)
        faults[0] = faults[0]._replace(
            message=f"the answer is {x!r}, but {due}{ulps}",
            witness={"reported": x, "low": low, "high": high},
            mistakes=faults[0].mistakes or explain_medians(case, answer.centers, answer.labels),
        )
    run = Expectation(case._replace(centers=case.points[:1], max_iter=1), expected.arithmetic)
    return concluded(run, given, answer, faults, terms)._replace(case=case)


def try_select(expected: Expectation, ask: Ask, terms: Ruleset) -> Trial:
    """Judge the value of a rank. Selection does not round, so nothing is allowed."""
    case, given = expected.case, ask_for_number(expected, ask)
    ordered, rank = sorted(value for (value,) in case.points), case.rank
    ((x,),) = in_format([[given.value]], expected.arithmetic.precision)
    if x == ordered[rank]:
        return Trial(case, given, [], JUDGED)
    message = f"the answer is {given.value!r}, but rank {rank} has {ordered[rank]!r}"
    is_next = x in (ordered[rank - 1], ordered[(rank + 1) % len(ordered)])
    witness = {"reported": given.value, "actual": ordered[rank]}
    fault = Fault("select", message, witness, ("rank-off-by-one",) if is_next else ())
    return Trial(case, given, [fault], JUDGED)


def try_distance(expected: Expectation, ask: Ask, terms: Ruleset) -> Trial:
    """Judge a distance as the objective of one point."""
    case, given = expected.case, ask_for_number(expected, ask)
    answer = Answer(case.centers, [0], given.value)
    faults = or_cancelling(partial(faults_of, "objective", answer, terms), expected, terms)
    for i, fault in enumerate(faults):
        actual = float_distance(case.points[0], case.centers[0])
        message = "the answer is {}, but the L1 distance is {}".format(*show(given.value, actual))
        ulps = by_ulps(given.value, actual, expected.arithmetic.precision)
        faults[i] = fault._replace(rule="distance", message=message + ulps)
    return Trial(case, given, faults, JUDGED)
