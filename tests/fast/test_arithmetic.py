"""Processes whose floats are not IEEE 754's: right answers, or a refusal that says why."""

import os
import pickle
import shutil
import subprocess
import sys
from decimal import Decimal
from fractions import Fraction
from unittest import mock

import numpy as np
import pytest

import refkmedians
from refkmedians import InputError, fit, l1_distance, median
from refkmedians.base import arithmetic, sums
from refkmedians.fast import numbers
from tests.fast.cases import NUMBERS, random_case
from tests.support.data import ROOT

# Pickles carry the numbers both ways, since a process that flushes cannot even parse them.
CHILD = """
import pickle, sys
import refkmedians
from refkmedians.base import arithmetic
from refkmedians.fast import data

calls, answers, posed, pose = pickle.load(sys.stdin.buffer), [], [], data.pose
data.pose = lambda *given: posed.append(1) or pose(*given)
if sys.argv[1:]:
    import ctypes
    ctypes.CDLL(sys.argv[1])
for name, arguments, options in calls:
    posed.clear()
    try:
        answer = getattr(refkmedians, name)(*arguments, **options)
        answers.append((list(answer) if name == "steps" else answer, bool(posed)))
    except refkmedians.InputError as error:
        answers.append((error, False))
probes = arithmetic.flushes_subnormals(), arithmetic.rounds_twice()
pickle.dump((probes, answers), sys.stdout.buffer)
"""
TINY, NORMAL = 1e-310, sys.float_info.min
# On Debian's i386 CPython, (A + B) / 2 is one place off.
A, B = 700.4004509362245, 0.06759755099204769


def in_child(calls, python=sys.executable, *arguments):
    """Return the child's probes, and each call's answer with whether the fast engine ran."""
    command = [python, "-c", CHILD, *map(str, arguments)]
    done = subprocess.run(command, input=pickle.dumps(calls), capture_output=True, cwd=ROOT)
    assert done.returncode == 0, done.stderr.decode()
    return pickle.loads(done.stdout)


def here(name, arguments, options):
    answer = getattr(refkmedians, name)(*arguments, **options)
    return list(answer) if name == "steps" else answer


def calls_on(points, options):
    """Call each public function on one problem."""
    column, weights = [row[0] for row in points], {"weights": options["weights"]}
    return [
        ("fit", [points], {**options, "engine": "fast"}),
        ("predict", [points, points[:3]], {}),
        ("steps", [points, points[:3]], {"max_iter": 1, **weights}),
        ("median", [column], weights),
        ("select", [column, 3], {"method": "quickselect"}),
        ("l1_distance", [column, column[::-1]], {}),
    ]


@pytest.fixture(scope="module")
def library(tmp_path_factory):
    """A library that turns flushing on when it is loaded."""
    if not shutil.which("gcc"):
        pytest.skip("where present: gcc builds the library")
    path = tmp_path_factory.mktemp("flushing") / "fast.so"
    # From GCC 13 on, -Ofast alone leaves the start-up code out of a shared library.
    start = subprocess.check_output(["gcc", "-print-file-name=crtfastmath.o"], text=True).strip()
    command = ["gcc", "-Ofast", "-shared", "-fPIC", "-o", path, start, "-x", "c", "-"]
    if subprocess.run(command, input=b"int one(void) { return 1; }").returncode:
        pytest.skip("where present: this gcc has no start-up code for fast math")
    return path


def flushing(library, calls):
    probes, answers = in_child(calls, sys.executable, library)
    assert probes[0]
    return answers


def test_a_flushing_process_refuses_subnormals_and_names_the_place(library):
    rows, plain = [[1.0, 2.0], [3.0, TINY]], [[1.0, 2.0], [3.0, 0.0]]
    single = np.array([[1, 2], [3, 1e-40]], np.float32)
    places = [
        ("values, position 0", "median", [[TINY, 2 * TINY, 9 * TINY]], {}),
        ("values, position 1", "median", [iter([1, Fraction(1, 10**310)])], {}),
        ("values, position 1", "select", [[1, Decimal("-1e-310")], 0], {}),
        ("values, position 1", "select", [list(single[1]), 0], {}),
        ("weights, row 1", "median", [[1, 2]], {"weights": [0, TINY]}),
        ("b, position 0", "l1_distance", [[0], [-5e-324]], {}),
        ("points, row 1, column 1", "fit", [rows, 1], {}),
        (
            "points, row 1, column 1",
            "fit",
            [iter(list(map(iter, rows))), 1],
            {"engine": "reference"},
        ),
        ("points", "fit", [np.array(rows, ">f8"), 1], {}),
        ("points", "fit", [single.T, 1], {}),
        ("points, column 'y'", "fit", [np.array([(1, 1e-40)], [("x", "f8"), ("y", "f4")]), 1], {}),
        ("init, row 1, column 1", "fit", [plain], {"init": rows}),
        ("weights, row 0", "fit", [plain, 1], {"weights": [TINY, 1]}),
        ("tol", "fit", [plain, 1], {"tol": TINY}),
        ("points, row 1, column 1", "predict", [rows, plain], {}),
        ("centers, row 1, column 1", "predict", [plain, rows], {}),
        ("points, row 1, column 1", "steps", [rows, plain], {}),
        ("centers, row 1, column 1", "steps", [plain, rows], {}),
        ("weights, row 0", "steps", [plain, plain], {"weights": [TINY, 1]}),
    ]
    for (place, *_), (error, _) in zip(places, flushing(library, [p[1:] for p in places])):
        assert isinstance(error, InputError), place
        assert str(error).startswith(f"{place}: a value is subnormal")
        assert "-Ofast" in str(error) and "another process" in str(error)


