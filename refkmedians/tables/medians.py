"""The medians of columns that need not fit in memory."""

import math
import struct
import tempfile
from array import array
from collections import Counter
from collections.abc import Callable, Iterable, Iterator
from functools import partial
from itertools import accumulate, filterfalse

from .._api import median
from .table import ColumnChunk

SIGN, ALL = 1 << 63, (1 << 64) - 1
HELD_VALUES = 4096  # a column with no more is sorted in memory


def gap_medians(chunks: Iterable[ColumnChunk], width: int) -> dict[int, float]:
    """Return the median of each column that has both gaps and values."""
    gaps, heights = [0] * width, []
    with tempfile.TemporaryFile() as file:
        for places, columns in chunks:
            heights.append(len(places))
            for j, column in enumerate(columns):
                gaps[j] += sum(map(math.isnan, column))
                file.write(array("d", column))

        def values(j: int) -> Iterator[float]:
            """Yield a column's values, of which each chunk has one stretch in the file."""
            for above, height in zip(accumulate(heights, initial=0), heights):
                file.seek(8 * (above * width + j * height))
                yield from filterfalse(math.isnan, array("d", file.read(8 * height)))

        medians, n_rows = {}, sum(heights)
        for j in range(width):
            if gaps[j] and (count := n_rows - gaps[j]):
                ranks = {(count - 1) // 2, count // 2}
                middle = (select(partial(values, j), rank) for rank in ranks)
                medians[j] = median(list(values(j) if count <= HELD_VALUES else middle))
        return medians


def sort_key(x: float) -> int:
    """Return an integer of 64 bits that sorts as the value does."""
    bits = int.from_bytes(struct.pack(">d", x), "big")
    return bits ^ (ALL if bits & SIGN else SIGN)


def select(values: Callable[[], Iterator[float]], rank: int) -> float:
    """Find the value of a rank in four passes, each of which fixes 16 bits of its key."""
    found = 0
    for shift in (48, 32, 16, 0):
        keys = map(sort_key, values())
        counts = Counter(key >> shift for key in keys if key >> (shift + 16) == found)
        for found in sorted(counts):
            if rank < counts[found]:
                break
            rank -= counts[found]
    value: float = struct.unpack("d", struct.pack("Q", found ^ (SIGN if found & SIGN else ALL)))[0]
    return value
