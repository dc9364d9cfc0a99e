"""What `conform` answers, as records and as text."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field
from typing import Any

from .rules.names import MISTAKES, counted

# Longer tables are cut short in the text. The records always hold them whole.
MAX_LISTED_VALUES, MAX_LISTED_NAMES = 60, 3


@dataclass(frozen=True)
class Failure:
    """One finding: a broken rule, the smallest case found that breaks it, and its answer.

    `cases` names every failing case with the same likely cause, starting with the one
    that was shrunk, and `also` the other rules that they break. `case` is a saved case,
    for `conform(..., replay=case)`; `replay` is that call or command, ready to type.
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

    def __str__(self) -> str:
        names = ", ".join(self.cases[:MAX_LISTED_NAMES])
        names += ", ..." * (len(self.cases) > MAX_LISTED_NAMES)
        head = f"{self.rule} (clause {self.clause}): {counted(len(self.cases), 'case')}: {names}"
        return "\n  ".join([head, *self._details()])

    def _details(self) -> Iterator[str]:
        yield self.message
        if self.mistake:
            yield f"likely cause: {MISTAKES[self.mistake]}"
        yield f"points:   {abridge(self.case['points'])}"
        yield f"start:    {abridge(self.case['centers'])}"
        yield f"max_iter: {self.case['max_iter']}"
        for name, value in (self.answer or {}).items():
            if value is not None:
                yield f"answered {name}: {abridge(value)}"
        yield from (f"| {line}" for line in self.log.splitlines())
        if self.also:
            yield f"also broken, probably by the same bug: {', '.join(self.also)}"
        yield f"replay: {self.replay}"


@dataclass(frozen=True)
class Report:
    """The outcome of `conform`; false in a boolean context unless `ok`.

    Of the `n_cases` that were run, `n_failed` failed. `n_forced` answers were held to a
    forced state, and `n_exact` to the reference's bits. `notes` are remarks on the run.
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

    def __bool__(self) -> bool:
        return self.ok

    def __str__(self) -> str:
        terms = f"level {self.level}, {self.precision}, seed {self.seed}"
        cases = counted(self.n_cases, "case")
        if self.ok:
            exact = f", {self.n_exact:,} exact" * (self.level == "strict")
            summary = f"ok: {cases}, {self.n_forced:,} forced{exact} ({terms})"
        else:
            findings = counted(len(self.failures), "finding")
            summary = f"FAILED: {findings} in {self.n_failed:,} of {cases} ({terms})"
        ending = "\n".join([*(f"note: {note}" for note in self.notes), summary])
        return "\n\n".join([*map(str, self.failures), ending])


def abridge(value: Any) -> str:
    """Print a number, a row or a table exactly, but only the beginning of a long one.

    >>> abridge([[1.0, -2.5], [1e-09, 40.0]]), abridge([0] * 100)[-23:]
    ('[[1, -2.5], [1e-09, 40]]', '0, 0, ... (100 in all)]')
    """
    if not isinstance(value, list):
        return repr(value).removesuffix(".0")
    width = len(value[0]) if value and isinstance(value[0], list) else 1
    listed: Sequence[Any] = value[: max(MAX_LISTED_VALUES // max(width, 1), 1)]
    rest = [f"... ({len(value):,} in all)"] * (len(listed) < len(value))
    return f"[{', '.join([*map(abridge, listed), *rest])}]"
