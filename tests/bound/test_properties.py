"""No input, radii or cuts take the bound above the optimum that brute force finds."""

import json
import math
from fractions import Fraction
from operator import mul
from unittest.mock import patch

import pytest
from hypothesis import given
from hypothesis import strategies as st

from refkmedians import InputError, lower_bound, optimum, verify_bound
from refkmedians.oracle.bound.branching import Boxes
from refkmedians.oracle.bound.places import Places
from refkmedians.oracle.bound.verifier import ONE, Terms, ceiling
from tests.bound.brute import brute_optimum, largest_gain
from tests.support.strategies import ANY, problems

SMALL = problems(max_points=7)


def by_search(points, k, **options):
    """Call lower_bound as on a table too large for the optimum, of the whole or of a column."""
    with patch("refkmedians._bound.direct_bound", return_value=(Fraction(0), False)):
        return lower_bound(points, k, **options)


def distinct(points, weights):
    return {tuple(x) for x, w in zip(points, weights or [1] * len(points)) if w}


@given(SMALL, st.sampled_from([0, 0.01, 0.5]), st.sampled_from([0, 3000, 30_000]))
def test_the_search_never_exceeds_brute_force(problem, gap, budget):
    points, start, weights = problem
    k = len(start)
    if len(distinct(points, weights)) > k:
        bound = by_search(points, k, weights=weights, gap=gap, budget=budget)
    else:
        bound = lower_bound(points, k, weights=weights)
    assert 0 <= bound.value <= brute_optimum(points, k, weights)
    assert verify_bound(points, k, bound.certificate, weights=weights) >= bound.value


@pytest.mark.slow
@given(SMALL)
def test_a_small_table_gets_its_optimum_rounded_down(problem):
    points, start, weights = problem
    k = len(start)
    bound, best = lower_bound(points, k, weights=weights), brute_optimum(points, k, weights)
    assert bound.value <= best < math.nextafter(bound.value, math.inf)
    assert bound.stop_reason == "optimum"
    if k <= len(distinct(points, weights)):
        nearest = optimum(points, k, weights=weights).objective
        assert nearest in (bound.value, math.nextafter(bound.value, math.inf))


def any_cuts(draw, ranges):
    """Draw a legal list of cuts for a box, given as a range of ranks in each column."""
    wide = [t for t, ranks in enumerate(ranges) if len(ranks) > 1]
    if not wide or draw(st.integers(0, 3)) == 0:
        return [None]
    t = draw(st.sampled_from(wide))
    at, cuts = draw(st.integers(1, len(ranges[t]) - 1)), []
    for half in (ranges[t][:at], ranges[t][at:]):
        cuts += any_cuts(draw, [*ranges[:t], half, *ranges[t + 1 :]])
    return [[t, ranges[t][at - 1]], *cuts]


@given(problems(max_points=5), st.data())
def test_any_radii_and_cuts_give_a_true_bound_and_no_more_is_accepted(problem, data):
    points, start, weights = problem
    k, places = len(start), sorted(distinct(points, weights))
    near = st.sampled_from(
        [abs(a / 2 - b / 2) for x in points for y in points for a, b in zip(x, y)]
    )
    radii = [data.draw(near | ANY) for _ in places]
    cuts = any_cuts(data.draw, [range(len(set(column))) for column in zip(*places)])
    fields = {"kind": "refkmedians lower bound", "format": 1, "k": k, "radii": radii, "cuts": cuts}

    def verify(value):
        return verify_bound(points, k, json.dumps({**fields, "value": value}), weights=weights)

    value = verify(0)
    assert value <= brute_optimum(points, k, weights)
    assert verify(value) == value
    with pytest.raises(InputError, match=r"claims|not a finite number"):
        verify(math.nextafter(value, math.inf))


@st.composite
def small_terms(draw):
    n, d = draw(st.integers(1, 6)), draw(st.integers(1, 2))
    columns = [[draw(st.integers(-4, 4)) for _ in range(n)] for _ in range(d)]
    weights = [draw(st.integers(1, 4)) for _ in range(n)]
    return Terms(columns, weights, [draw(st.integers(-1, 12)) for _ in range(n)])


@given(small_terms(), st.data())
def test_no_center_in_a_box_gains_more_than_its_ceiling(terms, data):
    lows = [data.draw(st.integers(-5, 4)) for _ in terms.columns]
    box = tuple((low, low + data.draw(st.integers(0, 4))) for low in lows)
    choices = [range(low, high + 1) for low, high in box]
    gain = largest_gain(list(zip(*terms.columns)), terms.weights, terms.radii, choices)
    assert ceiling(terms, box, range(len(terms.radii)))[0] >= ONE * gain


@given(small_terms())
def test_cutting_to_the_end_finds_the_largest_gain_on_or_off_the_grid(terms):
    points = list(zip(*terms.columns))
    boxes = Boxes(Places(points, terms.weights, 0, 0), 1, terms.radii)
    while boxes.bound < boxes.hope:
        boxes.refine()
    choices = [range(min(column) - 1, max(column) + 2) for column in terms.columns]
    gain = largest_gain(points, terms.weights, terms.radii, choices)
    assert boxes.bound == sum(map(mul, terms.weights, terms.radii)) - gain
