"""What `check` answers."""

from collections.abc import Iterable
from dataclasses import dataclass, replace
from fractions import Fraction
from itertools import islice
from typing import Any

from ..base.rationals import nearest_float

# Each rule's stable name, with its clause in spec/kmedians.md.
RULES = {"shape": "5.1", "nearest-center": "5.2", "median": "5.3", "objective": "5.4"}

# Witnesses listed for each rule. Counts are never capped.
MAX_WITNESSES = 10

WIDE = "wide allowance"


@dataclass(frozen=True)
class Violation:
    """One broken rule, in words and as the numbers needed to confirm it by hand.

    If one known mistake explains all of a rule's violations, the first of them names
    it in `mistake` and says so in its message.
    """

    rule: str
    clause: str
    message: str
    witness: dict[str, Any]
    mistake: str | None = None


@dataclass(frozen=True)
class Verdict:
    """The outcome of a check; false in a boolean context unless `ok`.

    `counts` has the full number of violations of each broken rule, and `violations`
    the first ten of each. `notes` are remarks that fail nothing.
    """

    ok: bool
    violations: tuple[Violation, ...]
    counts: dict[str, int]
    notes: tuple[str, ...]

    def __bool__(self) -> bool:
        return self.ok

    def __str__(self) -> str:
        lines = ["ok: no rule is broken"] if self.ok else []
        for rule, count in self.counts.items():
            listed = [violation for violation in self.violations if violation.rule == rule]
            plural = "" if count == 1 else "s"
            lines.append(f"{rule} (clause {RULES[rule]}): {count} violation{plural}")
            lines += [f"  {violation.message}" for violation in listed]
            if count > len(listed):
                lines.append(f"  and {count - len(listed)} more")
        return "\n".join(lines + [f"note: {note}" for note in self.notes])


def violation(rule: str, message: str, **witness: object) -> Violation:
    """Build a violation of a rule."""
    return Violation(rule, RULES[rule], message, witness)


def broken(total: int, listed: Iterable[Violation], mistake: str | None = None) -> Verdict:
    """Return the verdict of one rule with so many violations, of which the first are listed."""
    first, *rest = islice(listed, MAX_WITNESSES)
    return Verdict(False, (replace(first, mistake=mistake), *rest), {first.rule: total}, ())


def passed(*notes: str) -> Verdict:
    """Return the verdict of one rule that holds."""
    return Verdict(True, (), {}, notes)


def wide(seen: str, error: Fraction, allowed: Fraction, in_any_order: bool = False) -> Verdict:
    """Pass a rule, but note that its error, a share of the true value, is unusually large."""
    first, second = (f"{100 * nearest_float(share):.3g}%" for share in (error, allowed))
    note = (
        f"{WIDE}: {seen} {first}, far more than rounding usually causes, "
        f"but at worst it can cause {second}"
    )
    if in_any_order:
        note += '; if the program adds so, sums="pairwise" or sums="float64" is stricter'
    return passed(note)


def show(*numbers: float) -> list[str]:
    """Print numbers briefly, but with enough digits to tell different ones apart."""
    short = [f"{x:.10g}" for x in numbers]
    return short if len(set(short)) == len(set(numbers)) else [repr(x) for x in numbers]
