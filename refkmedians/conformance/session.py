"""One run of the suite: ask, judge, recognise, group, shrink and report."""

import time
from collections import Counter
from collections.abc import Callable, Iterable, Iterator, Mapping
from typing import Any

from ..base.arithmetic import flushes_subnormals
from ..base.inputs import InputError, as_tolerance
from ..oracle.conventions import CONVENTIONS
from ..oracle.rounding import Precision, Sums
from .cases.case import Answer, Case
from .grouping import findings, gather
from .investigation import Investigation
from .plan import DEFAULT_CASES, Choices, Plan, make_plan, rules_of
from .recognition import OCCASIONAL, WITNESSES, is_settled, recognise
from .report import Report
from .rules.names import FATAL, Level, counted
from .rules.trial import Ruleset, Trial, bugs
from .subjects.function import Function, Implementation
from .subjects.subject import Ask, Subject, error_kind
from .tasks import TASKS, TaskName

# The suite gives up after this many hangs with no answer at all, or when cases without
# an answer have taken this long. It has failed by then, whatever the other cases show.
HOPELESS_HANGS, PATIENCE_SECONDS = 3, 90.0
# A proof of a wrong stop takes many calls, and adds nothing once so many cases have failed.
ENOUGH_FAILURES = 10
# After so many cases, those that pass are only counted, so that a long hunt fits in memory.
KEPT_CASES = 2000


def conform(
    implementation: Implementation | object,
    *,
    task: TaskName = "lloyd",
    allow: Iterable[str] = (),
    weights: bool = False,
    repeat: int = 1,
    level: Level = "valid",
    precision: Precision = "float64",
    sums: Sums = "any",
    seed: int = 0,
    skip: Iterable[str] = (),
    only: Iterable[str] = (),
    cases: int = DEFAULT_CASES,
    extreme: bool = False,
    timeout: float | None = 60.0,
    replay: Mapping[str, Any] | None = None,
) -> Report:
    """Test an implementation: name its conventions, and find a small input for each bug.

    The `task` says how it is called, and what it returns:

        "lloyd"     f(points, centers, max_iter)   centers, labels, and perhaps the objective
        "fit"       f(points, k, seed)             centers, labels or both; perhaps the objective
        "assign"    f(points, centers)             labels
        "median"    f(values)                      a number
        "select"    f(values, rank)                a number
        "distance"  f(a, b)                        a number

    Several parts are returned as a mapping. `weights` adds a last argument. An estimator with
    scikit-learn's conventions needs no adapter. To decline a case, raise NotImplementedError.

    `allow` names the conventions to accept, and `repeat` asks each case so many times. Level
    "strict" also demands the reference's bits. `precision` and `sums` are as in `check`. `skip`
    and `only` name rules, groups or cases. `cases` counts the generated ones, and `extreme` adds
    those near overflow and underflow, and k > n. `timeout` is the seconds for one call, or None.
    `replay` runs only a failure's `case`, with the task, level and precision that it holds.

    >>> import statistics
    >>> conform(statistics.median_low, task="median", only="basic").ok
    True
    >>> conform(statistics.fmean, task="median", only="basic").failures[0].mistake
    'means'
    """
    choices = Choices(
        task, allow, weights, repeat, level, precision, sums, seed, skip, only, cases, extreme
    )
    plan = make_plan(choices, replay)
    return Session(Function(implementation, plan.request, as_timeout(timeout)), plan).run()


def as_timeout(timeout: Any) -> float | None:
    """Check None, or a positive number of seconds that every timer can count."""
    if timeout is not None and not 0 < as_tolerance(timeout, "timeout") <= 1e6:
        raise InputError(f"timeout: must be above 0 and at most 1000000, got {timeout}")
    return timeout and float(timeout)


def starting_with(answer: Answer | None, ask: Ask) -> Ask:
    """Return a way to ask that first gives an answer which is known already."""
    known = [answer] if answer else []
    return lambda case: known.pop() if known else ask(case)


