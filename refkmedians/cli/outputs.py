"""The outputs that several commands share: the rows with their labels, and plots."""

import os
import sys
from collections.abc import Iterable, Sequence

from ..analysis.plots import require_matplotlib
from ..base.inputs import InputError
from ..tables.labelled import encoded, labelled_rows
from ..tables.table import TableReader
from .files import require_writable
from .terminal import printable

NOT_TEXT_TABLES = (".xlsx", ".xls", ".ods", ".npy", ".npz", ".json", ".parquet", ".gz")


def plot_kind(path: str, inputs: Sequence[str]) -> str:
    """Return "svg" or "png", once sure that the plot can be drawn and written."""
    kind = os.path.splitext(path)[1].lower()[1:]
    if kind not in ("svg", "png"):
        raise InputError(f"--plot: {path} must end in .svg or .png")
    require_writable(path, inputs)
    require_matplotlib()
    return kind


def require_labels_file(path: str | None, inputs: Sequence[str]) -> None:
    """Refuse a place that cannot take the labelled rows, before any work is done."""
    if path is not None and path != "-":
        if path.lower().endswith(NOT_TEXT_TABLES):
            raise InputError(f"--labels: writes a text table; {path} should end in .csv")
        require_writable(path, inputs)


def print_rows(table: TableReader, labels: Iterable[int | None]) -> None:
    """Print the rows with their labels: as a file would have them, except on a terminal."""
    pieces = labelled_rows(table, labels, "-")
    if not sys.stdout.isatty():
        sys.stdout.buffer.writelines(encoded(pieces, table))
        return
    for piece in pieces:
        for line in piece.removesuffix("\n").split("\n"):
            print("\t".join(map(printable, line.split("\t"))))
