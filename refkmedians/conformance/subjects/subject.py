"""What a function and a command have in common, as things to put cases to."""

from collections.abc import Callable
from typing import Any, NamedTuple, Protocol

from ..cases.case import Answer, Case

Ask = Callable[[Case], Answer]

LOG_LINES, LOG_CHARACTERS = 12, 2000


class Fault(NamedTuple):
    """One rule that one answer breaks.

    `mistakes` would each explain it, perhaps by chance. `kind` tells apart faults of one
    rule that surely differ, such as two types of exception. `log` is the tail of the
    standard error or of the traceback.
    """

    rule: str
    message: str
    witness: dict[str, Any]
    mistakes: tuple[str, ...] = ()
    kind: str = ""
    log: str = ""


class NoAnswer(Exception):
    """The implementation crashed, hung or wrote something else than a reply (C2.5)."""

    def __init__(self, fault: Fault) -> None:
        super().__init__(fault.message)
        self.fault = fault


class Subject(Protocol):
    """An implementation under test."""

    def ask(self, case: Case, seconds: float | None = None) -> Answer:
        """Return the answer or raise NoAnswer. `seconds` can only shorten the time limit."""

    def forget(self) -> None:
        """Drop whatever earlier cases left behind, as far as that is possible."""

    def replay(self, options: dict[str, object]) -> str:
        """Return what to type to call `conform` on this implementation with these options."""


def tail(text: str) -> str:
    """Return the last few lines of a log."""
    return "\n".join(text[-LOG_CHARACTERS:].strip("\r\n").splitlines()[-LOG_LINES:])


def hang(seconds: float, log: str, hint: str = "") -> NoAnswer:
    """Put a missed time limit into words."""
    message = f"no answer within {seconds:.3g} s{hint}"
    return NoAnswer(Fault("hang", message, {"seconds": seconds}, log=log))
