"""The rules on where a run ends (C4.3 to C4.7)."""

from collections.abc import Iterator

from ...oracle.verdict import show
from ..cases.float_bounds import Arithmetic, blur, nearest_labels, slack
from ..cases.forced import closest_center, find_misfit
from ..subjects.subject import Fault
from .causes import explain_medians
from .history import History
from .names import by_ulps, counted
from .stopping import find_restless_stop, update_gains_nothing
from .tolerance import stops_at_little
from .trial import excused


def judge_run(history: History, median: Fault | None) -> Iterator[Fault]:
    """Apply C4.3 to C4.7. `median` is what the answer breaks if it claims to have converged."""
    expected, case, states = history.expected, history.case, history.expected.states
    rise = find_rise(history)
    if not expected.is_forced and not rise:
        return
    if "max-iter" not in history.terms.rules and len(states) > case.max_iter:
        return  # the iterations may be counted in another way
    if (stop := history.sure_stop) is not None:
        if stop < len(states) - 1 and not is_settled(history):
            yield stopped_early(history, stop)
        return
    if expected.is_forced:
        if expected.converges and median:
            yield median
        else:
            yield find_overrun(history) or went_astray(history)
    if rise:
        yield rise


def is_settled(history: History) -> bool:
    """Tell whether the answer's state gains nothing from an update, once its labels are fresh."""
    is_stale = history.outcome.objective > history.fresh.objective
    return update_gains_nothing(history.expected, history.fresh if is_stale else history.outcome)


def find_rise(history: History) -> Fault | None:
    """Apply the rule "descent" (C4.7)."""
    expected, outcome, case = history.expected, history.outcome, history.case
    ceiling, (precision, _, cancels) = expected.ceiling, expected.arithmetic
    drift = blur(precision, 2 * case.shape[1] * (case.max_iter + 1))
    doubt = outcome.doubt * (2 * case.max_iter + 3 if cancels else 1)
    if outcome.objective - doubt <= (ceiling + slack(case, Arithmetic("exact"), ceiling)) * drift:
        return None
    t = max(len(expected.states) - 1, 0)
    where = f"after {counted(t, 'iteration')} every run has at most" if t else "the start has only"
    reached, most = show(outcome.objective, ceiling)
    message = f"the answer's distances sum to {reached}, but {where} {most}"
    return Fault("descent", message, {"actual": outcome.objective, "most": ceiling, "state": t})


def stopped_early(history: History, t: int) -> Fault:
    """Put into words an answer that is state t, where no run may end (C4.4, C4.5)."""
    max_iter = history.case.max_iter
    message = (
        f"the answer is the state after {counted(t, 'iteration')}, but max_iter is {max_iter} "
        "and the next iteration lowers the objective"
    )
    rule = "max-iter" if t == max_iter - 1 else "early-stop"
    fault = Fault(rule, message, {"state": t, "max_iter": max_iter})
    if stops_at_little(history, t):
        return excused(fault, "tolerance")
    return fault._replace(mistakes=("one-iteration-fewer",)) if rule == "max-iter" else fault


def find_overrun(history: History) -> Fault | None:
    """Recognise an answer that is a state after state `max_iter` (C4.4)."""
    max_iter, centers = history.case.max_iter, history.outcome.centers
    later = history.expected.unlimited.states[max_iter + 1 :]
    for t, state in enumerate(later, max_iter + 1):
        if find_misfit(centers, state) is None:
            done = counted(t, "iteration")
            message = f"the answer is the state after {done}, but max_iter is {max_iter}"
            signs = {
                "one-iteration-more": t == max_iter + 1,
                "max-iter-ignored": find_misfit(centers, later[-1]) is None,
            }
            mistakes = tuple(name for name, is_seen in signs.items() if is_seen)
            return Fault("max-iter", message, {"state": t, "max_iter": max_iter}, mistakes)
    return None


def went_astray(history: History) -> Fault:
    """Put into words a forced center that the answer lacks (C4.3)."""
    states, centers = history.expected.states, history.outcome.centers
    t, state = len(states) - 1, states[-1]
    j = find_misfit(centers, state) or 0
    closest = list(closest_center(centers, state, j))
    low, high = list(state.low[j]), list(state.high[j])
    column = next((c for c, x in enumerate(closest) if not low[c] <= x <= high[c]), None)
    message = f"after {counted(t, 'iteration')} from this start, center {j} must "
    if column is None:
        message += "lie where the answer's only center is needed for another cluster"
    else:
        a, b, x = low[column], high[column], closest[column]
        message += f"have {a!r}" if a == b else f"have from {a!r} to {b!r}"
        message += f" in column {column}, but the answer's closest center has {x!r}"
        message += by_ulps(x, a if x < a else b, history.expected.arithmetic.precision)
    witness = {"state": t, "center": j, "low": low, "high": high, "closest": closest}
    labels = nearest_labels(history.case, states[max(t - 1, 0)].low)
    return Fault("forced", message, witness, explain_medians(history.case, centers, labels))


def judge_stop(history: History, median: Fault) -> Iterator[Fault]:
    """Apply the rule "median" to a case that is not forced (C4.6)."""
    stop, terms = find_restless_stop(history), history.terms
    # Counted in another way, the first iteration may hide a state that was at rest.
    is_counted = "max-iter" in terms.rules and "no-max-iter" not in terms.assumed
    if stop and (is_counted or stop > 1):
        message = f"{median.message}; the run gets no further after {counted(stop, 'iteration')}"
        fault = Fault("median", message, {**median.witness, "state": stop}, median.mistakes, "stop")
        yield excused(fault, "tolerance") if stops_at_little(history, stop) else fault
