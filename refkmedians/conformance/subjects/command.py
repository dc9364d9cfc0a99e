"""A command under test: one process for many cases, ended whenever it fails (C2.1, C2.5)."""

import json
import re
import shlex
import signal
import subprocess
import sys
import time
from collections.abc import Iterable, Iterator, Sequence
from functools import partial

from ..cases.case import Answer, Case
from .process import Process
from .protocol import Garbage, read_reply, write_request
from .subject import Fault, NoAnswer, RequestForm, error_kind, hang, tail

# The very first case gets this many times its limit, since the program has yet to start.
START_FACTOR = 6
# A line of standard error that names an error. Indented lines are frames and source code.
ERROR = re.compile(r"^(?!warn|\s).*(?:error|exception|panic|fatal|assert).*", re.I | re.M)


def default_timeout(case: Case) -> float:
    """Allow 10 s, and more for a case that a program in plain Python needs longer for."""
    iterations = 300 if case.k else case.max_iter + 1
    return 10.0 + min(case.work * iterations // 20_000, 110 if case.work < 2**22 else 590)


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

    def __init__(self, words: Sequence[str], request: RequestForm, timeout: float | None) -> None:
        self.words, self.request, self.timeout = words, request, timeout
        self.process: Process | None = None
        self.notes: list[str] = []
        self.start_seconds: float | None = None
        self.has_answered = False

    def __enter__(self) -> "Command":
        return self

    def __exit__(self, error_type: object, *_: object) -> None:
        if error_type is None:
            self.forget()
        self.end()

    def write(self, case: Case) -> Iterable[bytes]:
        """Return a request."""
        return write_request(case, self.request)

    def read(self, case: Case, blocks: Iterator[bytes]) -> Answer:
        """Read a reply."""
        return read_reply(blocks, case, self.request)

    def ask(self, case: Case, seconds: float | None = None) -> Answer:
        """Send a request, to a new process if the last one failed."""
        limit = self.timeout or default_timeout(case)
        limit, began = min(limit, seconds or limit), time.monotonic()
        if self.start_seconds is None:
            limit *= START_FACTOR
        elif self.process is None:
            limit += 2 * self.start_seconds
        process = self.process = self.process or Process(self.words)
        try:
            return process.exchange(self.write(case), partial(self.read, case), limit)
        except TimeoutError:
            began, advice = time.monotonic(), "if it is only slow, raise --timeout"
            if not self.has_answered:
                advice += "; it must flush each reply, and not wait for its input to end (C2.1)"
            raise hang(limit, tail(self.end()), advice) from None
        except Garbage as error:
            raise NoAnswer(Fault("protocol", str(error), {}, log=tail(self.end()))) from None
        except EOFError:
            raise self.crash(process) from None
        finally:
            self.has_answered |= process.replies > 0
            if self.start_seconds is None:
                self.start_seconds = time.monotonic() - began

    def crash(self, process: Process) -> NoAnswer:
        """Put into words a process that ended before its reply did."""
        status, log = process.wait(), self.end()
        error = found[0].strip()[:300] if (found := ERROR.search(log)) else ""
        message = f"the program {describe_exit(status)} before the end of its reply"
        if error:
            message += f": {error}"
        elif status == 0 and process.replies:
            message += "; one process must serve case after case (C2.1)"
        last_line = tail(log).rpartition("\n")[2]
        kind = f"{describe_exit(status)} {error_kind(error or last_line)}"
        return NoAnswer(Fault("crash", message, {"status": status}, (), kind, tail(log)))

    def end(self) -> str:
        """Kill the process, if there is one; return what it last wrote to standard error."""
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

    def target(self) -> list[str]:
        """Return the words that name the program on our command line."""
        return ["--", *self.words]

    def replay(self, options: dict[str, object]) -> str:
        """Return the command line, quoted for this system's shell."""
        words = ["refkmedians", "conform"]
        for key, value in (options | ({"timeout": self.timeout} if self.timeout else {})).items():
            if isinstance(value, dict):
                value = json.dumps(value, separators=(",", ":"))
            text = ",".join(value) if isinstance(value, list) else str(value)
            words += [f"--{key}"] if value is True else [f"--{key}", text]
        quote = subprocess.list2cmdline if sys.platform == "win32" else shlex.join
        return quote([*words, *self.target()])
