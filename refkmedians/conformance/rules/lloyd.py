"""Ask for one case and apply the rules to the answer (C4, C5)."""

from collections.abc import Callable, Collection, Iterator
from typing import NamedTuple

from ...oracle.check import check
from ...oracle.verdict import Verdict, show
from ..cases.case import Answer, Case
from ..cases.expectation import Expectation
from ..cases.float_bounds import blur, slack
from ..cases.forced import closest_center, find_misfit
from ..subjects.subject import Ask, Fault, NoAnswer
from .names import counted, from_violation
from .stopping import Outcome, find_restless_stop, read_outcome, update_gains_nothing
from .strict import judge_conventions


class Trial(NamedTuple):
    """A case, its answer if there was one, and at most one fault for each rule."""

    case: Case
    answer: Answer | None
    faults: list[Fault]


def try_case(expected: Expectation, ask: Ask, rules: Collection[str], probe: bool = True) -> Trial:
    """Judge one answer. `probe` allows further questions, to prove a stop illegal (C4.6).

    Faults of a rule that is not in `rules` may be left out, except for the fatal ones.
    """
    case, precision = expected.case, expected.precision

    def rerun(max_iter: int) -> Outcome | None:
        again = ask(case._replace(max_iter=max_iter))
        malformed = "shape" in check_answer(case, again, precision).counts
        return None if malformed else read_outcome(case, again, precision)

    try:
        answer = ask(case)
        faults = first_faults(check_answer(case, answer, precision))
        if "shape" in faults:
            return Trial(case, answer, [explain_shape(faults["shape"], case)])
        outcome, median = read_outcome(case, answer, precision), faults.pop("median", None)
        found = [*faults.values(), *judge_run(expected, outcome, median, "max-iter" in rules)]
        if probe and median and "median" in rules and not expected.is_forced:
            found += judge_stop(expected, outcome, median, rerun, "max-iter" in rules)
    except NoAnswer as error:
        return Trial(case, None, [error.fault])
    if "convention" in rules and expected.reference:
        found += judge_conventions(case, expected.reference, outcome, answer.objective, precision)
    return Trial(case, answer, [fault for fault in found if fault.rule in rules])


def check_answer(case: Case, answer: Answer, precision: str) -> Verdict:
    """Apply the rules of clause 5, as if the answer claimed to have converged."""
    centers, labels, objective = answer
    k = len(case.centers)
    return check(case.points, centers, labels, objective=objective, k=k, precision=precision)


def first_faults(verdict: Verdict) -> dict[str, Fault]:
    """Return the first violation of each rule."""
    faults = {v.rule: from_violation(v) for v in reversed(verdict.violations)}
    stray = faults.get("nearest-center")
    # The test for Euclidean assignment is too rough to tell anything from a near tie.
    if stray and stray.witness["nearer_distance"] > 0.999 * stray.witness["distance"]:
        faults["nearest-center"] = stray._replace(mistakes=())
    return dict(reversed(faults.items()))


def explain_shape(fault: Fault, case: Case) -> Fault:
    """Add the mistake that explains too few centers."""
    if fault.witness.get("centers", len(case.centers)) < len(case.centers):
        return fault._replace(mistakes=("clusters-dropped",))
    return fault


def judge_run(
    expected: Expectation, outcome: Outcome, median: Fault | None, counts: bool
) -> Iterator[Fault]:
    """Apply C4.3 to C4.7. Without `counts`, the iterations may be counted in another way."""
    case, states = expected.case, expected.states
    rise = find_rise(expected, outcome)
    if not expected.is_forced and not rise:
        return
    if not counts and len(states) > case.max_iter:
        return
    misfit = find_misfit(outcome.centers, states[-1]) if expected.is_forced else None
    if expected.is_forced and misfit is None:
        return
    for t in reversed(range(len(states) - 1)):
        if find_misfit(outcome.centers, states[t]) is None:
            if not update_gains_nothing(case, outcome, expected.precision):
                yield stopped_early(t, case.max_iter)
            return
    if misfit is not None:
        if expected.converges and median:
            yield median
        else:
            yield find_overrun(expected, outcome) or went_astray(expected, outcome, misfit)
    if rise:
        yield rise


