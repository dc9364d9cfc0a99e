"""Medians. A weight is an integer here, and counts as that many copies of its value."""

from collections.abc import Sequence
from typing import Literal

from .exact import round_binary64
from .selection import SELECTORS, Selector

EvenRule = Literal["midpoint", "lower", "upper"]


def weighted_select(
    values: Sequence[int], weights: Sequence[int], rank: int, method: Selector
) -> int:
    """Return the value of a rank among the copies, without making them."""
    select = SELECTORS[method]
    while min(weights) != max(weights):
        pivot = select(values, len(values) // 2)
        below = [i for i, x in enumerate(values) if x < pivot]
        above = [i for i, x in enumerate(values) if x > pivot]
        not_above = sum(weights) - sum(weights[i] for i in above)
        if rank < sum(weights[i] for i in below):
            kept = below
        elif rank >= not_above:
            kept, rank = above, rank - not_above
        else:
            return pivot
        values, weights = [values[i] for i in kept], [weights[i] for i in kept]
    return select(values, rank // weights[0])  # equal weights: plain selection


def weighted_median(
    values: Sequence[int], weights: Sequence[int], scale: int, even: EvenRule, method: Selector
) -> int:
    """Return the lower end, upper end or rounded midpoint of the median interval (4.2, 7.2).

    >>> weighted_median([2, 4, 8, 30], [1, 1, 1, 1], 1, "midpoint", "sort")
    6
    """
    total = sum(weights)
    lower = weighted_select(values, weights, (total - 1) // 2, method)
    upper = weighted_select(values, weights, total // 2, method)
    if even == "lower":
        return lower
    if even == "upper":
        return upper
    return round_binary64((lower + upper) // 2, scale)  # both are even: see common_scale
