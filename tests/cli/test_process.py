"""What only a real process shows: workers, Ctrl-C, progress on a terminal, a closed pipe."""

import os
import select
import signal
import subprocess
import sys
import time
from contextlib import contextmanager

import pytest

from tests.cli.running import QUICK, cli, save
from tests.support.data import IRIS, ROOT

pytestmark = pytest.mark.skipif(os.name != "posix", reason="where present: needs POSIX signals")

COMMAND = [sys.executable, "-m", "refkmedians"]
PATIENCE = 60  # seconds before a hang is reported


@contextmanager
def on_a_terminal(*words):
    """Start a command in a group of its own, with a terminal as its standard error."""
    ours, theirs = os.openpty()
    process = subprocess.Popen(
        [*COMMAND, *map(str, words)],
        cwd=ROOT,
        stdout=subprocess.PIPE,
        stderr=theirs,
        start_new_session=True,
        # A shell's background job ignores Ctrl-C, and would hand that down.
        preexec_fn=lambda: signal.signal(signal.SIGINT, signal.SIG_DFL),
    )
    os.close(theirs)
    with process:
        try:
            yield process, ours
        finally:
            process.kill()
            os.close(ours)


def read_until(terminal, text=None):
    """Read until some text shows, or else until every process has closed the terminal."""
    seen, deadline = b"", time.monotonic() + PATIENCE
    while text is None or text not in seen:
        left = deadline - time.monotonic()
        assert left > 0 and select.select([terminal], [], [], left)[0], seen[-500:]
        try:
            seen += (more := os.read(terminal, 4096))
        except OSError:
            more = b""
        if not more:
            assert text is None, seen
            break
    return seen


@pytest.mark.parametrize(
    ("words", "send"),
    [
        ("fit -k 3", os.killpg),
        ("fit -k 3 --jobs 2", os.killpg),
        ("choose-k -k 2-3 --jobs 2", os.kill),
    ],
)
def test_ctrl_c_ends_the_command_and_its_workers(words, send):
    with on_a_terminal(*words.split(), IRIS, "--n-init", 10**12) as (process, terminal):
        read_until(terminal, b"searching, k = ")
        send(process.pid, signal.SIGINT)
        rest = read_until(terminal)
        assert (process.wait(PATIENCE), process.stdout.read()) == (130, b"")
    assert rest.endswith(b"refkmedians: interrupted\r\n") and rest.count(b"\n") == 1


def test_a_task_that_is_under_way_is_abandoned():
    program = (
        "from refkmedians.base.pool import workers\n"
        "with workers(2) as pool:\n"
        "    endless = [pool.submit(exec, 'while True: pass') for _ in range(9)]\n"
        "    while not endless[2].running(): pass\n"
    )
    command = [sys.executable, "-c", program]
    done = subprocess.run(command, cwd=ROOT, capture_output=True, timeout=PATIENCE)
    assert (done.returncode, done.stderr) == (0, b"")


def test_workers_do_not_outlive_a_killed_command():
    with on_a_terminal("fit", IRIS, "-k", 3, "--jobs", 2, "--n-init", 10**12) as (
        process,
        terminal,
    ):
        read_until(terminal, b"searching")
        process.kill()
        assert b"Traceback" not in read_until(terminal)


def test_jobs_change_no_result_and_a_pipe_gets_no_progress(tmp_path):
    def run(*words):
        done = subprocess.run([*COMMAND, *map(str, words)], cwd=ROOT, capture_output=True)
        assert b"\r" not in done.stderr and b"\x1b" not in done.stderr
        return done.stdout.decode()

    words = ["fit", IRIS, "-k", 4, "--json", *QUICK]
    assert run(*words, "--jobs", 2) == cli(*words).out
    table = save(tmp_path, "".join(f"{i % 10}\n" for i in range(20_000)))
    result = save(tmp_path, {"centers": [[2], [7]], "labels": [0] * 20_000}, "r")
    alone = cli("check", table, result, status=1).out
    assert run("check", table, result, "--jobs", 2) == alone and "10000 violations" in alone


def test_a_closed_pipe_is_no_traceback():
    reader, writer = os.pipe()
    os.close(reader)
    words = [*COMMAND, "fit", IRIS, "-k", "1"]
    done = subprocess.run(words, cwd=ROOT, stdout=writer, stderr=subprocess.PIPE)
    os.close(writer)
    assert done.returncode == 141 and b"Error" not in done.stderr


@pytest.mark.parametrize("redirection", ["2>&-", ">&-", ">&- 2>&-", "2</dev/null"])
def test_a_closed_stream_is_no_violation(tmp_path, redirection):
    paths = save(tmp_path, "1\n"), save(tmp_path, {"centers": [[1]], "labels": [0]}, "r")
    words = ["sh", "-c", f'"$@" {redirection}', "sh", *COMMAND, "check", *paths]
    assert subprocess.run(words, cwd=ROOT, capture_output=True).returncode == 0


def test_an_output_never_replaces_the_file_that_is_printed_to(tmp_path):
    log = save(tmp_path, "earlier\n", "log")
    with log.open("a") as printed:
        words = [*COMMAND, "fit", IRIS, "-k", "1", "--labels", log]
        done = subprocess.run(words, cwd=ROOT, stdout=printed, stderr=subprocess.PIPE)
    assert (done.returncode, log.read_text()) == (2, "earlier\n")
    assert b"is where standard output goes" in done.stderr
