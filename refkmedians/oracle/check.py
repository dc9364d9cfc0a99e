"""Judge anyone's result without rerunning it, one chunk of rows at a time (5, 6)."""

from collections.abc import Iterable, Iterator, Sequence, Sized
from functools import partial, reduce
from typing import TYPE_CHECKING, Any

from ..base.executors import map_lazily
from ..base.inputs import InputError, Rows, as_choice, as_count, as_iterable, as_tolerance
from ..base.rows import Table, batches, read_rows
from .chunk import Chunk, examine, examine_rows, round_input
from .claim import read_claim, read_labels
from .conclusion import best_reading
from .conventions import as_allow
from .flushing import unflushed
from .partial import PartialCheck, read_terms, readings
from .rounding import FORMATS, SUMS, Precision, Sums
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
    precision: Precision = "float64",
    converged: bool = True,
    atol: float = 0.0,
    allow: str | Iterable[str] = (),
    sums: Sums = "any",
    executor: "Executor | None" = None,
) -> Verdict:
    """Judge a k-medians result, accepting every legal choice and no more than rounding.

    `precision` is the arithmetic that produced it: "exact", "float64" or "float32".
    `converged=False` waives the median rule. `atol` is the most that printing changed a
    center's coordinate or the objective. `allow` names the program's conventions, such as
    "labels-from-one". `sums` says how it adds over points: in "any" order, "pairwise" or in
    "float64". Bad `points` or `weights` raise an error; bad `centers`, `labels` or
    `objective` are violations.

    >>> print(check([[0], [1], [9]], [[0], [8]], [0, 0, 1]))
    median (clause 5.3): 1 violation
      center 1 has 8.0 in column 0, but 1 of its cluster's 1 points lie above that: more than half
    """
    read_terms(k, converged)  # before the long pass over the rows, not only after it
    # An array must be looked at before it is cut. Rows that come one by one can wait.
    points = unflushed(points, "points") if isinstance(points, Sized) else points
    chunks = cut(points, read_labels(labels) or [], unflushed(weights, "weights"))
    state = check_chunks(
        chunks, centers, precision=precision, atol=atol, allow=allow, sums=sums, executor=executor
    )
    return state.verdict(objective=objective, k=k, converged=converged)


def check_chunk(
    points: Rows,
    centers: Any,
    labels: Any,
    *,
    first_row: int = 0,
    weights: Iterable[Any] | None = None,
    precision: Precision = "float64",
    atol: float = 0.0,
    allow: str | Iterable[str] = (),
    sums: Sums = "any",
) -> PartialCheck:
    """Check the rows that begin at row `first_row` of the whole, against all centers.

    >>> head = check_chunk([[0], [1]], [[0], [9]], [0, 0])
    >>> tail = check_chunk([[9]], [[0], [9]], [1], first_row=2)
    >>> tail.merge(head).verdict(objective=1).ok
    True
    """
    chunk = Chunk(points, labels, weights, as_count(first_row, "first_row"))
    return check_chunks([chunk], centers, precision=precision, atol=atol, allow=allow, sums=sums)


def check_chunks(
    chunks: Iterable[Chunk],
    centers: Any,
    *,
    precision: Precision,
    atol: float,
    allow: str | Iterable[str] = (),
    sums: str = "any",
    executor: "Executor | None" = None,
) -> PartialCheck:
    """Check and merge a stream of chunks, holding only a few at a time.

    One pass is enough with "cancellation" too, whose allowances follow from the magnitude of
    all rows. A chunk counts its misses by their size, in powers of two, and the verdict then
    excuses the sizes that the magnitude explains. So the cuts between chunks change nothing.
    """
    as_choice(precision, "precision", FORMATS)
    claim = read_claim(centers, precision, float(as_tolerance(unflushed(atol, "atol"), "atol")))
    claim = claim._replace(sums=as_choice(sums, "sums", SUMS), allow=as_allow(allow))
    nothing = examine_rows(claim, [], None, [], 0)
    return reduce(
        PartialCheck.merge, map_lazily(partial(examine, claim), chunks, executor), nothing
    )


def plain_verdict(
    points: Table,
    centers: Any,
    labels: Any,
    *,
    objective: object,
    k: int | None,
    weights: Sequence[float] | None,
    precision: Precision,
    sums: Sums,
    allow: Iterable[str],
    converged: bool = True,
) -> Verdict:
    """Judge as `check` does, but give no advice, and trust all but the result itself.

    The points and weights are checked floats, and `allow` holds whole names. A violation names
    its `mistake`, but no message says it, nor which setting would help.
    """
    claim = read_claim(centers, precision, 0.0)._replace(sums=sums, allow=frozenset(allow))
    unflushed([points, weights], "points", precision)
    if precision == "float32":
        points, weights = round_input(points, weights, 0)
    state = examine_rows(claim, points, weights, read_labels(labels) or [], 0)
    return best_reading(readings(state, objective, k, converged))[1]


def cut(points: Any, labels: Sequence[object], weights: Any) -> Iterator[Chunk]:
    """Cut the input into chunks. A last, rowless one holds any labels left over."""
    if weights is not None:
        weights = list(as_iterable(weights, "weights", "a sequence of numbers"))
    start = width = 0
    for rows in batches(points, CHUNK_ROWS):
        stop = start + len(rows)
        if not start:
            rows = read_rows(unflushed(rows, "points"))
            width = len(rows[0])
        if weights is not None and len(weights) < stop:
            raise InputError(f"weights: there is none for row {len(weights)}")
        yield Chunk(rows, labels[start:stop], weights and weights[start:stop], start, width)
        start = stop
    if weights is not None and len(weights) > start:
        raise InputError(f"weights: expected {start}, one for each row, got {len(weights)}")
    yield Chunk([], labels[start:], None, start)
