"""The public functions."""

# Bundled, so portable like `core`. A bundle has no `_engine`, and no `engine` or `executor`
# argument. It takes the plain definitions of the same names from `_reference` and `base/inputs`.

from collections.abc import Iterable, Iterator
from typing import TYPE_CHECKING, Any, NamedTuple

from ._engine import (
    EngineName,
    as_counts,
    as_points,
    as_settings,
    as_weights,
    exactly,
    label,
    solve,
)
from ._engine import as_values as as_values
from .base.inputs import EVEN_RULES, InputError, Options, Row, Rows, as_choice, as_count
from .base.rows import Table
from .core.distance import distance
from .core.exact import to_float, to_floats
from .core.lloyd import states
from .core.median import EvenRule, weighted_median
from .core.problem import EmptyRule, Result, Seeding, Settings, StopReason, pose
from .core.selection import SELECTORS, Selector

if TYPE_CHECKING:
    from concurrent.futures import Executor


class Step(NamedTuple):
    """One state of a Lloyd run. Iteration 0 is the start; only the last has a stop reason."""

    iteration: int
    centers: list[list[float]]
    labels: list[int]
    objective: float
    stop_reason: StopReason | None


def l1_distance(a: Iterable[Any], b: Iterable[Any]) -> float:
    """Return the sum of absolute differences, computed exactly and rounded once.

    >>> l1_distance((2, 2), (5, -2))
    7.0
    """
    a, b = as_values(a, "a"), as_values(b, "b")
    if len(a) != len(b):
        raise InputError(f"b: expected {len(a)} coordinates, as a has, got {len(b)}")
    return exactly(distance, [a, b])


def select(values: Iterable[Any], rank: int, *, method: Selector = "sort") -> float:
    """Return sorted(values)[rank], by "sort", "quickselect" or "median-of-medians".

    >>> select([7, 1, 4], 0, method="quickselect")
    1.0
    """
    values, rank = as_values(values, "values"), as_count(rank, "rank")
    if rank >= len(values):
        raise InputError(f"rank: must be below {len(values)}, the number of values, got {rank}")
    return exactly(SELECTORS[as_choice(method, "method", SELECTORS)], [values], rank)


def median(
    values: Iterable[Any],
    *,
    weights: Iterable[Any] | None = None,
    even: EvenRule = "midpoint",
    method: Selector = "sort",
) -> float:
    """Return a value that minimises the weighted sum of absolute differences.

    Where a whole interval does, `even` picks its "midpoint", "lower" or "upper" end.

    >>> median([1, 3, 4, 7, 15]), median([1, 3, 4, 7]), median([1, 3], weights=[2, 1])
    (4.0, 3.5, 1.0)
    """
    values = as_values(values, "values")
    counts = as_counts(weights, len(values))
    even, method = as_choice(even, "even", EVEN_RULES), as_choice(method, "method", SELECTORS)
    # Scale 0 will do: `exactly` rounds again.
    return exactly(weighted_median, [values], counts, 0, even, method)


def fit(
    points: Rows,
    k: int | None = None,
    *,
    init: Seeding | Rows = "k-medians++",
    weights: Iterable[Any] | None = None,
    seed: int = 0,
    n_init: int = 10,
    swaps: int | None = None,
    max_iter: int = 300,
    tol: float = 0.0,
    even: EvenRule = "midpoint",
    empty: EmptyRule = "farthest",
    method: Selector = "sort",
    engine: EngineName = "auto",
    executor: "Executor | None" = None,
) -> Result:
    """Cluster rows of numbers around k medians. The same arguments give the same bits.

    `init` is "k-medians++", "random", "farthest" or the starting centers. The best of
    `n_init` restarts is improved by `swaps` trials (default 50 + 4k); given centers
    get one run and by default no swaps. A run stops at a fixed point, once no center
    moved as far as `tol`, or after `max_iter` iterations. An `empty` cluster takes the
    "farthest" point or can "keep" its center. `even` and `method` are as in `median`.

    >>> fit([[0], [1], [2], [10], [11], [90]], init=[[0], [9]]).centers
    [[1.0], [11.0]]
    """
    options = Options(k, init, seed, n_init, swaps, max_iter, tol, even, empty, method)
    return solve(points, weights, options, engine=engine, executor=executor)


def predict(points: Rows, centers: Rows) -> list[int]:
    """Return the index of each point's nearest center; on a tie, the lowest.

    >>> predict([[1], [5], [9]], [[0], [10]])
    [0, 0, 1]
    """
    return label(points, as_points(centers, "centers"))


def steps(
    points: Rows,
    centers: Rows,
    *,
    weights: Iterable[Any] | None = None,
    max_iter: int = 300,
    tol: float = 0.0,
    even: EvenRule = "midpoint",
    empty: EmptyRule = "farthest",
    method: Selector = "sort",
) -> Iterator[Step]:
    """Return every state of one Lloyd run, lazily. The last is what `fit` returns.

    >>> [step.objective for step in steps([[0], [1], [2], [10], [11]], [[0], [1]])]
    [20.0, 12.0, 3.0]
    """
    rows = as_points(points)
    weights = as_weights(weights, len(rows))
    start = as_points(centers, "centers", len(rows[0]))
    options = Options(init=start, max_iter=max_iter, tol=tol, even=even, empty=empty, method=method)
    return steps_of(rows, weights, as_settings(rows, weights, options))


def steps_of(rows: Table, weights: Row | None, settings: Settings) -> Iterator[Step]:
    """Do what `steps` does, for checked input."""
    problem = pose(rows, weights, settings)
    return (
        Step(
            iteration,
            [to_floats(center, problem.scale) for center in state.centers],
            state.labels,
            to_float(state.objective, problem.scale + problem.weight_scale),
            state.stop_reason,
        )
        for iteration, state in enumerate(states(problem, problem.start))
    )
