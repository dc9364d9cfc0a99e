"""The points of a table: its chosen columns, with missing values dealt with."""

import math
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field
from itertools import compress
from typing import Literal, NamedTuple, get_args

from ..base.inputs import InputError, Row
from .medians import gap_medians
from .npy import MAGIC, NpyTable
from .source import Source
from .table import Column, ColumnChunk, Layout, TableReader, counted, listing
from .text import TextTable

MissingRule = Literal["error", "drop", "median"]
MISSING_RULES: tuple[MissingRule, ...] = get_args(MissingRule)


def open_table(source: Source, layout: Layout, is_vector: bool = False) -> TableReader:
    """Open a table of either kind, by what the file holds."""
    if source.head(len(MAGIC)) == MAGIC:
        return NpyTable(source, layout, is_vector)
    return TextTable(source, layout)


class Batch(NamedTuple):
    """Consecutive rows. `kept` has an entry for each; the rest only for those that are kept."""

    kept: list[bool]
    places: Sequence[int]
    points: list[Row]
    weights: list[float] | None
    amounts: list[float] | None


@dataclass
class Dataset:
    """What to read from a table. `amounts` is the column that a minimum bound sums.

    `fills` has, for each feature, the median that fills its gaps. It is worked out
    when first needed, unless a result document supplies it. `notes` are whole notices, each
    with the name of its file.
    """

    table: TableReader
    features: list[Column]
    weights: Column | None = None
    amounts: Column | None = None
    missing: MissingRule = "error"
    fills: list[float | None] | None = None
    notes: list[str] = field(default_factory=list)
    n_rows: int = 0
    n_dropped: int = 0
    n_filled: int = 0
    first_dropped: list[int] = field(default_factory=list)

    def batches(self) -> Iterator[Batch]:
        """Read the table from its start."""
        width = len(self.features)
        columns = self.features + [column for column in (self.weights, self.amounts) if column]
        if self.missing == "median" and self.fills is None:
            chunks = (
                ColumnChunk(places, read[:width]) for places, read in self.table.numbers(columns)
            )
            medians = gap_medians(chunks, width)
            self.fills = [medians.get(j) for j in range(width)]
        self.n_rows = self.n_dropped = self.n_filled = 0
        self.first_dropped = []
        for chunk in self.table.numbers(columns):
            self.n_rows += len(chunk.places)
            kept, (places, read) = self.close_gaps(chunk, columns)
            weights = read[width] if self.weights else None
            if self.weights and weights and min(weights) < 0:
                place = self.place(places[weights.index(min(weights))], self.weights)
                raise InputError(f"{place}: the weight {min(weights):g} is negative")
            amounts = read[-1] if self.amounts else None
            yield Batch(kept, places, list(zip(*read[:width])), weights, amounts)
        if self.n_rows == self.n_dropped:
            cause = "every row has a missing value" if self.n_rows else "has no rows of data"
            raise InputError(f"{self.table.source.name}: {cause}")

    def close_gaps(
        self, chunk: ColumnChunk, columns: list[Column]
    ) -> tuple[list[bool], ColumnChunk]:
        """Refuse, drop or fill the missing values."""
        places, read = chunk
        kept = [True] * len(places)
        gaps = sorted(
            (i, j)
            for j, values in enumerate(read)
            if math.isnan(sum(values))
            for i, x in enumerate(values)
            if math.isnan(x)
        )
        fills = dict(enumerate(self.fills or [])) if self.missing == "median" else {}
        for i, j in gaps:
            if self.missing == "drop":
                kept[i] = False
            elif (fill := fills.get(j)) is not None:
                read[j][i] = fill
                self.n_filled += 1
            else:
                can_fill = self.missing == "error" and j < len(self.features)
                remedy = ", or fill the gap with --missing median" if can_fill else ""
                raise InputError(
                    f"{self.place(places[i], columns[j])}: the value is missing; "
                    f"drop such rows with --missing drop{remedy}"
                )
        if all(kept):
            return kept, chunk
        dropped = [place for place, keep in zip(places, kept) if not keep]
        self.n_dropped += len(dropped)
        self.first_dropped = (self.first_dropped + dropped)[:5]
        return kept, ColumnChunk(
            list(compress(places, kept)), [list(compress(c, kept)) for c in read]
        )

    def place(self, number: int, column: Column) -> str:
        """Name a cell."""
        return f"{self.table.source.name}, {self.table.place(number)}, {column.place}"

    def describe(self) -> list[str]:
        """Say what was used and what was left out, once the table has been read."""
        how, *notes = self.table.describe()
        rows, titles = counted(self.n_rows, "row"), [column.title for column in self.features]
        used = listing(titles)
        if not any(column.name for column in self.features):
            used = "columns " if len(titles) > 1 else "column "
            used += listing([column.position + 1 for column in self.features])
        weighted = f", weighted by {self.weights.title}" if self.weights else ""
        notes = [f"read {rows} ({how}); using {used}{weighted}", *notes]
        if self.n_dropped:
            first = ", ".join(map(self.table.place, self.first_dropped))
            more = ", ..." if self.n_dropped > len(self.first_dropped) else ""
            dropped = counted(self.n_dropped, "row")
            notes.append(f"dropped {dropped} with missing values: {first}{more}")
        if self.n_filled:
            notes.append(f"filled {counted(self.n_filled, 'missing value')} with column medians")
        return [f"{self.table.source.name}: {note}" for note in notes] + self.notes
