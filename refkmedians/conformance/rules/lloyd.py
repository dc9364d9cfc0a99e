"""The rule of the task "lloyd": C4 and C5, under each way of counting iterations (C7.6, C7.7)."""

from collections.abc import Callable, Iterator
from contextlib import suppress
from functools import partial

from ..cases.case import Answer, Case
from ..cases.expectation import Expectation
from ..cases.float_bounds import Arithmetic
from ..subjects.subject import Ask, Declined, Fault, NoAnswer
from .causes import explain_medians
from .history import History
from .names import RUN_RULES
from .result import Checked, as_meant, check_answer, contrary_to, if_well_formed, inconsistencies
from .run import judge_run, judge_stop
from .stale import judge_stale
from .stopping import is_at_rest
from .strict import judge_strictly
from .tolerance import changes_little, least_change
from .trial import JUDGED, Fact, Ruleset, Trial, bugs, excused, or_cancelling

# These leave the numbers of a run as they are, so the level "strict" can still compare them.
COSMETIC = (None, "labels-from-one", "scaled-objective")


def try_lloyd(expected: Expectation, ask: Ask, terms: Ruleset) -> Trial:
    """Ask for a case, and judge the answer."""
    case = expected.case
    try:
        given = ask(case)
    except NoAnswer as error:
        return Trial(case, None, [or_refusal(error.fault, expected, ask, terms)])
    answer, faults = as_meant(case, given, terms)
    checked = check_answer(expected, answer, terms)
    if malformed := next(iter(bugs(faults)), checked.faults.get("shape")):
        return Trial(case, given, [or_refusal(malformed, expected, ask, terms)])
    judge = partial(judge_state, answer, ask, terms, {expected.arithmetic: checked})
    faults += or_cancelling(partial(judge_any_count, judge, terms), expected, terms)
    if any(fault.kind == "dropped" for fault in faults):
        faults = bugs(faults)  # the missing centers were no convention after all
    contrary = contrary_to(case, given, checked) | {*contrary_to_run(case, answer, checked, faults)}
    faults += inconsistencies(contrary, terms)
    facts: set[Fact] = {*JUDGED, "forced"} if expected.is_forced else {*JUDGED}
    is_plain = all(fault.convention in COSMETIC for fault in faults)
    if "convention" in terms.rules and is_plain and expected.reference:
        is_scaled = any(fault.convention == "scaled-objective" for fault in faults)
        faults += judge_strictly(expected, answer._replace(objective=None) if is_scaled else answer)
        facts.add("exact")
    return Trial(case, given, faults, frozenset(facts), frozenset(contrary), checked.remark)


def or_refusal(fault: Fault, expected: Expectation, ask: Ask, terms: Ruleset) -> Fault:
    """Put a missing answer down to `max_iter` 0, if there is one for `max_iter` 1 (C7.7)."""
    if expected.case.max_iter or fault.rule == "hang" or "max-iter-zero" not in terms.conventions:
        return fault
    with suppress(Declined, NoAnswer):
        if if_well_formed(expected.once.case, ask(expected.once.case), terms):
            return excused(fault, "max-iter-zero")
    return fault


def judge_state(
    answer: Answer,
    ask: Ask,
    terms: Ruleset,
    known: dict[Arithmetic, Checked],
    is_recounted: bool,
    expected: Expectation,
) -> list[Fault]:
    """Apply C4 for one arithmetic and one limit, which `is_recounted` if a convention set it."""
    if expected.arithmetic not in known:
        known[expected.arithmetic] = check_answer(expected, answer, terms)
    plain, history = known[expected.arithmetic].faults, History(expected, answer, ask, terms)
    if len(answer.centers) < len(expected.case.centers) and expected.is_forced:
        counts = {"centers": len(answer.centers), "k": len(expected.case.centers)}
        message = "the number of centers is {centers}, but k is {k} and no cluster becomes empty"
        return [Fault("shape", message.format(**counts), counts, kind="dropped")]
    median = plain.get("median")  # it counts only where a rule below shows that the run is over
    found = [fault for fault in plain.values() if fault is not median]
    if bugs(found) and "stale-labels" in terms.conventions:
        found = judge_stale(history, answer, plain) or found
    found += judge_run(history, median)
    if not expected.is_forced and is_recounted:
        found += judge_end(history)
    elif not expected.is_forced and median and terms.probe and "median" in terms.rules:
        found += judge_stop(history, median)
    first: dict[tuple[str, str | None], Fault] = {}
    for fault in found:
        if fault is median and not median.mistakes:
            causes = explain_medians(expected.case, history.outcome.centers, answer.labels)
            fault = fault._replace(mistakes=causes)
        first.setdefault((fault.rule, fault.convention), fault)
    return list(first.values())


