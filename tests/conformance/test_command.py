"""A command that misbehaves fails one case, and leaves no process behind (C2.1, C2.5)."""

import os
import shlex
import signal
import subprocess
import sys
import time
from pathlib import Path

import pytest

from refkmedians.conformance import session
from refkmedians.conformance.cases.case import Case
from refkmedians.conformance.subjects import process
from refkmedians.conformance.subjects.command import Command
from refkmedians.conformance.subjects.subject import NoAnswer
from refkmedians.conformance.tasks import TASKS
from tests.cli.running import cli
from tests.conformance.program import COMMAND
from tests.support.data import ROOT

pytestmark = [
    pytest.mark.slow,
    pytest.mark.skipif(os.name != "posix", reason="where present: POSIX signals"),
    pytest.mark.usefixtures("unshrunk"),
]

# Only the second has 3 points.
CASES = "basic/one-point,basic/one-odd-cluster,basic/one-even-cluster,basic/worked-example"


def is_running(pid):
    try:
        os.kill(pid, 0)
        stat = Path(f"/proc/{pid}/stat")  # an orphan stays a zombie where nothing reaps it
        return not stat.exists() or stat.read_text().rpartition(")")[2].split()[0] != "Z"
    except (ProcessLookupError, FileNotFoundError):
        return False


def comes_true(condition):
    deadline = time.monotonic() + 20
    while not condition() and time.monotonic() < deadline:
        time.sleep(0.01)
    return condition()


def all_end(pid_file):
    pids = list(map(int, pid_file.read_text().split()))
    return pids and comes_true(lambda: not any(map(is_running, pids)))


def test_one_process_serves_all_cases_and_its_helpers_end_with_it(tmp_path):
    cli("conform", "--only", "basic", "--", *COMMAND, "", tmp_path / "pids")
    assert len((tmp_path / "pids").read_text().splitlines()) == 1
    assert all_end(tmp_path / "pids")


@pytest.mark.parametrize(
    ("fault", "rule", "message"),
    [
        ("exit", "crash", "exited with status 3"),
        ("signal", "crash", "was killed by SIGKILL"),
        ("close", "crash", "closed its standard output"),
        ("garbage", "protocol", r"expected 'centers' in the reply, but got '\x1b[31mdebug'"),
        ("endless", "protocol", "bytes of output"),
        ("blank", "protocol", "bytes of output"),
        ("one-word", "protocol", "bytes of output"),
        ("sleep", "hang", "no answer within 3"),
    ],
)
def test_a_fault_fails_one_case(fault, rule, message, monkeypatch):
    if fault == "close":
        monkeypatch.setattr(process, "GRACE_SECONDS", 0.3)
    limit = ["--timeout", 3] * (rule == "hang")
    report = cli("conform", "--json", "--only", CASES, *limit, "--", *COMMAND, fault, status=1).json
    (failure,) = report["failures"]
    assert (report["n_cases"], report["n_failed"], report["n_forced"]) == (4, 1, 3)
    assert (failure["rule"], failure["cases"]) == (rule, ["basic/one-odd-cluster"])
    assert message in failure["message"] and failure["answer"] is None
    assert failure["log"].splitlines() == [f"line {i}" for i in range(19_988, 20_000)]


def test_a_failed_program_is_ended_with_its_helpers(tmp_path):
    text = cli(
        "conform", "--only", CASES, "--", *COMMAND, "garbage", tmp_path / "pids", status=1
    ).out
    assert "\n  | line 19999\n" in text and "\x1b" not in text
    assert all_end(tmp_path / "pids")


def test_a_program_that_reads_nothing_cannot_block_a_long_request():
    with Command([*COMMAND, "deaf"], TASKS["lloyd"].request, 0.05) as command:
        with pytest.raises(NoAnswer, match=r"raise --timeout; it must flush each reply"):
            command.ask(Case([[0.1]] * 100_000, [[0.0]], 1))
        assert command.process is None


def test_the_suite_gives_up_on_a_program_that_never_answers():
    report = cli("conform", "--json", "--timeout", 0.1, "--", *COMMAND, "deaf", status=1).json
    assert report["n_cases"] == session.HOPELESS_HANGS and "not run" in report["notes"][0]
    assert [failure["rule"] for failure in report["failures"]] == ["hang"]


def test_skipping_hang_does_not_pass_a_program_that_never_answers():
    text = cli("conform", "--skip", "hang", "--timeout", 0.1, "--", *COMMAND, "deaf", status=1).out
    assert "3 cases not judged" in text


def test_a_program_that_serves_one_case_is_told_so():
    text = cli("conform", "--only", CASES, "--", *COMMAND, "once", status=1).out
    assert "one process must serve case after case" in text


def test_a_failure_that_depends_on_earlier_cases_says_so():
    text = cli("conform", "--only", CASES, "--", *COMMAND, "remembers", status=1).out
    assert "did not recur when asked alone" in text
    replay = shlex.split(text.partition("replay: ")[2].splitlines()[0])
    assert replay[2:4] == ["--only", "basic/one-point,basic/one-odd-cluster"]
    assert "FAILED: 1 finding in 1 of 2 cases" in cli(*replay[1:], status=1).out


@pytest.mark.parametrize("number", [signal.SIGINT, signal.SIGTERM])
def test_ending_the_suite_ends_the_program(number, tmp_path):
    pids = tmp_path / "pids"
    start = "import signal as s, runpy; s.signal(s.SIGINT, s.default_int_handler); "
    start += "runpy.run_module('refkmedians', run_name='__main__')"
    words = [sys.executable, "-c", start, "conform", "--", *COMMAND, "deaf", pids]
    with subprocess.Popen(words, cwd=ROOT, stderr=subprocess.PIPE) as suite:
        assert comes_true(lambda: pids.exists() and pids.read_text())
        suite.send_signal(number)
        assert b"Traceback" not in suite.communicate(timeout=30)[1]
    assert suite.returncode == 128 + number and all_end(pids)


def test_a_program_declines_a_case_and_goes_on(tmp_path):
    words = "conform", "--only", CASES, "--", *COMMAND, "declines", tmp_path / "pids"
    assert "1 case declined: three is a crowd\nok: 4 cases, 3 forced, 1 declined" in cli(*words).out
    assert len((tmp_path / "pids").read_text().splitlines()) == 1


def test_crashes_with_one_status_are_told_apart_by_their_error():
    report = cli("conform", "--json", "--only", "basic", "--", *COMMAND, "raises", status=1).json
    errors = {failure["message"].rpartition("reply: ")[2][:9] for failure in report["failures"]}
    assert errors == {"KeyError:", "ValueErro"} and len(report["failures"]) == 2


def test_the_first_case_has_time_to_start():
    cli("conform", "--only", "basic/one-point", "--timeout", 1, "--", *COMMAND, "slow-start")


def test_on_windows_the_whole_tree_is_ended_and_the_replay_suits_its_shell(monkeypatch):
    command, calls = Command([*COMMAND, "a b"], TASKS["lloyd"].request, None), []
    running = process.Process([*COMMAND, "deaf"])
    monkeypatch.setattr(sys, "platform", "win32")
    monkeypatch.setattr(subprocess, "run", lambda words, **_: calls.append(words))
    running.end()
    assert calls == [["taskkill", "/F", "/T", "/PID", str(running.popen.pid)]]
    replay = command.replay({"replay": {"k": 1}})
    assert replay.startswith(r"refkmedians conform --replay {\"k\":1} -- ") and replay.endswith(
        '"a b"'
    )
