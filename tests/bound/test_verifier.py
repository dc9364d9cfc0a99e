"""The verifier against figures worked by hand, and against damaged and dishonest certificates."""

import json
import math
import sys
from fractions import Fraction
from itertools import product
from pathlib import Path

import pytest

from refkmedians import InputError, lower_bound, verify_bound
from refkmedians.oracle.bound.certificate import Certificate, from_text, to_text
from refkmedians.oracle.bound.places import float_below
from refkmedians.oracle.bound.verifier import ONE, Terms, ceiling, halves, median, proven, reaching
from tests.bound.brute import brute_optimum, distance
from tests.support.data import load

# The example of spec/lower-bound.md.
POINTS = [[0, 0], [0, 2], [6, 0], [6, 2]]
FIELDS = {
    "kind": "refkmedians lower bound",
    "format": 1,
    "k": 2,
    "value": 4,
    "radii": [3, 3, 3, 3],
    "cuts": [[0, 0], None, None],
}


def verify(points=POINTS, clusters=2, weights=None, **changes):
    return verify_bound(points, clusters, json.dumps({**FIELDS, **changes}), weights=weights)


def test_the_worked_example():
    # In either half, two points gain 3 + 3 - 2 and the others nothing: 12 - 2 * 4.
    assert verify() == 4 == brute_optimum(POINTS, 2)
    # Uncut, each chord falls from 3 by 3/8 a unit, and the distances add up to 16: 12 - 2 * 6.
    assert verify(cuts=[None], value=0) == 0
    assert verify(clusters=1, k=1, cuts=[None], value=0) == 6
    assert verify(clusters=3, k=3, cuts=[None], value=0) == 0  # never negative


def test_the_answer_is_what_is_proven_even_if_less_is_claimed():
    assert verify(value=1) == 4


def test_radii_may_be_finer_or_coarser_than_the_points():
    assert verify(radii=[1.125] * 4, value=0) == 4 * 1.125 - 2 * 1.125
    assert verify([[x / 64, y / 64] for x, y in POINTS], radii=[1] * 4, value=0) == 0
    assert verify([[x / 8, y / 8] for x, y in POINTS], radii=[0.5] * 4, value=0) == 0.5


def test_radii_go_with_the_distinct_points_of_positive_weight_in_ascending_order():
    points = [[6, 2], [9, 9], [0, 2], [6, 0], [0, 0], [6, 2]]
    weights = [0.25, 0, 0.5, 0.5, 1, 0.25]
    # The prices are 1, 1, 1 and 1, and no point reaches another: 4 - 2 * 1.
    cuts = [[0, 0], [1, 0], None, None, [1, 0], None, None]
    assert verify(points, weights=weights, radii=[1, 2, 2, 2], cuts=cuts, value=0) == 2


@pytest.mark.parametrize("highest", range(4))
def test_every_box_counts(highest):
    radii = [2 if i == highest else 1 for i in range(4)]
    cuts = [[0, 0], [1, 0], None, None, [1, 0], None, None]
    assert verify(radii=radii, cuts=cuts, value=0) == 5 - 2 * 2


def test_the_lower_half_comes_first():
    assert verify([[0], [9], [20]], radii=[1] * 3, cuts=[[0, 0], None, [0, 1], None, None], value=0)
    with pytest.raises(InputError, match="outside its box"):
        verify([[0], [9], [20]], radii=[1] * 3, cuts=[[0, 0], [0, 1], None, None, None], value=0)


def test_negative_radii_prove_nothing():
    assert proven(Terms([[0, 5]], [1, 1], [-1, -1]), 3, [None]) == 0
    assert proven(Terms([[0, 5]], [1, 1], [0, 0]), 3, [None]) == 0


def test_halves_leave_out_no_value_and_share_none():
    grid, box = [[0, 1], [2, 3, 5, 8], [4, 7]], ((0, 1), (3, 8), (4, 7))
    assert halves(box, (1, 1), grid) == (((0, 1), (3, 3), (4, 7)), ((0, 1), (5, 8), (4, 7)))
    assert halves(box, (1, 2), grid) == (((0, 1), (3, 5), (4, 7)), ((0, 1), (8, 8), (4, 7)))
    for cut in [(1, 0), (1, 3), (1, 4), (1, -2), (3, 0), (-1, 0), (0, -1)]:
        with pytest.raises(InputError, match="the cut"):
            halves(box, cut, grid)


