"""Clauses 4.2, 7.2 and 11.1."""

import statistics
from fractions import Fraction
from itertools import product

import pytest
from hypothesis import given
from hypothesis import strategies as st

from refkmedians import median
from refkmedians.core.median import weighted_median, weighted_select
from refkmedians.core.selection import SELECTORS
from tests.support import model
from tests.support.strategies import EVEN, LARGEST, METHODS, problems

COLUMNS = problems().map(lambda problem: ([row[0] for row in problem[0]], problem[2]))


@pytest.mark.parametrize("method", METHODS)
@pytest.mark.parametrize(
    ("values", "weights", "lower", "midpoint", "upper"),
    [
        ([1, 3, 4, 7, 15], None, 4, 4, 4),
        ([7, 1, 4, 3], None, 3, 3.5, 4),
        ([-2], None, -2, -2, -2),
        ([1, 2, 3], [1, 1, 3], 3, 3, 3),
        ([1, 2, 9], [1, 0, 1], 1, 5, 9),
        ([1, 2, 3], [0.25, 0.5, 0.75], 2, 2.5, 3),
        ([1, 2, 3], [0.1, 0.2, 0.3], 2, 2, 2),  # as binary64 values, 0.1 + 0.2 exceeds 0.3
        ([1, 2, 3], [1e300, 5e-324, 1e300], 2, 2, 2),
        ([5e-324, 5e-324], None, 5e-324, 5e-324, 5e-324),  # halving each first would give 0
        ([5e-324, 1e-323], None, 5e-324, 1e-323, 1e-323),
        ([0, 5e-324], None, 0, 0, 5e-324),
        ([1, 1 + 2.0**-52], None, 1, 1, 1 + 2.0**-52),
        ([-LARGEST, LARGEST], None, -LARGEST, 0, LARGEST),
        ([1.6e308, 1.7e308], None, 1.6e308, 1.6e308 / 2 + 1.7e308 / 2, 1.7e308),
    ],
)
def test_known_values(values, weights, lower, midpoint, upper, method):
    assert median(values, weights=weights, method=method) == midpoint
    assert median(values, weights=weights, method=method, even="lower") == lower
    assert median(values, weights=weights, method=method, even="upper") == upper


@pytest.mark.parametrize(("even", "expected"), [("lower", 4), ("midpoint", 6), ("upper", 8)])
def test_cores_rules_for_an_interval(even, expected):
    assert weighted_median([30, 2, 8, 4], [1, 1, 1, 1], 1, even, "sort") == expected


def test_an_outlier_moves_the_median_far_less_than_the_mean():
    values, spoiled = [1, 3, 4, 7, 15], [1e9, 3, 4, 7, 15]
    assert (median(values), median(spoiled)) == (4, 7)
    assert statistics.mean(spoiled) - statistics.mean(values) > 1e8


def test_weighted_selection_is_selection_among_copies():
    for values in ([3, 1, 4, 2], [2, 1, 2, 3]):
        for weights in product(range(4), repeat=4):
            copies = sorted(x for x, w in zip(values, weights) for _ in range(w))
            ranks = range(len(copies))
            assert [weighted_select(values, weights, r, "sort") for r in ranks] == copies


@pytest.mark.parametrize("rank", [0, 300, 1023])
def test_weighted_selection_halves_what_is_left(rank, monkeypatch):
    sizes, select = [], SELECTORS["sort"]
    monkeypatch.setitem(SELECTORS, "sort", lambda xs, r: sizes.append(len(xs)) or select(xs, r))
    assert weighted_select(range(1024), [1] * 1023 + [2], rank, "sort") == rank
    assert all(size <= 1024 >> i for i, size in enumerate(sizes))


def test_equal_weights_need_one_plain_selection(monkeypatch):
    ranks, select = [], SELECTORS["sort"]
    monkeypatch.setitem(SELECTORS, "sort", lambda xs, r: ranks.append(r) or select(xs, r))
    assert weighted_select([5, 9, 7, 1], [3] * 4, 4, "sort") == 5
    assert ranks == [1]


@given(COLUMNS, EVEN, st.sampled_from(METHODS))
def test_no_candidate_costs_less(column, even, method):
    values, weights = column

    def cost(m):
        return model.objective([[x] for x in values], [[m]], [0] * len(values), weights)

    found = median(values, weights=weights, even=even, method=method)
    # The cost is piecewise linear and bends only at the values, so one of them is optimal.
    assert cost(found) == min(map(cost, values))
    assert Fraction(found) == model.median(values, weights, even)
