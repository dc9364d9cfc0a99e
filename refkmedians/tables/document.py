"""The result document: writing it, and reading a table again as it says."""

import math
from collections.abc import Sequence
from dataclasses import asdict
from functools import cached_property
from typing import TypeVar

from .._api import median
from .._version import __version__
from ..analysis.formatting import brief
from ..analysis.report import Analysis
from ..analysis.scaling import Scaling
from ..base.inputs import InputError
from .dataset import MISSING_RULES, Dataset, MissingRule, open_table
from .loading import Loaded, Request, aligned, open_dataset
from .selection import ColumnNames, choose_features, find_column, find_columns
from .source import Source
from .table import Column, Layout, TableReader

Field = TypeVar("Field")

FORMAT, PROGRAM = 1, "refkmedians"
STAMP: dict[str, object] = {"format": FORMAT, "program": PROGRAM, "version": __version__}
LAYOUT_KEYS = ("encoding", "delimiter", "decimal", "header_line", "first_line", "skip_footer", "na")


def describe_column(column: Column | None) -> dict[str, object] | None:
    """Name a column for a document, counting from 1 as the flags do."""
    return {"position": column.position + 1, "name": column.name or None} if column else None


def result_document(analysis: Analysis, dataset: Dataset, loaded: Loaded) -> dict[str, object]:
    """Return the document of a fit."""
    result, table = analysis.result, dataset.table
    bound = {"column": describe_column(dataset.amounts), "sums": analysis.bound_sums}
    return STAMP | {
        **result._asdict(),
        "labels": aligned(result.labels, loaded.kept),
        "original_centers": analysis.original_centers,
        "settings": analysis.settings,
        "scaling": asdict(analysis.scaling),
        "bound": bound if analysis.bound_sums else None,
        "summary": asdict(analysis.summary),
        "table": {
            "sha256": table.source.sha256(),
            **{key: getattr(table.layout, key) for key in LAYOUT_KEYS},
            "columns": [describe_column(column) for column in dataset.features],
            "weights": describe_column(dataset.weights),
            "missing": dataset.missing,
            "fills": dataset.fills,
            "medians": [median(column) for column in zip(*loaded.points)],
        },
    }


