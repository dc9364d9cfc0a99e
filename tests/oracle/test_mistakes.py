"""A known mistake is named where it explains a failure, and only there."""

import math

import numpy as np
import pytest

from refkmedians import check

POINTS = [[0, 0], [1, 4], [2, 1], [8, 3], [9, 9], [30, 5]]
CENTERS, LABELS = [[1, 1], [9, 5]], [0, 0, 0, 1, 1, 1]
SCALES = [1, 1e-12, 1e12]


def mistakes(*result, **terms):
    verdict = check(*result, **terms)
    assert not verdict
    return [violation.mistake for violation in verdict.violations if violation.mistake]


def test_only_the_first_witness_of_a_rule_names_the_mistake():
    first, second, _ = check(POINTS, CENTERS, [1, 1, 1, 2, 2, 2]).violations
    assert (first.mistake, second.mistake) == ("labels-from-one", None)
    assert first.message == (
        "point 3 is labelled 2, but labels run from 0 to 1. Likely cause: the labels seem to be "
        "counted from 1; they must be counted from 0. "
        'To accept that, pass allow="labels-from-one"'
    )
    assert second.message == "point 4 is labelled 2, but labels run from 0 to 1"


def test_labels_from_one():
    assert mistakes(POINTS, CENTERS, np.array(LABELS) + 1.0) == ["labels-from-one"]
    assert mistakes(POINTS, CENTERS, [0, 1, 1, 2, 2, 2]) == []
    assert mistakes(POINTS, CENTERS, [1, 1, 1, 3, 2, 2]) == []
    assert mistakes(POINTS, CENTERS, [1, 1, 1, 2, 2, None]) == []
    assert mistakes(POINTS, CENTERS, [1, 1, 1, 2, 2, 2], k=3) == []  # a center is missing


@pytest.mark.parametrize("scale", SCALES)
@pytest.mark.parametrize("dtype", ["float64", "float32"])
def test_euclidean_assignment(dtype, scale):
    points = (np.random.RandomState(0).randint(0, 30, (200, 3)) / 10 * scale).astype(dtype)
    centers = points[:6]
    labels = ((points[:, None] - centers) ** 2).sum(axis=2).argmin(axis=1)
    terms = {"precision": dtype, "converged": False}
    assert mistakes(points, centers, labels, **terms) == ["euclidean-assignment"]
    for j in range(6):
        spoiled = labels.copy()
        spoiled[j] = (j + 1) % 6
        assert mistakes(points, centers, spoiled, **terms) == []


@pytest.mark.parametrize(("other", "named"), [(5, True), (4.999, True), (4.998, False)])
def test_euclidean_assignment_forgives_a_near_tie_of_its_own(other, named):
    found = mistakes([[0, 0]], [[3, 4], [other, 0]], [0], converged=False)
    assert found == ["euclidean-assignment"] * named


@pytest.mark.parametrize("miss", [2.0**-50, 1e-9, 1e-4, 2.0**-12, 2.0**-11, 1e-3, 0.5])
def test_in_one_dimension_no_miss_is_put_down_to_euclid(miss):
    assert mistakes([[0]], [[1], [miss - 1]], [0], precision="exact", converged=False) == []


@pytest.mark.parametrize(("other", "named"), [(4093.9999, True), (4094, False)])
def test_a_near_tie_in_l1_is_no_sign_of_euclid(other, named):
    centers = [[2048, 2048], [other, 0]]
    assert mistakes([[0, 0]], centers, [0], converged=False) == ["euclidean-assignment"] * named


def test_one_clear_miss_among_near_ties_is_enough():
    centers, near_tie = [[2, 2], [3, 0]], [0, 0.4999]
    assert mistakes([near_tie], centers, [0], converged=False) == []
    found = mistakes([near_tie, [0, 0]], centers, [0, 0], converged=False)
    assert found == ["euclidean-assignment"]


