"""The exact sums behind a tally, and the float distances behind the shortcut."""

import random
from fractions import Fraction

import pytest
from hypothesis import given
from hypothesis import strategies as st

from refkmedians.base.sums import SCALE, exact_dot, exact_sum, float_distances
from tests.support import model
from tests.support.strategies import ANY, LARGEST


def assert_exact(values):
    assert Fraction(exact_sum(iter(values)), 2**SCALE) == sum(map(Fraction, values))
    dot = sum(i * Fraction(x) for i, x in enumerate(values))
    assert Fraction(exact_dot(values, range(len(values))), 2**SCALE) == dot


@pytest.mark.parametrize(
    "values",
    [
        [],
        [0.1] * 10,
        [1e300, 5e-324, -1e300],
        [2.0**power for power in range(-1074, 1024, 60)],
        [LARGEST, LARGEST, 5e-324, -LARGEST],
        [LARGEST, 2.0**969, 2.0**969],
        [-LARGEST, LARGEST, LARGEST, 1.0],
    ],
)
def test_sums_that_floats_get_wrong(values):
    assert_exact(values)


@pytest.mark.parametrize("d", range(1, 13))
def test_float_distances_of_small_integers_are_exact(d):
    source = random.Random(d)
    center, *rows = [[float(source.randint(-99, 99)) for _ in range(d)] for _ in range(20)]
    expected = [model.distance(row, center) for row in rows]
    assert list(float_distances(list(zip(*rows)), center)) == expected


@given(st.lists(ANY, max_size=12))
def test_any_sum(values):
    assert_exact(values)


@pytest.mark.parametrize("probe", ["rounds_twice", "flushes_subnormals"])
def test_fsum_is_not_used_where_it_can_lose_bits(probe, monkeypatch):
    monkeypatch.setattr(f"refkmedians.base.sums.{probe}", lambda: True)
    monkeypatch.setattr("refkmedians.base.sums.fsum", None)
    assert exact_sum([0.5, 5e-324]) == 2**1073 + 1
