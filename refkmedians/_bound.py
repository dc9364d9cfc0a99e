"""The public lower bound: check the input, find a clustering to aim at, search, and verify."""

import math
from collections.abc import Iterable
from dataclasses import dataclass, field
from fractions import Fraction
from typing import Any, Literal

from ._engine import as_points, as_weights, find_solution
from .base.inputs import InputError, Options, Row, Rows, as_count, as_tolerance
from .base.rows import Table
from .oracle.bound.certificate import Certificate, established, from_text, to_text
from .oracle.bound.direct import direct_bound
from .oracle.bound.places import float_below, fraction_of, places_of
from .oracle.bound.search import Search, Status

DEFAULT_GAP, DEFAULT_BUDGET = 0.01, 200_000_000
BoundStop = Literal["optimum", "gap", "budget", "stalled"]


@dataclass(frozen=True)
class LowerBound:
    """No k centers have an objective below `value`, as the JSON text `certificate` proves.

    `gap` is (objective - value) / objective, rounded up: the most that any clustering can save.
    `fit_objective` is the default `fit`'s, so the optimum lies between `value` and it.
    `stop_reason` is "optimum" if the value is the optimum itself, and "gap" if the gap is as
    small as was asked. Otherwise the bound falls short: `work` reached the "budget", or the
    search "stalled" and more work would add little.
    """

    value: float
    objective: float
    gap: float
    fit_objective: float
    stop_reason: BoundStop
    work: int
    certificate: str = field(repr=False)


def lower_bound(
    points: Rows,
    k: int,
    *,
    weights: Iterable[Any] | None = None,
    gap: float = DEFAULT_GAP,
    objective: float | None = None,
    budget: int = DEFAULT_BUDGET,
) -> LowerBound:
    """Prove that no clustering has an objective below some value.

    The search stops once the value is within `gap` of `objective`, which by default is that of
    `fit(points, k)`, or after `budget` units of work. A wrong `objective` cannot make it false.

    >>> bound = lower_bound([[x % 5, x // 5 + x // 10 * 9] for x in range(20)], 2)
    >>> bound.objective, bound.stop_reason, 0.99 * 34 <= bound.value <= 34
    (34.0, 'gap', True)
    """
    rows = as_points(points)
    weights = as_weights(weights, len(rows))
    k, gap, budget = as_count(k, "k", 1), as_tolerance(gap, "gap"), as_count(budget, "budget")
    if gap >= 1:
        raise InputError(f"gap: must be below 1, as 0.01 is for 1%; got {gap}")
    if objective is not None and objective != math.inf:  # an objective can overflow (2.3)
        objective = as_tolerance(objective, "objective")
    return find_bound(rows, k, weights, objective, gap, budget)


def verify_bound(
    points: Rows, k: int, certificate: str | bytes, *, weights: Iterable[Any] | None = None
) -> float:
    """Return the lower bound that a certificate proves for these points, with no search.

    A certificate that is damaged, or claims more than it proves of them, is an `InputError`.

    >>> verify_bound([[0], [1], [5]], 2, lower_bound([[0], [1], [5]], 2).certificate)
    1.0
    """
    rows = as_points(points)
    places, k = places_of(rows, as_weights(weights, len(rows))), as_count(k, "k", 1)
    if not isinstance(certificate, (str, bytes)):
        raise TypeError(f"certificate: expected JSON text, got {type(certificate).__name__}")
    return float_below(established(from_text(certificate), places, k))


def find_bound(
    rows: Table,
    k: int,
    weights: Row | None,
    objective: float | None,
    gap: float = DEFAULT_GAP,
    budget: int = DEFAULT_BUDGET,
    status: Status = lambda text: None,
) -> LowerBound:
    """Do what `lower_bound` does, for checked input."""
    places, centers, fitted = places_of(rows, weights), [], 0.0
    if len(places.points) > k:
        status("finding a clustering")
        result = find_solution(rows, weights, Options(k), "auto", None).result
        centers, fitted = result.centers, result.objective
    objective = fitted if objective is None else float(objective)
    # The caller's objective can only raise the aim, since one that is too low may be false.
    # The factor leaves room for rounding the value down.
    share = (1 - fraction_of(gap)) * (1 + Fraction(1, 2**50))
    goals = [share * fraction_of(x) for x in (fitted, max(fitted, objective)) if x < math.inf]

    status("solving each column")
    bound, is_optimum = direct_bound(places, k)
    certificate, work, is_spent = Certificate(k, 0.0), 0, False
    if not (is_optimum or (goals and bound >= max(goals))):
        search = Search(places, centers, goals, gap, budget)
        boxes = search.run(status)
        work, is_spent = search.work(), search.is_spent()
        if boxes.bound > bound:
            status("verifying")
            certificate = Certificate(k, 0.0, boxes.radii, tuple(boxes.in_order()))
            bound = established(certificate, places, k)

    value = float_below(bound)
    left = gap_between(value, objective)
    reason: BoundStop = "budget" if is_spent else "stalled"
    if is_optimum or left <= gap:
        reason = "optimum" if is_optimum else "gap"
    text = to_text(certificate._replace(value=value))
    return LowerBound(value, objective, left, fitted, reason, work, text)


def gap_between(value: float, objective: float) -> float:
    """Return (objective - value) / objective rounded up, and 0 if the objective is no higher."""
    if math.isinf(objective):
        return 1.0 if objective > 0 else 0.0
    if (excess := fraction_of(objective) - fraction_of(value)) <= 0:
        return 0.0
    below = float_below(exact := excess / fraction_of(objective))
    return below if fraction_of(below) == exact else math.nextafter(below, 1)
