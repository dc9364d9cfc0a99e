"""What a verdict says beyond the rules: causes, settings that would help, conventions used.

Most of it is found by judging the same facts under other settings. None of it decides a verdict.
"""

from collections.abc import Callable, Iterator
from dataclasses import replace
from fractions import Fraction

from .claim import read_objective
from .conclusion import MISTAKES, conclude
from .conventions import CONVENTIONS
from .facts import Facts
from .label_rules import judge_nearest, judge_shape
from .median_rule import find_lopsided, judge_medians
from .objective_rule import (
    UNDIVIDED,
    exact_objective,
    is_within,
    judge_objective,
    objective_range,
    total_weight,
)
from .rounding import to_binary32, ulp32
from .tally import ONE
from .verdict import WIDE, Verdict, Violation

# Those that a rule consults. Labels counted from 1 are another reading of the rows.
ON_ONE_RESULT = ("stale-labels", "dropped-clusters", "scaled-objective", "cancellation")
JUDGES: dict[str, Callable[[Facts], Verdict]] = {
    "nearest-center": judge_nearest,
    "median": judge_medians,
    "objective": judge_objective,
}


def explain(facts: Facts, verdict: Verdict) -> Verdict:
    """Put advice into the first violation of each rule, and note the conventions used."""
    needed, used = facts.claim.allow, set()
    for name in filter(needed.__contains__, ON_ONE_RESULT):
        plainer = conclude(facts.allowing(needed - {name}))
        if plainer.counts == verdict.counts and doubts(plainer) <= doubts(verdict):
            needed, verdict = needed - {name}, plainer
        elif doubts(plainer) > doubts(verdict):
            used.add(name)
    if facts.claim.first_label:
        used.add("labels-from-one")
    notes = [
        f"convention used: {x} (the program {CONVENTIONS[x]})" for x in CONVENTIONS if x in used
    ]
    if facts.claim.first_label and verdict.counts and "shape" not in verdict.counts:
        notes.append("these messages count labels and centers from 0")
    firsts = {violation.rule: violation for violation in reversed(verdict.violations)}
    violations = (advise(facts, v) if v is firsts[v.rule] else v for v in verdict.violations)
    return replace(verdict, violations=tuple(violations), notes=(*notes, *verdict.notes))


def doubts(verdict: Verdict) -> tuple[int, int]:
    """Count a verdict's violations, and then its wide allowances."""
    return sum(verdict.counts.values()), sum(note.startswith(WIDE) for note in verdict.notes)


def advise(facts: Facts, violation: Violation) -> Violation:
    """Add the likely cause, and the first setting that would accept all of the rule."""
    sentences = [violation.message]
    if violation.mistake:
        sentences.append(f"Likely cause: {MISTAKES[violation.mistake]}")
    found = shape_remedies(facts) if violation.rule == "shape" else remedies(facts, violation)
    if remedy := next(found, None):
        sentences.append(remedy)
    return replace(violation, message=". ".join(sentences))


def shape_remedies(facts: Facts) -> Iterator[str]:
    """Yield the conventions that would explain the shape, if some would."""
    dropped = judge_shape(facts.allowing(facts.claim.allow | {"dropped-clusters"}))
    names = [] if dropped.counts == judge_shape(facts).counts else ["dropped-clusters"]
    if dropped or dropped.violations[0].mistake:
        names += [] if dropped else ["labels-from-one"]
        listed = ", ".join(f'"{name}"' for name in names)
        yield f"To accept that, pass allow={listed if len(names) == 1 else f'[{listed}]'}"


def remedies(facts: Facts, violation: Violation) -> Iterator[str]:
    """Yield the settings that would accept a rule's violations, the least lenient first."""
    claim, rule = facts.claim, violation.rule

    def accepts(other: Facts, *more: str, however_wide: bool = False) -> bool:
        verdict = JUDGES[rule](other.allowing(claim.allow.union(more)))
        return verdict.ok and (however_wide or not verdict.notes)

    if violation.mistake:
        if rule == "objective":
            yield 'To accept that, pass allow="scaled-objective"'
        return
    rounded = facts.in_precision("float64") if claim.precision == "exact" else facts
    if claim.precision == "exact" and accepts(rounded):
        yield 'That is float64 rounding; to accept it, pass precision="float64"'
    if claim.sums == "float64" and accepts(facts.adding("pairwise")):
        yield 'That is the rounding of sums kept in float32; to accept it, pass sums="pairwise"'
    if claim.sums != "any" and accepts(facts.adding("any"), however_wide=True):
        yield (
            "At worst, a running sum can be off by that much; if the program has one, such as "
            'NumPy\'s cumsum or its sum along the first axis, pass sums="any"'
        )
    if accepts(rounded, "cancellation"):
        also = ' and precision="float64"' if claim.precision == "exact" else ""
        yield (
            "That is the size of a rounding of the coordinates, as in code that centers its data; "
            f'to accept it, pass allow="cancellation"{also}'
        )
    if claim.precision != "float32" and is_float32_sized(facts.in_precision("float32"), rule):
        yield 'That is the size of float32 rounding; to allow for it, pass precision="float32"'
    # One wrong label can leave the medians as they are, so all else must fit a run cut short.
    stale = facts.allowing(claim.allow | {"stale-labels"})._replace(converged=False)
    if (rule == "nearest-center" or not facts.converged) and conclude(stale):
        also = " and converged=False" if facts.converged else ""
        yield (
            "The centers are the medians of these labels, as in a run cut short after an "
            f'update; to accept that, pass allow="stale-labels"{also}'
        )


def is_float32_sized(facts: Facts, rule: str) -> bool:
    """Tell whether binary32 arithmetic, on points rounded to it, would explain a rule's failure."""
    values = [x for center in facts.claim.centers for x in center]
    # Nine digits print any binary32 value.
    if any(x not in (y, float(f"{x:.9g}")) for x, y in zip(values, to_binary32(values))):
        return False
    if rule == "nearest-center":
        return facts.evidence.float32_sized
    if rule == "median":
        for item in find_lopsided(facts.allowing(frozenset()), at_worst=False):
            x = facts.claim.centers[item.center][item.column]
            # Rounding moves a value by half an ulp, and printing it by another half.
            if item.miss > (ulp32(x) / 2 if [x] == to_binary32([x]) else ulp32(x)):
                return False
        return True
    low, high = objective_range(facts, UNDIVIDED, at_worst=False)
    moved = total_weight(facts) * Fraction(sum(facts.magnitudes()), ONE << 24)
    # Far from 0, rounding the points could explain anything.
    moved = min(moved, exact_objective(facts) / 4096)
    reported = read_objective(facts.objective)
    return reported is not None and is_within(reported, (low - moved, high + moved), facts.claim)
