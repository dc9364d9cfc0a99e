"""Lloyd's iteration for any distance and prototype: clauses 7, 9 and 10.1 without L1."""

from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass, replace
from fractions import Fraction
from functools import lru_cache
from typing import Generic, Literal, TypeVar

from ..base.inputs import InputError, as_python
from ..base.rationals import nearest_float, over_one_denominator
from ..core.generator import Generator, stream
from ..core.problem import EmptyRule, Result
from .numbers import Number, total
from .options import Center, GeneralSettings

Shown = TypeVar("Shown")  # a center as the caller sees it
GeneralStopReason = Literal["converged", "cycle", "max_iter"]


class Clustering(Result, Generic[Shown]):
    """A `Result` whose centers may be anything, and whose stop reason may be "cycle"."""

    __slots__ = ()
    centers: list[Shown]  # type: ignore[assignment]
    stop_reason: GeneralStopReason  # type: ignore[assignment]


@dataclass(frozen=True)
class Method(Generic[Center]):
    """One member of the family, bound to its items. Its functions take row numbers."""

    items: Sequence[Center]  # each can serve as a center
    distance: Callable[[int, Center], Number]  # from a row to a center
    prototype: Callable[[tuple[int, ...]], Center]  # the center of some rows
    empty: EmptyRule = "farthest"
    medoids: bool = False  # a center is a row number, and that row stays in its cluster


@dataclass(frozen=True)
class GeneralRun(Generic[Center]):
    """A run's last state, and the exact objective of every state."""

    centers: list[Center]
    labels: list[int]
    history: list[Fraction]
    stop_reason: GeneralStopReason


def closed(method: Method[Center], gaps: Sequence[Number], center: Center) -> list[Number]:
    """Lower each row's gap to its distance from a new center, where that is less."""
    return [min(gap, method.distance(i, center)) for i, gap in enumerate(gaps)]


def seed_centers(
    method: Method[Center], settings: GeneralSettings[Center], generator: Generator
) -> list[Center]:
    """Choose k rows (9). The "++" seeding draws in proportion to the method's own distance."""
    n = len(method.items)
    chosen = [generator.below(n)]
    gaps = [method.distance(i, method.items[chosen[0]]) for i in range(n)]
    while len(chosen) < settings.k:
        gaps[chosen[-1]] = 0  # even if rounding leaves an item a little way from itself
        if not any(gaps):
            if not method.medoids:
                found = f"the number of distinct points is {len(chosen)}"
                raise InputError(f"k: cannot seed {settings.k} clusters; {found}")
            chosen.append(min(set(range(n)) - set(chosen)))
        elif settings.init == "farthest":
            chosen.append(gaps.index(max(gaps)))
        elif settings.init == "random":
            chosen.append(generator.draw([gap > 0 for gap in gaps]))
        else:
            chosen.append(generator.draw(over_one_denominator(gaps)[0]))
        gaps = closed(method, gaps, method.items[chosen[-1]])
    return [method.items[i] for i in chosen]


def starts(method: Method[Center], settings: GeneralSettings[Center]) -> Iterator[list[Center]]:
    """Yield the given centers, or else the seeding of each restart (10.1)."""
    for index in range(1 if settings.start else settings.n_init):
        yield list(settings.start) or seed_centers(
            method, settings, stream(settings.seed, index + 1)
        )


def assign(method: Method[Center], centers: list[Center]) -> tuple[list[int], Fraction]:
    """Label each row with its nearest center, the lowest on a tie (7.1); add up the distances."""
    labels, gaps = [], []
    for i in range(len(method.items)):
        distances = [method.distance(i, center) for center in centers]
        gaps.append(min(distances))
        is_medoid = method.medoids and method.items[i] in centers
        labels.append(centers.index(method.items[i]) if is_medoid else distances.index(gaps[-1]))
    return labels, total(gaps)


def update(method: Method[Center], centers: list[Center], labels: list[int]) -> list[Center]:
    """Move each center to its cluster's prototype (7.2), then repair empty clusters (7.3)."""
    clusters: list[list[int]] = [[] for _ in centers]
    for i, j in enumerate(labels):
        clusters[j].append(i)
    moved = [method.prototype(tuple(rows)) if rows else old for rows, old in zip(clusters, centers)]
    if method.empty == "farthest" and not all(clusters):
        gaps = [method.distance(i, moved[j]) for i, j in enumerate(labels)]
        for j, rows in enumerate(clusters):
            if not rows and any(gaps):
                moved[j] = method.items[gaps.index(max(gaps))]
                gaps = closed(method, gaps, moved[j])
    return moved


def same(a: object, b: object) -> bool:
    """Compare centers by value, be they lists, tuples or arrays."""
    if a is b:
        return True
    a, b = as_python(a), as_python(b)
    if isinstance(a, list | tuple) and isinstance(b, list | tuple):
        return len(a) == len(b) and all(map(same, a, b))
    try:
        return bool(a == b)
    except ValueError:  # an object that holds arrays
        return False


def iterate(method: Method[Center], centers: list[Center], max_iter: int) -> GeneralRun[Center]:
    """Run to a fixed point, a labelling seen before, or `max_iter` (7.4).

    There are finitely many labellings, so this ends whatever the prototype rule does.
    With a rule that minimises the distance, only a fixed point repeats one (11.3).
    """
    # A cluster that keeps its rows keeps its very center, even one that == cannot compare.
    method = replace(method, prototype=lru_cache(2 * len(centers))(method.prototype))
    history, seen = [], set()
    while True:
        labels, objective = assign(method, centers)
        history.append(objective)
        moved = update(method, centers, labels)
        if same(moved, centers):
            return GeneralRun(centers, labels, history, "converged")
        if tuple(labels) in seen:
            return GeneralRun(centers, labels, history, "cycle")
        if len(history) > max_iter:
            return GeneralRun(centers, labels, history, "max_iter")
        seen.add(tuple(labels))
        centers = moved


def search(method: Method[Center], settings: GeneralSettings[Center]) -> GeneralRun[Center]:
    """Return the earliest restart with the least objective (10.1)."""
    runs = (iterate(method, start, settings.max_iter) for start in starts(method, settings))
    return min(runs, key=lambda run: run.history[-1])


def report(
    run: GeneralRun[Center], centers: list[Shown], unit: int | Fraction = 1
) -> Clustering[Shown]:
    """Restate a run for the caller: with these centers, and objectives times `unit`."""
    history = [nearest_float(objective * unit) for objective in run.history]
    n_iter, converged = len(history) - 1, run.stop_reason == "converged"
    fields = centers, run.labels, history[-1], n_iter, converged, run.stop_reason, history
    return Clustering._make(fields)
