"""Clause 5: each rule, its witnesses and their cap, and every legal choice."""

import math
from decimal import Decimal
from fractions import Fraction
from itertools import permutations

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from refkmedians import Verdict, Violation, check
from tests.support.strategies import ANY

# The last state of clause 12.
POINTS = [[0, 0], [1, 4], [2, 1], [8, 3], [9, 9], [30, 5]]
CENTERS, LABELS, OBJECTIVE = [[1, 1], [9, 5]], [0, 0, 0, 1, 1, 1], 34
PRECISIONS = ["exact", "float64", "float32"]
WRONG_SHAPE = ("the other rules were not applied: the shape is wrong",)
DROPPED = 'To accept that, pass allow="dropped-clusters"'
ROUNDING = 'That is float64 rounding; to accept it, pass precision="float64"'
WAIVED = "the centers were not held to be medians: the result is not converged"


def judge(**changes):
    result = {"centers": CENTERS, "labels": LABELS, "objective": OBJECTIVE, "k": 2}
    return check(POINTS, **{**result, **changes})


def messages(verdict):
    return [violation.message for violation in verdict.violations]


@pytest.mark.parametrize("precision", PRECISIONS)
def test_a_correct_result(precision):
    verdict = judge(precision=precision)
    assert verdict == Verdict(True, (), {}, ())
    assert bool(verdict) is True
    assert str(verdict) == "ok: no rule is broken"


@pytest.mark.parametrize("precision", PRECISIONS)
def test_every_legal_choice_is_accepted(precision):
    terms = {"precision": precision}
    for label in (0, 1):  # any tie-break
        assert check([[0], [0], [1], [2], [2]], [[0], [2]], [0, 0, label, 1, 1], **terms)
    for value in (2, 2.25, 3.5, 5):  # any value of the median interval
        assert check([[0], [2], [5], [9]], [[value]], [0] * 4, objective=12, **terms)
    for order in permutations(range(3)):  # any numbering
        labels = [order.index(i) for i in range(3)]
        assert check([[0], [1], [2]], [[j] for j in order], labels, **terms)
    assert check([[1], [1]], [[1], [1]], [1, 0], objective=0, **terms)  # equal centers


def test_an_empty_cluster_is_noted_not_failed():
    verdict = judge(centers=[*CENTERS, [99, 99]], k=3)
    assert (
        str(verdict) == "ok: no rule is broken\nnote: empty clusters, which are legal: 2 (1 of 3)"
    )
    ten = "empty clusters, which are legal: 1, 2, 3, 4, 5, 6, 7, 8, 9, 10"
    assert check([[0]], [[0]] * 11, [0]).notes == (f"{ten} (10 of 11)",)
    assert check([[0]], [[0]] * 12, [0]).notes == (f"{ten}, ... (11 of 12)",)


def test_a_point_of_weight_zero_needs_a_nearest_center_and_nothing_else():
    points, centers, weights = [[0], [1], [1], [8]], [[0], [9]], [1, 0, 0, 0]
    verdict = check(points, centers, [0, 0, 0, 1], weights=weights, objective=0)
    assert verdict == Verdict(True, (), {}, ("empty clusters, which are legal: 1 (1 of 2)",))
    assert check(points, centers, [0, 0, 0, 0], weights=weights).counts == {"nearest-center": 1}


def test_labels_may_be_any_whole_numbers():
    for labels in (
        tuple(LABELS),
        iter(LABELS),
        [float(label) for label in LABELS],
        np.array(LABELS, np.uint8),
        list(np.array(LABELS)),
        list(np.array(LABELS, np.float32)),
    ):
        assert judge(labels=labels)


def test_labels_may_be_a_table_of_one_column():
    for labels in (np.array(LABELS)[:, None], [[float(label)] for label in LABELS]):
        assert judge(labels=labels)
    assert judge(labels=np.array([LABELS] * 2).T).counts == {"shape": 6}


