"""Notes and hints on both sides of their bounds (6.9), worked out by hand."""

import re

import pytest

from refkmedians import check, check_chunk
from refkmedians.oracle.rounding import in_ulps
from refkmedians.oracle.verdict import MAX_WITNESSES

U = 2.0**-24
FLOAT32 = {"precision": "float32"}
STRICTER = 'sums="pairwise" or sums="float64" is stricter'


def shares(verdict):
    """Return the error and the allowance of each wide allowance, in units of U."""
    assert verdict, str(verdict)
    found = re.findall(r"([\d.e+-]+)%", " ".join(verdict.notes))
    return pytest.approx([float(x) / 100 / U for x in found], rel=0.006)


def one_among_zeros(objective, n=100, **terms):
    """J is 1 and so is M. There are 2n terms, so `any` allows 2n + 2 roundings."""
    points = [[1, 0]] + [[0, 0]] * (n - 1)
    return check(points, [[0, 0]], [0] * n, objective=objective, **terms)


@pytest.mark.parametrize("sign", [1, -1])
def test_an_objective_usually_errs_by_the_root_of_its_roundings(sign):
    # 16 + 2 * 14 of the 202.
    assert shares(one_among_zeros(1 + sign * 44 * U, **FLOAT32)) == []
    verdict = one_among_zeros(1 + sign * 45 * U, **FLOAT32)
    assert shares(verdict) == [45, 202] and verdict.notes[0].endswith(STRICTER)
    verdict = one_among_zeros(1 + sign * 45 * U, sums="pairwise", **FLOAT32)
    assert shares(verdict) == [45, 1 + 128 + 8 + 3] and STRICTER not in verdict.notes[0]


@pytest.mark.parametrize(("objective", "allowance"), [(0.99, 1 / 64), (1.01, 1 / 63)])
def test_the_note_gives_the_allowance_on_the_side_of_the_error(objective, allowance):
    # 2**18 terms make f 63/64, so the ends are 63/64 and 64/63.
    points = [[1] + [0] * 63] + [[0] * 64] * 4095
    verdict = check(points, [[0] * 64], [0] * 4096, objective=objective, **FLOAT32)
    assert shares(verdict) == [0.01 / U, allowance / U]


def test_the_note_on_a_divided_objective():
    verdict = one_among_zeros((1 - 100 * U) / 2, allow="scaled-objective", **FLOAT32)
    assert shares(verdict) == [100, 202 + 4]


def test_the_note_on_an_objective_with_cancellation():
    terms = {"allow": "cancellation", "converged": False, **FLOAT32}
    # G is 8 * (199 + 14)U, and WM + J is 100 * 4096 + 100, so the ends are J(1 -/+ 0.416).
    for objective in (70, 130):
        verdict = check([[4096, 0]] * 100, [[4095, 0]], [0] * 100, objective=objective, **terms)
        assert shares(verdict) == [0.3 / U, 0.416 / U]


def test_an_error_in_an_objective_of_0_or_an_overflow_is_no_share():
    terms = {"allow": "cancellation", **FLOAT32}
    assert shares(check([[1]] * 100, [[1]], [0] * 100, objective=100_000 * U, **terms)) == []
    points = [[2.0**128 * (1 - 100 * U)]] + [[0]] * 199
    assert shares(check(points, [[0]], [0] * 200, objective=float("inf"), **FLOAT32)) == []


def lopsided(*excesses, **terms):
    """In each cluster, 1 + x lies above the center and 1 - x on it, in 64 rows: F is f(65)."""
    points, labels, weights = [], [], []
    for j, x in enumerate(excesses):
        points += [[10 * j + 1]] * 32 + [[10 * j]] * 32
        labels += [j] * 64
        weights += [(1 + x * U) / 32] * 32 + [(1 - x * U) / 32] * 32
    centers = [[10 * j] for j in range(len(excesses))]
    return check(points, centers, labels, weights=weights, **FLOAT32 | terms)


def test_a_weighted_median_usually_errs_by_the_root_of_its_roundings():
    # Twice 16 + 2 * 8, of twice 65.
    assert shares(lopsided(62)) == []
    verdict = lopsided(66, 120, 80)
    assert shares(verdict) == [120, 130] and "above center 1 " in verdict.notes[0]
    assert verdict.notes[0].endswith(STRICTER)
    assert shares(lopsided(66)) == [66, 130]
    assert STRICTER not in lopsided(66, sums="pairwise").notes[0]