def judge_end(history: History) -> Iterator[Fault]:
    """Hold a run that is not forced to the limit that a convention gives it."""
    case, outcome = history.case, history.outcome
    if case.max_iter == 1:
        if not (once := history.rerun(1)) or once.objective != outcome.objective:
            yield Fault("max-iter", "the answers for max_iter 0 and 1 differ", {})
    elif not is_at_rest(history.expected, history.fresh):
        message = "the program has no limit on its iterations, but another lowers the objective"
        fault = Fault("early-stop", message, {})
        yield excused(fault, "tolerance") if changes_little(case, outcome.centers) else fault


def judge_any_count(
    judge: Callable[[bool, Expectation], list[Fault]], terms: Ruleset, expected: Expectation
) -> list[Fault]:
    """Judge an answer, and if its run is wrong, judge it again with another limit."""

    def wrong_runs(faults: list[Fault]) -> list[Fault]:
        return [fault for fault in bugs(faults) if fault.rule in (*RUN_RULES, "shape")]

    found, max_iter = judge(False, expected), expected.case.max_iter
    if not (wrong := wrong_runs(found)) or not expected.is_forced or expected.converges:
        return found
    message = f"the answer is that of a longer run, but max_iter is {max_iter}"
    overrun = Fault("max-iter", message, {"max_iter": max_iter})
    overrun = next((fault for fault in wrong if fault.rule == "max-iter"), overrun)
    readings = [("no-max-iter", expected.unlimited)]
    if not max_iter:
        readings[:0] = [("max-iter-zero", expected.once), ("max-iter-zero", expected.unlimited)]
    for convention, other in readings:
        if convention in terms.conventions:
            mistakes = ("max-iter-ignored",) if convention == "no-max-iter" else ()
            again = judge(True, other)
            if not wrong_runs(again):
                return [excused(overrun._replace(mistakes=mistakes), convention), *again]
            if convention in terms.assumed and other is expected.unlimited:
                found = again
    return found


def is_cut_short(case: Case, answer: Answer, checked: Checked) -> bool:
    """Tell whether the labels are fresh, and the centers too far from medians for any rounding."""
    is_small = case.work <= 20_000  # the small cases give votes enough
    if not is_small or "median" not in checked.faults or "nearest-center" in checked.faults:
        return False
    change = least_change(case, answer.centers, answer.centers, answer.labels)
    return change.gain > change.objective / 1000


def contrary_to_run(
    case: Case, answer: Answer, checked: Checked, faults: list[Fault]
) -> Iterator[str]:
    """Yield the conventions on iterations that a run with these faults does not have."""
    seen = {fault.convention for fault in faults}
    if "no-max-iter" in seen:
        yield "max-iter-zero"
    if case.max_iter and any("one-iteration-more" in fault.mistakes for fault in bugs(faults)):
        yield from ("max-iter-zero", "no-max-iter")
    if any(fault.rule != "objective" for fault in bugs(faults)) or "tolerance" in seen:
        return
    if "cancellation" not in seen and is_cut_short(case, answer, checked):
        yield from ("stale-labels", "no-max-iter") if case.max_iter else ("max-iter-zero",)
    if "stale-labels" in seen and case.max_iter:
        yield "no-max-iter"
