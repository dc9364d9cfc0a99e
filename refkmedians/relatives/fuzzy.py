"""Fuzzy c-means (Bezdek 1981), in floating point."""

from fractions import Fraction
from math import dist, fsum, hypot
from typing import Literal, NamedTuple

from ..base.inputs import InputError, Rows, as_tolerance
from ..base.rows import Table
from ..core.exact import to_floats
from ..core.problem import StopReason
from .loop import GeneralRun, report, starts
from .means import pose_means
from .numbers import headroom, scaled
from .options import GeneralOptions, OtherSeeding, as_points_and_settings


class FuzzyResult(NamedTuple):
    """The fields of a `Result`, and each point's membership of each cluster."""

    centers: list[list[float]]
    labels: list[int]
    objective: float
    n_iter: int
    converged: bool
    stop_reason: StopReason
    history: list[float]
    memberships: list[list[float]]


def share_out(gaps: list[float], m: float) -> list[float]:
    """Return one point's memberships. The centers that it lies on, if any, share it equally."""
    least = min(gaps)
    odds = [(least / gap) ** (2 / (m - 1)) if gap else 1.0 for gap in gaps]
    whole = fsum(odds)
    return [x / whole for x in odds]


def weighted_mean(points: Table, shares: tuple[float, ...], m: float) -> list[float]:
    """Return the mean with weights share**m."""
    # It is taken about the heaviest point, whose weight is made 1, so that equal points
    # give themselves and the weights cannot all underflow.
    most = max(shares)
    weights = [(share / most) ** m for share in shares]
    return [
        origin + fsum(w * (x - origin) for w, x in zip(weights, column)) / fsum(weights)
        for origin, column in zip(points[shares.index(most)], zip(*points))
    ]


def iterate(
    points: Table, centers: list[list[float]], m: float, tol: float, max_iter: int
) -> tuple[GeneralRun[list[float]], list[list[float]]]:
    """Alternate memberships and means; return the run and its last memberships."""
    history: list[Fraction] = []
    before: list[list[float]] = []
    while True:
        gaps = [[dist(point, center) for center in centers] for point in points]
        shares = [share_out(row, m) for row in gaps]
        roots = (u ** (m / 2) * gap for row in zip(shares, gaps) for u, gap in zip(*row))
        history.append(Fraction(hypot(*roots)) ** 2)  # squares of floats could overflow
        settled = before and all(abs(u - v) <= tol for r in zip(shares, before) for u, v in zip(*r))
        if settled or len(history) > max_iter:
            labels = [row.index(min(row)) for row in gaps]
            run = GeneralRun(centers, labels, history, "converged" if settled else "max_iter")
            return run, shares
        columns, before = zip(zip(*shares), centers), shares
        centers = [weighted_mean(points, us, m) if any(us) else old for us, old in columns]


def fuzzy_cmeans(
    points: Rows,
    k: int | None = None,
    *,
    m: float = 2.0,
    init: Literal["k-means++"] | OtherSeeding | Rows = "k-means++",
    seed: int = 0,
    n_init: int = 10,
    max_iter: int = 300,
    tol: float = 1e-6,
) -> FuzzyResult:
    """Share each point among k clusters, to lower the sum of membership**m * distance**2.

    A run has converged once an iteration changes no membership by more than `tol`.

    >>> fuzzy_cmeans([[0], [1], [3]], init=[[0], [3]], max_iter=0).memberships
    [[1.0, 0.0], [0.8, 0.2], [0.0, 1.0]]
    """
    options = GeneralOptions(k, init, seed, n_init, max_iter)
    rows, settings = as_points_and_settings(points, options, "k-means++")
    if (isinstance(m, int | float) and m <= 1) or (m := as_tolerance(m, "m")) <= 1:
        raise InputError(f"m: must be above 1, got {m}")
    m, tol = float(m), as_tolerance(tol, "tol")
    room = headroom([*rows, *settings.start])
    method, posed, scale = pose_means(rows, settings)
    seeded = ([to_floats(center, scale) for center in start] for start in starts(method, posed))
    shrunk = scaled(rows, 1 / room)
    runs = (iterate(shrunk, scaled(start, 1 / room), m, tol, settings.max_iter) for start in seeded)
    run, shares = min(runs, key=lambda outcome: outcome[0].history[-1])
    return FuzzyResult(*report(run, scaled(run.centers, room), room * room), shares)