def find_rise(expected: Expectation, outcome: Outcome) -> Fault | None:
    """Apply the rule "descent" (C4.7)."""
    case, precision, ceiling = expected.case, expected.precision, expected.ceiling
    drift = blur(precision, 2 * case.shape[1] * (case.max_iter + 1))
    if outcome.objective - outcome.doubt <= (ceiling + slack(case, "exact", ceiling)) * drift:
        return None
    t = max(len(expected.states) - 1, 0)
    where = f"after {counted(t, 'iteration')} every run has at most" if t else "the start has only"
    reached, most = show(outcome.objective, ceiling)
    message = f"the answer's distances sum to {reached}, but {where} {most}"
    return Fault("descent", message, {"actual": outcome.objective, "most": ceiling, "state": t})


def stopped_early(t: int, max_iter: int) -> Fault:
    """Put into words an answer that is state t, where no run may end (C4.4, C4.5)."""
    message = (
        f"the answer is the state after {counted(t, 'iteration')}, but max_iter is {max_iter} "
        "and the next iteration lowers the objective"
    )
    witness = {"state": t, "max_iter": max_iter}
    if t == max_iter - 1:
        return Fault("max-iter", message, witness, ("one-iteration-fewer",))
    return Fault("early-stop", message, witness)


def find_overrun(expected: Expectation, outcome: Outcome) -> Fault | None:
    """Recognise an answer that is a state after state `max_iter` (C4.4)."""
    max_iter = expected.case.max_iter
    for t, state in enumerate(expected.later_states, max_iter + 1):
        if find_misfit(outcome.centers, state) is None:
            done = counted(t, "iteration")
            message = f"the answer is the state after {done}, but max_iter is {max_iter}"
            went_on = find_misfit(outcome.centers, expected.later_states[-1]) is None
            mistakes = ("one-iteration-more",) * (t == max_iter + 1)
            mistakes += ("max-iter-ignored",) * went_on
            return Fault("max-iter", message, {"state": t, "max_iter": max_iter}, mistakes)
    return None


def went_astray(expected: Expectation, outcome: Outcome, j: int) -> Fault:
    """Put into words a forced center that the answer lacks (C4.3)."""
    t, state = len(expected.states) - 1, expected.states[-1]
    closest = list(closest_center(outcome.centers, state, j))
    low, high = list(state.low[j]), list(state.high[j])
    column = next((c for c, x in enumerate(closest) if not low[c] <= x <= high[c]), None)
    message = f"after {counted(t, 'iteration')} from this start, center {j} must "
    if column is None:
        message += "lie where the answer's only center is needed for another cluster"
    else:
        a, b = low[column], high[column]
        message += f"have {a!r}" if a == b else f"have from {a!r} to {b!r}"
        message += f" in column {column}, but the answer's closest center has {closest[column]!r}"
    witness = {"state": t, "center": j, "low": low, "high": high, "closest": closest}
    return Fault("forced", message, witness)


def judge_stop(
    expected: Expectation,
    outcome: Outcome,
    median: Fault,
    rerun: Callable[[int], Outcome | None],
    counts: bool,
) -> Iterator[Fault]:
    """Apply the rule "median" to a case that is not forced (C4.6)."""
    stop = find_restless_stop(expected.case, outcome, expected.precision, rerun)
    # Counted in another way, the first iteration may hide a state that was at rest.
    if stop and (counts or stop > 1):
        message = f"{median.message}; the run gets no further after {counted(stop, 'iteration')}"
        yield median._replace(message=message, witness=median.witness | {"state": stop})
