"""Clause 6.8, against code that really cancels, and at the edges of its bounds."""

import math
from collections import Counter
from fractions import Fraction
from itertools import product

import numpy as np
import pytest

from refkmedians import check, check_chunk
from refkmedians.oracle.cancellation import (
    center_error,
    distance_error,
    objective_error,
    objective_share,
)
from refkmedians.oracle.rounding import power_above
from tests.support import model
from tests.support.data import load

U = 2.0**-53
ALLOW = {"allow": "cancellation"}
OFFSETS = {"none": lambda x, axis: 0 * x[0], "mean": np.mean, "median": np.median, "min": np.min}
DISTANCES = {
    "plain": lambda x, c: abs(x - c).sum(1),
    "max": lambda x, c: 2 * np.maximum(x, c).sum(1) - x.sum(1) - c.sum(),
    "min": lambda x, c: x.sum(1) + c.sum() - 2 * np.minimum(x, c).sum(1),
    "sparse": lambda x, c: abs(c).sum() + np.where(x, abs(x - c) - abs(c), 0).sum(1),
}


def by_prefix_sums(x, centers, labels):
    """Take each column's cost from one running sum over all clusters."""
    total = x.dtype.type(0)
    ends = np.searchsorted(np.sort(labels), range(len(centers) + 1)).tolist()
    for column, values in zip(x.T, centers.T):
        column = column[np.lexsort((column, labels))]
        prefix = np.insert(column.cumsum(), 0, 0)
        for a, b, c in zip(ends, ends[1:], values):
            m = a + int(np.searchsorted(column[a:b], c))
            total += prefix[b] + prefix[a] - 2 * prefix[m] + c * (2 * m - a - b)
    return total


