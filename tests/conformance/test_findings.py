"""Findings that can be trusted: declined cases, crashes, chance, and the process's arithmetic."""

import itertools
import json
import shutil
import signal
import subprocess
import sys

import numpy as np
import pytest

from refkmedians import conform
from tests.cli.running import cli, refusal
from tests.conformance import bugs
from tests.conformance.legal import mix
from tests.conformance.lloyd import Lloyd
from tests.support.data import ROOT


def declining(least_k):
    def program(points, centers, max_iter):
        if len(centers) < least_k:
            raise NotImplementedError(f"k is {len(centers)}")
        return Lloyd()(points, centers, max_iter)

    return program


def test_declined_cases_are_counted_in_the_last_line():
    report = conform(declining(2), only="basic")
    assert report.ok and report.notes == ("4 cases declined: k is 1",)
    assert str(report).endswith("11 cases, 7 forced, 4 declined (level valid, float64, seed 0)")


def test_a_run_that_judged_too_little_is_not_ok():
    report = conform(declining(3), only="basic")
    assert not report and not report.failures and report.n_declined == 9


def test_crashes_are_grouped_by_their_error_and_keep_it_while_shrinking():
    def program(points, centers, max_iter):
        if len(points) > 5:
            raise ValueError(f"{len(points)} rows are too many")
        raise ValueError(f"bad shape {np.shape(centers)}")

    found = conform(program, only="basic").failures
    assert {(failure.message, len(failure.case["points"])) for failure in found} == {
        ("raised ValueError: 6 rows are too many", 6),
        ("raised ValueError: bad shape (1, 1)", 1),
    }


def test_only_rules_that_fail_on_the_same_cases_are_called_the_same_bug(unshrunk):
    (failure,) = conform(bugs.RowsSortedWhole(), only=["basic", "d/?"]).failures
    assert (failure.also, failure.elsewhere) == ((), ("forced", "descent"))
    (failure,) = conform(bugs.Euclidean(), only="d/?").failures
    assert "forced" in failure.also
    program = mix(bugs.RowsSortedWhole, bugs.CappedAt100)()
    report = conform(program, only=["basic", "iterations/over-100"])
    assert [failure.rule for failure in report.failures] == ["median", "early-stop"]


def sometimes(period):
    turns = itertools.count(1)
    return lambda values: np.mean(values) if next(turns) % period == 0 else np.median(values)


def test_repeat_finds_a_race_and_shrinks_it():
    terms = {"task": "median", "only": "selection/size-25-negative"}
    assert conform(sometimes(4), **terms)
    report = conform(sometimes(4), repeat=4, **terms)
    assert len(report.failures[0].case["values"]) == 3
    assert report.notes == (
        "the median failure comes and goes, so a replay may need to be repeated",
    )
    assert "repeat=10" in report.failures[0].replay


def test_a_pass_by_a_wide_allowance_says_so_and_sums_narrows_it(unshrunk):
    def program(*request):
        result = Lloyd()(*request)
        return result | {"objective": result["objective"] * (1 + 3e-4)}

    terms = {"only": "large/n-8192", "precision": "float32"}
    assert "passed by a wide allowance" in conform(program, **terms).notes[0]
    assert not conform(program, sums="pairwise", **terms)


def test_a_time_limit_that_cannot_be_enforced_is_noted(monkeypatch):
    monkeypatch.delattr(signal, "setitimer", raising=False)
    assert "timeout was not enforced" in conform(Lloyd(), only="basic/one-point").notes[0]
    assert not conform(Lloyd(), only="basic/one-point", timeout=None).notes


MODULE = """
import os, statistics
def noisy(values):
    print("chatter"), os.write(1, b"more")
    if len(values) == 1:
        raise NotImplementedError("one value")
    return statistics.median(values)
def dies(values):
    return os.abort() if len(values) == 4 else statistics.median(values)
"""


@pytest.fixture
def python(tmp_path, monkeypatch):
    (tmp_path / "mine.py").write_text(MODULE)
    monkeypatch.chdir(tmp_path)
    return "conform", "--json", "--task", "median", "--only", "basic", "--python"


def test_a_function_in_a_process_of_its_own_may_print_and_decline(python, tmp_path):
    for name in ("mine:noisy", f"{tmp_path / 'mine.py'}:noisy"):
        report = cli(*python, name).json
        assert (report["ok"], report["n_declined"]) == (True, 1)


def test_a_function_that_ends_its_process_fails_one_case(python, unshrunk):
    report = cli(*python, "mine:dies", status=1).json
    (failure,) = report["failures"]
    assert (failure["rule"], report["n_cases"], report["n_failed"]) == ("crash", 11, 1)
    assert failure["replay"].endswith("--python mine:dies")


@pytest.mark.parametrize(
    ("name", "message"),
    [
        ("mine", "expected MODULE:NAME"),
        ("nil:f", "No module named 'nil'"),
        ("mine:f", "no attribute"),
    ],
)
def test_a_function_that_cannot_be_loaded_is_bad_use(name, message, python):
    assert message in refusal(*python, name)


FLUSHING = """
import ctypes, statistics, sys
def median(values):
    ctypes.CDLL("./flush.so")
    return statistics.median(values)
if __name__ == "__main__":
    from refkmedians import conform
    print(conform(median, task="median", only="basic").ok, flush=True)
    conform(median, task="median", only="extreme")
"""


@pytest.mark.slow
@pytest.mark.skipif(not shutil.which("cc"), reason="cc is not installed")
def test_a_library_that_flushes_subnormals(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    monkeypatch.setenv("PYTHONPATH", str(ROOT))
    (tmp_path / "flushing.py").write_text(FLUSHING)
    build = ["cc", "-Ofast", "-shared", "-fPIC", "-xc", "-", "-o", "flush.so"]
    subprocess.run(build, input=b"int nothing;", check=True)
    done = subprocess.run([sys.executable, "flushing.py"], capture_output=True, text=True)
    if not done.returncode:
        pytest.skip("where present: this compiler's -Ofast does not turn flushing on")
    assert (
        done.stdout == "True\n" and "flushes subnormal" in done.stderr and "--python" in done.stderr
    )
    words = "conform", "--json", "--task", "median", "--only", "extreme/*subnormal*"
    report = json.loads(cli(*words, "--python", "flushing:median", status=1).out)
    assert report["failures"][0]["rule"] == "median"
