"""Clause 2.1: what is accepted, and how the rest is refused."""

import math
import re
from array import array
from collections import UserString
from collections.abc import Sequence
from decimal import Decimal
from fractions import Fraction

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from hypothesis.extra.numpy import array_shapes, arrays

from refkmedians import (
    InputError,
    _reference,
    check,
    check_chunk,
    fit,
    l1_distance,
    median,
    predict,
    select,
    steps,
)
from refkmedians.base import rows as bulk
from refkmedians.base.inputs import Options, as_numbers, as_rows, as_weights
from refkmedians.base.packed import pack_rows

POINTS = [[0, 1], [2, 3], [8, 9]]
OPTIONS = Options(1, "random", n_init=1, swaps=0, max_iter=9, even="lower", empty="keep")
WEIGHING = {
    "fit": lambda points, weights=None: fit(points, 1, weights=weights),
    "portable fit": lambda points, weights=None: _reference.solve(points, weights, OPTIONS),
    "steps": lambda points, weights=None: list(steps(points, [[0, 0]], weights=weights)),
    "check": lambda points, weights=None: check(points, [[0, 0]], [0] * 3, weights=weights),
    "check_chunk": lambda points, weights=None: check_chunk(
        points, [[0, 0]], [0] * 3, weights=weights
    ).verdict(),
}
READING = {**WEIGHING, "predict": lambda points: predict(points, [[0, 0]])}
CHANGES = "the integer would change as a binary64 value"
BAD_NUMBERS = [
    (math.inf, InputError, "inf is not a finite number"),
    (np.float32("-inf"), InputError, "-inf is not a finite number"),
    ("1.5", InputError, "'1.5' is text, not a number"),
    (b"1", InputError, "b'1' is text, not a number"),
    (bytearray(b"1"), InputError, "bytearray(b'1') is text, not a number"),
    ("x" * 999, InputError, f"'{'x' * 40}' is text, not a number"),
    (2**53 + 1, InputError, CHANGES),
    (-(2**53) - 1, InputError, CHANGES),
    (np.uint64(2**64 - 1), InputError, CHANGES),
    (2**1024, InputError, CHANGES),
    (-(2**1024), InputError, CHANGES),
    (Fraction(10**400), InputError, "the number is too large for binary64"),
    (np.clongdouble(1), TypeError, "expected a real number, got clongdouble"),
    (memoryview(b"12"), TypeError, "expected a real number, got list"),
    (UserString("12"), TypeError, "expected a real number, got UserString"),
    (1j, TypeError, "expected a real number, got complex"),
    (np.complex64(1), TypeError, "expected a real number, got complex"),
    (np.ones(1), TypeError, "expected a real number, got list"),
]


def refuses(error, message):
    return pytest.raises(error, match=f"^{re.escape(message)}$")


def test_an_input_error_is_a_value_error():
    assert issubclass(InputError, ValueError)


@pytest.mark.parametrize("use", READING)
def test_a_bad_coordinate_is_named_by_row_and_column(use):
    for value, error, cause in BAD_NUMBERS:
        with refuses(error, f"points, row 2, column 1: {cause}"):
            READING[use]([[0.0, 1.0], [2.0, 3.0], [8.0, value]])


def test_a_bad_number_is_named_wherever_it_is():
    places = {
        "a, position 1": lambda x: l1_distance([0, x], [0, 0]),
        "b, position 0": lambda x: l1_distance([0], [x]),
        "values, position 1": lambda x: select([0, x], 0),
        "values, position 0": lambda x: median([x]),
        "weights, row 1": lambda x: median([0, 1], weights=[1, x]),
        "weights, row 2": lambda x: fit(POINTS, 1, weights=[1, 1, x]),
        "init, row 0, column 1": lambda x: fit(POINTS, init=[[0, x]]),
        "centers, row 0, column 0": lambda x: predict(POINTS, [[x, 0]]),
        "centers, row 0, column 1": lambda x: steps(POINTS, [[0, x]]),
        "tol": lambda x: fit(POINTS, 1, tol=x),
        "atol": lambda x: check(POINTS, POINTS, [0, 1, 2], atol=x),
    }
    for place, use in places.items():
        for value, error, cause in BAD_NUMBERS:
            with refuses(error, f"{place}: {cause}"):
                use(value)


