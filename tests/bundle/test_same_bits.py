"""On every interpreter, a bundle gives the package's results and the package's refusals."""

import ctypes
import random
import struct
from math import inf, nan

import pytest

from tests.bundle.calls import answers, assert_same, call, package_answer, with_floats
from tests.bundle.driver import plain
from tests.bundle.interpreters import BINARY64, BUILDS, CORTEXES, CPYTHONS, among
from tests.support.data import load
from tests.support.strategies import METHODS

# Each is refused whatever the form, and has no float in it.
REFUSED = [
    call("l1_distance", [1], [1, 2]),
    call("l1_distance", [], []),
    call("l1_distance", 1, [1]),
    call("select", [1, 2], 2),
    call("select", [1, 2], -1),
    call("select", [1, 2], True),
    call("select", [1, 2], 0, method="heap"),
    call("median", "12"),
    call("median", {1, 2}),
    call("median", [1, "2"]),
    call("median", [1, b"2"]),
    call("median", [2**53 + 1]),
    call("median", [2**1024]),
    call("median", [1, 2], weights=[1]),
    call("median", [1, 2], weights=[1, -1]),
    call("median", [1, 2], weights=[0, 0]),
    call("median", [1, 2], even=None),
    call("fit", [], 1),
    call("fit", [[]], 1),
    call("fit", [1, 2], 1),
    call("fit", [[1, 2], [3]], 1),
    call("fit", [[1, 2], [3, "x"]], 1),
    call("fit", [[1]]),
    call("fit", [[1]], 0),
    call("fit", [[1], [1], [2]], 3),
    call("fit", [[1], [2]], 2, weights=[1, 0]),
    call("fit", [[1]], 2, init=[[1]]),
    call("fit", [[1]], init=[[1, 2]]),
    call("fit", [[1]], 1, init="k-means++"),
    call("fit", [[1]], 1, seed=2**64),
    call("fit", [[1]], 1, n_init=0),
    call("fit", [[1]], 1, tol=-1),
    call("fit", [[1]], 1, empty="drop"),
    call("predict", [[1]], []),
    call("predict", [[1], [1, 2]], [[0]]),
]
NOT_FINITE_OR_REAL = [
    call("fit", [[0, 1], [2, value]], 1) for value in (nan, inf, -inf, None, [1])
] + [call("fit", [[1]], 1, tol=nan), call("fit", [[1]], 1.0)]


def single(x):
    return ctypes.c_float(x).value


def thirty_bits(x):
    """Round to binary32, then clear the last two bits."""
    [bits] = struct.unpack("<I", struct.pack("<f", single(x)))
    return struct.unpack("<f", struct.pack("<I", bits & ~3))[0]


def mixed_calls(number, weight, evens, rounds=24):
    """Return calls of all five functions, with every option, on values that `number` draws."""
    dice, calls = random.Random(5), []
    for i in range(rounds):
        n, d, k = dice.randint(4, 30), dice.randint(1, 3), dice.randint(1, 4)
        points = [[number(dice) for _ in range(d)] for _ in range(n)]
        centers = [[number(dice) for _ in range(d)] for _ in range(k)]
        values = [point[0] for point in points]
        options = {
            "weights": dice.choice([None, [1] + [weight(dice) for _ in points[1:]]]),
            "even": dice.choice(evens),
            "method": METHODS[i % 3],
        }
        search = {
            "init": ["k-medians++", "random", "farthest", centers][i % 4],
            "seed": dice.getrandbits(64),
            "n_init": 2,
            "swaps": dice.choice([0, 3]),
            "max_iter": dice.choice([0, 1, 300, 300]),
            "tol": dice.choice([0, 0, abs(number(dice))]),
            "empty": dice.choice(["farthest", "keep"]),
        }
        calls += [
            call("l1_distance", points[0], points[1]),
            call("select", values, dice.randrange(n), method=options["method"]),
            call("median", values, **options),
            call("predict", points, centers),
            call("fit", points, k, **options, **search),
        ]
    return calls


def floats(exponents, rounded=float):
    def number(dice):
        return rounded(dice.randint(-20, 20) / 10 * 2.0 ** dice.choice(exponents))

    return number


def float_calls(extremes, rounded=float):
    evens = ["midpoint", "midpoint", "lower", "upper"]
    calls = mixed_calls(floats([0], rounded), lambda dice: rounded(dice.random()), evens)
    for exponents in ([extremes[0]], [extremes[1]], [*extremes, 0]):
        calls += mixed_calls(floats(exponents, rounded), lambda dice: dice.randrange(3), evens, 4)
    return [*calls, call("median", [-0.0, True, False]), call("predict", [], [[0]])]


