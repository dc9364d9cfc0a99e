"""`--prove`: a lower bound beside an objective, as JSON fields and as a line to read."""

import math
from collections.abc import Sequence
from decimal import ROUND_CEILING, ROUND_FLOOR, Context, Decimal
from typing import cast

from .._bound import find_bound
from ..analysis.formatting import figure
from ..base.rows import Table
from .terminal import progress


def prove(
    points: Table, k: int, weights: Sequence[float] | None, objective: float | None
) -> dict[str, object]:
    """Return the fields of the JSON key "proof", for checked points and weights.

    The objective is anyone's claim. If it is None or NaN, the default `fit`'s takes its place.
    """
    if objective is not None and math.isnan(objective):
        objective = None
    with progress("proving") as update:
        bound = find_bound(
            points,
            k,
            None if weights is None else tuple(weights),
            objective,
            status=lambda text: update(f"proving, {text}"),
        )
    return {
        "objective": bound.objective,
        "lower_bound": bound.value,
        "gap": bound.gap,
        "fit_objective": bound.fit_objective,
        "stop_reason": bound.stop_reason,
    }


def proof_line(proof: dict[str, object]) -> str:
    """Say what was proven. The bound is rounded down and the gap up, so the line stays true.

    >>> proof = {"objective": 3.0, "lower_bound": 2.9799999, "gap": 0.00667, "fit_objective": 3.0}
    >>> proof_line({**proof, "stop_reason": "gap"})
    'objective 3; no clustering is below 2.97999 (within 0.67%)'
    """
    keys = "objective", "lower_bound", "gap", "fit_objective"
    objective, value, gap, fitted = (cast(float, proof[key]) for key in keys)
    digits = len(str(int(value))) if 1e5 <= value < 1e15 else 6  # as many as `figure` shows
    floor = Context(digits, ROUND_FLOOR).normalize(Decimal(value))
    shown = format(floor, "f" if 1e-4 <= value < 1e15 else "g")
    percent = Context(3 if gap > 0.99 else 2, ROUND_CEILING).multiply(Decimal(gap), 100)
    remark = f"within {max(percent, Decimal('0.01')):f}%" if gap else "within 0%"
    if objective < value:
        remark = "so that objective is too low"
    if float(figure(fitted)) < float(figure(objective)):
        remark += f"; the default fit reaches {figure(fitted)}"
    if proof["stop_reason"] == "budget":
        remark += "; the proof ran out of its budget"
    return f"objective {figure(objective)}; no clustering is below {shown} ({remark})"
