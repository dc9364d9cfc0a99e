"""Seeding (9), restarts and swaps (10). A swap starts from a copy of the best run's end."""

from collections.abc import Iterable

from ..base.inputs import Row
from ..core.exact import to_floats
from ..core.generator import Generator, stream
from ..core.problem import Run
from ..core.search import Score, best_run, cheapest_center
from .data import Data
from .gaps import Gaps, lottery
from .lloyd import Position, lloyd


def seed_centers(data: Data, generator: Generator) -> list[Row]:
    """Choose k distinct points (9)."""
    first = lottery(data, [1.0] * len(data.rows), lambda i: 1)(generator)
    centers, gaps, init = [tuple(data.rows[first])], Gaps(data), data.settings.init
    while len(centers) < data.settings.k:
        gaps.add(centers[-1])
        if init == "farthest":
            index = gaps.farthest()
        else:
            index = (gaps.among_others() if init == "random" else gaps.by_distance())(generator)
        assert index is not None  # k is at most the number of distinct points (9.1)
        centers.append(tuple(data.rows[index]))
    return centers


def restart(data: Data, index: int) -> Run:
    """Run from the given centers, or else from seeding number `index` (10.1)."""
    generator = stream(data.settings.seed, index + 1)
    return lloyd(Position(data, data.start or seed_centers(data, generator)))


def search(data: Data, restarts: Iterable[Run], score: Score) -> Run:
    """Take the best restart, then try swaps and keep each strict improvement (10.2)."""
    k, generator = data.settings.k, stream(data.settings.seed, 0)
    best, best_score = best_run(restarts, score)
    position = draw = None
    for trial in range(data.settings.swaps):
        if k == 1 or best.history[-1] == 0:
            break
        if position is None:
            position = Position(data, [to_floats(center, data.scale) for center in best.centers])
            best = best._replace(labels=position.clusters.labels)  # equal, so one list will do
        if draw is None:  # both depend on the best run alone
            draw = Gaps(data, position.centers.floats, best.labels).by_distance()
            cheapest = cheapest_center(best, data.weights or [1] * len(data.rows))
        start, point = list(position.centers.floats), tuple(data.rows[draw(generator)])
        start[generator.below(k) if trial % 2 else cheapest] = point
        attempt = position.fork()
        attempt.move_to(start)
        run = lloyd(attempt)
        if (run_score := score(run)) < best_score:
            best, best_score, position, draw = run, run_score, attempt, None
        del attempt, run  # or they would take room beside the next trial's
    return best
