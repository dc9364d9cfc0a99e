"""A Python function under test (C2.6)."""

import signal
import threading
import traceback
from collections.abc import Callable, Iterator, Mapping
from contextlib import contextmanager
from typing import Any

from ...oracle.claim import read_claim, read_labels
from ..cases.case import Answer, Case
from .subject import Fault, NoAnswer, hang, tail

Implementation = Callable[[list[list[float]], list[list[float]], int], Any]


class Overdue(BaseException):
    """Raised inside a function that is out of time; `except Exception` does not stop it."""


@contextmanager
def alarm(seconds: float | None) -> Iterator[None]:
    """Interrupt Python code after a time, where the timer exists and nobody else uses it."""
    usable = hasattr(signal, "setitimer") and threading.current_thread() is threading.main_thread()
    if not (seconds and usable) or signal.getitimer(signal.ITIMER_REAL)[0]:
        yield
        return

    def interrupt(*_: object) -> None:
        raise Overdue

    handler = signal.signal(signal.SIGALRM, interrupt)
    try:
        signal.setitimer(signal.ITIMER_REAL, seconds, 1)  # and again, should it be caught
        yield
    finally:
        signal.setitimer(signal.ITIMER_REAL, 0)
        signal.signal(signal.SIGALRM, handler or signal.SIG_DFL)


def read_result(result: Any) -> Answer:
    """Copy a result, so that lazy parts run now and reused buffers cannot change it."""
    if isinstance(result, Mapping):
        centers, labels, objective = (result.get(name) for name in Answer._fields)
    else:
        centers, labels, objective = (getattr(result, name, None) for name in Answer._fields)
    claim = read_claim(centers, "exact", 0.0)
    if centers is None or labels is None:
        missing = "centers" if centers is None else "labels"
        fault = f'the result, a {type(result).__name__}, has no "{missing}"'
    else:
        fault = claim.fault or ""
    if fault:
        raise NoAnswer(Fault("shape", fault, {"fault": fault}))
    if objective is not None and hasattr(objective, "tolist"):
        objective = objective.tolist()
    return Answer(list(map(list, claim.centers)), list(read_labels(labels) or ()), objective)


def last_frames(error: BaseException) -> str:
    """Return the end of a traceback, without the frame of our own call."""
    return tail("".join(traceback.format_tb(error.__traceback__)[1:]))


class Function:
    """Puts cases to a function, and turns whatever it raises into a fault."""

    def __init__(self, implementation: Implementation, timeout: float | None) -> None:
        self.implementation, self.timeout = implementation, timeout

    def ask(self, case: Case, seconds: float | None = None) -> Answer:
        """Call the function on copies, which it may change."""
        limit = self.timeout and min(self.timeout, seconds or self.timeout)
        points, centers = list(map(list, case.points)), list(map(list, case.centers))
        try:
            with alarm(limit):
                return read_result(self.implementation(points, centers, case.max_iter))
        except (KeyboardInterrupt, NoAnswer):
            raise
        except Overdue as error:
            frames = traceback.format_tb(error.__traceback__)[1:-1]
            raise hang(limit or 0, tail("".join(frames))) from None
        except BaseException as error:
            kind = type(error).__name__
            message = "raised " + traceback.format_exception_only(error)[-1].strip()[:300]
            fault = Fault("crash", message, {"exception": kind}, (), kind, last_frames(error))
            raise NoAnswer(fault) from None

    def forget(self) -> None:
        """Do nothing: a function's state is out of reach."""

    def replay(self, options: dict[str, object]) -> str:
        """Return the Python call."""
        name = getattr(self.implementation, "__name__", "")
        name = name if isinstance(name, str) and name.isidentifier() else "implementation"
        arguments = [name, *(f"{key}={value!r}" for key, value in options.items())]
        return f"conform({', '.join(arguments)})"
