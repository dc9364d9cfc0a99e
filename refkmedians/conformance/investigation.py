"""From a group of failing cases to one finding: small, repeatable, and with its cause."""

from collections.abc import Callable
from contextlib import suppress
from functools import partial

from .cases.case import Case, in_precision
from .cases.expectation import Expectation
from .cases.samples import line
from .grouping import Group, shares_cases
from .plan import Plan
from .report import Failure
from .rules.names import RULES, RUN_RULES
from .rules.trial import Ruleset, Trial
from .saved import Saved, write_case
from .shrink import Shrinker, complexity, shrink_model
from .subjects.subject import Declined, NoAnswer, Subject

# A failure is asked for this often to see whether it is steady, and up to TRIES times if not.
STEADY, TRIES = 3, 10
# An experiment on the cause of a failure is made this often.
CHECKS = 3
# A case with more numbers is replayed by its name, to keep the command short.
MAX_INLINE_VALUES = 200


class Investigation:
    """The questions that follow one finding."""

    def __init__(
        self,
        subject: Subject,
        plan: Plan,
        terms: Ruleset,
        group: Group,
        show: Callable[[str], None],
    ) -> None:
        self.subject, self.plan, self.group, self.show = subject, plan, group, show
        rules = terms.rules - {"convention"} | {group.rule}
        self.terms = terms._replace(rules=rules, probe=group.rule == "median")
        self.notes: list[str] = []
        self.tries, self.threshold = 1, 0
        self.expected = plan.expectation(group.starts()[0][0])

    def once(self, case: Case, seconds: float | None = None) -> Trial | None:
        """Return the trial of a case, if it shows the group's fault."""
        self.show("shrinking {}: n {}, d {}, k {}".format(self.group.rule, *case.shape))
        ask = partial(self.subject.ask, seconds=seconds)
        if case is not self.expected.case:
            self.expected = Expectation(case, self.plan.arithmetic)
        trial = self.plan.judge(self.expected, ask, self.terms)
        return trial if self.group.fault_in(trial) else None

    def attempt(self, seconds: float | None, case: Case) -> Trial | None:
        """Do the same, as often as it takes to bring out a fault that depends on chance."""
        return next(filter(None, (self.once(case, seconds) for _ in range(self.tries))), None)

    def afresh(self, case: Case, *before: Case) -> Trial | None:
        """Ask a new process, after some other cases."""
        self.subject.forget()
        for earlier in before:
            with suppress(Declined, NoAnswer):
                self.subject.ask(earlier)
        return self.once(case)

    def minimise(self, quickest: float | None) -> tuple[str, Trial, list[str]]:
        """Return a small trial, the case that it came from, and any to ask before that one.

        `quickest` is the least time that an answer has taken.
        """
        group, starts = self.group, self.group.starts()
        is_hang, (name, trial) = group.rule == "hang", starts[0]
        if self.plan.saved or (is_hang and quickest is None):
            return name, trial, []
        if trial.case.rows:
            trial, self.threshold = shrink_model(trial, self.once)
            return name, trial, []
        # Each hang is a wait, so the search goes by a short limit; the full one confirms it.
        hurry = 0.25 + 4 * (quickest or 0) if is_hang else None
        if not is_hang and not all(self.once(trial.case) for _ in range(STEADY)):
            self.tries = TRIES
        shrinker = Shrinker(partial(self.attempt, hurry), self.plan.arithmetic.precision)
        shrunk = [(name, shrinker.shrink(trial)) for name, trial in starts]
        name, trial = min(shrunk, key=lambda entry: complexity(entry[1].case))
        alone = (self.afresh(trial.case) for _ in range(1 if is_hang else TRIES))
        if confirmed := next(filter(None, alone), None):
            if self.tries > 1:
                self.notes.append(
                    f"the {group.rule} failure comes and goes, so a replay may need to be repeated"
                )
            return name, confirmed, []
        self.notes.append(
            f"the {group.rule} failure did not recur when asked alone, so it may depend on "
            "chance or on earlier cases (C1.6)"
        )
        return (*starts[0], []) if is_hang else self.find_prelude() or (name, trial, [])

    def find_prelude(self) -> tuple[str, Trial, list[str]] | None:
        """Find a case that fails each time after the one before it."""
        names = self.plan.names
        for name, trial in self.group.starts():
            if index := names.index(name):
                before = self.plan.expectation(names[index - 1]).case
                if all(self.afresh(trial.case, before) for _ in range(CHECKS)):
                    self.notes.append(
                        f"it did recur for {name} after {names[index - 1]}, as replayed"
                    )
                    return name, trial, [names[index - 1]]
        return None

    def ignores_start(self) -> bool:
        """Tell whether the program fails to keep the clump that its start sets apart.

        That cluster's points are all equal, so not even a wrong median can move its center.
        """
        points = [0] * 3 + [10] * 9 + [20] * 3
        weights = [1] * len(points) if self.plan.weights else None
        for start, alone in [((0, 12), 0), ((8, 20), 20)] * CHECKS:
            case = in_precision(line(points, start, 1)._replace(weights=weights), "float64")
            with suppress(Declined, NoAnswer):
                centers = self.subject.ask(case).centers
                if len(centers) == 2 and all(abs(x - alone) > 1 for x, *_ in centers):
                    return True
        return False

    def labels_vary(self) -> bool:
        """Tell whether a failing case gets other labels when it is asked again."""
        _, trial = self.group.starts()[0]
        with suppress(Declined, NoAnswer):
            return len({tuple(self.subject.ask(trial.case).labels or ()) for _ in range(TRIES)}) > 1
        return False

    def cause(self) -> str | None:
        """Return the mistake that the failing cases share, once any experiment has confirmed it."""
        group = self.group
        if group.mistake == "near-ties-at-random":
            return group.mistake if self.labels_vary() else None
        is_run = self.plan.task == "lloyd" and group.rule in RUN_RULES and not group.convention
        return (
            "start-ignored"
            if is_run and not group.mistake and self.ignores_start()
            else group.mistake
        )

    def conclude(self, quickest: float | None, allow: list[str]) -> Failure:
        """Shrink the finding and describe it. `allow` is for its replay."""
        group, plan, (name, trial, prelude) = self.group, self.plan, self.minimise(quickest)
        fault = group.fault_in(trial)
        assert fault is not None
        message, witness = fault.message, dict(fault.witness)
        if self.threshold:
            message += f"; right at {self.threshold:,} rows, wrong at {trial.case.rows:,}"
            witness |= {"right_at": self.threshold, "wrong_at": trial.case.rows}
        document = write_case(Saved(trial.case, plan.task, plan.level, plan.arithmetic.precision))
        n, d, k = trial.case.shape
        is_long = (n + k) * d > MAX_INLINE_VALUES and not (plan.saved or trial.case.rows)
        options = plan.options([*prelude, name]) if prelude or is_long else {"replay": document}
        options |= plan.options_of_any_replay(allow, self.tries)
        own = Group(group.rule, group.kind, None, group.names)
        rules = {x.rule: shares_cases(own, x) for x in group.effects if x.rule != group.rule}
        parts = trial.answer and {x: getattr(trial.answer, x) for x in plan.request.parts}
        return Failure(
            fault.rule,
            RULES[fault.rule],
            message,
            witness,
            self.cause(),
            tuple(dict.fromkeys([name, *group.all_names])),
            tuple(rule for rule, is_shared in rules.items() if is_shared),
            document,
            parts,
            fault.log,
            self.subject.replay(options),
            group.convention,
            tuple(rule for rule, is_shared in rules.items() if not is_shared),
        )
