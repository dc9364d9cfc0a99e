"""Comparing numbers of clusters, and recommending one."""

import math
from collections.abc import Iterable, Sequence, Set
from dataclasses import dataclass, field
from typing import Any, Literal

from ..base.inputs import InputError, Rows, as_choice, as_count, as_iterable
from ..base.rows import read_points, read_weights
from ..core.problem import Result
from .formatting import figure, grid
from .scaling import SCALES, Scale, scale_rows, scaling_of
from .scores import SAMPLE_ROWS, separation, silhouettes
from .search import Progress, as_options, search

ScoreName = Literal["silhouette", "elbow", "davies_bouldin"]

# Times its sign, a score is better when lower. The first decides if no two agree.
SIGNS: dict[ScoreName, int] = {"silhouette": -1, "elbow": -1, "davies_bouldin": 1}
DEFAULT_MAX_K = 20
WEAK_SILHOUETTE = 0.25


@dataclass(frozen=True)
class Candidate:
    """One k, with what `fit` gives for it. A score that is not defined there is None.

    `elbow` is the share of the objective saved by reaching this k, less the share that
    the next k saves.
    """

    k: int
    result: Result = field(repr=False)
    elbow: float | None
    silhouette: float | None
    davies_bouldin: float | None


@dataclass(frozen=True)
class Choice:
    """The recommended `k` and why; `best` has the k that each score prefers."""

    k: int
    reason: str
    best: dict[ScoreName, int]
    candidates: tuple[Candidate, ...]

    def __str__(self) -> str:
        return choice_report(self, {})


def choose_k(
    points: Rows,
    ks: Iterable[int] | None = None,
    *,
    scale: Scale = "none",
    weights: Iterable[Any] | None = None,
    sample: int | None = SAMPLE_ROWS,
    progress: Progress | None = None,
    **options: Any,
) -> Choice:
    """Fit every k of `ks` and recommend the one that two scores prefer, else the silhouette's.

    By default `ks` runs from 1 to 20, or to half of the distinct points. `sample` is as
    in `silhouette`, and the other arguments as in `analyze`.

    >>> choose_k([[x + gap] for x in (0, 50, 100) for gap in range(4)]).k
    3
    """
    rows = read_points(points)
    weights = read_weights(weights, len(rows))
    if as_choice(scale, "scale", SCALES) != "none":
        rows = scale_rows(scaling_of(rows, scale), rows)
    asked, runner = as_options(options, progress)
    if not isinstance(asked.init, str):
        raise InputError("init: name a seeding; given centers fix k")
    if sample is not None:
        as_count(sample, "sample", 2)
    distinct = len({tuple(row) for i, row in enumerate(rows) if not weights or weights[i]})
    results = {
        k: search(rows, weights, asked._replace(k=k), runner, None).result
        for k in as_ks(ks, distinct)
    }
    labellings = [result.labels for result in results.values()]
    widths = silhouettes(rows, labellings, weights, sample, asked.seed)
    candidates = tuple(
        Candidate(k, r, bend(results, k), width, separation(rows, r.centers, r.labels, weights))
        for (k, r), width in zip(results.items(), widths)
    )
    return recommend(candidates, distinct)


def as_ks(ks: Iterable[int] | None, distinct: int) -> list[int]:
    """Check the numbers of clusters, and sort them."""
    if distinct < 2:
        raise InputError("points: all are the same, so there is no k to choose")
    if ks is None:
        return list(range(1, min(DEFAULT_MAX_K, max(2, distinct // 2)) + 1))
    chosen = set()
    for given in ks if isinstance(ks, Set) else as_iterable(ks, "ks", "whole numbers"):
        if (k := as_count(given, "k", 1)) > distinct:
            raise InputError(f"k: cannot try {k}; the number of distinct points is {distinct}")
        chosen.add(k)
    if len(chosen) < 2:
        raise InputError("k: give two or more values to compare")
    return sorted(chosen)


def bend(results: dict[int, Result], k: int) -> float | None:
    """Return how sharply the objective's fall slows at k."""
    if k - 1 not in results or k + 1 not in results:
        return None
    before, here, after = (results[k + step].objective for step in (-1, 0, 1))
    if not all(0 < x < math.inf for x in (before, here)):
        return None
    return after / here - here / before


def recommend(candidates: Sequence[Candidate], distinct: int) -> Choice:
    """Let the scores vote. Each prefers the smallest of its best."""
    best = {}
    for score, sign in SIGNS.items():
        ranks = [(sign * x, c.k) for c in candidates if (x := getattr(c, score)) is not None]
        if ranks:
            best[score] = min(ranks)[1]
    if not best:
        raise InputError("k: no fit has two clusters with points, so none can be scored")
    k = max(best.values(), key=list(best.values()).count)
    phrases = {
        "silhouette": "the highest silhouette",
        "elbow": "the sharpest elbow",
        "davies_bouldin": "the lowest Davies-Bouldin index",
    }
    *first, last = [phrases[score] for score in best if best[score] == k]
    sentences = [f"It has {', '.join(first)}{' and ' if first else ''}{last}"]
    sentences += [f"k = {other} has {phrases[s]}" for s, other in best.items() if other != k]
    width = next(candidate.silhouette for candidate in candidates if candidate.k == k)
    if width is not None and width < WEAK_SILHOUETTE:
        sentences.append(f"its silhouette is under {WEAK_SILHOUETTE}, so the clusters are weak")
    if k == candidates[-1].k < distinct:
        sentences.append("it is the largest k tried, so try larger ones")
    return Choice(k, "; ".join(sentences) + ".", best, tuple(candidates))


def choice_report(choice: Choice, extra: dict[str, list[float]]) -> str:
    """Lay out the scores, with any extra columns, and the recommendation."""
    rows = [["k", "objective", "elbow", "silhouette", "Davies-Bouldin", *extra, ""]]
    for i, c in enumerate(choice.candidates):
        scores = [c.elbow, c.silhouette, c.davies_bouldin, *(more[i] for more in extra.values())]
        shown = ["-" if score is None else f"{score:.3f}" for score in scores]
        rows.append([str(c.k), figure(c.result.objective), *shown, "<" if c.k == choice.k else ""])
    return f"{grid(rows)}\n\nrecommended k = {choice.k}\n{choice.reason}"
