"""The convention "stale-labels": the labels are those of the previous centers (C7.2)."""

from bisect import bisect_left
from collections.abc import Iterator
from operator import sub

from ...base.rows import Table
from ...base.sums import float_distances
from ..cases.case import Answer
from ..subjects.subject import Fault
from .history import History, are_the_same
from .names import counted
from .result import check_answer
from .tolerance import changes_little, stops_at_little
from .trial import bugs, excused


def renumbered(history: History, centers: Table) -> list[int] | None:
    """Give each cluster the number of the center that suits its points best.

    Return None if even that is so far from nearest that no exact check is needed.
    """
    labels, columns = history.outcome.labels, list(zip(*history.case.points))
    members: dict[int, list[tuple[float, ...]]] = {}
    for label, row in zip(labels, zip(*[float_distances(columns, center) for center in centers])):
        members.setdefault(label, []).append(row)
    numbers, doubt = {}, 4 * max(history.outcome.radii)
    for label, rows in members.items():
        leasts = list(map(min, rows))
        excess = [sum(map(sub, column, leasts)) for column in zip(*rows)]
        numbers[label] = excess.index(min(excess))
        if min(excess) > sum(leasts) / 100 + doubt * len(rows):
            return None
    return [numbers[label] for label in labels]


def find_stop(history: History) -> int:
    """Return the least `max_iter` for which the program ends at the same centers."""

    def ends_there(t: int) -> bool:
        state = history.after(t)
        return state is not None and are_the_same(state, history.outcome)

    limit = history.case.max_iter
    return (
        limit
        if not ends_there(limit - 1)
        else 1 + bisect_left(range(1, limit), True, key=ends_there)
    )


def previous_centers(history: History) -> Iterator[tuple[int, Table]]:
    """Yield the state at which the run may have ended, with the centers of the one before."""
    if stop := history.sure_stop:
        yield stop, history.expected.states[stop - 1].low
    # A search for the stop takes several questions, which most programs' faults are not worth.
    if not stop and history.case.max_iter:
        is_likely = "stale-labels" in history.terms.assumed
        stop = find_stop(history) if is_likely else history.case.max_iter
    if stop and (before := history.after(stop - 1)):
        yield stop, before.centers


def judge_stale(history: History, answer: Answer, plain: dict[str, Fault]) -> list[Fault] | None:
    """Return an answer's faults if it is stale, or None if that does not explain them.

    `plain` are its faults under clause 5.
    """
    expected, case, terms = history.expected, history.case, history.terms
    stray, found, stop = plain.get("nearest-center"), None, None
    stale = excused(stray or plain["objective"], "stale-labels")._replace(mistakes=())
    for stop, centers in previous_centers(history):
        if not (labels := renumbered(history, centers)):
            continue
        old = check_answer(expected, Answer(centers, labels, answer.objective), terms).faults
        if "nearest-center" in old or "shape" in old:
            continue
        wrong = judge_objective(history, answer, plain, old)
        if not stray and bugs(wrong):
            continue
        found = [stale, *wrong]
        # Unless a repair has moved a point, the centers were made from these very labels.
        if "median" in plain and stray and len(set(labels)) == len(centers):
            found.append(plain["median"])
        if stop < case.max_iter and (history.sure_stop or is_steady(history, stop)):
            found.append(stopped_stale(history, stop))
            if not stray and not found[-1].convention:
                return None
        if not bugs(wrong):
            return found
    if "stale-labels" not in terms.assumed or not stop:
        return found
    if "no-max-iter" in terms.assumed:  # it cannot be asked for its previous centers
        is_little = "tolerance" in terms.assumed and changes_little(case, history.outcome.centers)
        return [stale] if is_little else found
    return found if is_steady(history, stop) else [stale]


def is_steady(history: History, stop: int) -> bool:
    """Tell whether the program always takes the same way to the end of its run."""
    return history.repeats(*{stop - 1, stop, history.case.max_iter}, centers_too=True)


def judge_objective(
    history: History, answer: Answer, plain: dict[str, Fault], old: dict[str, Fault]
) -> list[Fault]:
    """Accept the objective of the stale labels with new or old centers, or of fresh labels."""

    def readings() -> Iterator[dict[str, Fault]]:
        yield from (plain, old)
        fresh = answer._replace(labels=history.fresh.labels)
        yield check_answer(history.expected, fresh, history.terms).faults

    found = ([faults["objective"]] if "objective" in faults else [] for faults in readings())
    right = next((faults for faults in found if not bugs(faults)), None)
    return [plain["objective"]] if right is None else right


def stopped_stale(history: History, stop: int) -> Fault:
    """Put into words a run that was not cut short by `max_iter`, and yet ended stale."""
    limit = history.case.max_iter
    message = (
        f"the run ends after {counted(stop, 'iteration')}, but max_iter is {limit} and another "
        "assignment lowers the objective"
    )
    fault = Fault("early-stop", message, {"state": stop, "max_iter": limit})
    return excused(fault, "tolerance") if stops_at_little(history, stop) else fault