@pytest.mark.parametrize("scale", SCALES)
@pytest.mark.parametrize("weighted", [False, True])
@pytest.mark.parametrize(
    ("dtype", "precision"), [("f8", "exact"), ("f8", "float64"), ("f4", "float32")]
)
def test_means(dtype, precision, weighted, scale):
    source = np.random.RandomState(1)
    clusters = [(source.exponential(size=(50, 2)) + shift) * scale for shift in (-1, -500)]
    clusters = np.array(clusters, dtype)
    weights = source.rand(2, 50).astype(dtype) if weighted else np.ones((2, 50), dtype)
    centers = np.array([np.average(c, axis=0, weights=w) for c, w in zip(clusters, weights)])
    result = clusters.reshape(100, 2), centers, [0] * 50 + [1] * 50
    terms = {"precision": precision, "weights": weights.ravel() if weighted else None}
    assert mistakes(*result, **terms) == ["means"]
    centers[1, 1] *= 1 + (1e-4 if dtype == "f4" else 1e-12)
    assert mistakes(*result, **terms) == []


def test_printed_means():
    points, labels = [[0], [0], [1]], [0] * 3
    assert mistakes(points, [[0.33]], labels) == []
    assert mistakes(points, [[0.33]], labels, atol=0.005) == ["means"]
    assert mistakes(points, [[0.34]], labels, atol=0.005) == []


def test_means_with_a_point_on_the_center_and_a_column_of_zeros():
    assert mistakes([[x, 0] for x in (1, 1, 1, 2, 5)], [[2, 0]], [0] * 5) == ["means"]


@pytest.mark.parametrize("sign", [1, -1])
@pytest.mark.parametrize(("steps", "named"), [(13, True), (14, False)])
def test_a_mean_may_be_off_by_what_its_two_sums_can_lose(steps, named, sign):
    # 2s + 2 = 8 roundings of (cost + |c| W) / W = 10/3 come to 13.3 steps of 2**-23.
    points, center = [[sign]] * 2 + [[4 * sign]], sign * (2 - steps * 2.0**-23)
    assert mistakes(points, [[center]], [0] * 3, precision="float32") == ["means"] * named


@pytest.mark.parametrize("precision", ["exact", "float64", "float32"])
@pytest.mark.parametrize(
    ("weights", "total"), [(None, 6), ([1.5] * 6, 9)], ids=["plain", "weighted"]
)
def test_a_divided_objective(weights, total, precision):
    objective, terms = 34 * total / 6, {"weights": weights, "precision": precision}
    for reported, expected in [
        (objective / total, ["objective-is-mean"]),
        (objective / 2, ["objective-per-dimension"]),
        (objective / total / 2, ["objective-is-mean-per-dimension"]),
        (objective / total * 1.0001, []),
        (objective / total / 1.0001, []),
        (objective * 2, []),
    ]:
        assert mistakes(POINTS, CENTERS, LABELS, objective=reported, **terms) == expected


@pytest.mark.parametrize(
    ("reported", "named"),
    [
        (1 - 5 * 2.0**-53, False),
        (1 - 4 * 2.0**-53, True),
        (1 + 2.0**-51, True),
        (1 + 2.0**-50, False),
    ],
)
def test_the_division_may_round_even_in_an_exact_result(reported, named):
    found = mistakes([[1], [-1]], [[0]], [0, 0], objective=reported, precision="exact")
    assert found == ["objective-is-mean"] * named


def test_a_printed_mean_objective():
    assert mistakes(POINTS, CENTERS, LABELS, objective=5.67, atol=0.005) == ["objective-is-mean"]


def test_dividing_by_one_explains_nothing():
    terms = {"objective": math.nextafter(1, 2), "precision": "exact", "converged": False}
    assert mistakes([[1]], [[0]], [0], **terms) == []


def test_an_infinite_objective_is_not_put_down_to_a_mean():
    terms = {"weights": [2.0**-1000] * 2, "objective": math.inf, "converged": False}
    assert mistakes([[1.7e308]] * 2, [[-1.7e308]], [0, 0], **terms) == []


@pytest.mark.parametrize(("step", "mistake"), [(-1, "means"), (0, None)])
def test_means_are_not_blamed_where_rounding_could_hide_any_center(step, mistake):
    # The center's cost is 4, and 3 points give 8 roundings of 2**-53 each.
    # So rounding is 2**-50 * (4 + 3 * center), to be compared with a sixteenth of 4.
    center = (2**48 - 4) // 3 + step
    verdict = check([[center - 1], [center - 1], [center + 2]], [[center]], [0, 0, 0])
    assert verdict.violations[0].mistake == mistake