def astray(*places):
    """Points left of 0 are labelled with the center at 1, not that at -1.

    100 columns allow a miss of 200U, of which 2 * (16 + 2 * 10) is usual.
    """
    points, centers = ([[x] + [0] * 99 for x in xs] for xs in (places, (1, -1)))
    return check(points, centers, [0] * len(places), converged=False, **FLOAT32)


def test_the_note_on_labels_names_the_worst():
    verdict = astray(-40 * U, -90 * U, -50 * U)
    assert shares(verdict) == [180, 200] and "point 1 is farther" in str(verdict)
    assert STRICTER not in str(verdict)  # a distance is no sum over points


def test_usual_misses_do_not_hide_an_unusual_one():
    assert shares(astray(*[-20 * U] * MAX_WITNESSES, -90 * U)) == [180, 200]


def test_with_cancellation_the_note_names_the_worst_past_what_is_usual():
    def judge(*misses):
        # Both distances and twice M add up to 16 + 2048, and 30U of that is usual.
        points = [*([-miss * 1032 * U, 0] for miss in misses), [768, 256]]
        terms = {"allow": "cancellation", "converged": False, **FLOAT32}
        return check(points, [[8, 0], [-8, 0], [768, 256]], [0] * len(misses) + [2], **terms)

    assert shares(judge(30)) == []
    assert "point 1 is farther" in str(judge(31, 50, 40))


@pytest.mark.parametrize(("miss", "noted"), [(60, False), (64, True), (220, True)])
def test_the_note_on_a_label_with_cancellation(miss, noted):
    # With d = 2, g is 56U, of which 16 + 2 * 7 is usual. M is 768 + 256, and D is 8.
    centers = [[8 + miss * 1032 * U, 0], [-8, 0], [768, 256]]
    terms = {"allow": "cancellation", "converged": False, **FLOAT32}
    verdict = check([[0, 0], [768, 256]], centers, [0, 2], **terms)
    if miss > 112:
        assert not verdict
    else:
        assert shares(verdict) == ([miss * 129, 112 * 129] if noted else [])


def hint(verdict, rule=None):
    """Return the setting that the first violation of a rule asks for."""
    message = next(v.message for v in verdict.violations if rule in (None, v.rule))
    return message.partition(" pass ")[2]


def test_a_way_to_add_is_named_only_if_it_would_accept():
    for sums, miss, setting in [
        ("float64", 30, 'sums="pairwise"'),
        ("float64", 100, 'sums="any"'),  # for "pairwise" that is a wide allowance
        ("pairwise", 200, 'sums="any"'),
        ("float64", 10**6, ""),
        ("any", 10**6, ""),
    ]:
        assert hint(one_among_zeros(1 - miss * U, sums=sums, **FLOAT32)) == setting


def test_a_hint_at_cancellation_names_a_precision_only_for_an_exact_result():
    both = 'allow="cancellation" and precision="float64"'
    assert hint(check([[1]], [[1 + 2**-52]], [0], precision="exact")) == both
    assert hint(check([[1]], [[1 + 2 * U]], [0], **FLOAT32)) == 'allow="cancellation"'


def test_a_known_mistake_gets_no_other_hint():
    assert hint(check([[0], [0], [3]], [[1]], [0] * 3)) == ""


@pytest.mark.parametrize("sign", [1, -1])
@pytest.mark.parametrize(("x", "y", "most"), [(64, 32, 8 + 3 * 96), (2**20, 0, 8 + 4096)])
def test_float32_is_named_for_what_rounding_the_points_can_do(x, y, most, sign):
    # J is 1. Besides 8 roundings it may move by WMU, but by no more than J / 4096.
    result = [[x, y], [x, y], [x - 1, y]], [[x, y]], [0] * 3
    assert hint(check(*result, objective=1 + sign * most * U)) == 'precision="float32"'
    assert hint(check(*result, objective=1 + sign * (most + 0.5) * U)) == ""


def test_float32_is_not_named_for_its_worst_case_or_for_a_center_of_binary64():
    assert hint(one_among_zeros(1 - (44 + 100) * U)) == 'precision="float32"'
    assert hint(one_among_zeros(1 - (45 + 100) * U)) == ""
    assert hint(check([[0, 1 / 3], [1, 1 / 3]], [[0, 1 / 3]], [0, 0], objective=1 + U)) == ""


