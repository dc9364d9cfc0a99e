"""Judge anyone's result without rerunning it, one chunk of rows at a time (5, 6)."""

from collections.abc import Iterable, Iterator, Sequence
from functools import partial, reduce
from typing import TYPE_CHECKING, Any

from ..base.executors import map_lazily
from ..base.inputs import InputError, Rows, as_choice, as_count, as_iterable, as_tolerance
from ..base.rows import batches, read_rows
from .chunk import Chunk, examine
from .claim import read_claim, read_labels
from .evidence import Evidence
from .partial import PartialCheck, read_terms
from .rounding import FORMATS
from .verdict import Verdict

if TYPE_CHECKING:
    from concurrent.futures import Executor

# Enough rows to spread the cost of each cluster's bookkeeping, few enough to stay in cache.
CHUNK_ROWS = 8192


def check(
    points: Rows,
    centers: Any,
    labels: Any,
    *,
    objective: Any = None,
    k: int | None = None,
    weights: Iterable[Any] | None = None,
    precision: str = "float64",
    converged: bool = True,
    atol: float = 0.0,
    executor: "Executor | None" = None,
) -> Verdict:
    """Judge a k-medians result, accepting every legal choice and no more than rounding.

    `precision` is the arithmetic that produced it: "exact", "float64" or "float32".
    `converged=False` waives the median rule. `atol` is the most that printing changed a
    center's coordinate or the objective. Bad `points` or `weights` raise an error; bad
    `centers`, `labels` or `objective` are violations.

    >>> print(check([[0], [1], [9]], [[0], [9]], [0, 1, 1]))
    nearest-center (clause 5.2): 1 violation
      point 1 is labelled 1 at distance 8, but center 0 is at 1
    """
    read_terms(k, converged)  # before the long pass over the rows, not only after it
    chunks = cut(points, read_labels(labels) or [], weights)
    state = check_chunks(chunks, centers, precision=precision, atol=atol, executor=executor)
    return state.verdict(objective=objective, k=k, converged=converged)


def check_chunk(
    points: Rows,
    centers: Any,
    labels: Any,
    *,
    first_row: int = 0,
    weights: Iterable[Any] | None = None,
    precision: str = "float64",
    atol: float = 0.0,
) -> PartialCheck:
    """Check the rows that begin at row `first_row` of the whole, against all centers.

    >>> head = check_chunk([[0], [1]], [[0], [9]], [0, 0])
    >>> tail = check_chunk([[9]], [[0], [9]], [1], first_row=2)
    >>> tail.merge(head).verdict(objective=1).ok
    True
    """
    chunk = Chunk(points, labels, weights, as_count(first_row, "first_row"))
    return check_chunks([chunk], centers, precision=precision, atol=atol)


def check_chunks(
    chunks: Iterable[Chunk],
    centers: Any,
    *,
    precision: str,
    atol: float,
    executor: "Executor | None" = None,
) -> PartialCheck:
    """Check and merge a stream of chunks, holding only a few at a time."""
    as_choice(precision, "precision", FORMATS)
    claim = read_claim(centers, precision, float(as_tolerance(atol, "atol")))
    nothing = PartialCheck(claim, (), 0, Evidence(), {})
    return reduce(
        PartialCheck.merge, map_lazily(partial(examine, claim), chunks, executor), nothing
    )


def cut(points: Any, labels: Sequence[Any], weights: Any) -> Iterator[Chunk]:
    """Cut the input into chunks. A last, rowless one holds any labels left over."""
    if weights is not None:
        weights = list(as_iterable(weights, "weights", "a sequence of numbers"))
    start = width = 0
    for rows in batches(points, CHUNK_ROWS):
        stop = start + len(rows)
        if not start:
            rows = read_rows(rows)
            width = len(rows[0])
        if weights is not None and len(weights) < stop:
            raise InputError(f"weights: there is none for row {len(weights)}")
        yield Chunk(rows, labels[start:stop], weights and weights[start:stop], start, width)
        start = stop
    if weights is not None and len(weights) > start:
        raise InputError(f"weights: expected {start}, one for each row, got {len(weights)}")
    yield Chunk([], labels[start:], None, start)
