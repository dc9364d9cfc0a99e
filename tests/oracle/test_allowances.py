"""Clause 6: both sides of every bound, worked out by hand, at small and large scales."""

import math
from dataclasses import replace
from fractions import Fraction

import numpy as np
import pytest

from refkmedians import InputError, check, check_chunk
from refkmedians.oracle import nearest
from refkmedians.oracle.rounding import shrinkage, sum_shrinkage
from tests.support.strategies import LARGEST

UNIT = {"float64": 2.0**-53, "float32": 2.0**-24}
LEAST = {"float64": 2.0**-1074, "float32": 2.0**-149}
LARGEST32 = 2.0**128 - 2.0**104
rounded_precisions = pytest.mark.parametrize("precision", UNIT)
# About 1e-12 and 1e12. Powers of two keep each case exactly on its boundary.
scales = pytest.mark.parametrize("scale", [1, 2.0**-40, 2.0**40], ids=["1", "small", "large"])


def up(x):
    return math.nextafter(x, math.inf)


def down(x):
    return math.nextafter(x, -math.inf)


def may_prefer(own, other, point=None, **terms):
    return check([point or [0] * len(own)], [own, other], [0], converged=False, **terms).ok


def may_report(objective, points, center, **terms):
    labels = [0] * len(points)
    return check(points, [center], labels, objective=objective, converged=False, **terms).ok


def assert_objective_range(low, high, points, center, **terms):
    verdicts = [may_report(x, points, center, **terms) for x in (down(low), low, high, up(high))]
    assert verdicts == [False, True, True, False]


def may_center(value, values, **terms):
    return check([[x] for x in values], [[value]], [0] * len(values), **terms).ok


def test_a_long_sum_is_bounded_in_stretches():
    assert shrinkage("float32", 2**20 - 1) == 1 - Fraction(2**20 - 1, 2**24)
    assert shrinkage("float32", 2**21 + 3) == Fraction(225, 256) * (1 - Fraction(3, 2**24))
    assert shrinkage("float32", 2**24) == Fraction(15, 16) ** 16
    assert shrinkage("float64", 2**24) == 1 - Fraction(1, 2**29)
    assert shrinkage("exact", 2**24) == 1


@scales
@rounded_precisions
@pytest.mark.parametrize("d", [1, 2, 7, 100])
def test_nearest_center(d, precision, scale):
    # f(d)**2 is 1 - 2du + (du)**2, which lies between these two distances.
    u, rest = UNIT[precision], [0] * (d - 1)
    own, inside, outside = ([scale * (1 - m * u), *rest] for m in (0, 2 * d - 1, 2 * d))
    assert may_prefer(own, inside, precision=precision)
    assert not may_prefer(own, outside, precision=precision)
    assert not may_prefer(own, inside, precision="exact")


def test_nearest_center_exactly_on_the_bound():
    u = UNIT["float64"]  # f(2)**2 is (1 - 4u) + 4u**2
    assert may_prefer([1, 0], [1 - 4 * u, 4 * u * u])
    assert not may_prefer([1, 0], [1 - 4 * u, down(4 * u * u)])


def test_exact_excuses_not_even_the_least_difference():
    terms = {"point": [LARGEST, 0], "precision": "exact"}
    assert may_prefer([0, 5e-324], [0, -5e-324], **terms)
    assert not may_prefer([0, 5e-324], [0, 0], **terms)


@rounded_precisions
def test_the_allowance_follows_the_distances_not_the_coordinates(precision):
    offset = 0.5 / UNIT[precision]
    assert not may_prefer([offset + 2], [offset - 1], [offset], precision=precision)
    least = LEAST[precision]
    assert not may_prefer([2 * least], [-least], precision=precision)


@pytest.mark.parametrize("scale", [1, 2.0**-900, 2.0**900])
@pytest.mark.parametrize("d", [3, 40, 400])
def test_the_shortcut_keeps_a_center_that_floats_put_in_the_wrong_order(d, scale):
    # Added in order, the first sum loses all of its small terms and the second doubles them.
    small = UNIT["float64"] * scale
    own, other = [scale] + [small] * (d + 1), [scale] + [up(small)] * d + [0]
    assert not may_prefer(own, [-x for x in other], precision="exact")
    assert not may_prefer(own, other, precision="exact")