@pytest.mark.parametrize("interpreter", among(*BINARY64))
def test_results_and_refusals_are_the_packages(interpreter, tmp_path):
    refused = REFUSED + NOT_FINITE_OR_REAL
    calls = float_calls((-1070, 1022)) + refused
    found = answers(interpreter, tmp_path, calls)
    assert_same(calls, found, map(package_answer, calls))
    assert all("error" in answer for answer in found[-len(refused) :])


@pytest.mark.parametrize("name", ["fit", "predict", "median", "select", "l1_distance"])
@pytest.mark.parametrize("interpreter", among("this", "double"))
def test_a_function_bundled_alone_still_gives_them(interpreter, name, tmp_path):
    calls = mixed_calls(floats([0, 60]), random.Random.random, ["midpoint"], 6) + REFUSED
    calls = [text for text in calls if text.startswith(f"kmedians.{name}(")]
    found = answers(interpreter, tmp_path, calls, only=(name,))
    assert_same(calls, found, map(package_answer, calls))


@pytest.mark.slow
@pytest.mark.parametrize("interpreter", BINARY64)
def test_a_seeded_fit_of_iris(interpreter, tmp_path):
    text = call("fit", load("iris"), 3, seed=1)
    [found] = answers(interpreter, tmp_path, [text], docstrings=False)
    assert found == package_answer(text)
    assert found["objective"] == plain(159.2)


@pytest.mark.parametrize(
    "interpreter", among("this", "wasm", *BUILDS, *CORTEXES, "pypy", *CPYTHONS)
)
def test_the_integer_form_gives_the_packages_results_as_ints(interpreter, tmp_path):
    calls = []
    for size in (3, 2**40):  # many ties; and past both a small int and binary32

        def number(dice, size=size):
            return dice.randint(-size, size)

        calls += mixed_calls(number, lambda dice: dice.randrange(4), ["lower", "upper"], 12)
    calls += [call("median", [True, 5, False], even="upper"), *REFUSED]
    found = answers(interpreter, tmp_path, calls, integers=True)
    assert_same(calls, found, [with_floats(package_answer(text), int) for text in calls])


@pytest.mark.parametrize("interpreter", among("this", "wasm", "nofloat"))
def test_the_integer_form_takes_the_lower_median_and_rounds_nothing(interpreter, tmp_path):
    cases = {
        call("median", [1, 2, 4, 9]): 2,
        call("fit", [[1], [2], [4], [9]], 1) + ".centers": [[2]],
        call("l1_distance", [2**60, 1], [0, 0]): 2**60 + 1,
        call("median", [1], even="midpoint"): {
            "error": "InputError",
            "message": "even: expected one of lower, upper; got 'midpoint'",
        },
    }
    if interpreter != "nofloat":
        cases[call("fit", [[1], [2.0]], 1)] = {
            "error": "TypeError",
            "message": "points, row 1, column 0: expected an int, got float",
        }
    assert answers(interpreter, tmp_path, list(cases), integers=True) == list(cases.values())


@pytest.mark.slow
@pytest.mark.parametrize(
    ("interpreter", "short"),
    [("single", single), ("cortex-single", single), ("30bit", thirty_bits)],
)
def test_short_floats_give_the_packages_results_shortened(interpreter, short, tmp_path):
    iris = [list(map(short, row)) for row in load("iris")]
    calls = [*float_calls((-147, 126), short), call("fit", iris, 3), *REFUSED, *NOT_FINITE_OR_REAL]
    found = answers(interpreter, tmp_path, calls)
    assert_same(calls, found, [with_floats(package_answer(text), short) for text in calls])


@pytest.mark.slow
def test_30_bit_floats_hold_integers_up_to_2_to_the_22_and_the_integer_form_all(tmp_path):
    values = [2**22 - 1, 2**22, 2**22 + 1, 5000001, -5000001]
    calls = [call("select", [x, -9000001, 9000001], 1) for x in values]
    cut = [2**22 - 1, 2**22, 2**22, 5000000, -5000000]
    assert answers("30bit", tmp_path, calls) == plain(list(map(float, cut)))
    assert answers("30bit", tmp_path, calls, integers=True) == values
    # Only a float that comes out is cut. Labels are decided on the ints that went in.
    assert answers("30bit", tmp_path, [call("predict", [[5000001]], [[5000000], [5000001]])]) == [
        [1]
    ]


@pytest.mark.slow
def test_single_precision_can_round_a_center_away_from_its_points(tmp_path):
    # Binary32 has every whole number up to 2**24, and only the even ones after it.
    points = [[2**24], [2**24 + 1]]
    calls = [call("fit", points, init=points), call("predict", points, [[2.0**24]] * 2)]
    result, labels = answers("single", tmp_path, calls)
    assert result["centers"] == plain([[2.0**24]] * 2)
    assert (result["labels"], labels) == ([0, 1], [0, 0])
