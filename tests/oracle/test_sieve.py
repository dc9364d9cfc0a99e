"""The sieve drops no center that is as near as a point's own, and most that are farther."""

import random

import pytest
from hypothesis import given

from refkmedians.oracle.sieve import lane_size, sift
from tests.support import model
from tests.support.strategies import problems


def kept(points, own, others):
    return [list(rows) for rows in sift(list(zip(*points)), own, others)]


def assert_sound(points, own, others):
    for center, rows in zip(others, kept(points, own, others), strict=True):
        gaps = [model.distance(x, center) - model.distance(x, own) for x in points]
        assert {i for i, gap in enumerate(gaps) if gap <= 0} <= set(rows)


@given(problems())
def test_any_numbers(problem):
    points, (own, *others), _ = problem
    assert_sound(points, own, others)


@pytest.mark.parametrize("scale", [5e-324, 2.0**-1009, 1e-300, 0.1, 1, 1e298, 3e305])
def test_near_ties_at_any_scale(scale):
    source = random.Random(0)
    for d in (1, 2, 6):
        table = [[source.randint(-9, 9) * 29 * scale for _ in range(d)] for _ in range(40)]
        assert_sound(table, table[0], table[1:5])


def test_the_allowance_is_two_steps_a_column():
    # A step is 1. From (x, y), the second center is 254 - 2 floor(x) steps farther, and the
    # third, which only sets the box, 255 - 2 floor(y).
    points = [[124.9, 0], [125, -7], [-50, 125.9], [300, 126], [0, 999]]
    assert kept(points, [0, 0], [[254, 0], [0, 255]]) == [[1, 3], [3, 4]]


@pytest.mark.parametrize("d", [1, 127, 128, 129, 255, 256, 300])
def test_the_greatest_distances_do_not_spill_into_the_next_row(d):
    near, far = [0] * d, [255] * d
    assert kept([far, near, near, far, far, near], near, [far]) == [[0, 3, 4]]


def test_a_lane_is_no_wider_than_it_must_be():
    # A limit is at most 257 d, and 257 * 127 < 2**15 < 257 * 128. Likewise for 2**23.
    assert [lane_size(d) for d in (1, 127, 128, 32640, 32641)] == [2, 2, 3, 3, 4]


def test_both_ends_of_the_grid():
    assert kept([[0], [125], [126], [129], [130], [255]], [255], [[0]]) == [[0, 1, 2]]
    assert kept([[-9], [264]], [0], [[3], [255]]) == [[1], [1]]


@pytest.mark.parametrize(
    ("width", "rows"),
    [(0, [0]), (2.0**-1000, [0]), (2.0**-999.9, []), (2.0**999.9, []), (2.0**1000, [0])],
)
def test_it_drops_nothing_where_the_box_is_too_narrow_or_too_wide(width, rows):
    assert kept([[0]], [0], [[width]]) == [rows]
