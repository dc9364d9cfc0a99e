"""`median`, `select` and `l1_distance` on floats, against fractions and the reference."""

import random
from fractions import Fraction
from unittest import mock

import pytest
from hypothesis import given
from hypothesis import strategies as st

from refkmedians import _reference, l1_distance, median, select
from refkmedians.core import selection
from refkmedians.core.distance import distance
from refkmedians.core.median import weighted_median
from refkmedians.fast import numbers
from tests.fast.cases import NUMBERS
from tests.support.strategies import ANY, EVEN, LARGEST, METHODS, weights_for


def reference_median(values, weights, even="midpoint"):
    counts = _reference.as_counts(weights, len(values))
    return _reference.exactly(weighted_median, [values], counts, 0, even, "sort")


@given(st.data(), st.lists(ANY, min_size=1, max_size=12), EVEN, st.sampled_from(METHODS))
def test_any_median(data, values, even, method):
    weights = data.draw(weights_for(len(values)))
    found = median(values, weights=weights, even=even, method=method)
    assert repr(found) == repr(reference_median(values, weights, even))


@given(ANY, ANY)
def test_a_midpoint_is_rounded_once(a, b):
    expected = float((Fraction(a) + Fraction(b)) / 2) + 0.0
    assert repr(median([a, b])) == repr(reference_median([a, b], None)) == repr(expected)


@pytest.mark.parametrize("kind", NUMBERS)
def test_many_values_of_each_kind(kind):
    r = random.Random(0)
    values, others = ([NUMBERS[kind](r) for _ in range(400)] for _ in range(2))
    for weights in (None, [r.randrange(3) for _ in values], list(map(abs, others))):
        expected = repr(reference_median(values, weights))
        assert {repr(median(values, weights=weights, method=m)) for m in METHODS} == {expected}
    assert {repr(select(values, 7, method=m)) for m in METHODS} == {repr(sorted(values)[7] + 0.0)}
    assert l1_distance(values, others) == _reference.exactly(distance, [values, others])


@pytest.mark.parametrize(("heavy", "expected"), [(1, 1), (997, 997)])
def test_a_heavy_value_that_the_sample_misses(heavy, expected):
    weights = [10**6 if x == heavy else 1 for x in range(1000)]
    assert heavy not in numbers.sifted(range(1000), list(map(float, weights)))[0]
    assert median(range(1000), weights=weights) == expected


def test_a_median_interval_that_ends_far_from_the_sample():
    weights = [1] * 500 + [0] * 499 + [500]
    assert median(range(1000), weights=weights) == (499 + 999) / 2


@given(st.lists(st.tuples(ANY, ANY), min_size=1, max_size=6))
def test_any_distance(pairs):
    a, b = zip(*pairs)
    assert repr(l1_distance(a, b)) == repr(_reference.exactly(distance, [a, b]))


def test_a_distance_whose_terms_overflow_but_whose_sum_does_not():
    assert l1_distance([LARGEST, LARGEST, 1], [LARGEST, LARGEST, 3]) == 2


@pytest.mark.parametrize("method", METHODS[1:])
@pytest.mark.parametrize("weights", [None, [1, 2, 1]])
def test_the_selectors_are_cores_own(method, weights):
    with mock.patch.dict(
        selection.SELECTORS, {method: mock.Mock(wraps=selection.SELECTORS[method])}
    ):
        assert median([3, 1, 2], weights=weights, method=method, even="lower") == (
            1 if weights else 2
        )
        calls = selection.SELECTORS[method].call_count
        assert select([3, 1, 2], 2, method=method) == 3
        assert 0 < calls < selection.SELECTORS[method].call_count
