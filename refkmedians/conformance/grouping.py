"""Group failures by their cause, so that one bug reads as one finding.

One bug breaks several rules: a wrong assignment also leads the run astray. So a rule's
failures are filed under an earlier rule that can have caused them, unless they have a
known mistake of their own. At worst, a second bug shows once the first is mended.
"""

from collections import Counter
from dataclasses import dataclass, field

from .rules.lloyd import Trial
from .rules.names import FATAL, RULES, RUN_RULES
from .subjects.subject import Fault

# The smallest failing cases of a symptom are kept, as starts for shrinking.
STARTS = 3
# One answer can fit a mistake by chance, or miss it by a second effect of the same bug.
MAJORITY = 0.8


@dataclass
class Symptom:
    """All failures of one rule and kind, and the symptoms that are filed under it."""

    rule: str
    kind: str
    names: list[str] = field(default_factory=list)
    votes: Counter[str] = field(default_factory=Counter)
    smallest: list[tuple[str, Trial]] = field(default_factory=list)
    effects: list["Symptom"] = field(default_factory=list)

    def add(self, name: str, trial: Trial, fault: Fault) -> None:
        """Record a failing case."""
        self.names.append(name)
        self.votes.update(fault.mistakes)
        self.smallest.append((name, trial))
        self.smallest.sort(key=lambda entry: (entry[1].case.is_odd, entry[1].case.work))
        del self.smallest[10 * STARTS :]  # with spares, since not all may fit the mistake

    @property
    def mistake(self) -> str | None:
        """The known mistake that explains nearly all failures, if there is one."""
        for mistake, votes in self.votes.most_common(1):
            borne_out = any(mistake in f.mistakes for _, t in self.smallest for f in t.faults)
            if borne_out and votes >= MAJORITY * len(self.names):
                return mistake
        return None

    def fault_in(self, trial: Trial) -> Fault | None:
        """Return a trial's fault, if it is this symptom."""
        # On a smaller case, what led a run astray often shows in the answer itself.
        rules = ("nearest-center", "median", "forced") if self.rule == "forced" else (self.rule,)
        for fault in trial.faults:
            same = fault.rule in rules and fault.kind == self.kind
            if same and self.mistake in (None, *fault.mistakes):
                return fault
        return None

    def starts(self) -> list[tuple[str, Trial]]:
        """Return the cases to shrink from."""
        found = [(name, trial) for name, trial in self.smallest if self.fault_in(trial)]
        return [entry for entry in found[:STARTS] if not entry[1].case.is_odd] or found[:STARTS]


def rank(symptom: Symptom, symptoms: list[Symptom]) -> tuple[float, int]:
    """Put causes first. A wrong stop precedes "median" if it explains most wrong runs."""
    place: float = list(RULES).index(symptom.rule)
    if symptom.rule in ("early-stop", "max-iter"):
        sizes = {other.rule: len(other.names) for other in symptoms if other.rule in RUN_RULES}
        # Where the states after max_iter are not forced, a run past it only shows as "forced".
        rival = sizes.get("median", 1) + 1 if symptom.mistake else max(sizes.values())
        leads = len(symptom.names) >= min(rival, max(sizes.values()))
        place = list(RULES).index("median") - 0.5 if leads else list(RULES).index("forced") + 0.5
    elif symptom.rule == "objective":
        place = list(RULES).index("convention") - 0.5
    return place, -len(symptom.names)


def can_cause(cause: Symptom, effect: Symptom) -> bool:
    """Tell whether the bug behind one symptom is likely to be behind a later one."""
    names = {name for symptom in (cause, *cause.effects) for name in symptom.names}
    if effect.rule in FATAL or effect.mistake in ("means", "euclidean-assignment"):
        return False
    # A crash or a dropped cluster ends its own case, and leaves no mark on the others.
    if cause.rule in FATAL and (cause.rule != "shape" or cause.mistake == "clusters-dropped"):
        return False
    if effect.rule == "objective":
        return not effect.mistake and not names.isdisjoint(effect.names)
    if effect.rule == "convention":
        return cause.rule != "objective" or not names.isdisjoint(effect.names)
    return True


def group(symptoms: list[Symptom]) -> list[Symptom]:
    """Return the findings, each with its effects filed under it."""
    findings: list[Symptom] = []
    for symptom in sorted(symptoms, key=lambda symptom: rank(symptom, symptoms)):
        cause = next((found for found in findings if can_cause(found, symptom)), None)
        (cause.effects if cause else findings).append(symptom)
    return findings