def test_a_row_reaches_a_box_only_from_within_its_radius():
    terms = Terms([[-3, -3, 2, 9, 9], [0, 0, 1, 7, 7]], [1] * 5, [4, 5, 1, 10, 9])
    assert reaching(terms, ((1, 4), (0, 3)), range(5)) == ([1, 2, 3], [4, 0, 9])


def test_the_median_is_the_lower_one():
    assert [median([7, 1, 4], w) for w in ([1, 1, 1], [1, 2, 1], [3, 1, 1], [2, 1, 1])] == [
        4,
        1,
        7,
        4,
    ]


def chords(terms, box):
    """Follow L.4 word for word, trying every whole center in the box."""
    centers = list(product(*(range(low, high + 1) for low, high in box)))
    sums = [0] * len(centers)
    for x, w, r in zip(zip(*terms.columns), terms.weights, terms.radii):
        distances = [distance(x, center) for center in centers]
        near, far = min(distances), max(distances)
        if near < r:
            slope = w if far <= r else Fraction(2**20 * w * (r - near) // (far - near), 2**20)
            sums = [s + w * (r - near) - slope * (d - near) for s, d in zip(sums, distances)]
    return dict(zip(centers, sums))


@pytest.mark.parametrize("seed", range(6))
def test_the_ceiling_is_the_highest_point_of_the_chords(seed):
    columns = [[(i * i * (3 + t) + seed * i + t) % 9 - 3 for i in range(7)] for t in range(2)]
    terms = Terms(
        columns, [1 + (i + seed) % 3 for i in range(7)], [(i * 5 + seed) % 9 for i in range(7)]
    )
    for box in [((-2, 1), (0, 4)), ((0, 0), (2, 2)), ((3, 5), (-3, 0)), ((30, 31), (7, 9))]:
        heights, (height, center, _) = chords(terms, box), ceiling(terms, box, range(7))
        assert Fraction(height, ONE) == max(heights.values()) == heights[center]


@pytest.mark.parametrize(
    ("changes", "message"),
    [
        ({"value": math.nextafter(4, 5)}, "claims 4.000000000000001, but .* only 4.0"),
        ({"radii": [30] * 4}, "claims 4"),
        ({"cuts": [None]}, "claims 4"),
        ({"cuts": [[0, 0], None]}, "end before the last box"),
        ({"cuts": []}, "end before the last box"),
        ({"cuts": [None, None]}, "go on after the last box"),
        ({"cuts": [[0, 1], None, None]}, r"cut \[0, 1\] is outside its box"),
        ({"cuts": [[0, 10**30], None, None]}, "is not in these points"),
        ({"cuts": [[2, 0], None, None]}, "is not in these points"),
        ({"radii": [3] * 5}, "has 5 radii, but there are 4 distinct points"),
        ({"radii": []}, "has 0 radii"),
        ({"radii": [], "cuts": [], "value": 4.5}, "claims 4.5"),
        ({"k": 1}, "is for k = 1, not 2"),
        ({"clusters": 3}, "is for k = 2, not 3"),
        ({"format": 2}, "reads format 1, not 2"),
        ({"format": True}, "reads format 1, not True"),
        ({"kind": "result"}, '"kind" is not'),
        ({"value": -1}, "value: must be at least 0"),
        ({"value": math.nan}, "value: nan is not a finite"),
        ({"value": 10**400}, "value: the integer would change"),
        ({"radii": [3, 3, math.inf, 3]}, "radii, position 2: inf is not a finite"),
        ({"points": [[0, 0], [0, 1], [6, 0], [6, 2]]}, "claims 4"),
        ({"points": [[0], [1], [2], [3]], "cuts": [[1, 0], None, None]}, "not in these points"),
        ({"weights": [1, 1, 1, 0.5]}, "claims 4"),
    ],
)
def test_a_false_or_foreign_certificate_is_refused(changes, message):
    with pytest.raises(InputError, match=f"^certificate.*{message}"):
        verify(**changes)


@pytest.mark.parametrize("name", ["k", "value", "radii", "cuts"])
def test_a_field_of_the_wrong_type_is_refused(name):
    lists = [["3"], [True], [[]], [[0]], [[0, 0, 0]], [[0, 0.0]], [[0, None]], [{}]]
    for wrong in [None, True, "2", {}, *lists]:
        with pytest.raises(InputError, match=f'"{name}" is missing or of the wrong type'):
            verify(**{name: wrong})


def test_what_is_not_a_certificate_is_refused():
    whole = json.dumps(FIELDS)
    for text in [whole[:-9], "", "[]", "null", "[" * 100_000, b"\xff\xfe\xfd", "9" * 5000]:
        with pytest.raises(InputError, match=r"^certificate: "):
            verify_bound(POINTS, 2, text)
    with pytest.raises(TypeError, match="expected JSON text, got dict"):
        verify_bound(POINTS, 2, FIELDS)
    assert verify_bound(POINTS, 2, whole.encode()) == 4


def direct(points, k, weights=None):
    return verify(points, k, weights, k=k, radii=[], cuts=[], value=0)


@pytest.mark.parametrize("k", [1, 2, 3, 5, 6])
@pytest.mark.parametrize("d", [1, 2])
def test_no_radii_and_no_cuts_stand_for_the_optimum(k, d):
    points = [row[:d] for row in [[0, 0.5], [1, 4], [2, 1], [8, 3], [30, 5]]]
    weights = [1, 0.5, 3, 1, 2]
    assert direct(points, k, weights) == brute_optimum(points, k, weights)


def test_or_for_the_columns_optima_where_the_table_is_too_large(monkeypatch):
    points = [[x, y] for x in (0, 1, 10, 12) for y in (0, 3, 20, 24, 25)]
    # Five copies of 1 + 2, and four of 3 + 5.
    assert direct(points, 2) == 5 * 3 + 4 * 8
    assert direct(points, 20) == 0
    assert lower_bound(points, 20).stop_reason == "optimum"
    monkeypatch.setattr("refkmedians.oracle.optimum.MAX_LINE_WORK", 2 * 4)
    assert direct(points, 2) == 5 * 3


def test_a_column_is_solved_in_order_of_its_own_values():
    points = [[x, [30, 0, 31, 1][x % 4]] for x in range(16)]
    # Twice 1 + 2 + 3 + 4 + 3 + 2 + 1, and 4 for each of the pairs 0, 1 and 30, 31.
    assert direct(points, 2) == 2 * 16 + 2 * 4


def test_one_column_or_one_center_is_solved_at_any_size():
    line = [[x] for x in range(40)]
    for points, k, best in (line, 2, 2 * 10**2), ([[x, -x] for (x,) in line], 1, 2 * 20**2):
        bound = lower_bound(points, k)
        assert (bound.value, bound.stop_reason) == (best, "optimum")


def test_a_certificate_reads_back_as_it_was_written():
    certificate = Certificate(2, 4, (3, 3, 3, 3), ((0, 0), None, None))
    assert json.loads(to_text(certificate)) == FIELDS
    assert from_text(to_text(certificate)) == certificate


def test_rounding_down():
    least, most = Fraction(1, 2**1074), Fraction(sys.float_info.max)
    assert float_below(Fraction(2**54 - 1)) == 2**54 - 2
    assert float_below(Fraction(2**53 - 1)) == 2**53 - 1
    assert [float_below(least * n / 2) for n in (0, 1, 2, 3)] == [0, 0, 5e-324, 5e-324]
    assert float_below(most) == float_below(most * 9) == most > float_below(most - least)


def test_a_stored_certificate_of_format_1_still_verifies():
    text = (Path(__file__).parent / "iris-format-1.json").read_text(encoding="utf-8")
    # 159.2 is the objective of a known clustering.
    assert 159 < json.loads(text)["value"] == verify_bound(load("iris"), 3, text) < 159.2
