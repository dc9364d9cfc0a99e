"""The rules of spec/conformance.md by name, and the mistakes that can explain a fault."""

from typing import Literal

from ...oracle.conclusion import MISTAKES as CHECK_MISTAKES
from ...oracle.rounding import Precision, in_ulps
from ...oracle.verdict import RULES as CHECK_RULES

Level = Literal["valid", "strict"]
PRECISIONS: tuple[Precision, ...] = ("exact", "float64", "float32")
LEVELS: tuple[Level, ...] = ("valid", "strict")

# From cause to consequence: a bug that breaks one rule often breaks later ones too.
RULES = {
    "crash": "C2.5",
    "hang": "C2.5",
    "protocol": "C2.5",
    **CHECK_RULES,
    "select": "C8.1",
    "distance": "C8.1",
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
    "rank-off-by-one": "the rank is off by one; ranks count from 0, and s values have their "
    "medians at (s - 1) // 2 and s // 2 (4.2)",
    "zero-rows-ignored": "rows of zeros are left out of the medians; they count like any other",
    "weights-ignored": "the weights are ignored",
    "near-ties-at-random": "distances that are nearly equal are taken for a tie, which is broken "
    "at random",
    "start-ignored": "the given centers are ignored, and the run starts somewhere else",
    "renumbered": "the clusters are renumbered; the reference keeps the order of the start",
    "lower-median": "an even cluster takes its lower median, not the midpoint (7.2)",
    "upper-median": "an even cluster takes its upper median, not the midpoint (7.2)",
    "empty-kept": "an empty cluster's center stays, instead of moving to the farthest point (7.3)",
    "ties-to-last": "a tie goes to the highest index, not the lowest (7.1)",
}


def by_ulps(given: float, due: float, precision: Precision) -> str:
    """Say how small a miss is, if it is the size of a rounding."""
    ulps = in_ulps(abs(given - due), due, precision)
    return f", {ulps} away" if ulps else ""


def counted(number: int, noun: str) -> str:
    """Put a number before a noun.

    >>> counted(1, "point"), counted(2000, "point")
    ('1 point', '2,000 points')
    """
    return f"{number:,} {noun}{'' if number == 1 else 's'}"