def test_the_shortcut_at_its_limits():
    terms = {"precision": "exact"}
    assert not may_prefer([0], [2], [up(1)], **terms)  # the centers are just within reach
    assert not may_prefer([5e-324], [0], [0], **terms)
    assert not may_prefer([-LARGEST], [down(LARGEST)], **terms)  # their distance overflows
    assert not may_prefer([-LARGEST] * 2, [-LARGEST, down(0)], [LARGEST, 0], **terms)
    assert may_prefer([-LARGEST], [LARGEST], **terms)


def test_the_shortcut_leaves_only_near_ties_for_exact_arithmetic(monkeypatch):
    def watch(name):
        seen, function = [], getattr(nearest, name)
        monkeypatch.setattr(nearest, name, lambda *args: seen.append(args[-1]) or function(*args))
        return seen

    measured, exact = watch("sift"), watch("exact_row")
    # The margin of 6.6 is 24u for two columns. These rivals are 24u and 28u farther than 1.
    points = [[1, 0], [-1, 0], [0, 0]]
    u = UNIT["float64"]
    centers = [[0, 0], [2 + 24 * u, 0], [-2 - 28 * u, 0], [1.25, 1.25]]
    assert check(points, centers, [0, 0, 0])
    assert measured == [[(2 + 24 * u, 0), (-2 - 28 * u, 0)]]  # the last is out of reach
    assert exact == [(1, 0)]


def test_the_shortcut_reaches_as_far_as_the_farthest_member():
    verdict = check([[0], [0], [6]], [[0], [10]], [0, 0, 0])
    assert verdict.counts == {"nearest-center": 1}


@pytest.mark.parametrize("scale", [1, 1e-12, 1e12])
@pytest.mark.parametrize("precision", ["exact", "float64", "float32"])
def test_the_value_of_a_median_gets_no_allowance(precision, scale):
    values = np.array([1, 2, 3, 4], "f4" if precision == "float32" else "f8") * scale
    for edge, outward in ((values[1], values[0]), (values[2], values[3])):
        assert may_center(edge, values, precision=precision)
        assert not may_center(np.nextafter(edge, outward), values, precision=precision)


@scales
@rounded_precisions
@pytest.mark.parametrize("sign", [1, -1])
@pytest.mark.parametrize("s", [3, 8])
def test_sums_of_weights(s, sign, precision, scale):
    # Of weight 1 + x against 1, the first is 1 + x/2 times half; 1/f(s + 1)**2 is 1 + 2(s + 1)u.
    # The tiny weights only keep the sums from being exact.
    u, values = UNIT[precision], [sign] + [0] * (s - 1)
    inside, outside = (
        [scale * (1 + m * u), scale, *[2.0**-140] * (s - 2)] for m in (4 * (s + 1), 4 * (s + 1) + 2)
    )
    assert may_center(0, values, weights=inside, precision=precision)
    assert not may_center(0, values, weights=outside, precision=precision)
    assert not may_center(0, values, weights=inside, precision="exact")


@rounded_precisions
def test_whole_weights_get_no_allowance_while_their_sum_fits(precision):
    half, terms = 0.5 / UNIT[precision], {"precision": precision}
    assert not may_center(0, [1, 0], weights=[half + 1, half - 1], **terms)
    assert may_center(0, [1, 0], weights=[half + 1, half], **terms)
    assert may_center(0, [1, 0], weights=[half, half - 0.5], **terms)


def test_exact_weighs_the_least_weight():
    assert may_center(0, [1, 0, 0], weights=[1, 1, 5e-324], precision="exact")
    assert not may_center(0, [1, 0, 1], weights=[1, 1, 5e-324], precision="exact")


@pytest.mark.parametrize(("weights", "ok"), [(None, False), ([1, 1, 1], True)])
def test_ranks_get_no_allowance_however_many_points_there_are(weights, ok):
    state = check_chunk([[0], [1], [2]], [[0.5]], [0] * 3, weights=weights, precision="float32")
    for doubling in range(23):  # 25 million rows: beyond what binary32 can count
        n = 3 << doubling
        state = state.merge(replace(state, _spans=((n, 2 * n),)))
    assert state.verdict().ok is ok