def test_a_result_may_come_from_arrow():
    pa = pytest.importorskip("pyarrow")
    column = pa.chunked_array([LABELS[:2], LABELS[2:]])
    for labels in (column, pa.array(LABELS, pa.float32()), list(column), pa.table({"j": column})):
        assert judge(labels=labels, objective=pa.scalar(34.0), k=pa.scalar(2))
    assert messages(judge(labels=pa.array([*LABELS[:5], None]))) == [
        "point 5 is labelled None, but labels run from 0 to 1"
    ]
    assert not judge(objective=pa.scalar("34"))
    assert judge(centers=[[1, 1], [9, 6]], objective=None, converged=pa.scalar(False))
    assert not judge(centers=[[1, 1], [9, 6]], objective=None, converged=pa.scalar(True))


@pytest.mark.parametrize(("k", "said"), [(None, True), (3, True), (4, False)])
def test_centers_that_look_transposed(k, said):
    verdict = judge(centers=[[1, 9, 99], [1, 5, 99]], k=k)
    assert ("the centers look transposed" in str(verdict)) is said


def test_the_objective_may_be_any_real_number_or_left_out():
    for objective in (None, 34.0, np.float32(34), np.array(34), Fraction(34), Decimal(34)):
        assert judge(objective=objective)


@pytest.mark.parametrize(
    ("changes", "message", "witness"),
    [
        ({"k": 3}, f"the number of centers is 2, but k is 3. {DROPPED}", {"centers": 2, "k": 3}),
        ({"k": 1}, "the number of centers is 2, but k is 1", {"centers": 2, "k": 1}),
        (
            {"centers": [[1], [9]]},
            "the centers have 1 columns, but the points have 2",
            {"center_columns": 1, "point_columns": 2},
        ),
        (
            {"centers": [[1, 1, 0], [9, 5, 0]]},
            "the centers have 3 columns, but the points have 2",
            {"center_columns": 3, "point_columns": 2},
        ),
        ({"labels": LABELS[1:]}, "there are 5 labels for 6 points", {"labels": 5, "points": 6}),
        ({"labels": [*LABELS, 7]}, "there are 7 labels for 6 points", {"labels": 7, "points": 6}),
        ({"labels": None}, "there are 0 labels for 6 points", {"labels": 0, "points": 6}),
        ({"labels": "000111"}, "there are 0 labels for 6 points", {"labels": 0, "points": 6}),
        ({"centers": []}, "centers: there are none", None),
        ({"centers": None}, "centers: expected rows of numbers, got NoneType", None),
        (
            {"centers": [1, 9]},
            "centers, row 0: expected a sequence of numbers, got int"
            "; for one column, pass [[x] for x in values]",
            None,
        ),
        ({"centers": [[1, 1], [9]]}, "centers, row 1: expected 2 columns, got 1", None),
        (
            {"centers": [[1, math.nan]]},
            "centers, row 0, column 1: nan is not a finite number; drop or fill in missing values",
            None,
        ),
    ],
)
def test_shape(changes, message, witness):
    expected = Violation("shape", "5.1", message, witness or {"fault": message})
    assert judge(**changes, objective=-1) == Verdict(False, (expected,), {"shape": 1}, WRONG_SHAPE)


@pytest.mark.parametrize(
    ("label", "shown"),
    [
        (2, "2"),
        (-1, "-1"),
        (np.int8(-1), "-1"),
        (2.0, "2.0"),
        (0.5, "0.5"),
        (math.nan, "nan"),
        (math.inf, "inf"),
        (None, "None"),
        (True, "True"),
        ("1", "'1'"),
        ("\N{SNOWMAN}\n", r"'\u2603\n'"),
        ("1" * 99, repr("1" * 40)),
        ([1], "a list"),
        (2**64 - 1, "18446744073709551615"),
        (-(2**64), "a huge integer"),
        pytest.param(10**5000, "a huge integer", id="too long to print"),
    ],
)
def test_a_label_that_names_no_cluster(label, shown):
    message = f"point 4 is labelled {shown}, but labels run from 0 to 1"
    expected = Violation("shape", "5.1", message, {"point": 4, "label": shown})
    verdict = judge(labels=[0, 0, 0, 1, label, 1])
    assert verdict == Verdict(False, (expected,), {"shape": 1}, WRONG_SHAPE)


