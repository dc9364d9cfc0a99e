"""Clause 7, the examples of 1.2 and 12, and the claims of 11.2 and 11.3."""

import math
import random
from itertools import pairwise

import pytest
from hypothesis import given
from hypothesis import strategies as st

from refkmedians import Result, check, fit, l1_distance, predict, steps
from tests.support import model
from tests.support.strategies import DECIMAL, EVEN, LLOYD_OPTIONS, METHODS, MODERATE, TIED, problems

EXAMPLE = [(0, 0), (1, 4), (2, 1), (8, 3), (9, 9), (30, 5)]
START = [(0, 0), (2, 1)]


def run(points, start, **options):
    return fit(points, init=start, engine="reference", **options)


def column(*values):
    return [[x] for x in values]


def test_the_worked_example_of_clause_12():
    states = list(steps(EXAMPLE, START))
    assert states == [
        (0, [[0, 0], [2, 1]], [0, 1, 1, 1, 1, 1], 59, None),
        (1, [[0, 0], [8, 4]], [0, 0, 0, 1, 1, 1], 38, None),
        (2, [[1, 1], [9, 5]], [0, 0, 0, 1, 1, 1], 34, "converged"),
    ]
    assert [[[l1_distance(x, c) for x in EXAMPLE] for c in s.centers] for s in states] == [
        [[0, 5, 3, 11, 18, 35], [3, 4, 0, 8, 15, 32]],
        [[0, 5, 3, 11, 18, 35], [12, 7, 9, 1, 6, 23]],
        [[2, 3, 1, 9, 16, 33], [14, 9, 11, 3, 4, 21]],
    ]
    expected = Result([[1, 1], [9, 5]], [0, 0, 0, 1, 1, 1], 34, 2, True, "converged", [59, 38, 34])
    assert run(EXAMPLE, START) == expected


def test_the_fixed_point_of_clause_1_2_is_legal_but_not_optimal():
    points = column(0, 1, 100, 101, 200, 201)
    stuck = run(points, column(0, 1, 150.5))
    assert (stuck.objective, stuck.n_iter, stuck.converged) == (200, 0, True)
    assert check(points, stuck.centers, stuck.labels, objective=200, precision="exact")
    best = fit(points, 3)
    assert (sorted(best.centers), best.objective) == (column(0.5, 100.5, 200.5), 3)


@pytest.mark.parametrize(
    ("options", "n_iter", "reason"),
    [
        ({"max_iter": 0}, 0, "max_iter"),
        ({"max_iter": 1}, 1, "max_iter"),
        ({"max_iter": 2}, 2, "converged"),
        ({"tol": 9}, 2, "converged"),  # the first move is exactly 9, which is not below it
        ({"tol": math.nextafter(9, 10)}, 1, "tol"),
        ({"tol": 1e300}, 1, "tol"),
        ({"tol": 10, "max_iter": 1}, 1, "tol"),
        ({"tol": 10, "max_iter": 0}, 0, "max_iter"),
    ],
)
def test_stop_rules_and_their_order(options, n_iter, reason):
    result = run(EXAMPLE, START, **options)
    assert (result.n_iter, result.stop_reason) == (n_iter, reason)
    assert result.converged is (reason == "converged")
    assert result.history == [59, 38, 34][: n_iter + 1]


@pytest.mark.parametrize(
    ("points", "start", "options", "moved"),
    [
        ([0, 1, 10], [0, 99], {}, [1, 10]),
        ([0, 1, 10], [0, 99], {"empty": "keep"}, [1, 99]),
        ([0, 9, 10], [0, 99], {}, [9, 0]),  # the gap is to the new center, not the old
        ([2, 1, 0], [1, 99], {}, [1, 2]),  # a tie goes to the first row
        ([0, 0, 0, 0, 5, 9, 10], [0, 98, 99], {}, [0, 10, 5]),  # 10 has closed the gap of 9
        ([0, 1], [0, 99], {}, [0.5, 0]),  # the least gap that is positive
        ([3, 3], [3, 99], {}, [3, 99]),  # no gap is positive
        ([0, 0, 4], [0, 98, 99], {}, [0, 4, 99]),
        ([0, 4, 5], [0, 99], {"weights": [9, 3, 0.5]}, [0, 5]),  # the gap is not weighted
        ([0, 4, 99], [0, 99], {"weights": [2, 1, 0]}, [0, 4]),  # weight zero fills no cluster
        ([0, 1, 2], [1, 1], {}, [1, 0]),  # of equal centers, the second is empty
    ],
)
def test_empty_clusters(points, start, options, moved):
    assert run(column(*points), column(*start), max_iter=1, **options).centers == column(*moved)


def test_the_rounded_midpoint_is_the_center_used():
    # The true midpoint, 2**53 + 1, would be 1 from each point; it rounds to even.
    points = column(2.0**53, 2.0**53 + 2, 2.0**53 + 4)
    result = run(points, column(2.0**53 + 2, 2.0**53 + 4), max_iter=1)
    assert result.centers == column(2.0**53, 2.0**53 + 4)
    result = run(points, column(2.0**53 + 4, 2.0**53 + 2), max_iter=1)
    assert result.labels == [1, 0, 0]  # a tie, which the unrounded center would have won


