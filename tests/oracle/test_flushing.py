"""In a process that flushes subnormals, the oracle is right or refuses (6.6)."""

import json
import shutil
import subprocess
import sys
from decimal import Decimal
from fractions import Fraction
from types import SimpleNamespace
from unittest import mock

import pytest

from refkmedians.oracle import flushing
from tests.support.data import ROOT

# Every number is made before the library is loaded, as a caller's would be.
NUMBERS = """
from decimal import Decimal
from fractions import Fraction
import numpy as np
from refkmedians import InputError, check, check_chunk, optimum
from refkmedians.oracle.check import plain_verdict

tiny, tiny32, e310, e300 = [[1e-310], [2e-310], [9e-310]], np.float32([[1e-40]]), 1e-310, 1e-300
mixed = np.array([(1, 1e-40)], [("x", "f8"), ("y", "f4")])

def outcome(call):
    try:
        return eval(call)
    except InputError as error:
        return str(error)
"""
PROGRAM = f"""{NUMBERS}
import ctypes, json, sys
from refkmedians.base.arithmetic import flushes_subnormals

calls = json.load(sys.stdin)
ctypes.CDLL(sys.argv[1])
print(json.dumps([flushes_subnormals(), dict(zip(calls, map(outcome, calls)))]))
"""
REFUSED = {
    "check(tiny, [[0], [1]], [0, 0, 0]).ok": "points",
    "check(iter(map(iter, tiny)), [[0]], [0, 0, 0]).ok": "points",
    "check(np.array(tiny), [[0]], [0, 0, 0]).ok": "points",
    "check(iter([[0]] * 9000 + [[e310]]), [[0]], [0] * 9001).ok": "points",
    "check([[Fraction(1, 10**310)]], [[0]], [0]).ok": "points",
    "check(tiny32, [[0]], [0]).ok": "points",
    "check(mixed, [[1, 0]], [0]).ok": "points",
    "check([[tiny32[0, 0]]], [[0]], [0]).ok": "points",
    "check([[1e-40]], [[0]], [0], precision='float32').ok": "points",
    "check([[Decimal('-1e-310')]], [[0]], [0]).ok": "points",
    "check([[np.longdouble(e300)]], [[0]], [0]).ok": "points",
    "check([[-0.99 * 2.0**-969]], [[0]], [0]).ok": "points",
    "check([[-0.99 * 2.0**-969]], [[0]], [0], precision='exact').ok": "points",
    "check_chunk([[0.99 * 2.0**-969]], [[0]], [0]).verdict().ok": "points",
    "check([[0.99 * 2.0**-126]], [[0]], [0], precision='float32').ok": "points",
    "check([[e300]], [[0]], [0]).ok": "points",
    "check([[0]], [[e310]], [0]).ok": "centers",
    "check([[0], [1]], [[0]], [0, 0], weights=[1, e310]).ok": "weights",
    "check([[0]], [[0]], [0], objective=e310).ok": "objective",
    "check([[1e-160]], [[0]], [0], weights=[1e-160], objective=0).ok": "objective",
    "check([[0]], [[0]], [0], atol=e310).ok": "atol",
    "check_chunk(tiny, [[0]], [0, 0, 0]).verdict().ok": "points",
    "plain_verdict(tiny, [[0]], [0] * 3, objective=None, k=None, weights=None,"
    " precision='exact', sums='any', allow=()).ok": "points",
    "optimum(tiny, 2).labels": "points",
    "optimum([[0], [1]], 1, weights=[1, e310]).labels": "weights",
}
ANSWERED = {
    "check([[0], [1], [9]], [[0.5], [9]], [0, 0, 1], objective=1).ok": True,
    "check(iter(np.float32([[0], [1]])), iter([[0]]), [0, 0], weights=iter([1, 0.5])).ok": True,
    "check([[0], [0]], [[0]], [0, 0], objective=1).counts": {"objective": 1},
    "check([[1e-200]], [[0], [1e-200]], [0]).counts": {"nearest-center": 1, "median": 1},
    "check([[2.0**-969, Fraction(-1, 2**969), Fraction(0)]], [[0] * 3], [0]).counts": {"median": 2},
    "check([[2.0**-969]], [[0]], [0], precision='exact').counts": {"median": 1},
    "check([[2.0**-126]], [[0]], [0], precision='float32').counts": {"median": 1},
    "check([[0]], [[Decimal('NaN')]], [0]).counts": {"shape": 1},
    "check([[0]], [['x']], [0]).counts": {"shape": 1},
    "optimum([[0], [1], [9]], 2).centers": [[0.5], [9]],
}


def in_a_flushing_process(tmp_path_factory):
    if not shutil.which("gcc"):
        pytest.skip("where present: gcc")
    library = tmp_path_factory.mktemp("flushing") / "fast.so"
    build = ["gcc", "-Ofast", "-shared", "-fPIC", "-xc", "-", "-o", library]
    subprocess.run(build, input=b"int answer;", check=True)
    calls = json.dumps([*REFUSED, *ANSWERED]).encode()
    printed = subprocess.check_output(
        [sys.executable, "-c", PROGRAM, library], input=calls, cwd=ROOT
    )
    flushes, found = json.loads(printed)
    if not flushes:
        pytest.skip("where present: a gcc whose -Ofast libraries flush subnormals")
    return found.get


@pytest.fixture(scope="module", params=["told so", pytest.param("real", marks=pytest.mark.slow)])
def outcome(request, tmp_path_factory):
    """Evaluate calls in a process that flushes, or in this one, which is only told that it does."""
    if request.param == "real":
        return in_a_flushing_process(tmp_path_factory)
    exec(NUMBERS, names := {})
    return mock.patch.object(flushing, "flushes_subnormals", lambda: True)(names["outcome"])


@pytest.mark.parametrize("call", REFUSED)
def test_numbers_that_it_would_misjudge_are_refused(call, outcome):
    assert str(outcome(call)).startswith(f"{REFUSED[call]}: a number is too close to 0")
    assert "-Ofast" in outcome(call) and "another process" in outcome(call)


@pytest.mark.parametrize("call", ANSWERED)
def test_other_numbers_are_judged(call, outcome):
    assert outcome(call) == ANSWERED[call]


def test_what_counts_as_tiny():
    def foreign(x):
        return SimpleNamespace(as_py=lambda: x)

    class Column(list):
        def tolist(self):
            return list(self)

    tiny = [Decimal("-1e-310"), Fraction(-1, 10**310), foreign(1e-310), [[0, 1e-310]]]
    tiny.append(Column([1e-310]))
    safe = [-0.0, foreign(1.0), foreign(None), iter([1e-310])]  # an iterator must be listed first
    assert all(flushing.holds_tiny(x, 1e-300) for x in tiny)
    assert not any(flushing.holds_tiny(x, 1e-300) for x in safe)
    assert flushing.listed(iter([iter([1])])) == [[1]]
