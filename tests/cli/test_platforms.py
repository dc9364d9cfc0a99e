"""Windows and Pyodide, through mocks of what their documentation says."""

import errno
import io
import sys
import threading
from concurrent.futures import ThreadPoolExecutor

import pytest

from refkmedians.base import pool
from refkmedians.cli import terminal
from refkmedians.cli.main import main
from tests.cli.running import refusal
from tests.support.data import IRIS


class Console(io.StringIO):
    """A terminal that knows a carriage return and a line feed, and no other code."""

    def isatty(self):
        return True

    def screen(self):
        lines = []
        for written in self.getvalue().split("\n"):
            line = ""
            for part in written.split("\r"):
                line = part + line[len(part) :]
            lines.append(line.rstrip())
        return lines


@pytest.mark.parametrize(("platform", "started"), [("win32", 61), ("linux", 200)])
def test_windows_takes_at_most_61_workers(monkeypatch, platform, started):
    sizes = []

    def threads(jobs, **_):
        sizes.append(jobs)
        return ThreadPoolExecutor(1)

    monkeypatch.setattr(pool, "Pool", threads)
    monkeypatch.setattr(sys, "platform", platform)
    with pool.workers(200):
        assert sizes == [started]


@pytest.mark.parametrize(("platform", "status"), [("win32", 141), ("linux", 2)])
def test_a_closed_pipe_is_einval_on_windows(monkeypatch, platform, status):
    class Closed(io.StringIO):
        def flush(self):
            raise OSError(errno.EINVAL, "Invalid argument")

    monkeypatch.setattr(sys, "stdout", Closed())
    monkeypatch.setattr(sys, "platform", platform)
    assert main(["fit", str(IRIS), "-k", "1", "--swaps", "0"]) == status


def test_progress_needs_neither_a_thread_nor_ansi_codes(monkeypatch):
    def refuse(_):
        raise RuntimeError("can't start new thread")

    monkeypatch.setattr(threading.Thread, "start", refuse)
    monkeypatch.setattr(sys, "stderr", console := Console())
    monkeypatch.setattr(terminal, "QUIET_SECONDS", 0)
    monkeypatch.setattr(terminal, "REDRAW_SECONDS", 0)
    with terminal.progress("") as update:
        update("a status that is longer than the notice")
        terminal.notice("hello")
        update("a long status")
        update("short")
        assert console.screen()[1].startswith("short (") and console.screen()[1].endswith(" s)")
    assert console.screen() == ["refkmedians: hello", ""]


def test_pyodide_has_no_processes(monkeypatch):
    monkeypatch.setattr(sys, "platform", "emscripten")
    assert "cannot start processes" in refusal("fit", IRIS, "-k", 1, "--jobs", 2)
