"""A minimum bound: what every cluster must hold, in rows or in the sum of some amounts."""

from fractions import Fraction
from typing import Any

from ..base.inputs import InputError, as_numbers, as_tolerance
from ..base.rationals import nearest_float, over_one_denominator
from ..base.sums import exact
from ..core.problem import Run
from .formatting import figure


class Bound:
    """Ranks a search's runs so that those that meet the bound win, and tells how near it came."""

    def __init__(self, minimum: Any, amounts: Any, n: int) -> None:
        self.minimum = float(as_tolerance(minimum, "minimum"))
        self.of_rows = amounts is None
        numbers = (1,) * n if amounts is None else as_numbers(amounts, "minimum_of", "row")
        if len(numbers) != n:
            raise InputError(f"minimum_of: expected {n}, one for each row, got {len(numbers)}")
        if min(numbers) < 0:
            raise InputError(f"minimum_of, row {numbers.index(min(numbers))}: is negative")
        self.amounts, self.unit = over_one_denominator(numbers)
        self.candidates = 0
        self.nearest: float | None = None  # the largest of the fixed points' smallest clusters

    def sums(self, labels: list[int], k: int) -> list[float]:
        """Return what each cluster holds."""
        sums = [0] * k
        for label, amount in zip(labels, self.amounts):
            sums[label] += amount
        return [nearest_float(Fraction(total, self.unit)) for total in sums]

    def score(self, run: Run) -> tuple[int, ...]:
        """Put fixed points first, then the least total shortfall, then the least objective."""
        self.candidates += 1
        sums = self.sums(run.labels, len(run.centers))
        is_fixed = run.stop_reason == "converged"
        if is_fixed and (self.nearest is None or min(sums) > self.nearest):
            self.nearest = min(sums)
        shortfall = sum(exact(self.minimum) - exact(x) for x in sums if x < self.minimum)
        return (not is_fixed, shortfall, run.history[-1])

    def require_met(self, k: int) -> None:
        """Refuse the search's outcome unless some fixed point met the bound."""
        if self.nearest is None:
            raise InputError(
                f"minimum: none of {self.candidates} candidates reached a fixed point; "
                "allow more iterations, or no tolerance"
            )
        if self.nearest < self.minimum:
            amount = "{} rows" if self.of_rows else "a sum of {}"
            total = nearest_float(Fraction(sum(self.amounts), self.unit))
            remedy = "lower the bound or k, or try more restarts"
            if total < k * self.minimum:
                remedy = f"no {k} clusters can, as the whole has {amount.format(figure(total))}"
            raise InputError(
                f"minimum: none of {self.candidates} candidates has "
                f"{amount.format(figure(self.minimum))} in every cluster; the nearest has "
                f"{figure(self.nearest)} in its smallest; {remedy}"
            )