@scales
@rounded_precisions
@pytest.mark.parametrize("weighted", [False, True])
@pytest.mark.parametrize(("n", "d"), [(1, 1), (2, 3), (50, 2)])
def test_objective(n, d, weighted, precision, scale):
    points = [[scale] + [0] * (d - 1)] + [[0] * d] * (n - 1)
    f = 1 - (n * d + 2) * Fraction(UNIT[precision])
    total = Fraction(scale) * (3 if weighted else 1)
    e = Fraction(LEAST[precision]) * (n * d + 1 if weighted else precision == "float32")
    terms = {"weights": [3] * n if weighted else None, "precision": precision}
    assert_objective_range(float(f * (total - e)), float((total + e) / f), points, [0] * d, **terms)


def test_the_objective_has_the_terms_of_all_clusters():
    result, u = ([[0], [1], [9], [9]], [[0], [9]], [0, 0, 1, 1]), UNIT["float64"]
    assert check(*result, objective=1 - 6 * u)
    assert not check(*result, objective=1 - 7 * u)


@pytest.mark.parametrize("x", [0.0, 5e-324, 1e-12, 0.1, 1e12, LARGEST / 4])
@pytest.mark.parametrize("weights", [None, [1, 1, 1]])
def test_an_exact_objective_is_the_sum_rounded_once(x, weights):
    total = float(3 * Fraction(x))
    assert_objective_range(total, total, [[x]] * 3, [0], weights=weights, precision="exact")


def test_underflow_in_the_objective():
    least, points = LEAST["float64"], [[10 * 5e-324, 0], [0, 0]]
    assert_objective_range(10 * least, 10 * least, points, [0, 0])
    assert_objective_range(5 * least, 15 * least, points, [0, 0], weights=[1, 1])
    least, f = LEAST["float32"], 1 - 6 * UNIT["float32"]
    given = [[10 * least, 0], [0, 0]], [0, 0]
    assert_objective_range(9 * least * f, 11 * least / f, *given, precision="float32")
    terms = {"precision": "float32", "weights": [1, 1]}
    assert_objective_range(5 * least * f, 15 * least / f, *given, **terms)


def test_an_exact_objective_beyond_binary64_is_read_as_infinity():
    for total in (2 * int(1.7e308), 2 * Fraction(1.7e308)):
        assert may_report(total, [[1.7e308], [-1.7e308]], [0], precision="exact")


def test_infinity_is_accepted_only_if_the_upper_end_overflows():
    halfway = [[LARGEST], [2.0**970]]
    assert may_report(math.inf, halfway, [0], precision="exact")
    assert not may_report(LARGEST, halfway, [0], precision="exact")
    short = [[LARGEST], [down(2.0**970)]]
    assert not may_report(math.inf, short, [0], precision="exact")
    assert may_report(LARGEST, short, [0], precision="exact")
    # In the top binade a step is about u times the value, and halfway is half a step up.
    for precision, largest in (("float64", LARGEST), ("float32", LARGEST32)):
        step = largest * UNIT[precision] / (1 - UNIT[precision])
        assert may_report(math.inf, [[largest - 2 * step]], [0], precision=precision)
        assert not may_report(math.inf, [[largest - 3 * step]], [0], precision=precision)
    assert not may_report(LARGEST, [[LARGEST]] * 2, [0])


@pytest.mark.parametrize(("precision", "top"), [("float64", 1024), ("float32", 128)])
def test_the_exact_threshold_of_overflow(precision, top):
    # J / f(4) reaches 2**top * (1 - u/2) from J = 2**top * (1 - 5u + u/2 + 2u**2).
    u = UNIT[precision]
    big, small = math.ldexp(1 - 5 * u, top), math.ldexp(u / 2, top)
    assert may_report(math.inf, [[big], [small * (1 + 4 * u)]], [0], precision=precision)
    assert not may_report(math.inf, [[big], [small * (1 + 2 * u)]], [0], precision=precision)


def test_float32_judges_the_rounded_points_and_weights():
    values = [2.0**24 + 1, 2.0**24 + 1, 0]
    assert may_center(2.0**24, values, precision="float32", objective=2.0**24)
    assert not may_center(2.0**24, values, precision="float64")
    assert check([[0], [5]], [[0], [6]], [0, 1], weights=[1, 1e-60], precision="float32")
    assert not check([[0], [5]], [[0], [6]], [0, 1], weights=[1, 1e-60])


