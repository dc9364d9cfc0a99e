"""How well clusters are separated, in L1. Scores are computed in binary64."""

import math
from collections.abc import Iterable, Sequence
from itertools import chain
from operator import mul, sub
from typing import Any

from ..base.inputs import InputError, Rows, as_count, as_points
from ..base.rows import Table, read_points, read_weights
from ..core.generator import stream
from .labels import as_labels, members_of

SAMPLE_ROWS = 1000


def silhouette(
    points: Rows,
    labels: Iterable[Any],
    *,
    weights: Iterable[Any] | None = None,
    sample: int | None = SAMPLE_ROWS,
    seed: int = 0,
) -> float:
    """Return the mean silhouette in L1, from -1 to 1: higher is better.

    Of more than `sample` rows, that many are drawn by `seed`; None takes them all.
    A point that is alone in its cluster scores 0. Every mean is weighted, but a row is
    left out of its own mean whole: a weight of 3 is not three rows at distance 0.

    >>> silhouette([[0], [2], [8], [8]], [0, 0, 1, 1])
    0.8541666666666666
    """
    rows = read_points(points)
    labellings = [as_labels(labels, len(rows))]
    (score,) = silhouettes(rows, labellings, read_weights(weights, len(rows)), sample, seed)
    if score is None:
        raise InputError("labels: a silhouette needs points of two clusters or more")
    return score


def silhouettes(
    rows: Table,
    labellings: Sequence[Sequence[int]],
    weights: Sequence[float] | None,
    sample: int | None,
    seed: int,
) -> list[float | None]:
    """Score several labellings on one sample, computing each distance once for them all."""

    def masses_of(part: list[int]) -> Sequence[float]:
        return normalized([[weights[i] if weights else 1.0 for i in part]])[0] if part else []

    live = [i for i in range(len(rows)) if not weights or weights[i]]
    chosen = draw(list(live), sample, seed)
    measured, masses = list(chosen), list(masses_of(chosen))
    groupings: list[dict[int, list[int]]] = [{} for _ in labellings]
    for labels, groups in zip(labellings, groupings):
        # Clusters that the sample missed get one of their own, to be measured to but not scored.
        seen = {labels[i] for i in chosen}
        missed = draw([i for i in live if labels[i] not in seen], sample, seed)
        for position, i in chain(enumerate(chosen), enumerate(missed, len(measured))):
            groups.setdefault(labels[i], []).append(position)
        measured += missed
        masses += masses_of(missed)
    points = normalized([rows[i] for i in measured])
    sizes = [{j: add_up(masses, group) for j, group in g.items()} for g in groupings]
    terms: list[list[float]] = [[] for _ in labellings]
    for i, point, mass in zip(chosen, points, masses):
        gaps = list(map(mul, masses, [l1(point, other) for other in points]))
        for labels, groups, size, scores in zip(labellings, groupings, sizes, terms):
            own = labels[i]
            if len(groups) > 1 and size[own] > mass:
                inside = add_up(gaps, groups[own]) / (size[own] - mass)
                outside = min(
                    add_up(gaps, groups[j]) / size[j] if size[j] else math.inf
                    for j in groups
                    if j != own
                )
                if inside != outside and math.isfinite(outside):
                    scores.append(mass * (outside - inside) / max(inside, outside))
    return [
        math.fsum(scores) / math.fsum(masses[: len(chosen)]) if len(groups) > 1 else None
        for groups, scores in zip(groupings, terms)
    ]


def davies_bouldin(
    points: Rows, centers: Rows, labels: Iterable[Any], *, weights: Iterable[Any] | None = None
) -> float:
    """Return the Davies-Bouldin index in L1, about the given centers: lower is better.

    Empty clusters are passed over. Two equal centers make it infinite.

    >>> davies_bouldin([[0], [2], [8], [10]], [[1], [9]], [0, 0, 1, 1])
    0.25
    """
    rows = read_points(points)
    centers = as_points(centers, "centers", len(rows[0]))
    labels = as_labels(labels, len(rows), len(centers))
    index = separation(rows, centers, labels, read_weights(weights, len(rows)))
    if index is None:
        raise InputError("labels: the index needs points of two clusters or more")
    return index


def separation(
    rows: Table, centers: Table, labels: Sequence[int], weights: Sequence[float] | None
) -> float | None:
    """Return the Davies-Bouldin index of checked input, or None for a single cluster."""
    together = normalized([*rows, *centers])
    (masses,) = normalized([weights or [1.0] * len(rows)])
    clusters = []
    for center, group in zip(together[len(rows) :], members_of(labels, len(centers))):
        if mass := add_up(masses, group):
            cost = math.fsum(masses[i] * l1(together[i], center) for i in group)
            clusters.append((center, cost / mass))
    if len(clusters) < 2:
        return None
    worst = [
        max(
            (spread + other_spread) / gap if (gap := l1(center, other)) else math.inf
            for other, other_spread in clusters[:j] + clusters[j + 1 :]
        )
        for j, (center, spread) in enumerate(clusters)
    ]
    return math.fsum(ratio / len(worst) for ratio in worst)


def l1(a: Sequence[float], b: Sequence[float]) -> float:
    """Return the L1 distance. Unlike `sum`, `fsum` gives the same bits on every Python."""
    return math.fsum(map(abs, map(sub, a, b)))


def add_up(values: Sequence[float], positions: Iterable[int]) -> float:
    """Sum some of the values."""
    return math.fsum(map(values.__getitem__, positions))


def normalized(rows: Table) -> Table:
    """Scale extreme values by a power of two: no score changes, and no sum overflows."""
    exponent = math.frexp(max(map(abs, chain.from_iterable(rows))))[1]
    if abs(exponent) < 300:
        return rows
    return [[math.ldexp(x, -exponent) for x in row] for row in rows]


def draw(rows: list[int], sample: int | None, seed: int) -> list[int]:
    """Return a uniform sample without replacement, by the first steps of a shuffle."""
    generator = stream(as_count(seed, "seed"), 0)
    if sample is None or len(rows) <= (sample := as_count(sample, "sample", 2)):
        return rows
    for i in range(sample):
        j = i + generator.below(len(rows) - i)
        rows[i], rows[j] = rows[j], rows[i]
    return sorted(rows[:sample])
