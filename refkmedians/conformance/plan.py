"""Which cases to run and which rules to apply, chosen by name."""

import re
import struct
import zlib
from collections.abc import Iterable, Iterator, Sequence, Set
from difflib import get_close_matches
from fnmatch import fnmatchcase
from functools import lru_cache
from itertools import chain
from typing import Any, NamedTuple

from ..base.inputs import InputError, as_choice, as_count, as_iterable
from ..core.generator import stream
from ..oracle.conventions import as_allow
from ..oracle.rounding import SUMS, Precision, Sums
from .cases.case import in_precision
from .cases.catalogue import GROUPS
from .cases.expectation import Expectation
from .cases.float_bounds import Arithmetic, has_exact_sums
from .cases.samples import Dice, homeward_states, weighed
from .cases.sizes import LONG_RUNS
from .rules.huge import try_huge
from .rules.names import FATAL, LEVELS, PRECISIONS, RULES, Level
from .rules.trial import Ruleset, Trial
from .saved import read_case
from .subjects.subject import Ask, Declined, NoAnswer, RequestForm
from .tasks import TASKS, TaskName

DEFAULT_CASES = 200
MOST_CASES, MOST_REPEATS = 1_000_000, 10_000
GENERATED = re.compile(r"generated/(0|[1-9][0-9]{0,8})")
OPT_IN = ("extreme/", "huge/")


class Choices(NamedTuple):
    """The options of `conform` that choose cases and rules, unchecked."""

    task: TaskName
    allow: Iterable[str]
    weights: bool
    repeat: int
    level: Level
    precision: Precision
    sums: Sums
    seed: int
    skip: Iterable[str]
    only: Iterable[str]
    cases: int
    extreme: bool


class Plan(NamedTuple):
    """The checked options of a run. A replay has its one case in `saved`."""

    task: TaskName
    weights: bool
    level: Level
    arithmetic: Arithmetic
    seed: int
    names: Sequence[str]
    rules: frozenset[str]
    allow: frozenset[str]
    repeat: int
    saved: Expectation | None

    @property
    def request(self) -> RequestForm:
        """How the cases are asked."""
        return TASKS[self.task].request

    def expectation(self, name: str) -> Expectation:
        """Return the case of a name."""
        return self.saved or build(name, self.seed, self.arithmetic, self.task, self.weights)

    def is_subnormal(self, name: str) -> bool:
        """Tell whether a case may hold numbers below the format's normal range."""
        if not self.saved:
            return name.startswith("extreme/")
        # By their bits, since a process that flushes also compares them as 0.
        least = struct.pack(">d", 2.0 ** (-100 if self.arithmetic.precision == "float32" else -960))
        values = chain(*self.saved.case.points, *self.saved.case.centers)
        return any(bytes(8) < struct.pack(">d", abs(x)) < least for x in values)

    def judge(self, expected: Expectation, ask: Ask, terms: Ruleset) -> Trial:
        """Ask for a case, and judge whatever comes of it."""
        try:
            return (try_huge if expected.case.rows else TASKS[self.task].judge)(
                expected, ask, terms
            )
        except NoAnswer as error:
            return Trial(expected.case, None, [error.fault])
        except Declined as reason:
            return Trial(expected.case, None, [], frozenset({"declined"}), remark=str(reason))

    def options(self, names: list[str]) -> dict[str, object]:
        """Return the options that build some of the cases again."""
        found = {"only": names, "level": self.level, "precision": self.arithmetic.precision}
        task = {} if self.task == "lloyd" else {"task": self.task}
        return {**found, "seed": self.seed, **task, **({"weights": True} if self.weights else {})}

    def options_of_any_replay(self, allow: list[str], tries: int) -> dict[str, object]:
        """Return the options that a saved case does not hold, where they are not the default."""
        skipped = rules_of(self.task, self.level).difference(self.rules)
        found = {
            "skip": [rule for rule in RULES if rule in skipped],
            "allow": allow,
            "sums": self.arithmetic.sums,
            "repeat": max(tries, self.repeat),
        }
        return {key: value for key, value in found.items() if value not in ([], "any", 1)}


@lru_cache(maxsize=2048)  # a test suite often runs the same cases again
def build(
    name: str, seed: int, arithmetic: Arithmetic, task: TaskName, weights: bool
) -> Expectation:
    """Build a case from its name and the seed, so that no other case has a part in it."""
    dice = Dice(stream(seed, zlib.crc32(name.encode())), arithmetic.precision)
    case = in_precision(TASKS[task].cases().get(name, TASKS[task].generate)(dice), dice.precision)
    if weights:
        # Uneven weights would end a slow run at once, and undo what a huge case is built on.
        is_slow = name.startswith(("iterations/", "large/slow", "large/over-")) or case.rows > 0
        case = weighed(dice, case, evenly=is_slow)
    # Where its sums round, a long run is forced only for a few states, which are quickly found.
    is_long = name in LONG_RUNS and has_exact_sums(case, arithmetic)
    return Expectation(case, arithmetic, homeward_states(LONG_RUNS[name]) if is_long else ())


