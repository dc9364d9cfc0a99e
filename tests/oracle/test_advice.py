"""A failure the size of a rounding is told in ulps, with the setting that accepts it."""

import numpy as np
import pytest

from refkmedians import check
from tests.support.data import load
from tests.support.numpy_kmedians import lloyd

FLOAT32 = 'pass precision="float32"'


def first_messages(verdict):
    return {violation.rule: violation.message for violation in reversed(verdict.violations)}


@pytest.mark.parametrize(
    ("center", "words", "setting"),
    [
        (16.989999999999995, "within 1 ulp. ", {"allow": "cancellation"}),
        (16.99 + 7 * 2**-48, "within 8 ulps. ", {"allow": "cancellation"}),
        (float(np.float32(16.99)), "within 0.12 float32 ulps. ", {"precision": "float32"}),
    ],
)
def test_a_center_that_barely_misses(center, words, setting):
    result = [[1], [16.99], [90]], [[center]], [0] * 3
    (message,) = first_messages(check(*result)).values()
    ((name, value),) = setting.items()
    assert words in message and message.endswith(f'pass {name}="{value}"')
    assert check(*result, **setting)


@pytest.mark.parametrize("center", [16.99 + 1e-9, float(np.float32(16.990002)), 17])
def test_no_setting_is_named_for_a_miss_that_none_accepts(center):
    assert "pass" not in str(check([[1], [16.99], [90]], [[center]], [0] * 3))


def test_an_objective_that_barely_misses():
    result = [[0.0], [1.0], [1.0]], [[1]], [0] * 3
    message = first_messages(check(*result, objective=1 + 2**-52, precision="exact"))["objective"]
    assert "1 ulp away. " in message and message.endswith('pass precision="float64"')
    message = first_messages(check(*result, objective=1 + 2**-22))["objective"]
    assert "2 float32 ulps away. " in message and message.endswith(FLOAT32)
    terms = {"objective": 1 + 2**-22, "precision": "float32", "sums": "float64"}
    assert first_messages(check(*result, **terms))["objective"].endswith('pass sums="pairwise"')
    assert "pass" not in str(check(*result, objective=1.001))


@pytest.mark.parametrize("printed", [False, True])
def test_a_float32_result_checked_as_float64(printed):
    table = np.array(load("iris")) * np.pi
    centers, labels, objective, _ = lloyd(table.astype("f4"), table[::15].astype("f4"))
    if printed:
        centers = [[float(str(x)) for x in center] for center in centers]
    found = first_messages(check(table, centers, labels, objective=objective))
    assert {"median", "objective"} <= set(found)
    assert all("ulp" in message and message.endswith(FLOAT32) for message in found.values())
    assert check(table, centers, labels, objective=objective, precision="float32")


def test_a_tie_that_float32_breaks_the_other_way():
    result = [[0.3]], [[0.5], [float(np.float32(0.6) - np.float32(0.5))]], [0]
    assert check(*result, converged=False, precision="float32")
    assert first_messages(check(*result, converged=False))["nearest-center"].endswith(FLOAT32)
    assert FLOAT32 not in str(check([[0.2]], *result[1:], converged=False))


@pytest.mark.parametrize("offset", [0, 1])
@pytest.mark.parametrize("n", [20_000, pytest.param(100_000, marks=pytest.mark.slow)])
def test_one_rank_off_is_not_taken_for_means_but_means_are(n, offset):
    points = (np.random.RandomState(0).normal(size=(n, 4)) + offset).astype("f4")
    off = np.median(points, axis=0)
    off[1] = np.sort(points[:, 1])[n // 2 + 1]
    for center, mistake in ((off, None), (points.mean(axis=0), "means")):
        verdict = check(points, [center], [0] * n, precision="float32")
        assert verdict.violations[0].mistake == mistake
