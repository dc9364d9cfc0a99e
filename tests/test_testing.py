"""The assertion helpers."""

import subprocess
import sys

import pytest

from refkmedians import InputError
from refkmedians.testing import assert_conforms, assert_valid
from tests.conformance.bugs import Means
from tests.conformance.legal import LowerMedian
from tests.support.data import ROOT

POINTS = [[0], [1], [9]]


def test_assert_valid_names_the_rule_and_the_witness():
    with pytest.raises(AssertionError, match=r"nearest-center \(clause 5.2\)") as caught:
        assert_valid(POINTS, [[0], [9]], [0, 1, 1])
    assert "point 1 is labelled 1 at distance 8, but center 0 is at 1" in str(caught.value)


def test_assert_valid_takes_the_options_of_check():
    assert_valid(POINTS, [[9]], [0, 0, 0], converged=False, objective=17)
    assert_valid(POINTS, [[9]], [0, 0, 0], weights=[1, 1, 3])
    with pytest.raises(AssertionError, match="median"):
        assert_valid(POINTS, [[9]], [0, 0, 0])


def test_assert_conforms_shows_the_counterexample():
    with pytest.raises(AssertionError, match=r"(?s)cluster's mean.*points: .*replay: conform\("):
        assert_conforms(Means(), only="basic")


def test_assert_conforms_takes_the_options_of_conform():
    assert_conforms(LowerMedian(), only="basic")
    with pytest.raises(AssertionError, match="lower median"):
        assert_conforms(LowerMedian(), only="basic", level="strict")


def test_a_mistake_in_the_test_is_no_assertion_error():
    with pytest.raises(InputError):
        assert_valid([[float("nan")]], [[0]], [0])
    with pytest.raises(InputError):
        assert_conforms(LowerMedian(), only="nothing")


def test_they_fail_under_optimisation_too():
    program = "from refkmedians.testing import *; assert_valid([[0]], [[1]], [0])"
    done = subprocess.run([sys.executable, "-O", "-c", program], cwd=ROOT, capture_output=True)
    assert b"AssertionError: the k-medians result is wrong" in done.stderr
