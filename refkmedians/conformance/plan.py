"""Which cases to run and which rules to apply, chosen by name."""

import re
import zlib
from collections.abc import Iterator, Sequence
from difflib import get_close_matches
from fnmatch import fnmatchcase
from functools import cache, lru_cache
from typing import Any, NamedTuple

from ..base.inputs import InputError, as_choice, as_count, as_iterable
from ..core.generator import stream
from ..oracle.rounding import FORMATS
from .cases.crafted import GROUPS, catalogue
from .cases.expectation import Expectation
from .cases.generated import generate
from .cases.samples import Dice
from .rules.names import FATAL, LEVELS, RULES
from .saved import read_case

DEFAULT_CASES = 200
MOST_CASES = 1_000_000
GENERATED = re.compile(r"generated/(0|[1-9][0-9]{0,8})")

crafted = cache(catalogue)


class Plan(NamedTuple):
    """The checked options of a run. A replay has its one case in `saved`."""

    level: str
    precision: str
    seed: int
    names: Sequence[str]
    rules: frozenset[str]
    saved: Expectation | None = None

    def expectation(self, name: str) -> Expectation:
        """Return the case of a name."""
        return self.saved or build(name, self.seed, self.precision)


@lru_cache(maxsize=1024)  # two default suites; a test suite often runs the same one again
def build(name: str, seed: int, precision: str) -> Expectation:
    """Build a case from its name and the seed, so that no other case has a part in it."""
    dice = Dice(stream(seed, zlib.crc32(name.encode())), precision)
    return Expectation(dice.case(*crafted().get(name, generate)(dice)), precision)


def as_names(names: Any, option: str) -> list[str]:
    """Check a name or several."""
    if isinstance(names, str):
        return [names]
    found = list(names if isinstance(names, set) else as_iterable(names, option, "names"))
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
        if not (found or pattern in GROUPS or GENERATED.fullmatch(pattern)):
            close = get_close_matches(pattern, [*RULES, *GROUPS, *crafted()], 1)
            hint = f"; did you mean {close[0]!r}?" if close else ""
            raise InputError(f"{option}: {pattern!r} is no rule, group or case{hint}")
        yield from found


def choose_cases(only: list[str], skip: list[str], cases: int, extreme: bool) -> list[str]:
    """Return the names of the cases to run, in the suite's order."""
    generated = [f"generated/{index}" for index in range(cases)]
    names = list(dict.fromkeys([*crafted(), *generated, *filter(GENERATED.fullmatch, only)]))
    wanted = set(matching(only, names, "only"))
    if set(only) <= set(RULES):
        wanted = {name for name in names if not name.startswith("extreme/")}
    if extreme:
        wanted.update(matching(["extreme"], names, "extreme"))
    wanted.difference_update(matching(skip, names, "skip"))
    if not wanted:
        raise InputError("no case is left to run")
    return [name for name in names if name in wanted]


def choose_rules(only: list[str], skip: list[str], level: str) -> frozenset[str]:
    """Return the rules to apply. `only` keeps the fatal ones, or no answer would pass."""
    if level != "strict" and "convention" in only:
        raise InputError("only: the rule 'convention' belongs to the level 'strict'")
    rules = (set(RULES).intersection(only) or set(RULES)).union(FATAL).difference(skip)
    return frozenset(rules if level == "strict" else rules - {"convention"})


def make_plan(
    level: str,
    precision: str,
    seed: int,
    only: Any,
    skip: Any,
    cases: int,
    extreme: bool,
    replay: Any,
) -> Plan:
    """Check the options of `conform`."""
    as_choice(level, "level", LEVELS)
    as_choice(precision, "precision", FORMATS)
    only, skip, seed = as_names(only, "only"), as_names(skip, "skip"), as_count(seed, "seed")
    if (cases := as_count(cases, "cases")) > MOST_CASES:
        raise InputError(f"cases: must be at most {MOST_CASES}; use several seeds for more")
    if not isinstance(extreme, bool):
        raise TypeError(f"extreme: expected a bool, got {type(extreme).__name__}")
    names = choose_cases(only, skip, cases, extreme)
    if replay is None:
        return Plan(level, precision, seed, names, choose_rules(only, skip, level))
    case, level, precision = read_case(replay)
    rules = choose_rules(only, skip, level)
    return Plan(level, precision, seed, ["replay"], rules, Expectation(case, precision))