@pytest.mark.parametrize(
    ("error", "value", "precision", "text"),
    [
        (999_999 * 2.0**-52, 1, "float64", "999,999 ulps"),
        (10**6 * 2.0**-52, 1, "float64", "0.0019 float32 ulps"),
        (2.0**-52, 1, "float32", "1.9e-09 float32 ulps"),
        (9999 * 2 * U, -1, "float32", "9,999 float32 ulps"),
        (10**4 * 2 * U, 1, "float32", ""),
        (9.4 * 2 * U, 1, "float32", "9.4 float32 ulps"),
        (2.0**-149, 2.0**-148, "float32", "1 float32 ulp"),
        (2.0**-149, 2.0**-149, "float32", ""),
        (5e-324, 0, "float64", ""),
    ],
)
def test_an_error_in_units_of_the_last_place(error, value, precision, text):
    assert in_ulps(error, value, precision) == text


def test_a_message_has_no_negative_zero_and_no_false_hint_of_transposing():
    assert "has 0.0 in column 0" in str(check([[1]], [[-0.0]], [0]))
    assert "transposed" not in str(check([[1]], [[1, 2], [3, 4]], [0]))


def test_float32_is_named_for_a_label_that_its_rounding_can_move():
    # In units of 2U: d + 1 times the distance 4, and twice the point's 2 + 1.
    def judge(miss, *more):
        points, centers = [[2, 1], *more], [[6, 1], [-2 + miss * 2 * U, 1]]
        return check(points, centers, [0] * len(points), converged=False)

    assert hint(judge(18)) == 'precision="float32"'
    assert hint(judge(19)) == hint(judge(18, [0, 1])) == ""


def test_float32_is_not_named_to_one_who_gave_it():
    result = [[64], [64], [63]], [[64]], [0] * 3
    assert "precision" not in str(check(*result, objective=1 - 100 * U, **FLOAT32))
    # 200 columns allow 400U, and rounding the points could explain 402U.
    centers = [[x] + [0] * 199 for x in (1, 401 * U - 1)]
    verdict = check([[0] * 200], centers, [0], converged=False, **FLOAT32)
    assert not verdict and "precision" not in str(verdict)


def test_float32_is_named_for_what_its_sums_of_weights_usually_do():
    assert hint(lopsided(62, precision="float64")) == 'precision="float32"'
    assert hint(lopsided(66, precision="float64")) == ""


def test_a_convention_that_leaves_as_many_violations_is_not_said_to_be_used():
    verdict = check([[0]], [[1]], [0], k=2, allow="dropped-clusters")
    assert verdict.counts == {"median": 1} and "convention used" not in str(verdict)


@pytest.mark.parametrize(("gap", "told"), [(2**-20, True), (-(2**-20), True), (2**-19, False)])
def test_a_miss_is_told_in_ulps_up_to_a_millionth_of_the_largest_center(gap, told):
    assert ("lies within" in str(check([[1 + gap]], [[1], [0]], [0]))) is told


def test_a_label_that_rounding_excuses_is_no_witness():
    assert [v.witness["point"] for v in astray(-90 * U, -0.5).violations] == [1]
    verdict = astray(-0.5, *[-90 * U] * (MAX_WITNESSES - 1), -0.5)
    assert [v.witness["point"] for v in verdict.violations] == [0, MAX_WITNESSES]


def test_witnesses_come_in_order():
    verdict = check([[0]] * 2 * MAX_WITNESSES, [[0]], [7, 8] * MAX_WITNESSES)
    assert [v.witness["point"] for v in verdict.violations] == list(range(MAX_WITNESSES))
    head, tail = (check_chunk([[9 * j + 1]], [[0], [9]], [j], first_row=1 - j) for j in (1, 0))
    assert [v.witness["center"] for v in head.merge(tail).verdict().violations] == [0, 1]


def test_euclid_is_blamed_only_if_every_cluster_fits_against_every_center():
    verdict = check([[0], [20]], [[9], [20], [0]], [0, 1], converged=False)
    assert verdict.violations[0].mistake is None
    assert check([[0]], [[10], [-5]], [0], converged=False).violations[0].mistake is None