def test_faults_of_shape_add_up():
    assert judge(centers=[[1], [9]], k=3, labels=[0, 0, 0, 1, 5, 5]).counts == {"shape": 4}
    assert judge(centers=None, labels=[]).counts == {"shape": 2}


def test_nearest_center_names_the_nearest_and_counts_a_point_once():
    verdict = check([[0, 0]], [[3, 0.2], [1.5, -1.6], [3.5, 0], [0, 3.1]], [2], converged=False)
    message = "point 0 is labelled 2 at distance 3.5, but center 1 is at 3.1"
    witness = {"point": 0, "label": 2, "distance": 3.5, "nearer_center": 1, "nearer_distance": 3.1}
    assert verdict.violations == (Violation("nearest-center", "5.2", message, witness),)
    assert verdict.counts == {"nearest-center": 1}
    assert bool(verdict) is False


@pytest.mark.parametrize(
    ("point", "centers", "words"),
    [
        (0, [1 / 3, 0.25], "0.3333333333, but center 1 is at 0.25"),
        (
            0,
            [1 + 2.0**-52, 1],
            f"1.0000000000000002, but center 1 is at 1.0, 1 ulp less. {ROUNDING}",
        ),
        (
            1,
            [-1e-30, 0],
            f"1, but center 1 is at 1, which before rounding is less by 1e-30. {ROUNDING}",
        ),
        (
            1.7e308,
            [-1.7e308, -1e308],
            "inf, but center 1 is at inf, which before rounding is less by 7e+307",
        ),
    ],
)
def test_a_witness_shows_the_difference_however_small(point, centers, words):
    verdict = check([[point]], [[c] for c in centers], [0], precision="exact", converged=False)
    assert messages(verdict) == [f"point 0 is labelled 0 at distance {words}"]


@pytest.mark.parametrize(("value", "side"), [(5.5, "below"), (4.5, "above")])
def test_median(value, side):
    message = (
        f"center 1 has {value} in column 1, but 2 of its cluster's 3 points lie {side} that: "
        "more than half"
    )
    witness = {"center": 1, "column": 1, "value": value, "side": side}
    expected = Violation("median", "5.3", message, {**witness, "weight": 2, "cluster_weight": 3})
    centers = [[1, 1], [9, value]]
    verdict = judge(centers=centers, objective=34.5)
    assert verdict == Verdict(False, (expected,), {"median": 1}, ())
    assert judge(centers=centers, objective=34.5, converged=False).notes == (WAIVED,)
    assert judge(centers=centers, objective=34.5, converged=False)


def test_a_weighted_witness_speaks_of_weight_even_if_it_sums_to_the_count():
    assert messages(check([[0], [5], [6]], [[5]], [0] * 3, weights=[2, 0, 1])) == [
        "center 0 has 5.0 in column 0, but weight 2 of its cluster's 3 lies below that: "
        "more than half"
    ]


def test_not_converged_waives_only_the_median():
    verdict = judge(labels=[0, 0, 0, 1, 1, 0], converged=False)
    assert verdict.counts == {"nearest-center": 1, "objective": 1}


