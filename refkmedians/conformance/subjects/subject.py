"""What a function and a command have in common, as things to put cases to."""

import re
from collections.abc import Callable, Mapping
from typing import NamedTuple, Protocol

from ..cases.case import Answer, Case

Ask = Callable[[Case], Answer]

LOG_LINES, LOG_CHARACTERS = 12, 2000


class RequestForm(NamedTuple):
    """How a task is asked (C8.1).

    A function gets the `arguments`. A command gets a line with the `counts`, and then the
    arguments that are not whole numbers. The answer has the `parts`, in this order, of which
    it may leave out the `optional` ones.
    """

    arguments: tuple[str, ...]
    counts: tuple[str, ...]
    parts: tuple[str, ...]
    optional: tuple[str, ...] = ()

    def of(self, case: Case) -> dict[str, object]:
        """Return the arguments by name, as new lists. Weights, if there are any, come last."""
        makers: dict[str, Callable[[], object]] = {
            "points": lambda: list(map(list, case.points)),
            "centers": lambda: list(map(list, case.centers)),
            "values": lambda: [x for (x,) in case.points],
            "a": lambda: list(case.points[0]),
            "b": lambda: list(case.centers[0]),
        }
        found = {x: makers[x]() if x in makers else getattr(case, x) for x in self.arguments}
        return found | ({"weights": list(case.weights)} if case.weights else {})


class Fault(NamedTuple):
    """One rule that one answer breaks.

    `mistakes` would each explain it, perhaps by chance. `kind` tells apart faults of one
    rule that surely differ, such as two errors. `log` is the tail of the standard error or of
    the traceback. A fault that a `convention` explains in full is no bug.
    """

    rule: str
    message: str
    witness: Mapping[str, object]
    mistakes: tuple[str, ...] = ()
    kind: str = ""
    log: str = ""
    convention: str | None = None


class NoAnswer(Exception):
    """The implementation crashed, hung or wrote something else than a reply (C2.5)."""

    def __init__(self, fault: Fault) -> None:
        super().__init__(fault)
        self.fault = fault


class Declined(Exception):
    """The implementation does not take this case, for the reason given (C2.7)."""


class Subject(Protocol):
    """An implementation under test. `notes` say what could not be done as it was asked."""

    notes: list[str]

    def ask(self, case: Case, seconds: float | None = None) -> Answer:
        """Return the answer, or raise. `seconds` can only shorten the time limit."""

    def forget(self) -> None:
        """Drop whatever earlier cases left behind, as far as that is possible."""

    def replay(self, options: dict[str, object]) -> str:
        """Return what to type to call `conform` on this implementation with these options."""


def tail(text: str) -> str:
    """Return the last few lines of a log."""
    return "\n".join(text[-LOG_CHARACTERS:].strip("\r\n").splitlines()[-LOG_LINES:])


def error_kind(error: str) -> str:
    """Blank out what varies from case to case, so that one error has one text.

    >>> error_kind("IndexError: index 17 is out of bounds for shape (3, 2)")
    'IndexError: index # is out of bounds for shape #'
    """
    numbers = re.sub(r"0x[\da-fA-F]+|[-+]?\d[\d.]*(?:[eE][-+]?\d+)?", "#", error)
    return re.sub(r"[\[({]*#[#\s,;\[\](){}]*(?<!\s)", "#", numbers)[:200]


def hang(seconds: float, log: str, advice: str) -> NoAnswer:
    """Put a missed time limit into words."""
    message = f"no answer within {seconds:.3g} s; {advice}"
    return NoAnswer(Fault("hang", message, {"seconds": seconds}, log=log))
