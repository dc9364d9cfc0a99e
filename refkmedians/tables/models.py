"""A saved result put to use on another table: to label its rows, or to start a fit."""

from collections.abc import Iterator

from .._api import predict
from ..analysis.scaling import scale_rows
from ..base.inputs import InputError, Row, as_points
from .dataset import Dataset
from .document import Document
from .dumps import centers_of_json, holds_json, read_centers
from .json_files import read_json
from .loading import Request, aligned
from .source import Source


def checked_centers(name: str, centers: object, width: int) -> list[Row]:
    """Check centers that are to be used, not judged."""
    try:
        return as_points(centers_of_json(centers, width), f"{name}: centers", width)
    except TypeError as error:
        raise InputError(str(error)) from None


def predicted_labels(document: Document, dataset: Dataset) -> Iterator[list[int | None]]:
    """Yield each batch's labels: a row's nearest center once scaled, or None if it is dropped."""
    centers = checked_centers(document.name, document.fields.get("centers"), len(dataset.features))
    scaling = document.scaling()
    for batch in dataset.batches():
        rows = scale_rows(scaling, batch.points) if scaling else batch.points
        yield aligned(predict(rows, centers) if rows else [], batch.kept)


def starting_centers(
    source: Source, dataset: Dataset, request: Request, k: int | None, scale: str
) -> list[Row]:
    """Read centers in the table's units, from a dump or from a result document.

    A document that has names chooses the dataset's columns by them.
    """
    fields = read_json(source) if holds_json(source) else None
    if not (isinstance(fields, dict) and (document := Document(source.name, fields)).is_ours):
        return dumped_start(source, dataset, k)
    saved = checked_centers(source.name, fields.get("original_centers"), document.width)
    if (scaling := document.scaling()) and not (
        scaling.method == scale and document.is_of(dataset.table.source)
    ):
        dataset.notes.append(
            f"{dataset.table.source.name}: warning: {source.name} was made with "
            f"--scale {scaling.method}, but this fit has "
            f"--scale {scale} over its own rows; `refkmedians predict` labels rows with the "
            "saved scaling"
        )
    if not (any(document.names) and dataset.table.layout.header_line):
        return checked_centers(source.name, saved, len(dataset.features))
    features = document.features(dataset.table, request)
    if not request.columns:
        dataset.features = sorted(features)
    index = {column: j for j, column in enumerate(features)}
    return [tuple(center[index[column]] for column in dataset.features) for center in saved]


def dumped_start(source: Source, dataset: Dataset, k: int | None) -> list[Row]:
    """Read centers from a dump. If its first row may be names, `k` settles that."""
    whole, *shorter = read_centers(source, dataset.features, lenient=False)
    if k is None and not whole.is_likely:
        raise InputError(f"{source.name}: the first row may be names or a center; pass -k")
    dump = next((dump for dump in shorter if len(dump.items) == k), whole)
    dataset.notes += dump.notes
    return checked_centers(source.name, dump.items, len(dataset.features))
