"""What `conform` answers, as records and as text."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field
from typing import Any

from ..oracle.conventions import CONVENTIONS
from .rules.names import MISTAKES, counted

# Longer tables are cut short in the text. The records always hold them whole.
MAX_LISTED_VALUES, MAX_LISTED_NAMES = 60, 3


@dataclass(frozen=True)
class Failure:
    """One finding: a broken rule, a small case that breaks it, and the answer to that case.

    It is a bug, unless `convention` names the convention that explains it. `cases` names
    every failing case with the same likely cause, starting with the one that was shrunk.
    `also` has the other rules that the same cases break, and `elsewhere` those that fail on
    other cases, in a way that this bug can cause. `case` is a saved case, for
    `conform(..., replay=case)`; `replay` is that call or command, ready to type.
    `answer` is None if there was none, and `log` then ends the traceback or standard error.
    """

    rule: str
    clause: str
    message: str
    witness: dict[str, Any]
    mistake: str | None
    cases: tuple[str, ...] = field(repr=False)
    also: tuple[str, ...]
    case: dict[str, Any] = field(repr=False)
    answer: dict[str, Any] | None = field(repr=False)
    log: str = field(repr=False)
    replay: str = field(repr=False)
    convention: str | None = None
    elsewhere: tuple[str, ...] = ()

    def __str__(self) -> str:
        names = ", ".join(self.cases[:MAX_LISTED_NAMES])
        names += ", ..." if len(self.cases) > MAX_LISTED_NAMES else ""
        head = f"{self.rule} (clause {self.clause})"
        if self.convention:
            head = f"{self.convention} (a convention, which breaks {self.rule})"
        cases = counted(len(self.cases), "case")
        return "\n  ".join([f"{head}: {cases}: {names}", *self._details()])

    def _details(self) -> Iterator[str]:
        if self.convention:
            yield f"the program {CONVENTIONS[self.convention]}"
        yield self.message
        if self.mistake and not self.convention:
            yield f"likely cause: {MISTAKES[self.mistake]}"
        for name, value in self.case.items():
            if name not in ("format", "task", "level", "precision"):
                title = "start" if name == "centers" and "max_iter" in self.case else name
                yield f"{title + ':':9} {abridge(value)}"
        for name, value in (self.answer or {}).items():
            if value is not None:
                yield f"answered {name}: {abridge(value)}"
        yield from (f"| {line}" for line in self.log.splitlines())
        if self.also:
            yield f"also broken, probably by the same bug: {', '.join(self.also)}"
        if self.elsewhere:
            rules = ", ".join(self.elsewhere)
            yield f"other cases break {rules}, by this bug or by one that it hides"
        yield f"replay: {self.replay}"


@dataclass(frozen=True)
class Report:
    """The outcome of `conform`; false in a boolean context unless `ok`.

    `failures` has the bugs, and then the conventions that were not allowed. `conventions`
    names all that were seen, and can be passed as `allow`. Of the `n_cases` that were run,
    `n_failed` failed, the program declined `n_declined`, and `n_unjudged` showed nothing.
    `n_forced` answers were held to a forced state, and `n_exact` to the reference's bits.
    `notes` are remarks on the run.
    """

    ok: bool
    failures: tuple[Failure, ...]
    level: str
    precision: str
    seed: int
    n_cases: int
    n_failed: int
    n_forced: int
    n_exact: int
    notes: tuple[str, ...]
    task: str = "lloyd"
    conventions: tuple[str, ...] = ()
    n_declined: int = 0
    n_unjudged: int = 0
    weights: bool = False

    def __bool__(self) -> bool:
        return self.ok

    def __str__(self) -> str:
        ending = "\n".join([*(f"note: {note}" for note in self.notes), self._summary()])
        return "\n\n".join([*map(str, self.failures), ending])

    def _summary(self) -> str:
        terms = f"level {self.level}, {self.precision}, seed {self.seed}"
        terms = terms if self.task == "lloyd" else f"task {self.task}, {terms}"
        terms += ", with weights" if self.weights else ""
        counts = [counted(self.n_cases, "case")]
        if self.failures:
            counts = [
                f"{counted(len(self.failures), 'finding')} in {self.n_failed:,} of {counts[0]}"
            ]
        elif self.task == "lloyd":
            counts.append(f"{self.n_forced:,} forced")
        if self.n_exact and not self.failures:
            counts.append(f"{self.n_exact:,} exact")
        left_out = {"declined": self.n_declined, "not judged": self.n_unjudged}
        counts += [f"{count:,} {word}" for word, count in left_out.items() if count]
        summary = f"{'ok' if self.ok else 'FAILED'}: {', '.join(counts)} ({terms})"
        if not self.conventions:
            return summary
        names, flag = ", ".join(self.conventions), f"--allow {','.join(self.conventions)}"
        if n_bugs := sum(not failure.convention for failure in self.failures):
            return f"{summary}; {counted(n_bugs, 'bug')}, and conventions that {flag} accepts"
        if self.failures and 2 * (self.n_declined + self.n_unjudged) <= self.n_cases:
            return f"{summary}; valid apart from {names}; to accept that, pass {flag}"
        return f"{summary}, with {names}"


def abridge(value: Any) -> str:
    """Print a number, a row or a table exactly, but only the beginning of a long one.

    >>> abridge([[1.0, -2.5], [1e-09, 40.0]]), abridge([0] * 100)[-23:]
    ('[[1, -2.5], [1e-09, 40]]', '0, 0, ... (100 in all)]')
    """
    if not isinstance(value, list):
        return repr(value).removesuffix(".0")
    width = len(value[0]) if value and isinstance(value[0], list) else 1
    listed: Sequence[Any] = value[: max(MAX_LISTED_VALUES // max(width, 1), 1)]
    rest = [f"... ({len(value):,} in all)"] if len(listed) < len(value) else []
    return f"[{', '.join([*map(abridge, listed), *rest])}]"