class Session:
    """The state of one run. `show` is told what is being done."""

    def __init__(
        self, subject: Subject, plan: Plan, show: Callable[[str], None] = lambda _: None
    ) -> None:
        self.subject, self.plan, self.show = subject, plan, show
        self.trials: dict[str, Trial] = {}
        self.notes: list[str] = []
        self.quickest: float | None = None

    def run(self) -> Report:
        """Run the plan."""
        plan, ask = self.plan, self.subject.ask
        self.ask_all(Ruleset(plan.rules, frozenset(CONVENTIONS)))
        recognised = recognise(self.trials.values(), list(self.witnesses()), plan.allow)
        terms = Ruleset(plan.rules, recognised | OCCASIONAL, recognised)
        doubtful = [name for name, x in self.trials.items() if not is_settled(x, recognised)]
        for index, name in enumerate(doubtful):
            self.show(f"judging again, {index + 1} of {len(doubtful)}: {name}")
            old = self.trials[name]
            again = starting_with(None if old.case.rows else old.answer, ask)
            probe = any(fault.kind == "stop" for fault in old.faults)
            self.trials[name] = plan.judge(
                plan.expectation(name), again, terms._replace(probe=probe)
            )
        self.notes += [*self.remarks(), *TASKS[plan.task].remarks([*self.trials.values()], ask)]
        return self.report(terms)

    def ask_all(self, terms: Ruleset) -> None:
        """Judge each case by itself, with every convention permitted."""
        plan, n_failed, n_hangs, lost_seconds = self.plan, 0, 0, 0.0
        for done, name in enumerate(plan.names):
            if n_hangs == done >= HOPELESS_HANGS or lost_seconds > PATIENCE_SECONDS:
                left = counted(len(plan.names) - done, "case")
                self.notes.append(f"{left} not run: too much time went on cases with no answer")
                break
            self.show(f"case {done + 1} of {len(plan.names)}, {n_failed} failed: {name}")
            self.require_subnormals(name)
            expected, terms = (
                plan.expectation(name),
                terms._replace(probe=n_failed < ENOUGH_FAILURES),
            )
            began = time.monotonic()
            for _ in range(plan.repeat):
                if bugs((trial := plan.judge(expected, self.subject.ask, terms)).faults):
                    break
            seconds = (time.monotonic() - began) / plan.repeat
            self.require_subnormals(name)
            found = [fault.rule for fault in bugs(trial.faults)]
            n_failed += bool(set(found) - {*FATAL, "objective", "convention"})
            n_hangs += "hang" in found
            if trial.answer is None and found:
                lost_seconds += seconds * plan.repeat
            elif trial.answer is not None:
                self.quickest = min(seconds, self.quickest or seconds)
            if done >= KEPT_CASES and all(fault.convention in plan.allow for fault in trial.faults):
                trial = trial._replace(case=Case([()]), answer=None)
            self.trials[name] = trial

    def witnesses(self) -> Iterator[Trial]:
        """Yield the trials that tell most about conventions, if there is any sign of one."""
        seen = {fault.convention for trial in self.trials.values() for fault in trial.faults}
        plan = self.plan._replace(saved=None)
        terms = Ruleset(rules_of("lloyd", "valid"), frozenset(CONVENTIONS))
        for name in WITNESSES if plan.task == "lloyd" and seen - {None, *OCCASIONAL} else ():
            yield self.trials.get(name) or plan.judge(
                plan.expectation(name), self.subject.ask, terms
            )

    def require_subnormals(self, name: str) -> None:
        """Refuse to judge the smallest numbers in a process that takes them for 0."""
        if self.plan.is_subnormal(name) and flushes_subnormals():
            raise InputError(
                f"{name}: this process flushes subnormal numbers to zero, as it does once a "
                "library built with -Ofast is loaded; test the program in a process of its "
                "own, with `refkmedians conform --python MODULE:NAME`"
            )

    def remarks(self) -> Iterator[str]:
        """Say why cases were declined or not judged, and where a pass had a wide allowance."""
        reasons: dict[str, list[str]] = {}
        for trial in self.trials.values():
            if "declined" in trial.facts:
                reasons.setdefault(error_kind(trial.remark), []).append(trial.remark)
        for same in list(reasons.values())[:5]:
            yield f"{counted(len(same), 'case')} declined: {same[0][:200] or 'no reason was given'}"
        passed = [
            (name, x) for name, x in self.trials.items() if "judged" in x.facts and not x.faults
        ]
        if wide := [(name, trial.remark) for name, trial in passed if trial.remark]:
            yield (
                f"{counted(len(wide), 'case')} passed by a wide allowance; in {wide[0][0]}, "
                + wide[0][1].removeprefix("wide allowance: ")
            )
        whys = Counter(map(self.why_unjudged, self.trials.values()))
        yield from (f"{counted(n, 'case')} not judged: {why}" for why, n in whys.items() if why)

    def why_unjudged(self, trial: Trial) -> str | None:
        """Say why a case has neither passed nor failed nor been declined, if that is so."""
        if trial.facts or any(fault.rule in self.plan.rules for fault in bugs(trial.faults)):
            return None
        if any(fault.convention == "max-iter-zero" for fault in trial.faults):
            return "max_iter 0 was refused"
        return "a skipped rule was fatal" if bugs(trial.faults) else "all points are in one cluster"

    def report(self, terms: Ruleset) -> Report:
        """Investigate each finding, and count."""
        plan, trials = self.plan, self.trials
        found = findings(
            gather(
                (name, trial, fault)
                for name, trial in trials.items()
                for fault in trial.faults
                if fault.rule in plan.rules
            )
        )
        seen = [group.convention for group in found if group.convention]
        failures = []
        for group in found:
            group.effects = [x for x in group.effects if x.convention not in plan.allow]
            if group.convention not in plan.allow:
                investigation = Investigation(self.subject, plan, terms, group, self.show)
                others = [name for name in seen if name != group.convention]
                failures.append(investigation.conclude(self.quickest, others))
                self.notes += investigation.notes
        facts = Counter(fact for trial in trials.values() for fact in trial.facts)
        is_telling = 2 * facts["judged"] >= len(trials) == len(plan.names)
        if not is_telling and not failures:
            self.notes.append("fewer than half of the cases were judged, which is too few to pass")
        return Report(
            is_telling and not failures,
            tuple(failures),
            plan.level,
            plan.arithmetic.precision,
            plan.seed,
            len(trials),
            len({name for failure in failures for name in failure.cases}),
            facts["forced"],
            facts["exact"],
            (*self.subject.notes, *self.notes),
            plan.task,
            tuple(seen),
            facts["declined"],
            sum(map(bool, map(self.why_unjudged, trials.values()))),
            plan.weights,
        )
