"""What a vector is, and what the lists of them share."""

import sys
from collections.abc import Mapping
from typing import NamedTuple

from ..core.generator import Generator

TINY, LARGEST, ULP = 5e-324, sys.float_info.max, 2.0**-52


class Vector(NamedTuple):
    """Every argument of one call, and the expected outputs by name."""

    id: str
    comment: str
    flags: list[str]
    input: Mapping[str, object]
    expected: Mapping[str, object]


def line(*values: float) -> list[list[float]]:
    """Return points in one dimension."""
    return [[x] for x in values]


def blobs(seed: int, n: int, d: int, k: int, unit: float = 1) -> list[list[float]]:
    """Return n points around k overlapping places, in whole multiples of 1 / `unit`."""
    below = Generator(seed).below
    places = [[below(200) - 100 for _ in range(d)] for _ in range(k)]
    return [[(c + below(40) - below(40)) / unit for c in places[below(k)]] for _ in range(n)]
