"""The search of `fit`, reporting its progress, and looking further for a minimum that it missed."""

from collections.abc import Callable, Mapping
from itertools import count
from typing import TYPE_CHECKING, Any, NamedTuple

from .._engine import ENGINES, EngineName, Solution, find_solution
from ..base.inputs import Options, Row, as_choice
from ..base.rationals import over_one_denominator
from ..base.rows import Table
from ..core.generator import stream
from ..core.problem import Run
from ..core.search import by_objective
from .minimum import Minimum

if TYPE_CHECKING:
    from concurrent.futures import Executor

# Told after each candidate run: k, and how many runs are done.
Progress = Callable[[int, int], None]


class Runner(NamedTuple):
    """How a search is run. None of it changes the result."""

    engine: EngineName
    executor: "Executor | None"
    progress: Progress | None


def as_options(keywords: Mapping[str, Any], progress: Progress | None) -> tuple[Options, Runner]:
    """Sort the keywords of `fit` into what is searched for and how."""
    given = dict(keywords)
    engine = as_choice(given.pop("engine", "auto"), "engine", ENGINES)
    runner = Runner(engine, given.pop("executor", None), progress)
    if unknown := sorted(given.keys() - Options._fields[1:]):
        raise TypeError(f"{unknown[0]}: is not an option of fit")
    return Options(**given), runner


def search(
    rows: Table, weights: Row | None, options: Options, runner: Runner, minimum: Minimum | None
) -> Solution:
    """Do what `fit` does, but return a fixed point that meets the minimum, or refuse."""
    runs = count(1)

    def score(run: Run) -> tuple[int, ...]:
        if runner.progress:
            runner.progress(len(run.centers), next(runs))
        return minimum.score(run) if minimum else by_objective(run)

    def solve(options: Options) -> Solution:
        return find_solution(rows, weights, options, runner.engine, runner.executor, score)

    best = solve(options)
    if minimum is None or minimum.is_met():
        return best
    settings = best.settings
    if not minimum.is_out_of_reach(settings.k):
        best = look_further(rows, weights, options._replace(swaps=0), solve, minimum, best)
    if not minimum.is_met():
        raise minimum.refusal(settings.k)
    return best._replace(settings=settings)


def look_further(
    rows: Table,
    weights: Row | None,
    options: Options,
    solve: Callable[[Options], Solution],
    minimum: Minimum,
    best: Solution,
) -> Solution:
    """Repeat the restarts and the swaps, drawing points without regard to their distance.

    `fit` draws far points most often, and a center on an outlier is left with almost no rows.
    """

    def rank(solution: Solution) -> tuple[tuple[bool, int], float]:
        return minimum.rank(solution.result), solution.result.objective

    settings = best.settings
    if settings.init not in ("", "random"):
        best = min(best, solve(options._replace(init="random")), key=rank)
    odds, _ = over_one_denominator(weights or [1] * len(rows))
    generator = stream(settings.seed, settings.n_init + 1)  # the first that no restart uses
    for trial in range(settings.swaps):
        sums, start = minimum.sums(best.result), list(best.result.centers)
        moved = generator.below(settings.k) if trial % 2 else sums.index(min(sums))
        start[moved] = list(rows[generator.draw(odds)])
        best = min(best, solve(options._replace(init=start)), key=rank)
    return best