@pytest.mark.parametrize("use", READING)
def test_a_bad_table_is_refused(use):
    not_a_row = "points, row 0: expected a sequence of numbers, got"
    for points, error, message in [
        ([[0.0, 1.0], [2.0]], InputError, "points, row 1: expected 2 columns, got 1"),
        ([[0, 1], [2, 3, 4]], InputError, "points, row 1: expected 2 columns, got 3"),
        ([[], []], InputError, "points, row 0: the row has no columns"),
        ([0, 1], TypeError, f"{not_a_row} int; for one column, pass [[x] for x in values]"),
        (np.ones(3), TypeError, f"{not_a_row} float; for one column, pass [[x] for x in values]"),
        (["01"], TypeError, f"{not_a_row} str"),
        ([b"01"], TypeError, f"{not_a_row} bytes"),
        ([{0.0, 1.0}], TypeError, f"{not_a_row} set"),
        ([{0.0: 1, 1.0: 1}], TypeError, f"{not_a_row} dict"),
        (None, TypeError, "points: expected rows of numbers, got NoneType"),
        (np.array(1.0), TypeError, "points: expected rows of numbers, got float"),
        ("iris.csv", TypeError, "points: expected rows of numbers, got str"),
        (
            np.ones((3, 2, 1)),
            TypeError,
            "points, row 0, column 0: expected a real number, got list",
        ),
    ]:
        with refuses(error, message):
            READING[use](points)


@pytest.mark.parametrize("use", WEIGHING)
def test_no_rows_and_bad_weights_are_refused(use):
    for points in ([], np.ones((0, 2))):
        with refuses(InputError, "points: there are no rows"):
            WEIGHING[use](points)
    short = "there is none for row 2" if use == "check" else "expected 3, one for each row, got 2"
    for weights, error, message in [
        ([0, 0.0, -0.0], InputError, "weights: all are zero"),
        ([1, -5e-324, 1], InputError, "weights, row 1: -5e-324 is negative"),
        ([1, 1], InputError, f"weights: {short}"),
        ([1] * 4, InputError, "weights: expected 3, one for each row, got 4"),
        (1, TypeError, "weights: expected a sequence of numbers, got int"),
    ]:
        with refuses(error, message):
            WEIGHING[use](POINTS, weights)


@pytest.mark.parametrize(
    ("options", "error", "message"),
    [
        ({"k": None}, InputError, "k: give the number of clusters, or starting centers as init"),
        ({"k": 0}, InputError, "k: must be at least 1, got 0"),
        ({"k": 2.0}, TypeError, "k: expected an int, got float"),
        ({"k": True}, TypeError, "k: expected an int, got bool"),
        ({"k": 4}, InputError, "k: cannot seed 4 clusters; the number of distinct points is 3"),
        (
            {"k": 3, "weights": [1, 0, 0.5, 1]},
            InputError,
            "k: cannot seed 3 clusters; the number of distinct points of positive weight is 2",
        ),
        ({"init": [[0, 0]]}, InputError, "k: is 2, but init has 1 centers"),
        ({"init": [[0], [1]]}, InputError, "init, row 0: expected 2 columns, got 1"),
        ({"init": []}, InputError, "init: there are no rows"),
        (
            {"init": "k-means++"},
            InputError,
            "init: expected one of farthest, k-medians++, random; got 'k-means++'",
        ),
        ({"seed": -1}, InputError, "seed: must be at least 0, got -1"),
        ({"seed": 2**64}, InputError, "seed: must be below 2**64"),
        ({"seed": None}, TypeError, "seed: expected an int, got NoneType"),
        ({"n_init": 0}, InputError, "n_init: must be at least 1, got 0"),
        ({"swaps": -1}, InputError, "swaps: must be at least 0, got -1"),
        ({"max_iter": -1}, InputError, "max_iter: must be at least 0, got -1"),
        ({"tol": -0.5}, InputError, "tol: must be at least 0, got -0.5"),
        ({"even": "mid"}, InputError, "even: expected one of lower, midpoint, upper; got 'mid'"),
        ({"empty": "drop"}, InputError, "empty: expected one of farthest, keep; got 'drop'"),
        ({"method": 1}, TypeError, "method: expected a str, got int"),
        ({"engine": "c"}, InputError, "engine: expected one of auto, fast, reference; got 'c'"),
        ({"executor": 4}, TypeError, "executor: expected an Executor, got int"),
    ],
)
def test_a_bad_option_of_fit_is_named(options, error, message):
    with refuses(error, message):
        fit([*POINTS, [-0.0, 1]], **{"k": 2, **options})


