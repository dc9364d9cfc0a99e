"""`refkmedians conform`: its flags, its report and its saved cases."""

import io
import json
import shlex
from pathlib import Path

import pytest

from tests.cli.running import cli, refusal, save
from tests.conformance.program import COMMAND

FORMAT_1 = Path(__file__).parent / "fixtures" / "case-format-1.json"
RIGHT, WRONG = ("--", *COMMAND), ("--", *COMMAND, "largest")
ONE = ("--only", "basic/one-odd-cluster")


def test_a_pass_is_one_line():
    outcome = cli("conform", "--only", "basic", "--precision", "float32", "--seed", 4, *RIGHT)
    assert outcome.out == "ok: 11 cases, 11 forced (level valid, float32, seed 4)\n"


def test_strict_refuses_the_upper_median():
    text = cli("conform", "--only", "basic", "--level", "strict", *RIGHT, status=1).out
    assert text.startswith("convention (clause C5.2)") and "takes its upper median" in text


def test_cases_counts_the_generated_ones():
    report = cli("conform", "--json", "--only", "generated", "--cases", 3, *RIGHT).json
    assert (report["ok"], report["n_cases"], report["failures"]) == (True, 3, [])


def test_list_shows_what_would_run():
    words = "conform", "--list", "--only", "basic/one-*,n/1", "--skip", "n", "--skip", "median"
    listed = cli(*words, "--json").json
    assert listed["cases"] == ["basic/one-point", "basic/one-odd-cluster", "basic/one-even-cluster"]
    assert "forced" in listed["rules"] and not {"median", "convention"} & set(listed["rules"])
    assert cli(*words).out.split()[-3:] == listed["cases"]
    assert "extreme/" not in cli("conform", "--list").out
    assert "extreme/" in cli("conform", "--list", "--extreme").out


def test_the_json_report():
    report = cli("conform", "--json", *ONE, *WRONG, status=1).json
    (failure,) = report.pop("failures")
    assert report == {
        **{"format": 1, "ok": False, "level": "valid", "precision": "float64", "seed": 0},
        **{"n_cases": 1, "n_failed": 1, "n_forced": 1, "n_exact": 0, "notes": []},
        **{"task": "lloyd", "conventions": [], "n_declined": 0, "n_unjudged": 0, "weights": False},
    }
    keys = (
        "rule clause message witness mistake cases also case answer log replay convention elsewhere"
    )
    assert list(failure) == keys.split()
    assert (failure["rule"], failure["clause"]) == ("median", "5.3")
    assert sorted(failure["case"]["points"]) == [[0], [0], [1]]
    assert failure["answer"] == {"centers": [[1]], "labels": [0, 0, 0], "objective": None}


def test_json_spells_out_nan():
    (failure,) = cli("conform", "--json", *ONE, *RIGHT, "nan", status=1).json["failures"]
    assert failure["answer"]["objective"] == "nan"


@pytest.mark.parametrize(
    ("options", "program"),
    [
        ((*ONE, "--skip", "forced,descent", "--timeout", 30), WRONG),
        (("--only", "basic", "--level", "strict", "--precision", "float32"), RIGHT),
    ],
)
def test_the_printed_command_replays_the_failure(options, program):
    first = cli("conform", *options, *program, status=1).out.splitlines()
    name, *words = shlex.split(first[-3].removeprefix("  replay: "))
    again = cli(*words, status=1).out.splitlines()
    assert name == "refkmedians" and again[1:-1] == first[1:-1]
    assert "1 of 1 case" in again[-1]


def test_a_large_failure_is_replayed_by_name(monkeypatch):
    monkeypatch.setattr("refkmedians.conformance.shrink.MAX_ATTEMPTS", 0)
    words = "conform", "--json", "--only", "n/129", "--seed", 5, "--precision", "float32"
    report = cli(*words, *WRONG, status=1).json
    replay = shlex.split(report["failures"][0]["replay"])
    assert "--replay" not in replay
    assert cli("conform", "--json", *replay[2:], status=1).json == report


def test_a_saved_case_fails_until_the_bug_is_mended(tmp_path):
    outcome = cli("conform", *ONE, "--save", tmp_path / "new", *WRONG, status=1)
    (path,) = (tmp_path / "new").iterdir()
    assert str(path) in outcome.err
    assert json.loads(path.read_text()).keys() == json.loads(FORMAT_1.read_text()).keys()
    cli("conform", "--replay", path, *WRONG, status=1)
    cli("conform", "--replay", path, "--save", tmp_path / "unused", *RIGHT)
    assert not (tmp_path / "unused").exists()


def test_format_1_is_read_for_ever(monkeypatch):
    (failure,) = cli("conform", "--json", "--replay", FORMAT_1, *WRONG, status=1).json["failures"]
    assert json.dumps(failure["case"]) == FORMAT_1.read_text().strip()  # with the zero's sign
    monkeypatch.setattr("sys.stdin", io.TextIOWrapper(io.BytesIO(FORMAT_1.read_bytes())))
    assert "valid, float32" in cli("conform", "--replay", "-", *RIGHT).out


@pytest.mark.parametrize(
    ("change", "message"),
    [
        ({"format": 3}, "the format is 3, but this version reads 1 and 2"),
        ({"level": "loose"}, "replay, level"),
        ({"points": []}, "replay, points: there are no rows"),
        ({"points": [[0.1]]}, "row 0: not all values are float32"),
        ({"points": [["1"]]}, "replay, points, row 0"),
        ({"points": None}, "replay, points"),
        ({"centers": [[1, 2]]}, "replay, centers, row 0"),
        ({"points": [[2.0**127], [-(2.0**127)]]}, "can overflow"),
        ({"max_iter": -1}, "replay, max_iter"),
        ({"max_iter": 10**7}, "replay, max_iter"),
    ],
)
def test_a_bad_saved_case(change, message, tmp_path):
    path = save(tmp_path, json.loads(FORMAT_1.read_text()) | change, "case.json")
    assert message in refusal("conform", "--replay", path, *RIGHT)


@pytest.mark.parametrize(
    ("words", "message"),
    [
        ((), "name the program to test"),
        (("--", "./no-such-program"), "./no-such-program: No such file"),
        (("--", "true && true"), "No such file"),
        (("--only", "basics", *RIGHT), "did you mean 'basic'?"),
        (("--cases", "-1", *RIGHT), "cases"),
        (("--timeout", "nan", *RIGHT), "timeout"),
        (("--replay", "{", *RIGHT), "not JSON"),
        (("--replay", "{}", *RIGHT), '"format" is missing'),
        (("--replay", "no-such.json", *RIGHT), "no-such.json"),
        (("--replay", FORMAT_1, "--level", "strict", *RIGHT), "holds its own level"),
        (("--save", FORMAT_1, *RIGHT), "is not a folder"),
    ],
)
def test_bad_use(words, message):
    assert message in refusal("conform", *words)