def test_values_at_the_ends_of_the_format():
    result = run(column(1.6e308, 1.7e308, -1.7e308, -1.6e308), column(0))
    assert (result.centers, result.objective) == ([[0]], math.inf)
    assert run(column(1.6e308, 1.7e308), column(0)).centers == [[1.6e308 / 2 + 1.7e308 / 2]]
    assert run(column(5e-324, 1.5e-323), column(0))[:3] == ([[1e-323]], [0, 0], 1e-323)


def test_an_outlier_barely_moves_a_center():
    assert run([*EXAMPLE[:-1], (3e9, 5)], START).centers == run(EXAMPLE, START).centers


def test_weights_scale_the_objective():
    assert run(EXAMPLE, START, weights=[0.25] * 6).history == [14.75, 9.5, 8.5]
    assert [s.objective for s in steps(EXAMPLE, START, weights=[0.25] * 6)] == [14.75, 9.5, 8.5]


@given(problems(), LLOYD_OPTIONS, st.sampled_from(METHODS))
def test_every_state_equals_the_model(problem, options, method):
    points, start, weights = problem
    states, reason = model.lloyd(points, start, weights, **options)
    reasons = [None] * (len(states) - 1) + [reason]
    assert list(steps(points, start, weights=weights, method=method, **options)) == [
        (t, centers, labels, model.rounded(objective), reasons[t])
        for t, (centers, labels, objective) in enumerate(states)
    ]
    result = run(points, start, weights=weights, method=method, **options)
    assert result._asdict() == model.fit(points, init=start, weights=weights, **options)


@given(problems(), EVEN, st.sampled_from(["farthest", "keep"]))
def test_runs_end_for_the_reason_that_clause_11_3_gives(problem, even, empty):
    points, start, weights = problem
    states = list(steps(points, start, weights=weights, even=even, empty=empty))
    assert states[-1].stop_reason == "converged"
    live = weights or [1] * len(points)
    pairs = [
        (
            model.objective(points, state.centers, state.labels, weights),
            sum(label for label, w in zip(state.labels, live) if w),
        )
        for state in states[:-1]
    ]
    assert all(before > after for before, after in pairwise(pairs))


@given(problems(), LLOYD_OPTIONS)
def test_labels_and_objective_belong_to_the_centers_at_any_stop(problem, options):
    points, start, weights = problem
    result = run(points, start, weights=weights, **options)
    assert predict(points, result.centers) == result.labels
    terms = {"k": len(start), "weights": weights, "converged": result.converged}
    assert check(points, *result[:2], objective=result.objective, precision="exact", **terms)


@given(problems(), LLOYD_OPTIONS, st.data())
def test_whole_weights_equal_repeated_rows(problem, options, data):
    points, start, _ = problem
    weights = data.draw(st.tuples(*[st.integers(0, 3)] * len(points)).filter(any))
    rows = [i for i, weight in enumerate(weights) for _ in range(weight)]
    weighted = run(points, start, weights=weights, **options)
    repeated = run([points[i] for i in rows], start, **options)
    assert repeated == weighted._replace(labels=[weighted.labels[i] for i in rows])


@given(problems(), LLOYD_OPTIONS, st.integers(0, 99))
def test_row_order_changes_nothing_unless_a_cluster_is_refilled(problem, options, seed):
    points, start, weights = problem
    weights = weights or [1] * len(points)
    for state in steps(points, start, weights=weights, **options):
        if len({j for j, w in zip(state.labels, weights) if w}) < len(start):
            options = {**options, "empty": "keep"}
    order = random.Random(seed).sample(range(len(points)), len(points))
    result = run(points, start, weights=weights, **options)
    other = run([points[i] for i in order], start, weights=[weights[i] for i in order], **options)
    assert other == result._replace(labels=[result.labels[i] for i in order])


@given(problems(), LLOYD_OPTIONS, st.data())
def test_column_order_changes_nothing(problem, options, data):
    points, start, weights = problem
    order = data.draw(st.permutations(range(len(start[0]))))

    def reorder(rows):
        return [[row[t] for t in order] for row in rows]

    result = run(points, start, weights=weights, **options)
    other = run(reorder(points), reorder(start), weights=weights, **options)
    assert other == result._replace(centers=reorder(result.centers))


@given(problems(kinds=(TIED, DECIMAL, MODERATE)), EVEN, st.integers(-900, 900))
def test_scaling_by_a_power_of_two_changes_nothing(problem, even, power):
    points, start, _ = problem

    def scale(rows):
        return [[math.ldexp(x, power) for x in row] for row in rows]

    result = run(points, start, even=even)
    [history] = scale([result.history])
    expected = result._replace(
        centers=scale(result.centers), objective=history[-1], history=history
    )
    assert run(scale(points), scale(start), even=even) == expected
