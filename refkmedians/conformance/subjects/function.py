"""A Python function under test (C2.6)."""

import signal
import sys
import threading
import traceback
from collections.abc import Callable, Iterator, Mapping
from contextlib import contextmanager
from typing import Any

from ...base.inputs import InputError
from ...oracle.claim import describe, read_claim, read_label, read_labels, read_objective
from ..cases.case import Answer, Case
from .estimator import fitter, parameters_of
from .subject import Declined, Fault, NoAnswer, RequestForm, error_kind, hang, tail

Implementation = Callable[..., Any]

# What a fitted estimator calls each part of an answer.
ATTRIBUTES = {"centers": "cluster_centers_", "labels": "labels_", "objective": "inertia_"}
NO_TIMER = (
    "timeout was not enforced: that needs an interval timer, which Windows and Pyodide lack, "
    "and which only the main thread can use, and only while nothing else does"
)


class Overdue(BaseException):
    """Raised inside a function that is out of time; `except Exception` does not stop it."""


@contextmanager
def alarm(seconds: float | None) -> Iterator[bool]:
    """Interrupt Python code after a time. Yield False if that cannot be done."""
    usable = hasattr(signal, "setitimer") and sys.platform != "emscripten"
    usable = usable and threading.current_thread() is threading.main_thread()
    if not (seconds and usable) or signal.getitimer(signal.ITIMER_REAL)[0]:
        yield not seconds
        return

    def interrupt(*_: object) -> None:
        raise Overdue

    handler = signal.signal(signal.SIGALRM, interrupt)
    try:
        signal.setitimer(signal.ITIMER_REAL, seconds, 1)  # and again, should it be caught
        yield True
    finally:
        signal.setitimer(signal.ITIMER_REAL, 0)
        signal.signal(signal.SIGALRM, handler or signal.SIG_DFL)


def named_parts(result: Any, request: RequestForm) -> dict[str, Any]:
    """Find the parts of an answer: by key, by attribute, or, where that is clear, by shape."""
    if isinstance(result, Mapping):
        return {part: result.get(part) for part in request.parts}
    found = {
        part: getattr(result, part, getattr(result, ATTRIBUTES.get(part, part), None))
        for part in request.parts
    }
    if len(request.parts) == 1:
        named = "labels" in found and found["labels"] is not None
        return found if named else {request.parts[0]: result}
    if "centers" not in request.optional or any(x is not None for x in found.values()):
        return found
    if not read_claim(result, "exact", 0.0).fault:
        return found | {"centers": result}
    is_pair = isinstance(result, tuple) and 2 <= len(result) <= 3 and read_labels(result[0])
    return found | (dict(zip(request.parts, result)) if is_pair else {"labels": result})


def plain_number(given: Any) -> float | str | None:
    """Return a number as a float, and anything else but None as words."""
    number = read_objective(given)
    if number is not None or given is None:
        return number
    words = describe(given)
    return float(words) if words in ("nan", "-inf") else words


def plain_label(given: Any) -> int | float | str:
    """Return a whole number as an int, and anything else as a float or as words."""
    label = given if type(given) is int else read_label(given)
    if label is not None and not abs(label) >> 64:
        return label
    return given if type(given) is float else describe(given)


def read_result(result: Any, request: RequestForm) -> Answer:
    """Copy a result, so that lazy parts run now and reused buffers cannot change it."""
    parts = named_parts(result, request)
    needed = [part for part in request.parts if part not in request.optional]
    if not needed and parts["centers"] is None and parts["labels"] is None:
        needed = ["centers"]
    centers, labels, objective, value = Answer(**parts)
    claim = read_claim(centers, "exact", 0.0)
    faults = [
        *(
            f'the result, a {type(result).__name__}, has no "{x}"'
            for x in needed
            if parts[x] is None
        ),
        *([claim.fault] if centers is not None and claim.fault else []),
    ]
    if faults:
        raise NoAnswer(Fault("shape", faults[0], {"fault": faults[0]}))
    return Answer(
        None if centers is None else list(map(list, claim.centers)),
        None if labels is None else list(map(plain_label, read_labels(labels) or ())),
        plain_number(objective),
        plain_number(value),
    )


def crash(error: BaseException) -> NoAnswer:
    """Put an exception into words, with the end of its traceback but not our own call."""
    text = "".join(traceback.format_exception_only(error)).strip().partition("\n")[0][:300]
    log = tail("".join(traceback.format_tb(error.__traceback__)[1:]))
    witness = {"exception": type(error).__name__}
    return NoAnswer(Fault("crash", f"raised {text}", witness, (), error_kind(text), log))


class Function:
    """Puts cases to a function or an estimator, and turns whatever it raises into a fault."""

    def __init__(self, implementation: Any, request: RequestForm, timeout: float | None) -> None:
        self.implementation, self.request, self.timeout = implementation, request, timeout
        self.fit = fitter(implementation) if parameters_of(implementation) else None
        self.notes: list[str] = []
        if not (self.fit or callable(implementation)):
            given = type(implementation).__name__
            raise TypeError(f"implementation: expected a function, got {given}")
        if self.fit and "objective" not in request.parts:
            raise InputError('implementation: an estimator can do the tasks "fit" and "lloyd"')

    def ask(self, case: Case, seconds: float | None = None) -> Answer:
        """Call the function on copies, which it may change."""
        limit = self.timeout and min(self.timeout, seconds or self.timeout)
        if limit and (case.max_iter > 1000 or case.work > 2**22):
            limit *= 10  # plain Python needs most of a minute for the longest run
        given = self.request.of(case)
        try:
            with alarm(limit) as is_timed:
                self.notes = self.notes if is_timed else [NO_TIMER]
                result = self.fit(given) if self.fit else self.implementation(*given.values())
                return read_result(result, self.request)
        except (KeyboardInterrupt, NoAnswer):
            raise
        except NotImplementedError as error:
            raise Declined(str(error)) from None
        except Overdue as error:
            log = tail("".join(traceback.format_tb(error.__traceback__)[1:-1]))
            raise hang(limit or 0, log, "if it is only slow, raise timeout") from None
        except BaseException as error:
            raise crash(error) from None

    def forget(self) -> None:
        """Do nothing: a function's state is out of reach."""

    def replay(self, options: dict[str, object]) -> str:
        """Return the Python call."""
        name = getattr(self.implementation, "__name__", "")
        name = name if isinstance(name, str) and name.isidentifier() else "implementation"
        arguments = [name, *(f"{key}={value!r}" for key, value in options.items())]
        return f"conform({', '.join(arguments)})"
