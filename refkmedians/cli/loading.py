"""From the table flags to a dataset, and from a dataset to rows in memory."""

import argparse
import math
import os
import unicodedata
from collections.abc import Sequence
from itertools import compress
from typing import NamedTuple, TypeVar

from ..analysis.agreement import adjusted_rand_index, v_measure
from ..base.inputs import InputError, Row
from ..tables.cells import tidy
from ..tables.dataset import Dataset, open_table
from ..tables.limits import MAX_CELLS_HELD
from ..tables.npy import NpyTable
from ..tables.selection import choose_features, find_column
from ..tables.source import Source
from ..tables.table import Column, Layout, TableReader, counted
from .terminal import notice, progress

Item = TypeVar("Item")

# Fewer than in a number column: a known group may well be called "None" or "-".
UNKNOWN = ("", "na", "n/a", "#n/a", "nan")


class Loaded(NamedTuple):
    """A dataset in memory. `kept` has an entry for each row of the table."""

    points: list[Row]
    weights: list[float] | None
    amounts: list[float] | None
    kept: list[bool]

    def aligned(self, values: Sequence[Item]) -> list[Item | None]:
        """Spread one value for each point over the table's rows, with None for a dropped one."""
        rest = iter(values)
        return [next(rest) if keep else None for keep in self.kept]


def given_layout(args: argparse.Namespace) -> Layout:
    """Return what the flags say of the layout."""
    return Layout(
        args.encoding, args.delimiter, args.decimal, skip=args.skip or 0, header=args.header
    )


def open_dataset(
    source: Source, args: argparse.Namespace, amounts: str | None = None
) -> tuple[Dataset, Column | None]:
    """Choose the columns that the flags ask for. Also return that of --truth, if any."""
    table = open_table(source, given_layout(args))
    words = {"--weights": args.weights, "--min-sum": amounts, "--truth": vars(args).get("truth")}
    roles = [None if w is None else find_column(table, flag, w) for flag, w in words.items()]
    features, notes = choose_features(table, args.columns, args.exclude, [c for c in roles if c])
    weights, summed, truth = roles
    return Dataset(table, features, weights, summed, args.missing or "error", notes=notes), truth


def load(dataset: Dataset) -> Loaded:
    """Read every row, and say on standard error what was read."""
    name, table, width = dataset.table.source.name, dataset.table, len(dataset.features)
    all_points: list[Row] = []
    all_weights: list[float] = []
    all_amounts: list[float] = []
    all_kept: list[bool] = []
    last = 0
    height = expected_height(table)
    with progress(f"reading {name}") as update:
        for kept, places, points, weights, amounts in dataset.batches():
            if max(height, dataset.n_rows) * width > MAX_CELLS_HELD:
                raise InputError(
                    f"{name}: has more than the {MAX_CELLS_HELD:,} cells that are held in "
                    "memory; use fewer rows or --columns"
                )
            all_points += points
            all_weights += weights or []
            all_amounts += amounts or []
            all_kept += kept
            last = places[-1] if places else last
            update(f"reading {name}: {dataset.n_rows:,} rows")
    for note in dataset.describe():
        notice(note)
    if ends_in_totals(all_points):
        notice(f"{name}: warning: {table.place(last)} looks like the totals of the rows above")
    return Loaded(all_points, all_weights or None, all_amounts or None, all_kept)


def expected_height(table: TableReader) -> int:
    """Count the rows ahead where they may be too many, to refuse them before memory is full."""
    if isinstance(table, NpyTable):
        return table.height
    if os.path.getsize(table.source.path) < 2 * MAX_CELLS_HELD:  # a digit and a delimiter each
        return 0
    lines = sum(block.count(b"\n") for block in table.source.blocks())
    return lines - (table.layout.first_line or 1) + 1


def ends_in_totals(points: list[Row]) -> bool:
    """Tell whether the last row is the sum of the others, to the digits that people print."""
    if len(points) < 5 or sum(1 for x in points[-1] if x) < 2:
        return False
    return all(
        math.isclose(sum(point[j] for point in points) - last, last, rel_tol=1e-4)
        for j, last in enumerate(points[-1])
    )


def read_truth(dataset: Dataset, column: Column, loaded: Loaded) -> list[str | None]:
    """Return each point's known group; None where it is missing."""
    cells = (row[column.position] for row in compress(dataset.table.cells(), loaded.kept))
    truth = [
        None if cell.lower() in UNKNOWN else unicodedata.normalize("NFC", cell)
        for cell in map(tidy, cells)
    ]
    if (unknown := truth.count(None)) == len(truth):
        raise InputError(f"--truth: {column.place} has no values")
    if unknown:
        notice(f"--truth: not compared, as the group is missing: {counted(unknown, 'row')}")
    return truth


def agreement(truth: Sequence[str | None], labels: Sequence[int]) -> dict[str, float]:
    """Compare the labels with the groups that are known."""
    known, found = zip(*((group, label) for group, label in zip(truth, labels) if group))
    return {
        "v_measure": v_measure(known, found),
        "adjusted_rand_index": adjusted_rand_index(known, found),
    }