@pytest.mark.parametrize(
    ("objective", "shown", "reported"),
    [
        (35, "35", 35),
        (Fraction(69, 2), "34.5", 34.5),
        (0.0, "0", 0),
        (-34, "-34", -34),
        (math.inf, "inf", math.inf),
        (np.float32("inf"), "inf", math.inf),
        (-math.inf, "-inf", None),
        (math.nan, "nan", None),
        ("34", "'34'", None),
        (b"34", "a bytes", None),
        (bytearray(b"34"), "a bytearray", None),
        (True, "True", None),
        ([34], "a list", None),
        (np.array([34]), "a list", None),
        pytest.param(10**400, "inf", math.inf, id="beyond binary64"),
        pytest.param(-(10**400), "a huge integer", None, id="below binary64"),
    ],
)
def test_objective(objective, shown, reported):
    message = f"the objective is reported as {shown}, but the L1 distances sum to 34"
    expected = Violation("objective", "5.4", message, {"reported": reported, "actual": 34})
    assert judge(objective=objective) == Verdict(False, (expected,), {"objective": 1}, ())


def test_the_objective_is_weighted():
    terms = {"weights": [0.5, 0.5, 0.5, 3, 3, 3], "precision": "exact"}
    assert judge(objective=0.5 * 6 + 3 * 28, **terms)
    assert judge(**terms).violations[0].witness == {"reported": 34, "actual": 87}


@pytest.mark.parametrize("n", [10, 11, 25])
def test_counts_are_complete_and_witnesses_are_the_first_ten(n):
    labels = [1 - i % 2 for i in range(n)]
    verdict = check([[0]] * n, [[0]], [-1] * n)
    assert verdict.counts == {"shape": n}
    assert [v.witness["point"] for v in verdict.violations] == list(range(10))
    assert len(check([[0]] * n, [[0]], [-1] * n, k=2).violations) == 10

    verdict = check([[0] * n] * n, [[1] * n, [2] * n, [0] * n], labels, objective=0)
    assert verdict.counts == {"nearest-center": n, "median": 2 * n, "objective": 1}
    strays, medians = verdict.violations[:10], verdict.violations[10:-1]
    assert [v.witness["point"] for v in strays] == list(range(10))
    assert [(v.witness["center"], v.witness["column"]) for v in medians] == [
        (0, column) for column in range(10)
    ]
    assert [line for line in str(verdict).splitlines() if line.startswith("  and")] == [
        f"  and {total - 10} more" for total in (n, 2 * n) if total > 10
    ]


def test_the_printed_verdict():
    assert str(judge(labels=[1, 0, 0, 1, 1, 0], converged=False)).splitlines() == [
        "nearest-center (clause 5.2): 2 violations",
        "  point 0 is labelled 1 at distance 14, but center 0 is at 2",
        "  point 5 is labelled 0 at distance 33, but center 1 is at 21",
        "objective (clause 5.4): 1 violation",
        "  the objective is reported as 34, but the L1 distances sum to 58",
        f"note: {WAIVED}",
    ]


ATOMS = st.one_of(
    st.none(),
    st.booleans(),
    st.integers(-1, 2),
    st.floats(),
    ANY,
    st.text("1n", max_size=2),
    st.sampled_from([10**400, 1j, b"", object(), Decimal("sNaN"), np.ones((2, 2)), np.ma.masked]),
)
JUNK = st.recursive(
    ATOMS, lambda inner: st.lists(inner, max_size=6) | st.dictionaries(st.integers(), inner)
)


@given(
    JUNK | st.lists(st.lists(ANY, min_size=2, max_size=2), min_size=2, max_size=2),
    JUNK | st.lists(ATOMS, min_size=6, max_size=6) | st.just(LABELS),
    JUNK,
    st.sampled_from(PRECISIONS),
    ANY.map(abs),
)
def test_a_malformed_result_is_a_violation_never_a_crash(
    centers, labels, objective, precision, atol
):
    verdict = check(POINTS, centers, labels, objective=objective, precision=precision, atol=atol)
    assert verdict.ok == (not verdict.violations) == str(verdict).startswith("ok")
    assert set(verdict.counts) == {violation.rule for violation in verdict.violations}
