"""A first, coarse comparison of distances, with one byte for each coordinate (6.6)."""

from collections.abc import Iterator, Sequence
from itertools import compress
from operator import le

from ..base.rows import Table

TOP = 255
# The slice that begins at TOP - c translates each byte b to |b - c|.
VEE = bytes(abs(b - TOP) for b in range(2 * TOP + 1))


def sift(columns: Table, own: Sequence[float], others: Table) -> Iterator[Sequence[int]]:
    """For each other center, yield the rows that are not provably nearer to `own`."""
    rows = range(len(columns[0]))
    box = [(min(ends), max(ends)) for ends in zip(own, *others)]
    width = max(high - low for low, high in box)
    if not 2.0**-1000 < width < 2.0**1000:  # the scale must be a normal number
        yield from (rows for _ in others)
        return

    def encode(table: Table) -> list[bytes]:
        return [steps(values, *ends, TOP / width) for values, ends in zip(table, box)]

    codes = encode(columns)
    own_code, *other_codes = zip(*encode(list(zip(own, *others))))
    # Each of the terms of both distances is off by at most one step, and a trifle.
    limits = [gap + 2 * len(own) for gap in coarse_distances(codes, own_code)]
    for code in other_codes:
        yield list(compress(rows, map(le, coarse_distances(codes, code), limits)))


def steps(values: Sequence[float], low: float, high: float, scale: float) -> bytes:
    """Clamp values to the centers' range, and count whole steps from its low end.

    Beyond that range all centers' terms grow alike, so no difference of distances changes.

    >>> list(steps([-5.0, 1.3, 2.0, 9.0], 1.0, 3.0, 10.0))
    [0, 3, 10, 20]
    """
    top = int((high - low) * scale)
    return bytes([0 if x < low else top if x > high else int((x - low) * scale) for x in values])


def coarse_distances(codes: Sequence[bytes], center: Sequence[int]) -> Iterator[int]:
    """Return each row's distance to a center, in steps."""
    terms = [code.translate(VEE[TOP - c : 2 * TOP + 1 - c]) for code, c in zip(codes, center)]
    return map(sum, zip(*terms))
