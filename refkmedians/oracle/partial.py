"""The state of a check over some of the rows, and how such states merge."""

from collections.abc import Iterable
from dataclasses import dataclass, field
from typing import Any

from ..base.inputs import InputError, as_count, as_python
from .advice import explain
from .claim import Claim, widen
from .conclusion import best_reading
from .evidence import Evidence, merge_evidence
from .facts import Facts
from .tally import Tally, add_tallies
from .verdict import Verdict


def join_spans(spans: Iterable[tuple[int, int]]) -> tuple[tuple[int, int], ...]:
    """Join ranges of rows that touch; refuse ranges that overlap."""
    joined: list[tuple[int, int]] = []
    for start, stop in sorted(spans):
        if joined and start < joined[-1][1]:
            raise InputError(f"merge: row {start} is in two chunks; give each its own first_row")
        touches = joined and start == joined[-1][1]
        joined.append((joined.pop()[0] if touches else start, stop))
    return tuple(joined)


def read_terms(k: Any, converged: Any) -> int | None:
    """Check what a caller says of a result, and return k."""
    # A missing field read as None must not waive the median rule.
    if not isinstance(as_python(converged), bool):
        raise TypeError(f"converged: expected a bool, got {type(converged).__name__}")
    return None if k is None else as_count(k, "k", 1)


@dataclass(frozen=True)
class PartialCheck:
    """A check of some rows, from `check_chunk`. Its size does not grow with the rows.

    Partial checks pickle, and merge in any order and grouping to the same verdict. They
    are for passing between processes of one version, not for storing.
    """

    _claim: Claim = field(repr=False)
    _spans: tuple[tuple[int, int], ...]
    _width: int = field(repr=False)
    _evidence: Evidence = field(repr=False)
    _tallies: dict[int, Tally] = field(repr=False)
    # The same rows with their labels counted from 1, if that is allowed.
    _from_one: "PartialCheck | None" = field(default=None, repr=False)

    def merge(self, other: "PartialCheck") -> "PartialCheck":
        """Return the check of the rows of both, which must not overlap."""
        if not isinstance(other, PartialCheck):
            raise TypeError(f"merge: expected a PartialCheck, got {type(other).__name__}")
        if self._claim != other._claim:
            raise InputError(
                "merge: the chunks have different centers, precision, atol, sums or allow"
            )
        if self._width and other._width and self._width != other._width:
            raise InputError(f"merge: the chunks have {self._width} and {other._width} columns")
        tallies = dict(self._tallies)
        for j, tally in other._tallies.items():
            tallies[j] = add_tallies(tallies[j], tally) if j in tallies else tally
        spans = join_spans(self._spans + other._spans)
        evidence = merge_evidence(self._evidence, other._evidence)
        from_one = self._from_one and other._from_one and self._from_one.merge(other._from_one)
        width = self._width or other._width
        return PartialCheck(self._claim, spans, width, evidence, tallies, from_one)

    def verdict(
        self, *, objective: Any = None, k: int | None = None, converged: bool = True
    ) -> Verdict:
        """Judge all rows, as `check` does. No row from 0 to the last may be missing."""
        if not self._spans:
            raise InputError("points: there are no rows")
        start, n = self._spans[0]
        if start or len(self._spans) > 1:
            raise InputError(f"points: row {0 if start else n} is in no chunk")
        k = read_terms(k, converged)
        return explain(*best_reading(readings(self, objective, k, as_python(converged))))


def readings(state: PartialCheck, objective: object, k: int | None, converged: bool) -> list[Facts]:
    """Return the facts of a whole check, for each way of counting labels that is allowed."""
    centers, n = widen(state._claim), state._spans[0][1]
    return [
        Facts(s._claim, centers, s._evidence, s._tallies, n, s._width, objective, k, converged)
        for s in (state, state._from_one)
        if s
    ]
