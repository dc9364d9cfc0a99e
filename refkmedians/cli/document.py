"""The result document: writing it, and reading a table again as it says."""

import argparse
import math
from dataclasses import asdict
from typing import Any

from .._version import __version__
from ..analysis.formatting import brief
from ..analysis.report import Analysis
from ..analysis.scaling import Scaling
from ..base.inputs import InputError
from ..tables.dataset import MISSING_RULES, Dataset, open_table
from ..tables.selection import choose_features, find_column, find_columns, named
from ..tables.source import Source
from ..tables.table import Column, Layout, TableReader
from .loading import Loaded, given_layout
from .terminal import notice

FORMAT, PROGRAM = 1, "refkmedians"
STAMP = {"format": FORMAT, "program": PROGRAM, "version": __version__}
LAYOUT_TYPES = {
    "encoding": str,
    "delimiter": str,
    "decimal": str,
    "header_line": int,
    "first_line": int,
}


def describe_column(column: Column | None) -> dict[str, Any] | None:
    """Name a column for a document, counting from 1 as the flags do."""
    return {"position": column.position + 1, "name": column.name or None} if column else None


def result_document(analysis: Analysis, dataset: Dataset, loaded: Loaded) -> dict[str, Any]:
    """Return the document of a fit."""
    result, table = analysis.result, dataset.table
    bound = {"column": describe_column(dataset.amounts), "sums": analysis.bound_sums}
    return STAMP | {
        **result._asdict(),
        "labels": loaded.aligned(result.labels),
        "original_centers": analysis.original_centers,
        "settings": analysis.settings,
        "scaling": asdict(analysis.scaling),
        "bound": bound if analysis.bound_sums else None,
        "summary": asdict(analysis.summary),
        "table": {
            "sha256": table.source.sha256(),
            **{key: getattr(table.layout, key) for key in LAYOUT_TYPES},
            "columns": [describe_column(column) for column in dataset.features],
            "weights": describe_column(dataset.weights),
            "missing": dataset.missing,
            "fills": dataset.fills,
        },
    }


class Document:
    """A result document: ours, or another program's with centers and labels."""

    def __init__(self, name: str, fields: Any) -> None:
        if not isinstance(fields, dict):
            raise InputError(f"{name}: expected a JSON object with centers and labels")
        self.name, self.fields = name, fields
        self.is_ours = fields.get("program") == PROGRAM
        if self.is_ours and (version := self.get("format", int)) != FORMAT:
            raise InputError(f"{name}: has format {version}, which needs a newer refkmedians")

    def get(self, path: str, kind: type, optional: bool = False) -> Any:
        """Return the field at a path such as "table.columns.0.name", if it has this type."""
        value: Any = self.fields
        for key in path.split("."):
            if isinstance(value, list) and key.isdecimal():
                value = value[int(key)]
            else:
                value = value.get(key) if isinstance(value, dict) else None
        if type(value) is not kind and not (optional and value is None):
            raise self.damaged(path)
        return value

    def damaged(self, path: str) -> InputError:
        """Return the error for a field that cannot be used."""
        return InputError(f"{self.name}: the field {path} is missing or damaged")

    def numbers(self, path: str, count: int) -> list[Any]:
        """Return a list of so many finite numbers or nulls."""
        values = self.get(path, list)
        numbers = [x for x in values if x is not None]
        if len(values) != count or not all(
            type(x) in (int, float) and abs(x) < 2**1024 - 2**970 for x in numbers
        ):
            raise self.damaged(path)
        return [None if x is None else float(x) for x in values]

    @property
    def width(self) -> int:
        """Count the columns that were clustered."""
        return len(self.get("table.columns", list))

    def scaling(self) -> Scaling | None:
        """Return the scaling that the centers are in, if there is one."""
        if not self.is_ours or (method := self.get("scaling.method", str)) == "none":
            return None
        shifts = self.numbers("scaling.shifts", self.width)
        divisors = self.numbers("scaling.divisors", self.width)
        if None in shifts or not all(x and 0 < x < math.inf for x in divisors):
            raise self.damaged("scaling")
        return Scaling(brief(method), tuple(shifts), tuple(divisors))

    def layout(self) -> Layout:
        """Return the layout of the file that was clustered."""
        layout = Layout(*(self.get(f"table.{key}", t, True) for key, t in LAYOUT_TYPES.items()))
        lines = (layout.header_line or 0, layout.first_line or 1)
        if (
            layout.decimal not in (None, ".", ",")
            or len(delimiter := layout.delimiter or ",") != 1
            or delimiter in '"\r\n\0'
            or not 0 <= lines[0] < lines[1]
        ):
            raise self.damaged("table")
        return layout

    def column(self, table: TableReader, path: str) -> Column | None:
        """Find a column again: by its name if it has moved, else by its position."""
        if self.get(path, dict, optional=True) is None:
            return None
        position, name = self.get(f"{path}.position", int), self.get(f"{path}.name", str, True)
        there: Column | None = (
            table.columns[position - 1] if 0 < position <= len(table.columns) else None
        )
        namesakes = named(table, name or "")
        if there and (there in namesakes or not name or not table.layout.header_line):
            return there
        if len(namesakes) != 1:
            raise InputError(
                f"{table.source.name}: lacks the column {brief(name or str(position))} that "
                f"{self.name} was made from; see --columns"
            )
        return namesakes[0]

    def open_dataset(self, source: Source, args: argparse.Namespace) -> Dataset:
        """Read the table as the fit did, except where a flag says otherwise."""
        layout = given_layout(args)
        if self.get("table.sha256", str) != source.sha256():
            notice(f"{source.name}: differs from the file that {self.name} was made from")
        elif layout == Layout():
            layout = self.layout()
        table = open_table(source, layout)
        if args.weights is None:
            weights = self.column(table, "table.weights")
        else:
            weights = find_column(table, "--weights", args.weights)
        if args.columns:
            features = choose_features(table, args.columns, args.exclude, [])[0]
        else:
            excluded = find_columns(table, "--exclude", args.exclude)
            found = [self.column(table, f"table.columns.{j}") for j in range(self.width)]
            features = [column for column in found if column and column not in excluded]
        if len(features) != self.width or not features:
            raise InputError(
                f"{self.name}: was made from {self.width} columns, not {len(features)}"
            )
        if (missing := self.get("table.missing", str)) not in MISSING_RULES:
            raise self.damaged("table.missing")
        fills = self.numbers("table.fills", self.width) if missing == "median" else None
        return Dataset(table, features, weights, None, args.missing or missing, fills)