def as_names(names: Any, option: str) -> list[str]:
    """Check a name or several."""
    if isinstance(names, str):
        return [names]
    found = list(names if isinstance(names, Set) else as_iterable(names, option, "names"))
    for name in found:
        if not isinstance(name, str):
            raise TypeError(f"{option}: expected a str, got {type(name).__name__}")
    return found


def matching(patterns: Sequence[str], names: Sequence[str], option: str) -> Iterator[str]:
    """Yield the cases that each name, group or wildcard stands for."""
    for pattern in patterns:
        if pattern in RULES:
            continue
        wildcard = f"{pattern}/*" if pattern in GROUPS else pattern
        found = [name for name in names if fnmatchcase(name, wildcard)]
        if not pattern.startswith("huge"):  # these take minutes, so no wildcard runs them unasked
            found = [name for name in found if not name.startswith("huge/") or option == "skip"]
        if not (found or pattern in GROUPS or GENERATED.fullmatch(pattern)):
            close = get_close_matches(pattern, [*RULES, *GROUPS, *names], 1)
            hint = f"; did you mean {close[0]!r}?" if close else ""
            raise InputError(f"{option}: {pattern!r} is no rule, group or case{hint}")
        yield from found


def choose_cases(
    task: TaskName, only: list[str], skip: list[str], cases: int, extreme: bool
) -> list[str]:
    """Return the names of the cases to run, in the suite's order."""
    generated = [f"generated/{index}" for index in range(cases)]
    names = list(
        dict.fromkeys([*TASKS[task].cases(), *generated, *filter(GENERATED.fullmatch, only)])
    )
    wanted = set(matching(only, names, "only"))
    if set(only) <= set(RULES):
        wanted = {name for name in names if not name.startswith(OPT_IN)}
    if extreme:
        wanted.update(matching(["extreme"], names, "extreme"))
    wanted.difference_update(matching(skip, names, "skip"))
    if not wanted:
        raise InputError("no case is left to run")
    return [name for name in names if name in wanted]


def rules_of(task: TaskName, level: Level) -> frozenset[str]:
    """Return all the rules of a task at a level."""
    rules = frozenset({*FATAL, *TASKS[task].rules})
    return rules if level == "strict" else rules - {"convention"}


def choose_rules(task: TaskName, only: list[str], skip: list[str], level: Level) -> frozenset[str]:
    """Return the rules to apply. `only` keeps the fatal ones, or no answer would pass."""
    if level != "strict" and "convention" in only:
        raise InputError("only: the rule 'convention' belongs to the level 'strict'")
    if level == "strict" and task == "fit":
        raise InputError("level: a fit chooses its own start, so there is no 'strict' for it")
    rules, named = rules_of(task, level), set(RULES).intersection(only)
    if foreign := sorted(named - rules):
        raise InputError(f"only: the task {task!r} has no rule {foreign[0]!r}")
    return frozenset((named or rules).union(FATAL).difference(skip))


def as_bounded(value: Any, name: str, least: int, most: int) -> int:
    """Check a whole number in a range."""
    if (count := as_count(value, name, least)) > most:
        raise InputError(f"{name}: must be at most {most}; use several seeds for more")
    return count


def make_plan(given: Choices, replay: Any) -> Plan:
    """Check the options of `conform`."""
    task, level = as_choice(given.task, "task", TASKS), as_choice(given.level, "level", LEVELS)
    precision = as_choice(given.precision, "precision", PRECISIONS)
    only, skip, weights = as_names(given.only, "only"), as_names(given.skip, "skip"), given.weights
    for name, flag in (("extreme", given.extreme), ("weights", weights)):
        if not isinstance(flag, bool):
            raise TypeError(f"{name}: expected a bool, got {type(flag).__name__}")
    case, cases = None, as_bounded(given.cases, "cases", 0, MOST_CASES)
    if replay is not None:
        case, task, level, precision = read_case(replay)
        weights = bool(case.weights)
    if weights and not TASKS[task].takes_weights:
        raise InputError(f"weights: the task {task!r} takes none")
    names = choose_cases(task, only, skip, cases, given.extreme)
    arithmetic = Arithmetic(precision, as_choice(given.sums, "sums", SUMS))
    return Plan(
        task,
        weights,
        level,
        arithmetic,
        as_count(given.seed, "seed"),
        ["replay"] if case else names,
        choose_rules(task, only, skip, level),
        as_allow(given.allow),
        as_bounded(given.repeat, "repeat", 1, MOST_REPEATS),
        case and Expectation(case, arithmetic),
    )
