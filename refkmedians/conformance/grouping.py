"""Group failing cases by their cause, so that one bug reads as one finding.

One bug breaks several rules. A group is filed under an earlier one if they fail on the same
cases, or if it only says that a run ended in a wrong place, which any earlier bug can cause.
"""

import fnmatch
from collections import Counter
from collections.abc import Iterable
from dataclasses import dataclass, field

from ..oracle.conventions import CONVENTIONS
from .rules.names import FATAL, RULES, RUN_RULES
from .rules.trial import Trial, bugs
from .subjects.subject import Fault

# The smallest failing cases of a group are kept, as starts for shrinking.
STARTS = 3
# One answer can fit a mistake by chance, or miss it by a second effect of the same bug.
MAJORITY = 0.8
# A few values fit these by chance, so they need three cases, one of them with so many points.
NEEDS_POINTS = {"zero-rows-ignored": 1, "weights-ignored": 9, "rank-off-by-one": 9}
# Past this many different errors, the others form one group.
MAX_KINDS = 8

STOPS = ("early-stop", "max-iter")
CONSEQUENCES = ("forced", "descent", "convention")


@dataclass
class Group:
    """The cases that break one rule in one way or show one convention, and their effects."""

    rule: str
    kind: str
    convention: str | None
    names: list[str] = field(default_factory=list)
    votes: Counter[str] = field(default_factory=Counter)
    most_points: Counter[str] = field(default_factory=Counter)
    late_stops: int = 0
    smallest: list[tuple[str, Trial]] = field(default_factory=list)
    effects: list["Group"] = field(default_factory=list)

    def add(self, name: str, trial: Trial, fault: Fault) -> None:
        """Record a failing case."""
        self.names.append(name)
        self.votes.update(fault.mistakes)
        self.most_points |= Counter(dict.fromkeys(fault.mistakes, len(trial.case.points)))
        # A wrong run can hit an early state by chance, but hardly a later one. Only a tolerance
        # has a reason to stop at state 1.
        state = fault.witness.get("state")
        if isinstance(state, int) and fault.rule in (STOPS if self.convention else STOPS[:1]):
            self.late_stops += (state > (0 if self.convention else 1)) + (state > 9)
        self.smallest.append((name, trial))
        # The best example shows nothing else.
        self.smallest.sort(
            key=lambda x: (
                len(x[1].faults) * bool(self.convention),
                x[1].case.is_odd,
                x[1].case.work,
            )
        )
        del self.smallest[10 * STARTS :]  # with spares, since not all may fit the mistake

    @property
    def mistake(self) -> str | None:
        """The known mistake that explains nearly all failures, if there is one."""
        borne_out = {x for _, trial in self.smallest for f in trial.faults for x in f.mistakes}
        if not any(trial.case.max_iter for _, trial in self.smallest):
            borne_out.discard("one-iteration-more")  # it may only be 0 that is taken for 1
        ranked = [mistake for mistake, _ in self.votes.most_common()]
        for mistake in sorted(ranked, key=lambda mistake: mistake == "rank-off-by-one"):
            kin = (self, *self.effects)
            is_sure = mistake not in NEEDS_POINTS or (
                sum(group.votes[mistake] for group in kin) >= 3
                and max(group.most_points[mistake] for group in kin) >= NEEDS_POINTS[mistake]
            )
            if (
                is_sure
                and mistake in borne_out
                and self.votes[mistake] >= MAJORITY * len(self.names)
            ):
                return mistake
        return None

    @property
    def all_names(self) -> list[str]:
        """Its cases and those of its effects."""
        return list(dict.fromkeys(name for x in (self, *self.effects) for name in x.names))

    def fault_in(self, trial: Trial) -> Fault | None:
        """Return a trial's fault, if it belongs to this group."""
        if self.convention:
            faults = [fault for fault in trial.faults if fault.convention == self.convention]
            return next((f for f in faults if f.rule == self.rule), None)
        # On a smaller case, what led a run astray often shows in the answer itself.
        rules = ("nearest-center", "median", "forced") if self.rule == "forced" else (self.rule,)
        for fault in bugs(trial.faults):
            same = fault.rule in rules and self.kind in (fault.kind, "*")
            if same and self.mistake in (None, *fault.mistakes):
                return fault
        return None

    def starts(self) -> list[tuple[str, Trial]]:
        """Return the cases to shrink from."""
        found = [(name, trial) for name, trial in self.smallest if self.fault_in(trial)]
        return [entry for entry in found[:STARTS] if not entry[1].case.is_odd] or found[:STARTS]