def test_float32_refuses_input_beyond_its_range():
    beyond, terms = 2.0**128 - 2.0**103, {"precision": "float32", "first_row": 5}
    with pytest.raises(InputError, match=r"^points, row 7, column 1: too large for float32$"):
        check_chunk([[0, 0], [0, 0], [0, -beyond]], [[0, 0]], [0] * 3, **terms)
    with pytest.raises(InputError, match=r"^weights, row 6: too large for float32$"):
        check_chunk([[0], [0]], [[0]], [0, 0], weights=[1, beyond], **terms)
    assert may_center(LARGEST32, [down(beyond)], weights=[down(beyond)], precision="float32")


def test_a_float32_center_beyond_the_range_stands_for_itself():
    assert not may_center(1e300, [1], precision="float32")
    assert may_report(1e300, [[1]], [1e300], precision="float32")
    assert check([[1]], [[1], [1e300]], [0], precision="float32")


@pytest.mark.parametrize("printed", [5.1, 0.1, -5.1, 1.1e-12, 1.1e12])
def test_a_float32_center_may_be_printed_short(printed):
    stored = np.float32(printed)
    assert float(stored) != printed
    assert may_center(printed, [stored] * 3, precision="float32", objective=0)
    assert not may_center(printed, [stored] * 3, precision="float64")
    for toward in (-np.inf, np.inf):
        assert not may_center(printed, [np.nextafter(stored, toward)] * 3, precision="float32")


def test_a_float32_center_may_be_a_midpoint_kept_in_binary64():
    a, b = 1, 1 + 2.0**-23
    assert may_center((a + b) / 2, [a, b], precision="float32", objective=b - a)
    # It rounds to a, so its radius is 2**-24 and it may be the nearer one to a.
    assert may_prefer([(a + b) / 2], [a], [a], precision="float32")
    assert not may_prefer([b], [a], [a], precision="float32")


@scales
def test_atol_widens_a_median_on_both_sides(scale):
    # 1.5 +- (0.25 + ulp(0.25) + ulp(1.5)) rounds to one step beyond 1.25 and 1.75.
    for edge, beyond in ((down(1.25), down), (up(1.75), up)):
        assert may_center(1.5 * scale, [edge * scale], atol=0.25 * scale)
        assert not may_center(1.5 * scale, [beyond(edge) * scale], atol=0.25 * scale)
    assert may_center(0, [up(scale)], atol=scale)
    assert not may_center(0, [up(up(scale))], atol=scale)


@scales
@pytest.mark.parametrize("d", [1, 4])
def test_atol_gives_both_centers_a_radius(d, scale):
    terms, own = {"atol": scale / 8, "precision": "exact"}, [10 * scale] * d
    assert may_prefer(own, [9.75 * scale] * d, **terms)
    assert not may_prefer(own, [(9.75 - 1e-13) * scale] * d, **terms)


def test_the_witness_is_a_center_that_is_nearer_despite_its_radius():
    # Center 1 is the nearest as written, but may stand for 2**24 + 2, which is no nearer.
    centers = [[2.0**24 + 2, 0], [2.0**24 + 1.25, 0], [2.0**24, 1.5]]
    verdict = check([[2.0**24, 0]], centers, [0], precision="float32", converged=False)
    assert [violation.witness["nearer_center"] for violation in verdict.violations] == [2]


@scales
def test_atol_widens_the_objective_by_itself_and_by_the_radii(scale):
    # J is 100, each center has radius 2/8, the weights sum to 5, and printing adds 1/8.
    given = [[scale * 20, 0], [0, scale * 20]], [0, 0]
    terms = {"weights": [2, 3], "atol": scale / 8, "precision": "exact"}
    for edge, outward in ((98.625, -1e-12), (101.375, 1e-12)):
        assert may_report(edge * scale, *given, **terms)
        assert not may_report((edge + outward) * scale, *given, **terms)


def test_atol_at_the_end_of_the_format():
    for sign in (1, -1):
        assert may_center(sign * LARGEST, [0], atol=LARGEST, objective=0)
        assert may_center(sign * LARGEST, [sign * LARGEST], atol=1)
        assert not may_center(sign * LARGEST, [-sign * 1e300], atol=LARGEST)
    assert may_report(-LARGEST, [[0]] * 3, [0], atol=LARGEST)


def test_the_radii_of_all_clusters_widen_the_objective():
    result, terms = ([[0], [9]], [[0], [9]], [0, 1]), {"atol": 0.25, "precision": "exact"}
    assert check(*result, objective=0.749, **terms) and not check(*result, objective=0.751, **terms)


