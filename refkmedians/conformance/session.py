"""One run of the suite: ask, judge, group, shrink and report."""

import time
from collections.abc import Callable, Iterable, Mapping
from contextlib import suppress
from functools import partial
from typing import Any

from ..base.inputs import InputError, as_tolerance
from ..oracle.claim import describe, read_label, read_objective
from .cases.case import Answer, Case
from .cases.expectation import Expectation
from .grouping import Symptom, group
from .plan import DEFAULT_CASES, Plan, make_plan
from .report import Failure, Report
from .rules.lloyd import Trial, try_case
from .rules.names import FATAL, RULES, RUN_RULES, counted
from .saved import write_case
from .shrink import Shrinker, complexity
from .subjects.function import Function, Implementation
from .subjects.subject import NoAnswer, Subject

# The suite gives up after this many hangs with no answer at all, or when cases without
# an answer have taken this long. It has failed by then, whatever the other cases show.
HOPELESS_HANGS, PATIENCE_SECONDS = 3, 90.0
# A case with more numbers is replayed by its name, to keep the command short.
MAX_INLINE_VALUES = 200


def conform(
    implementation: Implementation,
    *,
    level: str = "valid",
    precision: str = "float64",
    seed: int = 0,
    skip: Iterable[str] = (),
    only: Iterable[str] = (),
    cases: int = DEFAULT_CASES,
    extreme: bool = False,
    timeout: float | None = 60.0,
    replay: Mapping[str, Any] | None = None,
) -> Report:
    """Test an implementation, and find the smallest input on which it is wrong.

    `implementation(points, centers, max_iter)` runs from the given centers and returns
    {"centers": ..., "labels": ..., "objective": optional}. Level "valid" accepts every
    legal choice; "strict" also demands the reference's bits. `skip` and `only` name rules,
    groups or cases. `cases` counts the generated ones, and `extreme` adds those near
    overflow and underflow, and k > n. `timeout` is the seconds for one call, or None.
    `replay` runs only a failure's `case`, at the level and precision that it holds.

    >>> def lazy(points, centers, max_iter):
    ...     return {"centers": centers, "labels": [0] * len(points)}
    >>> [failure.rule for failure in conform(lazy, only="basic").failures]
    ['nearest-center']
    """
    if not callable(implementation):
        raise TypeError(f"implementation: expected a function, got {type(implementation).__name__}")
    plan = make_plan(level, precision, seed, only, skip, cases, extreme, replay)
    return Session(Function(implementation, as_timeout(timeout)), plan).run()


def as_timeout(timeout: Any) -> float | None:
    """Check None, or a positive number of seconds that every timer can count."""
    if timeout is not None and not 0 < as_tolerance(timeout, "timeout") <= 1e6:
        raise InputError(f"timeout: must be above 0 and at most 1000000, got {timeout}")
    return timeout and float(timeout)