def run(points, k, offset, distances):
    """Return the centers, the labels, and the objective taken in two ways."""
    origin = offset(points, axis=0)
    x = points - origin
    centers = x[:: len(x) // k][:k]
    for _ in range(100):
        table = np.array([distances(x, c) for c in centers])
        labels, before = table.argmin(0), centers
        centers = np.array(
            [np.median(x[labels == j], 0) if j in labels else c for j, c in enumerate(before)]
        )
        if (centers == before).all():
            objectives = table.min(0).sum(), by_prefix_sums(x, centers, labels)
            return centers + origin, labels, objectives
    pytest.fail("no fixed point")


@pytest.mark.parametrize("dtype", ["float64", "float32"])
@pytest.mark.parametrize(
    ("name", "k", "shift"),
    [
        ("iris", 5, 0),
        ("iris", 5, 100),
        pytest.param("ecoli", 8, 0, marks=pytest.mark.slow),
        pytest.param("yeast", 10, -7, marks=pytest.mark.slow),
    ],
)
def test_code_that_cancels_passes_and_needs_the_convention(name, k, shift, dtype):
    points, needed = (np.array(load(name)) + shift).astype(dtype), Counter()
    for offset, distances in product(OFFSETS.values(), DISTANCES.values()):
        centers, labels, objectives = run(points, k, offset, distances)
        strict, lenient = (
            check_chunk(points, centers, labels, precision=dtype, **terms) for terms in ({}, ALLOW)
        )
        for objective in objectives:
            verdict = lenient.verdict(objective=objective)
            assert verdict and "wide" not in str(verdict), str(verdict)
            refused = strict.verdict(objective=objective)
            assert str(refused).count('allow="cancellation"') == len(refused.counts), str(refused)
            needed.update(refused.counts)
    assert needed


def test_the_bounds_in_floats_cover_the_errors_seen():
    points = (np.array(load("iris")) + 1000).astype("f4")
    exact, size = model.exact(points.tolist()), float(abs(points).max(0).sum())
    for distances in DISTANCES.values():
        computed = distances(points, points[7]).tolist()
        errors = [abs(Fraction(x) - model.distance(p, exact[7])) for x, p in zip(computed, exact)]
        assert max(errors) <= distance_error("float32", 4, size) < size * 1e-5
    objective = float(by_prefix_sums(points, points[7:8], np.zeros(150, int)))
    error = abs(objective - sum(model.distance(p, exact[7]) for p in exact))
    assert 0 < error <= objective_error("float32", 150, 4, size)
    assert center_error("float64", 8) == pytest.approx(32 * U, rel=1e-15, abs=0)
    assert center_error("exact", math.inf) == center_error("float32", 0) == 0


def test_float32_errors_are_not_excused_in_float64():
    points = np.array(load("iris")) + 100
    centers, labels, (objective, _) = run(points.astype("f4"), 3, np.mean, DISTANCES["max"])
    verdict = check(points, centers, labels, objective=objective, **ALLOW)
    assert {"median", "objective"} <= set(verdict.counts)


@pytest.mark.parametrize("sign", [1, -1])
@pytest.mark.parametrize(("far", "power"), [(1000, 1024), (1024, 1024), (-1025, 2048)])
def test_a_center_may_miss_by_four_roundings_of_its_own_column(far, power, sign):
    points, edge = [[0, 0], [0, 0], [far, 1e9]], sign * 4 * U * power
    assert check(points, [[edge, 0]], [0] * 3, **ALLOW)
    assert not check(points, [[math.nextafter(edge, sign), 0]], [0] * 3, **ALLOW)
    assert not check(points, [[edge, 0]], [0] * 3, precision="exact", **ALLOW)


def test_a_center_may_pass_many_points_on_its_way():
    points = [[i * U] for i in range(-100, 101)] + [[-8], [8]]
    assert check(points, [[32 * U]], [0] * 203, **ALLOW)
    assert not check(points, [[33 * U]], [0] * 203, **ALLOW)


def test_a_label_may_miss_by_a_share_of_the_magnitude():
    # With d = 1, g is 32u and a trifle, so 2g(1024 + 1) is 65,600u.
    for miss, ok in ((65_600, True), (65_602, False)):
        centers = [[1 + miss * U], [-1], [1000]]
        assert check([[0], [1000]], centers, [0, 2], converged=False, **ALLOW).ok is ok


def test_a_far_center_with_no_points_widens_nothing():
    centers = [[1 + 1e-9], [-1], [1e300]]
    verdict = check([[0], [1], [1]], centers, [0] * 3, objective=1 + 4e-9, **ALLOW)
    assert verdict.counts == {"nearest-center": 1, "median": 1, "objective": 1}


def test_a_later_chunk_can_excuse_an_earlier_one():
    # Thirty points miss by 2e-9, and the twelve after them by more than any rounding.
    centers = [[1 + 1e-9], [-1 + 1e-9], [1e9]]
    head = check_chunk([[0]] * 30 + [[-0.5]] * 12, centers, [0] * 42, **ALLOW)
    tail = check_chunk([[1e9]], centers, [2], first_row=42, **ALLOW)
    assert head.verdict(converged=False).counts == {"nearest-center": 42}
    verdict = head.merge(tail).verdict(converged=False)
    assert verdict.counts == {"nearest-center": 12}
    assert [v.witness["point"] for v in verdict.violations] == list(range(30, 40))


def test_the_objectives_share_is_that_of_the_specification():
    def share(roundings):
        return 8 * Fraction(roundings, 2**24 - roundings)

    assert objective_share("float32", "any", 5, 3) == share(9 + 17)
    # 35,000 places have 16 binary digits, and fill 8 trees.
    assert objective_share("float32", "pairwise", 5000, 7, 2) == share(2 + 128 + 16 + 8 + 29)
    assert objective_error("float32", 5, 3, 2) == pytest.approx(10 * share(26), rel=1e-15, abs=0)


@pytest.mark.parametrize("sign", [1, -1])
def test_an_objective_may_miss_by_a_share_of_the_weight_times_the_magnitudes(sign):
    # G is 8 * (5 + 14)u, and WM + J is 3 * (1/2 + 1/4) + 1/2. J itself has 8 roundings.
    result, u = ([[0.5, 0.25], [0.5, 0.25], [0, 0.25]], [[0.5, 0.25]], [0] * 3), 2.0**-24
    for miss, ok in ((152 * 2.75 + 4 - 0.1, True), (152 * 2.75 + 4 + 0.1, False)):
        assert (
            check(*result, objective=0.5 + sign * miss * u, precision="float32", **ALLOW).ok is ok
        )


def test_an_empty_cluster_and_a_small_column_have_no_magnitude_of_their_own():
    for miss, ok in ((U, True), (2 * U, False)):
        result = [[0], [0], [0.25], [0]], [[miss], [0]], [0, 0, 0, 1]
        assert ("median" in check(*result, weights=[1, 1, 1, 0], **ALLOW).counts) is not ok


def test_the_magnitudes_of_all_columns_count_for_a_label():
    # With d = 2, g is 56u and a trifle. M rounds up to 2,048, though each column's would to 1,024.
    for miss, ok in ((112 * 2049, True), (112 * 2049 + 2, False)):
        centers = [[1 + miss * U, 0], [-1, 0], [1000, 1000]]
        assert check([[0, 0], [1000, 1000]], centers, [0, 2], converged=False, **ALLOW).ok is ok


def test_a_magnitude_rounds_up_to_a_power_of_two():
    assert list(map(power_above, range(6))) == [1, 1, 2, 4, 4, 8]


def test_a_center_need_only_come_near_the_end_of_the_median_interval():
    assert check([[1], [5]], [[1 - U]], [0, 0], **ALLOW)


def test_only_the_points_within_reach_above_a_center_count_as_crossed():
    # Two points lie just above the center, but the median is 8.
    assert not check([[0], [U], [2 * U]] + [[8]] * 4, [[0]], [0] * 7, **ALLOW)