def test_bad_arguments_of_the_other_functions_are_named():
    methods = "method: expected one of median-of-medians, quickselect, sort; got 'x'"
    for use, message in [
        (lambda: l1_distance([], []), "a: there are no numbers"),
        (lambda: l1_distance([1, 2], [1]), "b: expected 2 coordinates, as a has, got 1"),
        (lambda: select([1, 2], 2), "rank: must be below 2, the number of values, got 2"),
        (lambda: select([1, 2], -1), "rank: must be at least 0, got -1"),
        (lambda: select([1], 0, method="x"), methods),
        (lambda: median([1], method="x"), methods),
        (lambda: median([1], even=""), "even: expected one of lower, midpoint, upper; got ''"),
        (lambda: median([]), "values: there are no numbers"),
        (lambda: median([1], weights=[]), "weights: expected 1, one for each row, got 0"),
        (lambda: predict(POINTS, []), "centers: there are no rows"),
        (lambda: predict(POINTS, [[1]]), "points, row 0: expected 1 columns, got 2"),
        (lambda: steps(POINTS, [[1]]), "centers, row 0: expected 2 columns, got 1"),
        (lambda: steps(POINTS, POINTS, max_iter=-1), "max_iter: must be at least 0, got -1"),
    ]:
        with refuses(InputError, message):
            use()


@pytest.mark.parametrize(
    ("options", "error", "message"),
    [
        ({"k": 0}, InputError, "k: must be at least 1, got 0"),
        ({"atol": -1}, InputError, "atol: must be at least 0, got -1"),
        ({"converged": None}, TypeError, "converged: expected a bool, got NoneType"),
        ({"converged": "false"}, TypeError, "converged: expected a bool, got str"),
        ({"executor": 4}, TypeError, "executor: expected an Executor, got int"),
        (
            {"precision": "half"},
            InputError,
            "precision: expected one of exact, float32, float64; got 'half'",
        ),
    ],
)
def test_a_bad_option_of_check_is_named_before_any_row_is_read(options, error, message):
    points = iter(POINTS)
    with refuses(error, message):
        check(points, POINTS, [0, 1, 2], **options)
    assert list(points) == POINTS


@pytest.mark.parametrize(
    ("value", "expected"),
    [
        (True, 1.0),
        (2**53, 2.0**53),
        (2**53 + 2, 2.0**53 + 2),
        (-(2**1023), -(2.0**1023)),
        (np.int8(-3), -3.0),
        (np.float32(0.1), 13421773 / 2**27),
        (np.longdouble(0.5), 0.5),
        (Fraction(1, 3), 1 / 3),
        (Decimal("0.1"), 0.1),
    ],
    ids=lambda value: type(value).__name__,
)
def test_real_numbers_convert_as_float_does(value, expected):
    assert median([value]) == expected
    assert fit([[value]], 1).centers == [[expected]]


def test_the_limits_themselves_are_accepted():
    assert fit(POINTS, 3, seed=2**64 - 1, n_init=1, swaps=0, max_iter=0, tol=-0.0).objective == 0
    assert fit(POINTS, 4, init=[[0, 0]] * 4).objective == 0  # given centers need not be distinct
    assert check([[1]], [[2]], [0], k=np.int8(1), converged=np.False_)


@pytest.mark.parametrize("use", READING)
def test_any_iterable_of_rows_gives_the_same(use):
    for points in [
        tuple(map(tuple, POINTS)),
        (iter(row) for row in POINTS),
        [array("i", row) for row in POINTS],
        [range(a, b + 1) for a, b in POINTS],
        list(np.array(POINTS)),
        np.array(POINTS, np.uint8),
        np.array(POINTS, np.float32, order="F"),
        np.array(POINTS, object),
    ]:
        assert READING[use](points) == READING[use](POINTS)


@pytest.mark.parametrize("use", WEIGHING)
def test_any_iterable_of_weights_gives_the_same(use):
    for weights in (iter([0, 1, 2]), range(3), np.arange(3.0)):
        assert WEIGHING[use](POINTS, weights) == WEIGHING[use](POINTS, [0, 1, 2])


def test_a_frame_is_read_by_rows_not_by_its_own_iteration():
    class Frame:  # as Polars has it
        shape = (3, 2)

        def __iter__(self):
            return zip(*POINTS)

        def iter_rows(self):
            return iter(POINTS)

    for use in READING.values():
        assert use(Frame()) == use(POINTS)


