"""Three ways to find the value of a given rank, counted from 0 (4.1)."""

from collections.abc import Callable, Sequence
from typing import Literal

from .generator import Generator

Selector = Literal["sort", "quickselect", "median-of-medians"]


def select_by_sort(values: Sequence[int], rank: int) -> int:
    """Select by sorting: O(n log n)."""
    return sorted(values)[rank]


def select_by_pivots(
    values: Sequence[int], rank: int, choose_pivot: Callable[[Sequence[int]], int]
) -> int:
    """Keep the side of a pivot that holds the rank, until the pivot itself has it."""
    while True:
        pivot = choose_pivot(values)
        # Values equal to the pivot join neither side, so duplicates cannot stall this.
        below = [x for x in values if x < pivot]
        above = [x for x in values if x > pivot]
        not_above = len(values) - len(above)
        if rank < len(below):
            values = below
        elif rank >= not_above:
            values, rank = above, rank - not_above
        else:
            return pivot


def quickselect(values: Sequence[int], rank: int) -> int:
    """Select with pseudo-random pivots: O(n) on average."""
    generator = Generator(0)  # its own stream, so the method cannot disturb seeding
    return select_by_pivots(values, rank, lambda rest: rest[generator.below(len(rest))])


def median_of_medians(values: Sequence[int], rank: int) -> int:
    """Select with pivots that discard 3/10 of the values or more: O(n) at worst."""
    return select_by_pivots(values, rank, pivot_of_fives)


def pivot_of_fives(values: Sequence[int]) -> int:
    """Return the median of the medians of groups of five; recursion is log5(n) deep."""
    medians = []
    for start in range(0, len(values), 5):
        group = sorted(values[start : start + 5])
        medians.append(group[len(group) // 2])
    return medians[0] if len(medians) == 1 else median_of_medians(medians, len(medians) // 2)


SELECTORS: dict[Selector, Callable[[Sequence[int], int], int]] = {
    "sort": select_by_sort,
    "quickselect": quickselect,
    "median-of-medians": median_of_medians,
}
