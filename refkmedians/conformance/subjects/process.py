"""One running copy of a program, and how it is ended (C2.1).

Threads do the reading and writing, so that no pipe can block the suite, on any system.
"""

import os
import signal
import subprocess
import sys
import time
from collections.abc import Callable, Iterable, Iterator, Sequence
from contextlib import suppress
from functools import partial
from threading import Thread
from typing import IO, cast

from ..cases.case import Answer
from .subject import LOG_CHARACTERS, Declined, NoAnswer

BLOCK = 1 << 16
# How long a process may take to exit, and a pipe to drain, once it should.
GRACE_SECONDS = 2.0


class Background(Thread):
    """Runs a function beside the suite, and keeps its result or its exception."""

    def __init__(self, function: Callable[[], object]) -> None:
        super().__init__(daemon=True)
        self.function = function
        self.result: object = None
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
            self.log = (self.log + block)[-16 * LOG_CHARACTERS :]

    def send(self, request: Iterable[bytes]) -> None:
        """Write a whole request."""
        for part in request:
            rest = memoryview(part)
            while rest:
                rest = rest[self.stdin.write(rest[:BLOCK]) :]

    def exchange(
        self, request: Iterable[bytes], read: Callable[[Iterator[bytes]], Answer], seconds: float
    ) -> Answer:
        """Return the reply. Raise what `read` raises, or TimeoutError."""
        if self.replies:  # what it said of earlier cases explains nothing about this one
            self.log = b""
        writer = Background(partial(self.send, list(request)))
        deadline = time.monotonic() + seconds
        reader = Background(partial(read, iter(partial(self.stdout.read, BLOCK), b"")))
        if not reader.is_done_by(deadline):
            raise TimeoutError
        if isinstance(reader.result, Answer | Declined | NoAnswer):
            if not writer.is_done_by(deadline):
                raise TimeoutError
            self.replies += 1
        if isinstance(reader.result, Exception):
            raise reader.result
        return cast(Answer, reader.result)

    def wait(self) -> int | None:
        """Return the exit status, or None if the process is still there after a moment."""
        with suppress(subprocess.TimeoutExpired):
            self.popen.wait(GRACE_SECONDS)
        return self.popen.returncode

    def end(self) -> str:
        """Kill the process and those that it started; return what it last wrote to stderr."""
        if sys.platform == "win32":  # it has no process groups, but can follow the family tree
            with suppress(OSError):
                words = ["taskkill", "/F", "/T", "/PID", str(self.popen.pid)]
                subprocess.run(words, capture_output=True, check=False)
        else:
            with suppress(ProcessLookupError, PermissionError):
                os.killpg(self.popen.pid, signal.SIGKILL)
        self.popen.kill()
        self.popen.wait()
        self.listener.join(GRACE_SECONDS)
        # If a helper has survived, threads still wait on the pipes. On Windows, so would closing.
        for pipe in () if self.listener.is_alive() else (self.stdin, self.stdout, self.stderr):
            with suppress(OSError):
                pipe.close()
        return self.log.decode(errors="replace")
