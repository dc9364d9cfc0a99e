"""Choosing the cuts: always halve the box with the highest ceiling."""

from array import array
from bisect import bisect_right
from collections.abc import Iterator, Sequence
from fractions import Fraction
from heapq import heappop, heappush
from operator import mul

from ...base.inputs import Row
from ...core.distance import Point
from .certificate import terms_of
from .places import Places
from .verifier import ONE, Box, Cut, ceiling, grid_of, halves, whole


class Boxes:
    """A partition of the grid for some radii, refined cut by cut, and a count of the work done.

    `bound` is what the boxes prove so far. No further cuts can take it above `hope`.
    """

    def __init__(self, places: Places, k: int, radii: Row) -> None:
        self.k, self.radii, self.work = k, radii, 0
        self.terms, self.unit = terms_of(places, radii)
        self.grid = grid_of(self.terms)
        self.total: int = sum(map(mul, self.terms.weights, self.terms.radii))
        self.cuts: dict[Box, Cut] = {}
        self.heap: list[tuple[int, Box, Point, Sequence[int]]] = []
        self.add(whole(self.grid), range(len(radii)))
        self.bound, self.hope = self.bound_at(-self.heap[0][0]), self.bound_at(0)

    def bound_at(self, height: int) -> Fraction:
        """Return the bound, if this is the highest ceiling."""
        return (ONE * self.total - self.k * height) * self.unit

    def add(self, box: Box, rows: Sequence[int]) -> None:
        """Take in a box, given at least the rows that reach it."""
        self.work += (len(rows) + 10) * (len(box) + 2)
        height, center, rows = ceiling(self.terms, box, rows)
        heappush(self.heap, (-height, box, center, array("I", rows)))

    def refine(self) -> None:
        """Halve the longest side of the highest box."""
        _, box, center, rows = self.heap[0]
        t = max(range(len(box)), key=lambda t: box[t][1] - box[t][0])
        low, high = box[t]
        if low == high or len(self.cuts) % 16 == 0:  # the ceiling of one point is its true gain
            gain = ceiling(self.terms, tuple(zip(center, center)), rows)[0]
            self.hope = min(self.hope, self.bound_at(gain))
        if low < high:
            heappop(self.heap)
            self.cuts[box] = t, bisect_right(self.grid[t], (low + high) // 2) - 1
            for half in halves(box, self.cuts[box], self.grid):
                self.add(half, rows)
            self.bound = self.bound_at(-self.heap[0][0])

    def in_order(self) -> Iterator[Cut | None]:
        """Yield the cuts as the verifier reads them."""
        unsettled = [whole(self.grid)]
        while unsettled:
            box = unsettled.pop()
            yield (cut := self.cuts.get(box))
            if cut:
                unsettled += reversed(halves(box, cut, self.grid))
