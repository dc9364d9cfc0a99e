"""Whether a run may end at a state (C3.3), and whether a program really did (C4.6)."""

from ...base.sums import float_distances
from ..cases.expectation import Expectation
from ..cases.float_bounds import (
    clusters_of,
    float_objective,
    has_exact_sums,
    median_intervals,
    slack,
)
from .history import History
from .result import Outcome

LEAST_MAX_ITER = 10
# A multiple of every short period, so that a run that goes round in circles repeats itself.
MORE_ITERATIONS = 120
# A search for other labels that gets this far gives the answer the benefit of the doubt.
MAX_STEPS = 2000


def allowance(expected: Expectation, outcome: Outcome, summed_exactly: bool = False) -> float:
    """Return the greatest change of the objective that the implementation can overlook."""
    room = slack(expected.case, expected.arithmetic, outcome.objective, summed_exactly)
    return room + 2 * outcome.doubt


def update_gains_nothing(expected: Expectation, outcome: Outcome) -> bool:
    """Tell whether moving the centers to their medians would not lower the objective."""
    case = expected.case
    low, high = median_intervals(case, outcome.centers, outcome.labels)
    updated = float_objective(case, low, outcome.labels)
    if outcome.objective > updated + allowance(expected, outcome):
        return False
    there = case._replace(centers=outcome.centers)
    summed_exactly = low == high and has_exact_sums(there, expected.arithmetic)
    return outcome.objective <= updated + allowance(expected, outcome, summed_exactly)


def has_median_labels(expected: Expectation, outcome: Outcome) -> bool:
    """Tell whether some way to break the ties might make every center a median.

    A center is a median if, on each side of each column, the members beyond it are no
    more than the others. Undecided points count only where they help, so each decision
    can only raise a cluster's excess, and a positive excess ends that branch.
    """
    case, centers, room = expected.case, outcome.centers, allowance(expected, outcome)
    columns = list(zip(*case.points))
    excess = [[0.0] * (2 * len(columns)) for _ in centers]
    ties = []
    wide = outcome.radii if expected.arithmetic.cancels else [0.0] * len(centers)
    table = [float_distances(columns, center) for center in centers]
    for point, weight, *gaps in zip(case.points, case.masses, *table):
        if not weight:
            continue
        limit = min(gap + radius for gap, radius in zip(gaps, outcome.radii)) + room / weight
        beyond = {
            j: [
                side
                for x, c in zip(point, centers[j])
                for side in (x < c - wide[j], x > c + wide[j])
            ]
            for j, gap in enumerate(gaps)
            if gap - outcome.radii[j] <= limit
        }
        for j, sides in beyond.items():
            worst = 1 if len(beyond) == 1 else 0
            excess[j] = [e + weight * (worst if side else -1) for e, side in zip(excess[j], sides)]
        if len(beyond) > 1:
            ties.append((weight, beyond))
    branches = [(0, excess)]
    for _ in range(MAX_STEPS):
        if not branches:
            return False
        decided, excess = branches.pop()
        if max(map(max, excess)) > 0:
            continue
        if decided == len(ties):
            return True
        weight, beyond = ties[decided]
        for label in beyond:
            raised = list(excess)
            for j, sides in beyond.items():
                raised[j] = [e + weight * (x == (j == label)) for e, x in zip(excess[j], sides)]
            branches.append((decided + 1, raised))
    return True


def is_at_rest(expected: Expectation, outcome: Outcome) -> bool:
    """Tell whether a run may end at a state (C3.3)."""
    return update_gains_nothing(expected, outcome) or has_median_labels(expected, outcome)


def find_restless_stop(history: History) -> int | None:
    """Return the iteration at which the program provably ended where it may not, if it did."""
    expected, case, outcome = history.expected, history.case, history.outcome

    def ends_at(max_iter: int) -> bool:
        state = history.after(max_iter)
        return state is not None and state.objective == outcome.objective

    if case.max_iter < LEAST_MAX_ITER or is_at_rest(expected, outcome):
        return None
    if not ends_at(case.max_iter + MORE_ITERATIONS):
        return None
    stop = next(filter(ends_at, range(1, case.max_iter)), None)
    if stop is None or (before := history.after(stop - 1)) is None:
        return None
    # A start with an empty cluster is no place to rest: its repair must be followed up.
    needs_repair = stop == 1 and not all(clusters_of(case, before.labels, len(case.centers)))
    if not needs_repair and is_at_rest(expected, before):
        return None
    return stop if history.repeats(case.max_iter, stop, stop - 1) else None
