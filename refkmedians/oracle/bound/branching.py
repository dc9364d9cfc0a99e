"""Choosing the cuts: always halve the box with the highest ceiling."""

from array import array
from bisect import bisect_right
from collections.abc import Iterator, Sequence
from heapq import heappop, heappush

from ...core.distance import Point
from .verifier import Box, Cut, Terms, ceiling, grid_of, halves, whole


class Boxes:
    """A partition of the grid that is refined one cut at a time, and a count of the work done."""

    def __init__(self, terms: Terms) -> None:
        self.terms, self.grid, self.work = terms, grid_of(terms), 0
        self.cuts: dict[Box, Cut] = {}
        self.heap: list[tuple[int, Box, Point, Sequence[int]]] = []
        self.add(whole(self.grid), range(len(terms.radii)))

    def add(self, box: Box, rows: Sequence[int]) -> None:
        """Take in a box, given at least the rows that reach it."""
        self.work += (len(rows) + 10) * (len(box) + 2)
        height, center, rows = ceiling(self.terms, box, rows)
        heappush(self.heap, (-height, box, center, array("I", rows)))

    def highest(self) -> int:
        """Return the highest ceiling."""
        return -self.heap[0][0]

    def sample(self) -> int:
        """Return the gain of one center in the highest box. No cut takes the ceiling below it."""
        _, _, center, rows = self.heap[0]
        return ceiling(self.terms, tuple(zip(center, center)), rows)[0]

    def refine(self) -> bool:
        """Halve the longest side of the highest box. Return False if that box is one point."""
        _, box, _, rows = self.heap[0]
        t = max(range(len(box)), key=lambda t: box[t][1] - box[t][0])
        low, high = box[t]
        if low == high:
            return False
        heappop(self.heap)
        self.cuts[box] = t, bisect_right(self.grid[t], (low + high) // 2) - 1
        for half in halves(box, self.cuts[box], self.grid):
            self.add(half, rows)
        return True

    def in_order(self) -> Iterator[Cut | None]:
        """Yield the cuts as the verifier reads them."""
        unsettled = [whole(self.grid)]
        while unsettled:
            box = unsettled.pop()
            yield (cut := self.cuts.get(box))
            if cut:
                unsettled += reversed(halves(box, cut, self.grid))