def test_a_flushing_process_is_right_on_normal_values_and_fast_on_ordinary_ones(library):
    kinds = ("noise", "digits", "decimals", "huge")
    ordinary = [call for kind in kinds for call in calls_on(*random_case(kind, 1))]
    ordinary += [("fit", [np.array([[-0.0, i % 7] for i in range(50)], np.float32), 2], {})]
    # These are normal, but their differences and midpoints are not.
    small = [[(-1) ** i * (NORMAL + i * i % 23 * 5e-324)] for i in range(44)]
    edge = calls_on(small, {"k": 3, "weights": None, "n_init": 1, "swaps": 2})
    edge += calls_on(small, {"k": 1, "weights": [abs(x) for (x,) in small], "n_init": 1})
    answers = flushing(library, ordinary + edge)
    for call, (answer, was_fast) in zip(ordinary + edge, answers):
        assert repr(answer) == repr(here(*call))
        assert was_fast == (call[0] == "fit" and call[1][0] is not small)


def test_a_flushing_process_words_other_refusals_as_any_does(library):
    calls = [("fit", [points, 1], {}) for points in ([], [[1], [1, 2]], [["1"]], [[np.nan]])]
    for call, (error, _) in zip(calls, flushing(library, calls)):
        with pytest.raises(InputError) as expected:
            here(*call)
        assert str(error) == str(expected.value)


def test_values_that_a_worker_could_flush_go_to_the_reference():
    executor = mock.Mock()
    executor.submit.side_effect = lambda work, i: mock.Mock(result=lambda: work(i))
    for scale, module in ((1, "fast.search"), (TINY, "core.search")):
        fit([[i * scale] for i in range(50)], 2, n_init=1, swaps=0, executor=executor)
        assert executor.submit.call_args.args[0].func.__module__ == f"refkmedians.{module}"


class Unsummable(float):
    def __add__(self, other):
        raise AssertionError("added as floats")


def test_where_floats_round_twice_sums_and_midpoints_are_made_in_integers(monkeypatch):
    monkeypatch.setattr(arithmetic, "NUDGE", 2.0**-53)  # the tie that the x87 sees
    assert arithmetic.rounds_twice()
    for module in (sums, numbers):
        monkeypatch.setattr(module, "fsum", None)
    assert sums.exact_sum([A, B]) == (Fraction(A) + Fraction(B)) * 2**sums.SCALE
    assert l1_distance([A, 0], [0, B]) == float(Fraction(A) + Fraction(B))
    assert numbers.between(Unsummable(B), A, "midpoint") == float((Fraction(A) + Fraction(B)) / 2)
    points, options = random_case("noise", 0)
    assert fit(points, engine="fast", **options) == fit(points, engine="reference", **options)


def test_on_a_python_that_rounds_twice():
    python = os.environ.get("REFKMEDIANS_X87_PYTHON")
    if not python:
        pytest.skip("where present: REFKMEDIANS_X87_PYTHON does not name an i386 CPython")
    calls = [("median", [[A, B]], {}), ("fit", [[[A], [B]], 1], {"engine": "fast"})]
    calls += [call for kind in NUMBERS for call in calls_on(*random_case(kind, 2))]
    for points in ([[A], [0], [-B]], *(random_case(kind, 2)[0] for kind in NUMBERS)):
        found = fit(points, 1, n_init=1, engine="reference")
        terms = {"objective": found.objective, "precision": "exact"}
        calls.append(("check", [points, found.centers, found.labels], terms))
        assert here(*calls[-1]).ok
    probes, answers = in_child(calls, python)
    assert probes[1]
    assert answers[0][0] == median([A, B]) == float((Fraction(A) + Fraction(B)) / 2)
    assert [repr(answer) for answer, _ in answers] == [repr(here(*call)) for call in calls]
