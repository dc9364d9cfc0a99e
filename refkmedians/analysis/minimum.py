"""The minimum that every cluster must hold, in rows or in the sum of some amounts."""

import math
from fractions import Fraction
from typing import Any

from ..base.inputs import InputError, as_numbers, as_tolerance
from ..base.rationals import nearest_float, over_one_denominator
from ..base.sums import SCALE
from ..core.problem import Result, Run
from .formatting import figure

# Reading decimals as floats moves a sum by up to 2**-53 of itself, and a share of the total too.
DECIMAL_SLACK = Fraction(1, 2**52)


class Minimum:
    """Ranks a search's runs so that those that meet the minimum win, and tells how near it came.

    A float is compared with sums that are rounded once. A Fraction is compared with the exact
    sums, except that 0.1 + 0.2 and 0.3 are each half of their total, as the decimals are.
    """

    def __init__(self, minimum: Any, amounts: Any, n: int) -> None:
        self.value = float(as_tolerance(minimum, "minimum"))
        self.of_rows = amounts is None
        numbers = (1,) * n if amounts is None else as_numbers(amounts, "minimum_of", "row")
        if len(numbers) != n:
            raise InputError(f"minimum_of: expected {n}, one for each row, got {len(numbers)}")
        if min(numbers) < 0:
            raise InputError(f"minimum_of, row {numbers.index(min(numbers))}: is negative")
        self.amounts, self.unit = over_one_denominator(numbers)
        self.total = Fraction(sum(self.amounts), self.unit)
        self.is_exact = isinstance(minimum, Fraction)
        self.least: Fraction = minimum if self.is_exact else Fraction(self.value)
        if self.is_exact and self.unit > 1:
            self.least *= 1 - DECIMAL_SLACK
        self.candidates = 0
        self.nearest: float | Fraction | None = None  # the most in a fixed point's least cluster

    def sums(self, run: Run | Result) -> list[float | Fraction]:
        """Return what each cluster holds, as it is compared with the minimum."""
        totals = [0] * len(run.centers)
        for label, amount in zip(run.labels, self.amounts):
            totals[label] += amount
        sums = [Fraction(total, self.unit) for total in totals]
        return [x if self.is_exact else nearest_float(x) for x in sums]

    def rank(self, run: Run | Result) -> tuple[bool, int]:
        """Put fixed points first, and then those whose clusters fall least short in all."""
        shortfall = sum(self.least - Fraction(x) for x in self.sums(run) if x < self.least)
        return run.stop_reason != "converged", math.ceil(shortfall * 2**SCALE)

    def score(self, run: Run) -> tuple[int, ...]:
        """Take note of a candidate, and score it by its rank and then its objective."""
        self.candidates += 1
        if run.stop_reason == "converged":
            self.nearest = max(self.nearest or 0.0, min(self.sums(run)))
        return (*self.rank(run), run.history[-1])

    def is_met(self) -> bool:
        """Tell whether some fixed point so far has met the minimum."""
        return self.nearest is not None and self.nearest >= self.least

    def is_out_of_reach(self, k: int) -> bool:
        """Tell whether the whole is too little for k clusters, however their sums round."""
        return self.total < k * self.least * (1 if self.is_exact else 1 - DECIMAL_SLACK)

    def refusal(self, k: int) -> InputError:
        """Say why no candidate will do."""
        if self.nearest is None:
            return InputError(
                f"minimum: none of {self.candidates} candidates reached a fixed point; "
                "allow more iterations, or no tolerance"
            )
        amount = "{} rows" if self.of_rows else "a sum of {}"
        remedy = "lower the bound or k, or try more restarts"
        if self.is_out_of_reach(k):
            whole = amount.format(figure(nearest_float(self.total)))
            remedy = f"no {k} clusters can, as the whole has {whole}"
        return InputError(
            f"minimum: none of {self.candidates} candidates has "
            f"{amount.format(figure(self.value))} in every cluster; the nearest has "
            f"{figure(float(self.nearest))} in its smallest; {remedy}"
        )