def test_pandas():
    pandas = pytest.importorskip("pandas")
    frame = pandas.DataFrame(POINTS, columns=["a", "b"], index=[7, 5, 6])
    for use in WEIGHING.values():
        assert use(frame, frame["b"]) == use(POINTS, [1, 3, 9])
    with refuses(InputError, f"points, row 0, column 1: {CHANGES}"):
        fit(pandas.DataFrame({"a": [0.5], "b": [2**53 + 1]}), 1)


def test_plain_tables_skip_the_checks_number_by_number(monkeypatch):
    monkeypatch.setattr(bulk, "as_rows", None)
    floats, limit = [[1e300, 0.5], (2.0, 3.0)], 2**53 - 1
    assert bulk.read_rows(floats) == floats
    assert bulk.read_rows([[limit, 0.5], (-limit, 0)]) == [(limit, 0.5), (-limit, 0)]


def test_reading_points_needs_a_row_of_any_width():
    assert bulk.read_points([[1.0, 2.0]]) == [[1.0, 2.0]]
    with refuses(InputError, "points: there are no rows"):
        bulk.read_points([])


def test_the_readers_keep_their_promises_about_types():
    assert repr(as_rows([[-0.0, 1]], "points")) == "[(0.0, 1)]"
    assert repr(bulk.read_rows([[1, True]])) == "[(1.0, 1.0)]"
    assert repr(bulk.read_weights([1, True], 2)) == "(1.0, 1.0)"


CELLS = st.sampled_from(
    [0, 1, 2.5, -0.0, True, 2**53, 2**53 + 1, -(2**53) - 1, 2**1024, 1.7e308, math.inf, math.nan]
)


@given(st.lists(st.lists(CELLS | st.floats(), max_size=2), max_size=3), st.integers(0, 2))
def test_the_bulk_reader_agrees_with_the_plain_one(rows, width):
    arguments = rows, "points", width, 5
    assert outcome(bulk.read_rows, *arguments) == outcome(as_rows, *arguments)
    assert outcome(pack_rows, rows, width) == outcome(as_rows, rows, "points", width)


def outcome(read, *arguments):
    try:
        return [tuple(x) if isinstance(x, Sequence) else x for x in read(*arguments)]
    except (InputError, TypeError) as error:
        return str(error)


DTYPES = ["f8", ">f8", "f4", ">f4", "f2", "g", "i8", ">i8", "u8", "i4", "i2", "u1", "?", "c16"]
VIEWS = [np.asarray, np.asfortranarray, np.flipud, lambda a: a[::2], lambda a: a[..., ::-2]]


@given(
    st.sampled_from(DTYPES).flatmap(lambda dtype: arrays(dtype, array_shapes(max_dims=2))),
    st.sampled_from(VIEWS),
    st.integers(0, 3),
)
def test_a_buffer_is_read_as_its_lists_are(whole, view, width):
    given, n = view(whole), len(view(whole))
    rows = outcome(as_rows, given.tolist(), "points", width)
    assert outcome(bulk.read_rows, given, "points", width) == rows
    assert outcome(pack_rows, given, width) == rows
    assert outcome(bulk.read_weights, given, n) == outcome(as_weights, given.tolist(), n)
    assert outcome(bulk.read_numbers, given, "x") == outcome(as_numbers, given.tolist(), "x")


@given(st.lists(CELLS | st.sampled_from([-1, None, "1"]), max_size=3), st.integers(1, 3))
def test_lists_of_weights_and_numbers_are_read_as_by_the_plain_reader(values, n):
    assert outcome(bulk.read_weights, iter(values), n) == outcome(as_weights, values, n)
    assert outcome(bulk.read_numbers, iter(values), "x") == outcome(as_numbers, values, "x")


@pytest.mark.parametrize("dtype", ["f8", "f4", "i8", "u1"])
def test_a_buffer_is_read_without_making_lists(dtype, monkeypatch):
    monkeypatch.setattr(bulk, "as_iterable", None)
    table = (np.arange(3000) % 251).astype(dtype).reshape(3, 1000).T
    assert pack_rows(table).values.tolist() == table.ravel().tolist()
    assert bulk.read_weights(table[:, 1], 1000) == tuple(table[:, 1])


@pytest.mark.parametrize("convert", [np.array, list])
def test_a_fault_in_a_later_batch_is_named_by_its_row(convert):
    with refuses(InputError, "points, row 1500, column 1: inf is not a finite number"):
        pack_rows(convert([[0.0, 1.0]] * 1500 + [[0.0, math.inf]]))
    with refuses(InputError, "points, row 512: expected 2 columns, got 1"):
        pack_rows([[0.0, 1.0]] * 512 + [[0.0]] * 2)
