"""A command under test: one process for many cases, ended whenever it fails (C2.1, C2.5).

Threads do the reading and writing, so that no pipe can block the suite, on any system.
"""

import json
import os
import shlex
import signal
import subprocess
import sys
import time
from collections.abc import Callable, Sequence
from contextlib import suppress
from functools import partial
from threading import Thread
from typing import IO, Any, cast

from ..cases.case import Answer, Case
from .protocol import Garbage, read_reply, write_request
from .subject import LOG_CHARACTERS, Fault, NoAnswer, hang, tail

BLOCK = 1 << 16
# How long a process may take to exit, and a pipe to drain, once it should.
GRACE_SECONDS = 2.0


def default_timeout(case: Case) -> float:
    """Allow 10 s, and more for a case that a program in plain Python needs longer for."""
    return 10.0 + min(case.work * (case.max_iter + 1) // 20_000, 110)


class Background(Thread):
    """Runs a function beside the suite, and keeps its result or its exception."""

    def __init__(self, function: Callable[[], Any]) -> None:
        super().__init__(daemon=True)
        self.function = function
        self.result: Any = None
        self.start()

    def run(self) -> None:
        try:
            self.result = self.function()
        except Exception as error:
            self.result = error

    def is_done_by(self, deadline: float) -> bool:
        """Wait until the task is done or the time has come."""
        self.join(max(deadline - time.monotonic(), 0))
        return not self.is_alive()


class Process:
    """One running copy of a command, in a process group of its own."""

    def __init__(self, words: Sequence[str]) -> None:
        pipe = subprocess.PIPE
        self.popen = subprocess.Popen(
            words, bufsize=0, stdin=pipe, stdout=pipe, stderr=pipe, start_new_session=True
        )
        pipes = self.popen.stdin, self.popen.stdout, self.popen.stderr
        self.stdin, self.stdout, self.stderr = cast(tuple[IO[bytes], ...], pipes)
        self.log, self.replies = b"", 0
        self.listener = Background(self.listen)

    def listen(self) -> None:
        """Keep the tail of standard error."""
        while block := self.stderr.read(BLOCK):
            self.log = (self.log + block)[-4 * LOG_CHARACTERS :]

    def send(self, request: bytes) -> None:
        """Write a whole request."""
        rest = memoryview(request)
        while rest:
            rest = rest[self.stdin.write(rest[:BLOCK]) :]

    def exchange(self, case: Case, seconds: float) -> Answer:
        """Return the reply. Raise Garbage, EOFError or TimeoutError."""
        writer = Background(partial(self.send, write_request(case)))
        deadline = time.monotonic() + seconds
        reader = Background(partial(read_reply, iter(partial(self.stdout.read, BLOCK), b""), case))
        if not reader.is_done_by(deadline):
            raise TimeoutError
        if isinstance(reader.result, Exception):
            raise reader.result
        if not writer.is_done_by(deadline):
            raise TimeoutError
        self.replies += 1
        return cast(Answer, reader.result)

    def wait(self) -> int | None:
        """Return the exit status, or None if the process is still there after a moment."""
        with suppress(subprocess.TimeoutExpired):
            self.popen.wait(GRACE_SECONDS)
        return self.popen.returncode

    def end(self) -> str:
        """Kill the process and those that it started; return the tail of standard error."""
        if sys.platform != "win32":
            with suppress(ProcessLookupError, PermissionError):
                os.killpg(self.popen.pid, signal.SIGKILL)
        self.popen.kill()
        self.popen.wait()
        self.listener.join(GRACE_SECONDS)
        for pipe in (self.stdin, self.stdout, self.stderr):
            pipe.close()
        return tail(self.log.decode(errors="replace"))


def describe_exit(status: int | None) -> str:
    """Say how a process ended."""
    if status is None:
        return "closed its standard output"
    if status >= 0:
        return f"exited with status {status}"
    names = {int(number): number.name for number in signal.Signals}
    return f"was killed by {names.get(-status, f'signal {-status}')}"


class Command:
    """Puts cases to a command. Use it in a `with` statement, which ends its process."""

    def __init__(self, words: Sequence[str], timeout: float | None = None) -> None:
        self.words, self.timeout = words, timeout
        self.process: Process | None = None
        self.has_answered = False

    def __enter__(self) -> "Command":
        return self

    def __exit__(self, error_type: object, *_: object) -> None:
        if error_type is None:
            self.forget()
        self.end()

    def ask(self, case: Case, seconds: float | None = None) -> Answer:
        """Send a request, to a new process if the last one failed."""
        limit = self.timeout or default_timeout(case)
        limit = min(limit, seconds or limit)
        process = self.process = self.process or Process(self.words)
        try:
            answer = process.exchange(case, limit)
        except TimeoutError:
            hint = "; it must flush each reply, and not wait for its input to end (C2.1)"
            raise hang(limit, self.end(), "" if self.has_answered else hint) from None
        except Garbage as error:
            raise NoAnswer(Fault("protocol", str(error), {}, log=self.end())) from None
        except EOFError:
            status = process.wait()
            kind = describe_exit(status)
            message = f"the program {kind} before the end of its reply"
            if status == 0 and process.replies:
                message += "; one process must serve case after case (C2.1)"
            fault = Fault("crash", message, {"status": status}, (), kind, self.end())
            raise NoAnswer(fault) from None
        self.has_answered = True
        return answer

    def end(self) -> str:
        """Kill the process, if there is one; return the tail of its standard error."""
        log = self.process.end() if self.process else ""
        self.process = None
        return log

    def forget(self) -> None:
        """Let the process finish by itself, so that it can write its profile or coverage."""
        if self.process:
            try:
                self.process.stdin.close()
                self.process.wait()
            finally:
                self.end()

    def replay(self, options: dict[str, object]) -> str:
        """Return the command line."""
        words = ["refkmedians", "conform"]
        for key, value in (options | ({"timeout": self.timeout} if self.timeout else {})).items():
            if isinstance(value, dict):
                value = json.dumps(value, separators=(",", ":"))
            words += [f"--{key}", ",".join(value) if isinstance(value, list) else str(value)]
        return shlex.join([*words, "--", *self.words])
