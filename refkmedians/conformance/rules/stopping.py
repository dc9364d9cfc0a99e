"""Whether a run may end at a state (C3.3), and whether a program really did (C4.6)."""

import math
from collections.abc import Callable, Sequence
from operator import add
from typing import NamedTuple

from ...base.rows import Table
from ...base.sums import float_distance, float_distances
from ...oracle.claim import read_label
from ..cases.case import Answer, Case, in_format
from ..cases.float_bounds import float_objective, has_exact_sums, median_intervals, slack
from ..cases.forced import nearest_labels

LEAST_MAX_ITER = 10
# A multiple of every short period, so that a run that goes round in circles repeats itself.
MORE_ITERATIONS = 120
REPEATS = 12
# A search for other labels that gets this far gives the answer the benefit of the doubt.
MAX_STEPS = 2000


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


def read_outcome(case: Case, answer: Answer, precision: str) -> Outcome:
    """Measure an answer that has passed the rule "shape"."""
    centers = [
        rounded if all(map(math.isfinite, rounded)) else row
        for row, rounded in zip(answer.centers, in_format(answer.centers, precision))
    ]
    labels = [x if type(x) is int else read_label(x) or 0 for x in answer.labels]
    radii = list(map(float_distance, centers, answer.centers))
    objective = float_objective(case.points, centers, labels)
    return Outcome(centers, labels, radii, objective, sum(map(radii.__getitem__, labels)))


def allowance(case: Case, outcome: Outcome, precision: str, summed_exactly: bool = False) -> float:
    """Return the greatest change of the objective that the implementation can overlook."""
    return slack(case, precision, outcome.objective, summed_exactly) + 2 * outcome.doubt


def update_gains_nothing(case: Case, outcome: Outcome, precision: str) -> bool:
    """Tell whether a state is at rest in the first sense."""
    low, high = median_intervals(case.points, outcome.centers, outcome.labels)
    updated = float_objective(case.points, low, outcome.labels)
    if outcome.objective > updated + allowance(case, outcome, precision):
        return False
    summed_exactly = low == high and has_exact_sums(
        case._replace(centers=outcome.centers), precision
    )
    return outcome.objective <= updated + allowance(case, outcome, precision, summed_exactly)


def has_median_labels(case: Case, outcome: Outcome, precision: str) -> bool:
    """Tell whether some way to break the ties might make every center a median.

    A center is a median if, on each side of each column, the members beyond it are no
    more than the others. Undecided points count only where they help, so each decision
    can only raise a cluster's excess, and a positive excess ends that branch.
    """
    centers, room = outcome.centers, allowance(case, outcome, precision)
    columns = list(zip(*case.points))
    excess = [[0] * (2 * len(columns)) for _ in centers]
    ties = []
    for point, *gaps in zip(case.points, *[float_distances(columns, c) for c in centers]):
        limit = min(gap + radius for gap, radius in zip(gaps, outcome.radii)) + room
        beyond = {
            j: [side for x, c in zip(point, centers[j]) for side in (x < c, x > c)]
            for j, gap in enumerate(gaps)
            if gap - outcome.radii[j] <= limit
        }
        for j, sides in beyond.items():
            worst = 1 if len(beyond) == 1 else 0
            excess[j] = [e + (worst if side else -1) for e, side in zip(excess[j], sides)]
        if len(beyond) > 1:
            ties.append(beyond)
    branches = [(0, excess)]
    for _ in range(MAX_STEPS):
        if not branches:
            return False
        decided, excess = branches.pop()
        if max(map(max, excess)) > 0:
            continue
        if decided == len(ties):
            return True
        for label in ties[decided]:
            raised = list(excess)
            for j, sides in ties[decided].items():
                raised[j] = list(map(add, excess[j], [side == (j == label) for side in sides]))
            branches.append((decided + 1, raised))
    return True


def is_at_rest(case: Case, outcome: Outcome, precision: str) -> bool:
    """Tell whether a state may be at rest in either sense."""
    tests = (update_gains_nothing, has_median_labels)
    return any(test(case, outcome, precision) for test in tests)


def start_is_at_rest(case: Case, precision: str) -> bool:
    """Tell whether state 0 is at rest, with no empty cluster to repair."""
    labels = nearest_labels(case, case.centers)
    start = read_outcome(case, Answer(case.centers, labels, None), precision)
    return len(set(labels)) == len(case.centers) and is_at_rest(case, start, precision)


def find_restless_stop(
    case: Case, outcome: Outcome, precision: str, rerun: Callable[[int], Outcome | None]
) -> int | None:
    """Return the iteration at which the program provably ended where it may not, if it did.

    `rerun` asks it for the same case with another `max_iter`; None is a malformed answer.
    """

    def ends_at(max_iter: int, known: Outcome) -> bool:
        again = rerun(max_iter)
        return again is not None and again.objective == known.objective

    if case.max_iter < LEAST_MAX_ITER or is_at_rest(case, outcome, precision):
        return None
    if not ends_at(case.max_iter + MORE_ITERATIONS, outcome):
        return None
    before = None
    for stop in range(1, case.max_iter):
        if (state := rerun(stop)) is None:
            return None
        if state.objective == outcome.objective:
            break
        before = state
    else:
        return None
    if is_at_rest(case, before, precision) if before else start_is_at_rest(case, precision):
        return None
    requests = [(case.max_iter, outcome), (stop, outcome)]
    if before:
        requests.append((stop - 1, before))
    repeatable = all(ends_at(m, known) for m, known in requests * REPEATS)
    return stop if repeatable else None
