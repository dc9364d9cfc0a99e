"""A first, coarse comparison of distances, with one byte for each coordinate (6.6)."""

from collections.abc import Iterator, Sequence
from itertools import compress
from math import floor

from ..base.rows import Table

TOP = 255
# The slice that begins at TOP - c translates each byte b to |b - c|.
VEE = bytes(abs(b - TOP) for b in range(2 * TOP + 1))


def sift(columns: Table, own: Sequence[float], others: Table) -> Iterator[Sequence[int]]:
    """For each other center, yield the rows that are not provably nearer to `own`."""
    rows = list(range(len(columns[0])))  # made once, and not again for each center
    box = [(min(ends), max(ends)) for ends in zip(own, *others)]
    width = max(high - low for low, high in box)
    if not 2.0**-1000 < width < 2.0**1000:  # the scale must be a normal number
        yield from (rows for _ in others)
        return

    def encode(table: Table) -> list[bytes]:
        return [steps(values, *ends, TOP / width) for values, ends in zip(table, box)]

    codes = encode(columns)
    own_code, *other_codes = zip(*encode(list(zip(own, *others))))
    # One integer holds a number for every row, in lanes of `size` bytes. A lane's top bit is a flag
    # above the row's limit, so subtracting a distance clears it only if that exceeds the limit.
    size = lane_size(len(own))
    ones = int.from_bytes(b"\1".ljust(size, b"\0") * len(rows), "little")
    flags = ones << (8 * size - 1)
    # Each of the terms of both distances is off by at most one step, and a trifle.
    limits = flags + coarse_distances(codes, own_code, size) + 2 * len(own) * ones
    for code in other_codes:
        kept = (limits - coarse_distances(codes, code, size)) & flags
        yield list(compress(rows, kept.to_bytes(size * len(rows), "little")[size - 1 :: size]))


def lane_size(d: int) -> int:
    """Return how many bytes hold a flag above the greatest limit in d columns."""
    return ((TOP + 2) * d).bit_length() // 8 + 1


def steps(values: Sequence[float], low: float, high: float, scale: float) -> bytes:
    """Clamp values to the centers' range, and count whole steps from its low end.

    Beyond that range all centers' terms grow alike, so no difference of distances changes.

    >>> list(steps([-5.0, 1.3, 2.0, 9.0], 1.0, 3.0, 10.0))
    [0, 3, 10, 20]
    """
    top = floor((high - low) * scale)
    return bytes([0 if x < low else top if x > high else floor((x - low) * scale) for x in values])


def coarse_distances(codes: Sequence[bytes], center: Sequence[int], size: int) -> int:
    """Return each row's distance to a center, in steps, in a lane of `size` bytes.

    >>> coarse_distances([bytes([0, 9]), bytes([5, 5])], [2, 1], 2).to_bytes(4, "little").hex(" ")
    '06 00 0b 00'
    """
    total = 0
    for code, c in zip(codes, center):
        lanes = bytearray(size * len(code))
        lanes[::size] = code.translate(VEE[TOP - c : 2 * TOP + 1 - c])
        total += int.from_bytes(lanes, "little")
    return total
