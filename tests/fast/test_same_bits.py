"""The fast engine returns what the reference does, on every path that it has."""

import random
from unittest import mock

import pytest
from hypothesis import given
from hypothesis import strategies as st

from refkmedians import InputError, fit, predict
from refkmedians.base import packed
from refkmedians.fast import assign, blocks, gaps, planes, windows
from tests.fast.cases import NUMBERS, random_case
from tests.support import model
from tests.support.data import load
from tests.support.strategies import LLOYD_OPTIONS, problems, searches


def assert_same(points, **options):
    fast, reference = (fit(points, engine=name, **options) for name in ("fast", "reference"))
    assert repr(fast) == repr(reference)  # unlike ==, this tells -0.0 from 0.0


@pytest.fixture(params=["as tuned", "cramped"])
def tuning(request):
    """Tiny blocks, windows and planes put small inputs on the paths of large ones."""
    if request.param == "as tuned":
        yield
        return
    sizes = {"BLOCK_ROWS": 11, "TILE_ROWS": 7, "RESOLUTION_BITS": 3, "STRETCH": 6, "FEW_ROWS": 2}
    with (
        mock.patch.multiple(blocks, SMALL_ROWS=11, WHOLE_BITS=5, **sizes),
        mock.patch.multiple(windows, MARGIN=0, MARGIN_SHARE=9, MANY=2, SAMPLE=4),
        mock.patch.multiple(assign, KEPT_PER_COLUMN=1),
        mock.patch.multiple(planes, SPARSE=1),
        mock.patch.multiple(gaps, STRIDE=5),
        mock.patch.multiple(packed, BATCH_ROWS=4),
    ):
        yield


@given(problems(max_points=30), LLOYD_OPTIONS)
def test_one_run(tuning, problem, options):
    points, start, weights = problem
    assert_same(points, init=start, weights=weights, **options)


@given(searches(max_points=30))
def test_a_seeded_search(tuning, search):
    assert_same(search[0], **search[1])


@pytest.mark.parametrize("kind", NUMBERS)
def test_kinds_of_data(tuning, kind):
    for seed in range(10):
        points, options = random_case(kind, seed)
        assert_same(points, **options)


@given(st.sampled_from(list(NUMBERS)), st.integers(0, 2**32))
def test_any_seed(tuning, kind, seed):
    points, options = random_case(kind, seed)
    assert_same(points, **options)


@pytest.mark.parametrize("kind", NUMBERS)
def test_predict_with_centers_off_the_data(kind):
    r = random.Random(1)
    points = [[NUMBERS[kind](r) for _ in range(2)] for _ in range(80)]
    centers = [[NUMBERS[kind](r) / 3 for _ in range(2)] for _ in range(14)]
    assert predict(points, centers) == model.assign(points, centers)


@pytest.mark.parametrize("init", ["k-medians++", "farthest"])
def test_seeds_that_lie_outside_a_tile(init):
    """A tile that has seen only one center must still look at the next, however far it is."""
    r = random.Random(0)
    points = [[r.random() * 100] for _ in range(200)]
    with mock.patch.object(blocks, "TILE_ROWS", 50):
        assert_same(points, k=9, init=init, n_init=3, swaps=0, max_iter=0)


def test_many_centers():
    r = random.Random(0)
    points = [[r.random(), r.random()] for _ in range(600)]
    assert_same(points, init=points[:257], swaps=1)


@pytest.mark.parametrize(("row", "cause"), [([1], "expected 2 columns"), ([1, None], "column 1")])
def test_an_error_in_a_later_batch_names_its_row(row, cause):
    for i in (packed.BATCH_ROWS, packed.BATCH_ROWS + 1):
        with pytest.raises((InputError, TypeError), match=f"row {i}[:,] {cause}"):
            fit([[0, 0]] * i + [row], 1)


def test_one_huge_outlier_leaves_the_other_rows_to_the_planes():
    r = random.Random(0)
    points = [[r.gauss(0, 1) for _ in range(4)] for _ in range(2000)] + [[1e300] * 4]
    with mock.patch.object(assign, "settle", wraps=assign.settle) as settle:
        labels = predict(points, points[:5])
    assert labels == model.assign(points, points[:5])
    assert 1 <= settle.call_count < 40


@pytest.mark.slow
@pytest.mark.parametrize(
    ("name", "k"), [("chicago", 8), ("ecoli", 8), ("yeast", 10), ("statlog", 7), ("s1", 15)]
)
def test_real_data(name, k):
    assert_same(load(name), k=k, n_init=1, swaps=2)
