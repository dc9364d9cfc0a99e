"""The rules of spec/conformance.md by name, and the mistakes that can explain a fault."""

from ...oracle.conclusion import MISTAKES as CHECK_MISTAKES
from ...oracle.verdict import RULES as CHECK_RULES
from ...oracle.verdict import Violation
from ..subjects.subject import Fault

LEVELS = ("valid", "strict")

# From cause to consequence: a bug that breaks one rule often breaks later ones too.
RULES = {
    "crash": "C2.5",
    "hang": "C2.5",
    "protocol": "C2.5",
    **CHECK_RULES,
    "early-stop": "C4.5",
    "max-iter": "C4.4",
    "forced": "C4.3",
    "descent": "C4.7",
    "convention": "C5.2",
}

# After one of these, no other rule can be applied to the case.
FATAL = ("crash", "hang", "protocol", "shape")

# The rules on where a run ends, as opposed to how that state is labelled and scored.
RUN_RULES = ("median", "early-stop", "max-iter", "forced", "descent")

COUNTING = "an iteration is an update and then an assignment, after a first assignment (C3.1)"
MISTAKES = {
    **CHECK_MISTAKES,
    "clusters-dropped": "empty clusters are dropped; there must always be k centers",
    "max-iter-ignored": "max_iter is ignored, and the run goes on until it converges",
    "one-iteration-more": f"the count is off by one, so try max_iter - 1; {COUNTING}",
    "one-iteration-fewer": f"the count is off by one, so try max_iter + 1; {COUNTING}",
    "renumbered": "the clusters are renumbered; the reference keeps the order of the start",
    "lower-median": "an even cluster takes its lower median, not the midpoint (7.2)",
    "upper-median": "an even cluster takes its upper median, not the midpoint (7.2)",
    "empty-kept": "an empty cluster's center stays, instead of moving to the farthest point (7.3)",
    "ties-to-last": "a tie goes to the highest index, not the lowest (7.1)",
}


def from_violation(violation: Violation) -> Fault:
    """Restate a violation. Its cause is named later, if other cases bear it out."""
    rule, message, witness = violation.rule, violation.message, violation.witness
    if not violation.mistake:
        return Fault(rule, message, witness)
    message = message.removesuffix(f". Likely cause: {MISTAKES[violation.mistake]}")
    return Fault(rule, message, witness, (violation.mistake,))


def counted(number: int, noun: str) -> str:
    """Put a number before a noun.

    >>> counted(1, "point"), counted(2000, "point")
    ('1 point', '2,000 points')
    """
    return f"{number:,} {noun}{'s' * (number != 1)}"