class Session:
    """The state of one run. `show` is told what is being done."""

    def __init__(
        self, subject: Subject, plan: Plan, show: Callable[[str], None] = lambda _: None
    ) -> None:
        self.subject, self.plan, self.show = subject, plan, show
        self.symptoms: dict[tuple[str, str], Symptom] = {}
        self.notes: list[str] = []
        self.n_cases = self.n_failed = self.n_judged = self.n_forced = self.n_exact = 0
        self.n_hangs, self.lost_seconds = 0, 0.0
        self.first_seconds: float | None = None

    def run(self) -> Report:
        """Run the plan."""
        plan = self.plan
        for name in plan.names:
            hopeless = self.n_hangs == self.n_cases >= HOPELESS_HANGS
            if hopeless or self.lost_seconds > PATIENCE_SECONDS:
                left = counted(len(plan.names) - self.n_cases, "case")
                self.notes.append(f"{left} not run: too much time went on cases with no answer")
                break
            self.show(
                f"case {self.n_cases + 1} of {len(plan.names)}, {self.n_failed} failed: {name}"
            )
            self.run_case(name)
        if unjudged := self.n_cases - self.n_judged - self.count_failed(FATAL):
            self.notes.append(f"{counted(unjudged, 'case')} not judged: a skipped rule was fatal")
        failures = tuple(map(self.investigate, group(list(self.symptoms.values()))))
        ok = not failures and self.n_judged > 0 and self.n_cases == len(plan.names)
        counts = self.n_cases, self.n_failed, self.n_forced, self.n_exact
        return Report(ok, failures, *plan[:3], *counts, tuple(self.notes))

    def count_failed(self, rules: Iterable[str]) -> int:
        """Count the failures of some rules."""
        return sum(len(found.names) for found in self.symptoms.values() if found.rule in rules)

    def run_case(self, name: str) -> None:
        """Judge one case and record its faults."""
        expected, rules = self.plan.expectation(name), self.plan.rules
        # A proof of a wrong stop takes many calls, and adds nothing to a known wrong run.
        probe = not self.count_failed(("nearest-center", *RUN_RULES))
        began = time.monotonic()
        trial = try_case(expected, self.subject.ask, rules, probe)
        seconds = time.monotonic() - began
        self.n_cases += 1
        if trial.answer is None:
            self.lost_seconds += seconds
            self.n_hangs += trial.faults[0].rule == "hang"
        elif self.first_seconds is None:
            self.first_seconds = seconds
        if not any(fault.rule in FATAL for fault in trial.faults):
            self.n_judged += 1
            self.n_forced += expected.is_forced
            self.n_exact += "convention" in rules and expected.reference is not None
        faults = [fault for fault in trial.faults if fault.rule in rules]
        self.n_failed += bool(faults)
        for fault in faults:
            key = fault.rule, fault.kind
            self.symptoms.setdefault(key, Symptom(*key)).add(name, trial, fault)

    def attempt(self, symptom: Symptom, seconds: float | None, case: Case) -> Trial | None:
        """Return the trial of a case, if it shows the symptom."""
        self.show("shrinking {}: n {}, d {}, k {}".format(symptom.rule, *case.shape))
        rules = self.plan.rules - {"convention"} | {symptom.rule}
        ask = partial(self.subject.ask, seconds=seconds)
        trial = try_case(
            Expectation(case, self.plan.precision), ask, rules, symptom.rule == "median"
        )
        return trial if symptom.fault_in(trial) else None

    def find_prelude(self, symptom: Symptom, name: str, case: Case) -> list[str]:
        """Return the name of the case before this one, if asking the two shows the symptom."""
        index = self.plan.names.index(name)
        if index == 0:
            return []
        before = self.plan.names[index - 1]
        self.subject.forget()
        with suppress(NoAnswer):
            self.subject.ask(self.plan.expectation(before).case)
        return [before] if self.attempt(symptom, None, case) else []

    def minimise(self, symptom: Symptom) -> tuple[str, Trial, list[str]]:
        """Return a symptom's smallest trial, the case that it came from, and any to ask first."""
        starts = symptom.starts()
        if self.plan.saved or (symptom.rule == "hang" and self.first_seconds is None):
            return *starts[0], []
        # Each hang is a wait, so the search goes by a short limit; the full one confirms it.
        hurry = 0.25 + 4 * (self.first_seconds or 0) if symptom.rule == "hang" else None
        shrinker = Shrinker(partial(self.attempt, symptom, hurry), self.plan.precision)
        shrunk = [(name, shrinker.shrink(trial)) for name, trial in starts]
        name, trial = min(shrunk, key=lambda entry: complexity(entry[1].case))
        self.subject.forget()
        if confirmed := self.attempt(symptom, None, trial.case):
            return name, confirmed, []
        self.notes.append(
            f"the {symptom.rule} failure did not recur when asked alone, so it may depend on "
            "chance or on earlier cases (C1.6)"
        )
        if hurry:
            return *starts[0], []
        for original, unshrunk in starts:
            if prelude := self.find_prelude(symptom, original, unshrunk.case):
                self.notes.append(f"it did recur for {original} after {prelude[0]}, as replayed")
                return original, unshrunk, prelude
        return name, trial, []

    def investigate(self, symptom: Symptom) -> Failure:
        """Shrink a finding and describe it."""
        name, trial, prelude = self.minimise(symptom)
        fault = symptom.fault_in(trial)
        assert fault is not None
        names = [name, *(case for found in (symptom, *symptom.effects) for case in found.names)]
        document = write_case(trial.case, self.plan.level, self.plan.precision)
        return Failure(
            fault.rule,
            RULES[fault.rule],
            fault.message,
            fault.witness,
            symptom.mistake,
            tuple(dict.fromkeys(names)),
            tuple(effect.rule for effect in symptom.effects),
            document,
            trial.answer and plain_answer(trial.answer),
            fault.log,
            self.subject.replay(self.replay_options([*prelude, name], trial.case, document)),
        )

    def replay_options(self, names: list[str], case: Case, document: object) -> dict[str, object]:
        """Return the options that run a failure again, with no need for a file."""
        plan, (n, d, k) = self.plan, case.shape
        options: dict[str, object] = {"replay": document}
        if len(names) > 1 or ((n + k) * d > MAX_INLINE_VALUES and not plan.saved):
            options = {"only": names, "level": plan.level, "precision": plan.precision}
            options["seed"] = plan.seed
        applied = plan.rules | ({"convention"} if plan.level == "valid" else set())
        if skipped := [rule for rule in RULES if rule not in applied]:
            options["skip"] = skipped
        return options


def plain_answer(answer: Answer) -> dict[str, Any]:
    """Return an answer as lists, numbers and text, whatever objects it was made of."""
    labels = [
        describe(given) if label is None or abs(label) >> 64 else label
        for given, label in zip(answer.labels, map(read_label, answer.labels))
    ]
    objective = answer.objective
    if objective is not None and not isinstance(objective, float):
        number = read_objective(objective)
        objective = describe(objective) if number is None else number
    return {"centers": answer.centers, "labels": labels, "objective": objective}
