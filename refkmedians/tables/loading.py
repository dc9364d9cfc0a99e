"""From a user's request to a dataset, and from a dataset to rows in memory."""

import math
import os
import unicodedata
from collections.abc import Callable, Iterable, Sequence
from itertools import compress
from typing import NamedTuple, TypeVar

from ..analysis.agreement import adjusted_rand_index, v_measure
from ..base.inputs import InputError, Row
from .cells import tidy
from .dataset import Dataset, MissingRule, open_table
from .limits import MAX_CELLS_HELD
from .selection import choose_features, find_column
from .source import Source
from .table import Column, Layout, counted

Item = TypeVar("Item")

# Fewer than in a number column: a known group may well be called "None" or "-".
UNKNOWN = ("", "na", "n/a", "#n/a", "nan")


class Request(NamedTuple):
    """What the user says of a table. Columns are given as the flags of these names take them."""

    layout: Layout = Layout()
    columns: Sequence[str] = ()
    exclude: Sequence[str] = ()
    missing: MissingRule | None = None
    weights: str | None = None
    min_sum: str | None = None
    truth: str | None = None


class Loaded(NamedTuple):
    """A dataset in memory. `kept` has an entry for each row of the table."""

    points: list[Row]
    weights: list[float] | None
    amounts: list[float] | None
    kept: list[bool]


def aligned(values: Iterable[Item], kept: Iterable[bool]) -> list[Item | None]:
    """Spread one value for each point over the table's rows, with None for a dropped one."""
    rest = iter(values)
    return [next(rest) if keep else None for keep in kept]


def open_dataset(source: Source, request: Request) -> tuple[Dataset, Column | None]:
    """Choose the columns that are asked for. Also return that of the known groups, if any."""
    table = open_table(source, request.layout)
    words = {"--weights": request.weights, "--min-sum": request.min_sum, "--truth": request.truth}
    roles = [None if w is None else find_column(table, flag, w) for flag, w in words.items()]
    taken = [column for column in roles if column]
    features, notes = choose_features(table, request.columns, request.exclude, taken)
    weights, summed, truth = roles
    return Dataset(table, features, weights, summed, request.missing or "error", notes=notes), truth


def load(dataset: Dataset, update: Callable[[str], None]) -> Loaded:
    """Read every row. `update` is told how far that is."""
    name, table = dataset.table.source.name, dataset.table
    all_points: list[Row] = []
    all_weights: list[float] = []
    all_amounts: list[float] = []
    all_kept: list[bool] = []
    last = 0
    # Where the rows may be too many, count them ahead, to refuse them before memory is full.
    height = table.most_rows() if os.path.getsize(table.source.path) > MAX_CELLS_HELD else 0
    for kept, places, points, weights, amounts in dataset.batches():
        require_room(dataset, max(height, dataset.n_rows))
        all_points += points
        all_weights += weights or []
        all_amounts += amounts or []
        all_kept += kept
        last = places[-1] if places else last
        update(f"reading {name}: {dataset.n_rows:,} rows")
    if ends_in_totals(all_points):
        dataset.notes.append(
            f"{name}: warning: {table.place(last)} looks like the totals of the rows above"
        )
    return Loaded(all_points, all_weights or None, all_amounts or None, all_kept)


def require_room(dataset: Dataset, n_rows: int) -> None:
    """Refuse to hold too many rows."""
    if n_rows * len(dataset.features) > MAX_CELLS_HELD:
        raise InputError(
            f"{dataset.table.source.name}: has more than the {MAX_CELLS_HELD:,} cells that are "
            "held in memory; use fewer rows or --columns"
        )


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
    marks = dataset.table.layout.na
    truth = [
        None if cell.lower() in UNKNOWN or cell in marks else unicodedata.normalize("NFC", cell)
        for cell in map(tidy, cells)
    ]
    if (unknown := truth.count(None)) == len(truth):
        raise InputError(f"--truth: {column.place} has no values")
    if unknown:
        rows = counted(unknown, "row")
        dataset.notes.append(f"--truth: not compared, as the group is missing: {rows}")
    return truth


def agreement(truth: Sequence[str | None], labels: Sequence[int]) -> dict[str, float]:
    """Compare the labels with the groups that are known."""
    known, found = zip(*((group, label) for group, label in zip(truth, labels) if group))
    return {
        "v_measure": v_measure(known, found),
        "adjusted_rand_index": adjusted_rand_index(known, found),
    }
