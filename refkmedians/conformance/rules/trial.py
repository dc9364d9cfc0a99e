"""The terms on which an answer is judged, and what comes of it."""

from collections.abc import Callable, Iterable
from typing import Literal, NamedTuple

from ...oracle.cancellation import distance_error
from ..cases.case import Answer, Case
from ..cases.expectation import Expectation
from ..cases.float_bounds import magnitudes
from ..subjects.subject import Ask, Fault

Fact = Literal["judged", "forced", "exact", "declined"]


class Ruleset(NamedTuple):
    """The rules to apply, and the conventions that may explain a fault.

    Those in `assumed` are known to be the program's. `probe` allows the many further
    questions that prove a stop illegal (C4.6).
    """

    rules: frozenset[str]
    conventions: frozenset[str]
    assumed: frozenset[str] = frozenset()
    probe: bool = True


class Trial(NamedTuple):
    """A case, its answer if there was one, and what that shows.

    `contrary` names the conventions that a program with this answer does not seem to have.
    `remark` is the reason for declining, or tells of an allowance that was wide.
    """

    case: Case
    answer: Answer | None
    faults: list[Fault]
    facts: frozenset[Fact] = frozenset()
    contrary: frozenset[str] = frozenset()
    remark: str = ""


Rule = Callable[[Expectation, Ask, Ruleset], Trial]

JUDGED: frozenset[Fact] = frozenset({"judged"})


def bugs(faults: Iterable[Fault]) -> list[Fault]:
    """Return the faults that no convention explains."""
    return [fault for fault in faults if not fault.convention]


def excused(fault: Fault, convention: str) -> Fault:
    """Put a fault down to a convention."""
    return fault._replace(convention=convention)


def is_gross(fault: Fault, expected: Expectation) -> bool:
    """Tell whether a label is plainly too wrong for cancellation, which saves judging it again."""
    own, other = fault.witness.get("distance"), fault.witness.get("nearer_distance")
    if not (isinstance(own, float) and isinstance(other, float)):
        return False
    case, precision = expected.case, expected.arithmetic.precision
    return own - other > 4 * distance_error(precision, case.shape[1], sum(magnitudes(case)))


def or_cancelling(
    judge: Callable[[Expectation], list[Fault]], expected: Expectation, terms: Ruleset
) -> list[Fault]:
    """Judge an answer, and if it fails, judge it again with the allowances of 6.8 (C7.9)."""
    found = judge(expected)
    if not bugs(found) or "cancellation" not in terms.conventions:
        return found
    if "cancellation" not in terms.assumed and any(is_gross(x, expected) for x in bugs(found)):
        return found
    again = judge(expected.cancelling)
    left = {fault.rule for fault in bugs(again)}
    gone = [fault for fault in bugs(found) if fault.rule not in {x.rule for x in again}]
    if gone and left <= {"objective"}:
        return [excused(gone[0], "cancellation"), *again]
    return again if "cancellation" in terms.assumed else found