def test_the_weightless_points_of_all_clusters_are_no_terms():
    result = [[1], [0], [9], [9]], [[0], [9]], [0, 0, 1, 1]
    terms = {"weights": [1, 0, 1, 0], "converged": False}
    assert check(*result, objective=1 - 4 * UNIT["float64"], **terms)
    assert not check(*result, objective=1 - 5 * UNIT["float64"], **terms)


def test_the_finest_weight_of_any_cluster_decides_whether_sums_can_round():
    result, weights = ([[1], [0], [9]], [[0], [9]], [0, 0, 1]), [2**23 + 1, 2**23 - 1]
    assert not check(*result, weights=[*weights, 1], precision="float32")
    assert check(*result, weights=[*weights, 0.5], precision="float32")


def test_a_quotient_may_underflow():
    least, terms = LEAST["float64"], {"allow": "scaled-objective"}
    assert_objective_range(19 * least, 21 * least, [[40 * least, 0]], [0, 0], **terms)


@rounded_precisions
@pytest.mark.parametrize(
    ("weights", "divisor", "roundings"),
    [(None, 4, 10 + 4), (None, 8, 10 + 4), ([2] * 4, 8, 10 + 4 + 5), ([2] * 4, 16, 10 + 4 + 5)],
)
def test_a_divided_objective(weights, divisor, roundings, precision):
    # The sum has 7 + 3 roundings, a division 4, and a sum of four weights 3 + 2.
    points, terms = [[1, 0]] + [[0, 0]] * 3, {"allow": "scaled-objective", "precision": precision}
    due = (weights or [1])[0] / divisor
    for more, ok in ((0, True), (1, False)):
        reported = due * (1 - (roundings - 1 + 2 * more) * UNIT[precision])
        assert may_report(reported, points, [0, 0], weights=weights, **terms) is ok


def test_exact_sums_stay_exact_however_the_program_adds():
    assert not may_report(down(2), [[1], [1]], [0], precision="exact", sums="float64")


def test_the_weightless_points_of_all_chunks_are_no_terms():
    head, tail = (
        check_chunk([[i], [0]], [[0]], [0, 0], weights=[1, 0], first_row=2 * i) for i in (0, 1)
    )
    state, u = head.merge(tail), UNIT["float64"]
    assert [state.verdict(objective=1 - m * u).ok for m in (4, 5)] == [True, False]


def test_a_label_passes_at_the_very_end_of_its_allowance():
    u = UNIT["float64"]
    own, other = [1] + [0] * 99, [200 * u - 1, (100 * u) ** 2] + [0] * 98  # at (1 - 100u)**2
    assert may_prefer(own, other)
    assert not may_prefer(own, [other[0], down(other[1]), *other[2:]])


def test_a_center_may_not_miss_by_even_the_least_float():
    assert not may_center(0, [5e-324])


@pytest.mark.parametrize(("bits", "excused"), [(52, False), (53, True)])
def test_multiples_of_the_least_weight_are_exact_while_their_sum_fits(bits, excused):
    weights = [(2**bits - 1) * 5e-324, 2**bits * 5e-324]
    assert may_center(0, [0, 1], weights=weights) is excused


def test_cancellation_also_covers_the_doubt_about_a_printed_center():
    # J is 1 and the center may be 0.5 off. G is 96u of that 1.5, and f(3) adds 4.5u.
    u, terms = UNIT["float32"], {"atol": 0.5, "allow": "cancellation", "precision": "float32"}
    assert may_report(2 + 148 * u, [[0]], [1], **terms)
    assert not may_report(2 + 149 * u, [[0]], [1], **terms)


@pytest.mark.parametrize(("places", "roundings"), [(4095, 128 + 12), (4096, 128 + 13 + 1)])
def test_a_pairwise_sum_gets_one_addition_more_for_each_4096_places(places, roundings):
    assert sum_shrinkage("float32", "pairwise", places, 0, places) == 1 - Fraction(roundings, 2**24)


def test_a_printed_center_can_take_an_exact_objective_to_infinity():
    # Halfway from the largest float to 2**1024 is 2**970 more.
    assert may_report(math.inf, [[LARGEST]], [0], precision="exact", atol=2.0**970)
    assert not may_report(math.inf, [[LARGEST]], [0], precision="exact", atol=0.99 * 2.0**970)
