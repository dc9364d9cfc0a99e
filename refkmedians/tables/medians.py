"""The medians of columns that need not fit in memory."""

import math
import struct
import tempfile
from array import array
from collections import Counter
from collections.abc import Callable, Iterable, Iterator
from functools import partial

from .._api import median
from .table import ColumnChunk, block_rows

SIGN, ALL = 1 << 63, (1 << 64) - 1


def gap_medians(blocks: Iterable[ColumnChunk], width: int) -> dict[int, float]:
    """Return the median of each column that has both gaps and values."""
    gaps, height = [0] * width, 0
    with tempfile.TemporaryFile() as file:
        for places, columns in blocks:
            height += len(places)
            rows = array("d", bytes(8 * width * len(places)))
            for j, column in enumerate(columns):
                gaps[j] += sum(map(math.isnan, column))
                rows[j::width] = array("d", column)
            file.write(rows)

        def keys(j: int) -> Iterator[int]:
            """Yield integers that sort as the column's values do."""
            file.seek(0)
            for data in iter(partial(file.read, 8 * width * block_rows(width)), b""):
                for x, bits in zip(array("d", data)[j::width], array("Q", data)[j::width]):
                    if not math.isnan(x):
                        yield bits ^ (ALL if bits & SIGN else SIGN)

        medians = {}
        for j in range(width):
            if gaps[j] and (count := height - gaps[j]):
                ranks = {(count - 1) // 2, count // 2}
                medians[j] = median([select(partial(keys, j), rank) for rank in ranks])
        return medians


def select(keys: Callable[[], Iterator[int]], rank: int) -> float:
    """Find the value of a rank in four passes, each of which fixes 16 bits of its key."""
    found = 0
    for shift in (48, 32, 16, 0):
        counts = Counter(key >> shift for key in keys() if key >> (shift + 16) == found)
        for found in sorted(counts):
            if rank < counts[found]:
                break
            rank -= counts[found]
    value: float = struct.unpack("d", struct.pack("Q", found ^ (SIGN if found & SIGN else ALL)))[0]
    return value
