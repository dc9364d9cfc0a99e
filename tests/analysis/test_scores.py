"""The scores, against scikit-learn's where the definitions coincide, and the choice of k."""

import math

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from refkmedians import InputError, fit
from refkmedians.analysis import (
    adjusted_rand_index,
    choose_k,
    davies_bouldin,
    silhouette,
    v_measure,
)
from tests.support.data import load

SMALL = st.integers(0, 3)
QUICK = {"n_init": 3, "swaps": 6}
THREE = [[x + gap] for x in (0, 50, 100) for gap in range(4)]


@pytest.fixture(scope="module")
def metrics():
    return pytest.importorskip("sklearn.metrics")


@given(st.lists(st.tuples(SMALL, SMALL), min_size=1, max_size=12))
def test_agreement(metrics, pairs):
    truth, labels = zip(*pairs)
    assert v_measure(truth, labels) == pytest.approx(metrics.v_measure_score(truth, labels))
    expected = metrics.adjusted_rand_score(truth, labels)
    assert adjusted_rand_index(truth, labels) == pytest.approx(expected)


@given(st.lists(st.tuples(SMALL, SMALL, SMALL), min_size=3, max_size=12))
def test_silhouette(metrics, rows):
    points, labels = [row[:2] for row in rows], [0, 1] + [row[2] % 2 * 2 for row in rows[3:]] + [0]
    expected = metrics.silhouette_score(points, labels, metric="manhattan")
    assert silhouette(points, labels) == pytest.approx(expected)


def test_davies_bouldin_in_one_dimension_about_the_means(metrics):
    points, labels = np.array(load("iris"))[:, 2:3], np.arange(150) // 50
    means = [points[labels == j].mean(axis=0) for j in range(3)]
    expected = metrics.davies_bouldin_score(points, labels)
    assert davies_bouldin(points, means, labels) == pytest.approx(expected)


def test_davies_bouldin_by_hand():
    points, labels = [[0, 0], [2, 2], [10, 10], [10, 14]], [0, 0, 2, 2]
    centers = [[0, 0], [99, 99], [10, 10]]
    assert davies_bouldin(points, centers, labels) == (2 + 2) / 20
    assert davies_bouldin(points, centers, labels, weights=[3, 1, 1, 0]) == (1 + 0) / 20
    assert davies_bouldin(points, [[0, 0]] * 3, labels) == math.inf


@pytest.mark.parametrize("far", [[], [[-100]]])
def test_a_cluster_that_the_sample_misses_is_still_measured_to(far):
    # Any row of the large cluster lies at 0 from the rest of it, and so scores 1.
    points = [[0]] * 2000 + [[5], *far]
    labels = [0] * 2000 + [1, 2][: 1 + len(far)]
    assert silhouette(points, labels, sample=10) == 1


def test_a_missed_cluster_counts_by_its_weighted_mean_distance():
    # Corners of a simplex, 2 apart. The other cluster is at 3 with weight 3, and at 7 with 1.
    corners = [[float(i == t) for t in range(200)] + [0] for i in range(200)]
    points = [*corners, [0] * 200 + [2], [0] * 200 + [6]]
    score = silhouette(points, [0] * 200 + [1, 1], weights=[1] * 200 + [3, 1], sample=3)
    assert score == (4 - 2) / 4


def test_a_weighted_silhouette_by_hand():
    # The scores are (8 - 2) / 8 and (6 - 2) / 6, and 0 for the point that is alone.
    score = silhouette([[0], [2], [8], [5]], [0, 0, 1, 1], weights=[3, 1, 2, 0])
    assert score == pytest.approx((3 * 6 / 8 + 4 / 6) / 6)


@pytest.mark.parametrize("factor", [2.0**1017, 2.0**-1070])
def test_scores_hold_at_any_scale(factor):
    labels = [0] * 4 + [1] * 8
    assert silhouette([[x * factor] * 3 for (x,) in THREE], labels) == silhouette(THREE, labels)


def test_a_sample_follows_its_seed():
    points, labels = load("iris"), [i // 50 for i in range(150)]
    a, again, b = (silhouette(points, labels, sample=75, seed=seed) for seed in (1, 1, 2))
    assert a == again != b
    assert [a, b] == pytest.approx([silhouette(points, labels, sample=None)] * 2, abs=0.07)


def test_each_candidate_is_what_fit_and_the_scores_give():
    points, options = load("iris"), {"seed": 3, **QUICK}
    one, two, three = choose_k(points, [3, 1, 2], sample=60, **options).candidates
    assert (one.silhouette, one.davies_bouldin, one.elbow, three.elbow) == (None,) * 4
    assert two.result == fit(points, 2, **options)
    assert two.silhouette == silhouette(points, two.result.labels, sample=60, seed=3)
    before, here, after = (candidate.result.objective for candidate in (one, two, three))
    assert two.elbow == pytest.approx((before - here) / before - (here - after) / here)


def test_the_reason_admits_doubt():
    assert "the largest k tried" in choose_k(THREE, [2, 3], **QUICK).reason
    noise = np.random.default_rng(0).random((60, 8))
    assert "the clusters are weak" in choose_k(noise, [2, 3], **QUICK).reason


def test_two_points_are_enough():
    assert choose_k([[0], [1]]).k == 2


@pytest.mark.parametrize(
    ("call", "message"),
    [
        (lambda: silhouette(THREE, [0] * 12), "two clusters or more"),
        (lambda: davies_bouldin(THREE, [[0]], [0] * 12), "two clusters or more"),
        (lambda: v_measure([1], [1, 2]), "need the same rows"),
        (lambda: adjusted_rand_index([1, math.nan], [1, 2]), "row 1: nan names no group"),
        (lambda: choose_k([[1], [1]]), "all are the same"),
        (lambda: choose_k(THREE, [3]), "two or more values"),
        (lambda: choose_k(THREE, init=[[0]]), "given centers fix k"),
    ],
)
def test_refusals(call, message):
    with pytest.raises(InputError, match=message):
        call()