def gather(failures: Iterable[tuple[str, Trial, Fault]]) -> list[Group]:
    """Return a group for each convention, and for each rule and kind of bug."""
    groups: dict[object, Group] = {}
    for name, trial, fault in failures:
        kind = "" if fault.convention else fault.kind
        kinds = [group.kind for group in groups.values() if group.rule == fault.rule]
        kind = "*" if kind not in kinds and len(kinds) >= MAX_KINDS else kind
        key = fault.convention or (fault.rule, kind)
        group = groups.setdefault(key, Group(fault.rule, kind, fault.convention))
        group.add(name, trial, fault)
        if fault.convention:  # it can break several rules; that of its best example stands for it
            best = group.smallest[0][1].faults
            group.rule = next(x.rule for x in best if x.convention == fault.convention)
    return list(groups.values())


def rank(group: Group) -> tuple[float, int]:
    """Put bugs before conventions, and causes before their effects."""
    order = list(RULES)
    if group.convention:
        return len(order) + list(CONVENTIONS).index(group.convention), 0
    place: float = order.index("early-stop" if group.rule in STOPS else group.rule)
    if group.rule == "objective":
        place = order.index("convention") - 0.5
    elif group.kind == "stop":
        place = order.index("forced") - 0.5
    return place, -len(group.names)


def shares_cases(cause: Group, effect: Group) -> bool:
    """Tell whether most of a group's cases are among another's."""
    return 2 * len(set(cause.all_names).intersection(effect.names)) >= len(effect.names)


def passes_for(cause: Group, convention: Group) -> bool:
    """Tell whether a bug is likely to be all that is behind the signs of a convention."""
    n_bug, n_signs = len(cause.all_names), len(convention.names)
    if cause.rule == "objective":
        return (
            convention.rule == "objective"
            and convention.convention == "cancellation"
            and n_signs < n_bug
        )
    if convention.convention == "tolerance":
        if cause.rule in STOPS or cause.kind == "stop":
            # These are one run at many scales, and only a tolerance cares for the scale.
            signs, fails = (fnmatch.filter(x.names, "scale/*-slow") for x in (convention, cause))
            is_few = n_signs <= n_bug or cause.mistake == "one-iteration-fewer"
            return is_few and not (signs and not fails)
        is_stale = cause.rule == "nearest-center" and shares_cases(cause, convention)
        return is_stale or (convention.late_stops < 2 and 2 * n_signs <= n_bug)
    if convention.convention == "stale-labels":  # labels that wrongly stay look like old ones
        return cause.rule == "nearest-center" and not cause.mistake and 2 * n_signs <= n_bug
    return convention.convention == "cancellation" and n_signs <= max(3, n_bug / 5)


def is_effect(cause: Group, effect: Group) -> bool:
    """Tell whether the bug behind one group is likely to be behind a later one."""
    if cause.convention or cause.rule in FATAL or effect.rule in FATAL:
        return False  # a crash ends its own case, and leaves no mark on the others
    if effect.convention:
        return passes_for(cause, effect)
    is_vague = effect.rule in CONSEQUENCES or effect.kind == "stop"
    if effect.mistake == "means" and not is_vague:
        return False
    if shares_cases(cause, effect) or effect.rule == "objective":
        return shares_cases(cause, effect)
    if effect.rule in STOPS and cause.rule not in STOPS:
        return effect.late_stops < 2 and len(effect.names) <= len(cause.all_names)
    return (is_vague or effect.rule in STOPS) and cause.rule in ("nearest-center", *RUN_RULES)


def findings(groups: Iterable[Group]) -> list[Group]:
    """Return the groups that stand by themselves, each with its effects filed under it."""
    found: list[Group] = []
    for group in sorted(groups, key=rank):
        cause = next((other for other in found if is_effect(other, group)), None)
        (cause.effects if cause else found).append(group)
    return found
