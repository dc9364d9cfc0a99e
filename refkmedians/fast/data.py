"""The points as the fast engine holds them, prepared once for a whole fit."""

from collections.abc import Sequence
from typing import NamedTuple

from ..base.packed import PackedRows
from ..base.rows import Table
from ..base.sums import SCALE, as_integers
from ..core.problem import Settings
from .blocks import Block, cut_blocks


class Data(NamedTuple):
    """Coordinates stay floats, which compare exactly; their sums are integers at `scale`.

    `weights` are `float_weights` as integers at `weight_scale`, and both are None when
    all are 1. `live` lists the rows of positive weight.
    """

    rows: PackedRows
    columns: Table
    blocks: Sequence[Block]
    start: Table
    float_weights: Sequence[float] | None
    weights: Sequence[int] | None
    live: Sequence[int]
    scale: int
    weight_scale: int
    settings: Settings


def pose(rows: PackedRows, weights: Sequence[float] | None, settings: Settings) -> Data:
    """Prepare checked rows of floats."""
    columns = rows.columns
    start = [tuple(map(float, center)) for center in settings.start]
    blocks = cut_blocks(columns, settings.k, start)
    if weights is None:
        return Data(rows, columns, blocks, start, None, None, range(len(rows)), SCALE, 0, settings)
    counts, weight_scale = as_integers(weights)
    live = range(len(rows)) if all(counts) else [i for i, w in enumerate(counts) if w]
    return Data(rows, columns, blocks, start, weights, counts, live, SCALE, weight_scale, settings)
