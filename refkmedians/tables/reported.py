"""A reported result: gathered from a document and dumps, and checked against a streamed table."""

from collections.abc import Callable, Iterable, Iterator, Sequence
from itertools import compress, islice, product
from typing import NamedTuple

from .._api import fit
from ..analysis.scaling import Scaling, scale_rows
from ..base.inputs import InputError, Row
from ..oracle.chunk import Chunk
from ..oracle.verdict import Verdict
from .dataset import Dataset
from .document import Document
from .dumps import Dump, centers_of_json, labels_of_json, read_centers, read_labels, read_vector
from .loading import require_room
from .source import Source


class Reported(NamedTuple):
    """One reading of a result's centers and labels, and what is worth saying about it."""

    centers: Sequence[object]
    labels: Sequence[object]
    is_float32: bool
    notes: list[str]


def read_reported(
    document: Document,
    dataset: Dataset,
    centers_file: Source | None,
    labels_file: Source | None,
    k: int | None,
) -> list[Reported]:
    """Return the readings of a result, the likeliest first. A dump overrides the document.

    There is more than one where a dump begins with what may be pandas' header, such as 0,1,2.
    """
    for key, file in {"centers": centers_file, "labels": labels_file}.items():
        if not file and key not in document.fields:
            raise InputError(f"{document.name}: has no {key}; add them, or pass --{key}")
    if labels_file:
        labels = read_labels(labels_file)
    else:
        labels = [Dump(labels_of_json(document.fields["labels"]), [])]
    if len(labels) > 1 and len(labels[0].items) > dataset.table.most_rows():
        labels.reverse()
    if not centers_file:
        rows = centers_of_json(document.fields["centers"], len(dataset.features))
        return [Reported(rows, dump.items, False, dump.notes) for dump in labels]
    centers = read_centers(centers_file, dataset.features, lenient=True)
    if len(centers) > 1:
        whole = (x for x in labels[0].items if isinstance(x, int))
        count = k or 1 + max(whole, default=0)
        centers.sort(key=lambda dump: (len(dump.items) != count, not dump.is_likely))
    return [
        Reported(rows.items, dump.items, rows.is_float32, rows.notes + dump.notes)
        for rows, dump in product(centers, labels)
    ]


def judge_readings(
    readings: Sequence[Reported], dataset: Dataset, judge: Callable[[Reported], Verdict]
) -> tuple[Reported, Verdict]:
    """Return a reading that passes, so that no result fails for how it was saved.

    If none does, return the likeliest that has the right shape.
    """
    best, verdict = readings[0], judge(readings[0])
    counts = (dataset.n_rows, dataset.n_rows - dataset.n_dropped)
    for reading in readings[1:]:
        if not verdict.ok and len(reading.labels) in counts:
            other = judge(reading)
            if other.ok or ("shape" in verdict.counts and "shape" not in other.counts):
                best, verdict = reading, other
    return best, verdict


def weigh_centers(
    dataset: Dataset, chunks: Iterable[Chunk], centers: list[Row]
) -> tuple[list[Row], list[float] | None, float]:
    """Hold a checked table in memory. Return its points, its weights and the centers' objective.

    That is computed afresh, since a reported one may be missing, scaled or wrong.
    """
    require_room(dataset, dataset.n_rows)
    points: list[Row] = []
    weights: list[float] = []
    for chunk in chunks:
        points += chunk.points
        weights += chunk.weights or ()
    start = fit(points, init=centers, weights=weights or None, max_iter=0)
    return points, weights or None, start.objective


def cut(
    dataset: Dataset,
    labels: Sequence[object],
    weights_file: Source | None,
    scaling: Scaling | None,
) -> Iterator[Chunk]:
    """Pair each batch of points with its labels. A last, rowless chunk has any left over."""
    # Where rows are dropped, there may be a label for every row or one for every point.
    by_row = dataset.missing != "drop" or len(labels) == sum(1 for _ in dataset.table.cells())
    stored = read_vector(weights_file, "weights", dataset.notes) if weights_file else None
    start = n_points = 0
    for kept, _, points, weights, _ in dataset.batches():
        stop = start + len(kept if by_row else points)
        own = labels[start:stop]
        if by_row and len(points) < len(kept):
            own = list(compress(own, kept))
        if stored:
            weights = list(compress(islice(stored, len(kept)), kept))
            if len(weights) < len(points):
                raise InputError("--weights-file: has fewer weights than the table has rows")
        rows = scale_rows(scaling, points) if scaling else points
        yield Chunk(rows, own, weights, n_points, is_checked=True)
        start, n_points = stop, n_points + len(points)
    if stored and next(stored, None) is not None:
        raise InputError(
            "--weights-file: has more weights than the table has rows; if its first line is "
            "pandas' header 0, remove that"
        )
    yield Chunk([], labels[start:], None, n_points)