class Document:
    """A result document: ours, or another program's with centers and labels."""

    def __init__(self, name: str, fields: object) -> None:
        if not isinstance(fields, dict):
            raise InputError(f"{name}: expected a JSON object with centers and labels")
        self.name = name
        self.fields: dict[str, object] = fields
        self.is_ours = fields.get("program") == PROGRAM
        if self.is_ours and (version := self.get("format", int)) != FORMAT:
            raise InputError(f"{name}: has format {version}, which needs a newer refkmedians")

    def find(self, path: str, kind: type[Field]) -> Field | None:
        """Return the field at a path such as "table.columns.0.name": of this type, or None."""
        value: object = self.fields
        for key in path.split("."):
            if isinstance(value, list) and key.isdecimal():
                value = value[int(key)]
            else:
                value = value.get(key) if isinstance(value, dict) else None
        if value is None or (isinstance(value, kind) and not isinstance(value, bool)):
            return value
        raise self.damaged(path)

    def get(self, path: str, kind: type[Field]) -> Field:
        """Return a field that must be there."""
        if (value := self.find(path, kind)) is None:
            raise self.damaged(path)
        return value

    def scalar(self, key: str) -> object:
        """Return a field of any program's. R's jsonlite writes each scalar as a list of one."""
        value = self.fields.get(key)
        return value[0] if isinstance(value, list) and len(value) == 1 else value

    def converged(self) -> bool:
        """Tell whether the result claims to be a fixed point, as it does by default."""
        word = str(self.scalar("converged")).lower()
        if word not in ("none", "true", "1", "1.0", "false", "0", "0.0"):
            raise InputError(f"{self.name}: converged must be true, false, 1 or 0")
        return word not in ("false", "0", "0.0")

    def damaged(self, path: str) -> InputError:
        """Return the error for a field that cannot be used."""
        return InputError(f"{self.name}: the field {path} is missing or damaged")

    def numbers(self, path: str) -> list[float | None]:
        """Return a finite number or None for each column."""
        values = self.get(path, list)
        numbers = [x for x in values if x is not None]
        if len(values) != self.width or not all(
            type(x) in (int, float) and abs(x) < 2**1024 - 2**970 for x in numbers
        ):
            raise self.damaged(path)
        return [None if x is None else float(x) for x in values]

    @property
    def width(self) -> int:
        """Count the columns that were clustered."""
        return len(self.get("table.columns", list))

    @cached_property
    def names(self) -> tuple[str, ...]:
        """Return the names of the columns that were clustered; "" where there was none."""
        return tuple(self.find(f"table.columns.{j}.name", str) or "" for j in range(self.width))

    def is_of(self, source: Source) -> bool:
        """Tell whether a file is the one that was clustered."""
        return self.get("table.sha256", str) == source.sha256()

    def scaling(self) -> Scaling | None:
        """Return the scaling that the centers are in, if there is one."""
        if not self.is_ours or (method := self.get("scaling.method", str)) == "none":
            return None
        shifts = tuple(x for x in self.numbers("scaling.shifts") if x is not None)
        divisors = tuple(x for x in self.numbers("scaling.divisors") if x and 0 < x < math.inf)
        if not len(shifts) == len(divisors) == self.width:
            raise self.damaged("scaling")
        return Scaling(brief(method), shifts, divisors)

    def layout(self, given: Layout, is_same_file: bool) -> Layout:
        """Complete what the user says of a file's layout.

        Only the names and the marks for missing values hold for another file than the fit's.
        """
        marks = self.find("table.na", list) or []
        if not all(isinstance(mark, str) for mark in marks):
            raise self.damaged("table.na")
        given = given._replace(na=given.na or tuple(marks))
        if not is_same_file:
            return given._replace(known_names=tuple(filter(None, self.names)))
        encoding, delimiter, decimal = (self.find(f"table.{key}", str) for key in LAYOUT_KEYS[:3])
        header, first, footer = (self.find(f"table.{key}", int) for key in LAYOUT_KEYS[3:6])
        if (
            decimal not in (None, ".", ",")
            or len(delimiter or ",") != 1
            or (delimiter or ",") in '"\r\n\0'
            or not 0 <= (header or 0) < (first or 1) < 2**62
            or (footer or 0) < 0
        ):
            raise self.damaged("table")
        if not given.skip and given.header is None:
            given = given._replace(header_line=header, first_line=first)
        return given._replace(
            encoding=given.encoding or encoding,
            delimiter=given.delimiter or delimiter,
            decimal=given.decimal or decimal,
            skip_footer=given.skip_footer or footer or 0,
        )

    def columns(self, table: TableReader, paths: Sequence[str]) -> list[Column]:
        """Find columns again: by name, or by position where either table has no names."""
        found, names = [], ColumnNames(table.columns)
        for path in paths:
            self.get(path, dict)
            position, name = self.get(f"{path}.position", int), self.find(f"{path}.name", str)
            there = table.columns[position - 1 : position] if position > 0 else []
            namesakes = names.find(name) if name and table.layout.header_line else there
            if there and (there[0] in namesakes or self.is_of(table.source)):
                namesakes = there
            if len(namesakes) != 1:
                raise InputError(
                    f"{table.source.name}: lacks the column {brief(name or str(position))} that "
                    f"{self.name} was made from; name its {self.width} columns with --columns"
                )
            found += namesakes
        return found

    def features(self, table: TableReader, request: Request) -> list[Column]:
        """Return the table's columns in the order of the centers' coordinates."""
        if request.columns:
            features = choose_features(table, request.columns, request.exclude, [])[0]
            by_name = {column.name: column for column in features}
            if len(by_name) == len(features) and sorted(by_name) == sorted(self.names):
                features = [by_name[name] for name in self.names]
        else:
            excluded = set(find_columns(table, "--exclude", request.exclude))
            found = self.columns(table, [f"table.columns.{j}" for j in range(self.width)])
            features = [column for column in found if column not in excluded]
        if len(features) != self.width or not features:
            raise InputError(
                f"{self.name}: was made from {self.width} columns, not {len(features)}"
            )
        return features

    def missing_rule(self) -> MissingRule:
        """Return what the fit did at a missing value."""
        for rule in MISSING_RULES:
            if rule == self.get("table.missing", str):
                return rule
        raise self.damaged("table.missing")

    def reopen(self, source: Source, request: Request, is_same_file: bool) -> Dataset:
        """Choose the columns, the marks and the fills as the fit did, unless told otherwise."""
        table = open_table(source, self.layout(request.layout, is_same_file))
        features, missing = self.features(table, request), self.missing_rule()
        fills = self.numbers("table.fills") if missing == "median" else None
        dataset = Dataset(table, features, missing=request.missing or missing, fills=fills)
        if any(self.names) and not (request.columns or table.layout.header_line):
            dataset.notes.append(
                f"{source.name}: warning: has no header, so its columns are taken to be where "
                f"they were for {self.name}; see --columns"
            )
        return dataset

    def open_fitted_rows(self, source: Source, request: Request) -> Dataset:
        """Open the table that was clustered, weights included, to check the result."""
        if not self.is_ours:
            return open_dataset(source, request)[0]
        dataset = self.reopen(source, request, is_same_file := self.is_of(source))
        if not is_same_file:
            dataset.notes.append(
                f"{source.name}: differs from the file that {self.name} was made from"
            )
        if request.weights is not None:
            dataset.weights = find_column(dataset.table, "--weights", request.weights)
        elif self.find("table.weights", dict) is not None:
            dataset.weights = self.columns(dataset.table, ["table.weights"])[0]
        return dataset

    def open_new_rows(self, source: Source, request: Request) -> Dataset:
        """Open a table that is to be labelled. Its gaps are filled with the fit's medians."""
        if not self.is_ours:
            return open_dataset(source, request)[0]
        dataset = self.reopen(source, request, self.is_of(source))
        if self.find("table.medians", list) is not None:
            medians = self.numbers("table.medians")
            fills = dataset.fills or medians
            dataset.fills = [x if fill is None else fill for fill, x in zip(fills, medians)]
        elif dataset.fills is None:  # a label must not depend on the other new rows
            dataset.fills = [None] * self.width
        return dataset
