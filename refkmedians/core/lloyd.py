"""Lloyd's iteration: assign points to centers, move centers to medians, repeat (7)."""

from collections.abc import Iterator
from typing import NamedTuple

from .distance import Point, distance, nearest
from .median import weighted_median
from .problem import Problem, Run, StopReason
from .seeding import close_gaps, farthest


class State(NamedTuple):
    """Centers with their labels and objective; only a run's last state has a stop reason."""

    centers: list[Point]
    labels: list[int]
    objective: int
    stop_reason: StopReason | None


def assign(problem: Problem, centers: list[Point]) -> list[int]:
    """Label every point with its nearest center (7.1)."""
    return [nearest(point, centers) for point in problem.points]


def own_distances(problem: Problem, centers: list[Point], labels: list[int]) -> list[int]:
    """Return each point's distance to the center that it is labelled with."""
    return [distance(point, centers[j]) for point, j in zip(problem.points, labels)]


def objective(problem: Problem, centers: list[Point], labels: list[int]) -> int:
    """Return the weighted sum of those distances (3.2)."""
    rows = zip(problem.points, problem.weights, labels)
    return sum(w * distance(point, centers[j]) for point, w, j in rows)


def cluster_median(problem: Problem, members: list[int]) -> Point:
    """Return the median of some points, coordinate by coordinate (7.2)."""
    even, method = problem.settings.even, problem.settings.method
    weights = [problem.weights[i] for i in members]
    center = []
    for column in range(len(problem.points[0])):
        values = [problem.points[i][column] for i in members]
        center.append(weighted_median(values, weights, problem.scale, even, method))
    return tuple(center)


def update(problem: Problem, centers: list[Point], labels: list[int]) -> list[Point]:
    """Move each center to its cluster's median (7.2), then repair empty clusters (7.3)."""
    moved, empty = list(centers), []
    for j in range(len(centers)):
        members = [i for i, label in enumerate(labels) if label == j and problem.weights[i] > 0]
        if members:
            moved[j] = cluster_median(problem, members)
        else:
            empty.append(j)
    if empty and problem.settings.empty == "farthest":
        gaps = own_distances(problem, moved, labels)
        for j in empty:
            index = farthest(problem, gaps)
            if index is not None:
                moved[j] = problem.points[index]
                close_gaps(problem, gaps, moved[j])  # so the next one takes another place
    return moved


def states(problem: Problem, centers: list[Point]) -> Iterator[State]:
    """Yield the state at the start and after each iteration, until a stop rule holds (7.4)."""
    n_iter, below_tol = 0, False
    stop_reason: StopReason | None = None
    while stop_reason is None:
        labels = assign(problem, centers)
        moved = update(problem, centers, labels)
        if moved == centers:
            stop_reason = "converged"
        elif below_tol:
            stop_reason = "tol"
        elif n_iter == problem.settings.max_iter:
            stop_reason = "max_iter"
        yield State(centers, labels, objective(problem, centers, labels), stop_reason)
        below_tol = max(distance(a, b) for a, b in zip(centers, moved)) < problem.tol
        centers, n_iter = moved, n_iter + 1


def lloyd(problem: Problem, start: list[Point]) -> Run:
    """Iterate from `start` to the last state."""
    history = []
    for state in states(problem, start):
        history.append(state.objective)
    assert state.stop_reason is not None
    return Run(start, state.centers, state.labels, history, state.stop_reason)
