"""The rule of the task "fit": the answer must be a fixed point (C8.2)."""

import statistics
from collections.abc import Iterator, Sequence
from contextlib import suppress
from functools import partial
from itertools import islice

from ..._reference import label, solve
from ...base.inputs import Options
from ...base.sums import float_distance
from ...oracle.optimum import optimum
from ..cases.case import Answer, Case
from ..cases.expectation import Expectation
from ..cases.float_bounds import (
    blur,
    clusters_of,
    float_objective,
    median_intervals,
    nearest_labels,
)
from ..subjects.subject import Ask, Declined, Fault, NoAnswer
from .causes import explain_medians
from .names import counted
from .result import as_meant, check_answer, contrary_to, inconsistencies, read_outcome
from .stopping import is_at_rest
from .tolerance import changes_little, clamped
from .trial import JUDGED, Ruleset, Trial, bugs, excused, or_cancelling

# The cases on which the quality of a search is compared, and on which a seed is tried again.
COMPARED, MAX_COMPARED_WORK, REPEATED = 30, 800, 8


def try_fit(expected: Expectation, ask: Ask, terms: Ruleset) -> Trial:
    """Ask for a case, and judge the answer."""
    case = expected.case
    given = ask(case)
    meant, faults = as_meant(case, given, terms)
    # A missing part is blank at first, so that the other's shape can be checked.
    (n, d, k), centers, labels = case.shape, meant.centers, meant.labels
    blank = Answer(
        [[0.0] * d] * k if centers is None else centers, [0] * n if labels is None else labels
    )
    if malformed := next(
        iter(bugs(faults)), check_answer(expected, blank, terms).faults.get("shape")
    ):
        return Trial(case, given, [malformed])
    if labels is None:
        meant = meant._replace(labels=label(case.points, list(map(tuple, centers))))
    if centers is None:
        meant = meant._replace(centers=median_intervals(case, [case.points[0]] * k, labels)[0])
    faults += or_cancelling(partial(judge_fixed_point, given, meant, terms), expected, terms)
    checked = check_answer(expected, meant, terms)
    contrary = contrary_to(case, given, checked)
    faults += inconsistencies(contrary, terms)
    # To put all points in one cluster is legal, but a program that always does so does nothing.
    is_telling = k == 1 or len(set(meant.labels)) > 1 or bugs(faults)
    facts = JUDGED if is_telling else frozenset()
    return Trial(case, given, faults, facts, frozenset(contrary), checked.remark)


def judge_fixed_point(
    given: Answer, answer: Answer, terms: Ruleset, expected: Expectation
) -> list[Fault]:
    """Apply clause 5 to the parts that were `given`. `answer` has the others filled in."""
    case, faults = expected.case, check_answer(expected, answer, terms).faults
    stray, median = faults.pop("nearest-center", None), faults.pop("median", None)
    outcome, found = read_outcome(expected, answer), list(faults.values())
    if given.centers is None:
        stray = stray and find_sure_stray(expected, answer)
    elif given.labels is None:
        stray = None
    if median and (stray or not is_at_rest(expected, outcome)):
        causes = explain_medians(case, outcome.centers, outcome.labels)
        fault = median._replace(mistakes=median.mistakes or causes)
        is_early = not (stray or median.mistakes) and changes_little(case, outcome.centers)
        found.append(excused(fault, "tolerance") if is_early else fault)
    if not stray:
        return found
    convention = "tolerance" if given.centers is None else "stale-labels"
    is_cut = not median and "euclidean-assignment" not in stray.mistakes
    if not (is_cut and convention in terms.conventions and changes_little(case, outcome.centers)):
        return [stray, *found]
    # An objective from before the last update is higher, by an amount that only the program knows.
    is_higher = isinstance(answer.objective, float) and answer.objective > outcome.objective
    return [excused(stray, convention), *(f for f in found if f.convention or not is_higher)]


def find_sure_stray(expected: Expectation, answer: Answer) -> Fault | None:
    """Find a point that is nearer to another cluster, whichever medians the centers are."""
    case, labels = expected.case, answer.labels
    low, high = median_intervals(case, answer.centers, labels)
    filled = [j for j, rows in enumerate(clusters_of(case, labels, len(low))) if rows]
    margin = blur(expected.arithmetic.precision, 2 * case.shape[1])
    error = 2 * max(read_outcome(expected, answer).radii)
    for i, (point, own) in enumerate(zip(case.points, labels)):
        least = float_distance(point, clamped([point], [low[own]], [high[own]])[0])
        for j in filled if own in filled else ():
            most = sum(max(abs(x - a), abs(x - b)) for x, a, b in zip(point, low[j], high[j]))
            if most * margin * margin + error < least:
                message = (
                    f"point {i} is labelled {own}, whose medians are at {least:.10g} or more, "
                    f"but those of cluster {j} are at {most:.10g} or less"
                )
                witness = {"point": i, "label": own, "nearer_center": j}
                return Fault("nearest-center", message, witness)
    return None


def partition_cost(case: Case, answer: Answer) -> float:
    """Return the objective of an answer's clusters around their medians."""
    given = answer.labels or nearest_labels(case, answer.centers)
    numbers = {label: j for j, label in enumerate(set(given))}
    labels = [numbers[label] for label in given]
    medians, _ = median_intervals(case, [case.points[0]] * len(numbers), labels)
    return float_objective(case, medians, labels)


def best_known(case: Case) -> float:
    """Return the optimum of a tiny case, and else what a short search by `core` finds."""
    if len(set(map(tuple, case.points))) <= 8:
        return optimum(case.points, case.k, weights=case.weights).objective
    return solve(case.points, case.weights, Options(case.k, n_init=3, swaps=2 * case.k)).objective


def remarks_on_search(trials: Sequence[Trial], ask: Ask) -> Iterator[str]:
    """Say what is legal but worth knowing: poor local optima, and a seed that does not repeat."""
    sound = [(t.case, t.answer) for t in trials if t.answer and t.facts and not bugs(t.faults)]
    small = [x for x in sound if x[0].k > 2 and x[0].work <= MAX_COMPARED_WORK]
    small = small[:: 1 + len(small) // COMPARED]
    costs = [(partition_cost(case, answer), best_known(case)) for case, answer in small]
    # Where the best is 0 there is no ratio, so such a miss counts but has no size.
    if misses := [
        cost / best - 1 if best else None for cost, best in costs if cost > best * 1.0001
    ]:
        text = f"in {len(misses)} of {counted(len(costs), 'small case')} the objective is above "
        text += "the best that the reference finds"
        if sizes := [size for size in misses if size]:
            text += (
                f", by {statistics.median(sizes):.1%} in the median and {max(sizes):.1%} at most"
            )
        yield f"{text}; a poor local optimum is legal"
    elif costs:
        yield f"in {counted(len(costs), 'small case')}, the reference finds no lower objective"
    for case, answer in islice((x for x in reversed(sound) if x[0].k > 2), REPEATED):
        with suppress(Declined, NoAnswer):
            if ask(case)[:2] != answer[:2]:
                yield "the same seed does not always give the same answer, which is legal"
                return
