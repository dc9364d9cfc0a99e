"""One pass over one chunk of rows, gathering all that the rules need."""

import math
from collections.abc import Sequence
from itertools import chain
from typing import Any, NamedTuple

from ..base.inputs import InputError
from ..base.rows import Table, read_rows, read_some_weights
from .claim import Claim, describe, read_label, read_labels, widen
from .evidence import Evidence
from .nearest import find_strays, is_euclidean
from .partial import PartialCheck
from .rounding import shrinkage, to_binary32
from .tally import Tally, tally
from .verdict import MAX_WITNESSES


class Chunk(NamedTuple):
    """Consecutive rows, still unchecked. `width` is that of earlier rows, or 0."""

    points: Any
    labels: Any
    weights: Any
    first_row: int
    width: int = 0


def examine(claim: Claim, chunk: Chunk) -> PartialCheck:
    """Gather all that one chunk can show."""
    rows, weights = read_input(chunk, claim.precision)
    labels = read_labels(chunk.labels) or []
    first, width, k = chunk.first_row, len(rows[0]) if rows else 0, len(claim.centers)
    evidence = Evidence(n_labels=len(labels), miscounted=len(labels) != len(rows))
    tallies: dict[int, Tally] = {}
    if rows and k and not evidence.miscounted:
        members, evidence = group(labels, k, first)
        if not evidence.n_bad_labels and width == len(claim.centers[0]):
            evidence, tallies = examine_clusters(claim, rows, weights, members, first, evidence)
    spans = ((first, first + len(rows)),) if rows else ()
    return PartialCheck(claim, spans, width, evidence, tallies)


def read_input(chunk: Chunk, precision: str) -> tuple[Table, Sequence[float] | None]:
    """Check a chunk's points and weights, and round them to the precision (6.1)."""
    first = chunk.first_row
    rows = read_rows(chunk.points, "points", chunk.width, first)
    weights = None if chunk.weights is None else read_some_weights(chunk.weights, len(rows), first)
    if precision != "float32" or not rows:
        return rows, weights
    width, values = len(rows[0]), to_binary32(chain.from_iterable(rows))
    rounded = None if weights is None else to_binary32(weights)
    if not math.isfinite(sum(values)):
        row, column = divmod([math.isinf(x) for x in values].index(True), width)
        raise InputError(f"points, row {first + row}, column {column}: too large for float32")
    if rounded and math.inf in rounded:
        raise InputError(f"weights, row {first + rounded.index(math.inf)}: too large for float32")
    return list(zip(*[iter(values)] * width)), rounded


def group(labels: Sequence[Any], k: int, first: int) -> tuple[dict[int, list[int]], Evidence]:
    """Return the positions of each cluster's members, and the labels that name no cluster."""
    members: dict[int, list[int]] = {}
    bad, from_one = [], True
    for i, given in enumerate(labels):
        label = given if type(given) is int else read_label(given)
        if label is not None and 0 <= label < k:
            members.setdefault(label, []).append(i)
        else:
            bad.append(i)
            from_one = from_one and label == k
    listed = tuple((first + i, describe(labels[i])) for i in bad[:MAX_WITNESSES])
    from_one = from_one and 0 not in members
    return members, Evidence(len(labels), False, len(bad), listed, from_one=from_one)


def examine_clusters(
    claim: Claim,
    rows: Table,
    weights: Sequence[float] | None,
    members: dict[int, list[int]],
    first: int,
    evidence: Evidence,
) -> tuple[Evidence, dict[int, Tally]]:
    """Look for stray points in each cluster, and take its tally."""
    centers, shrink = widen(claim), shrinkage(claim.precision, len(rows[0]))
    strays, tallies, euclidean = [], {}, True
    for j, positions in members.items():
        cluster = [rows[i] for i in positions]
        columns = list(zip(*cluster))
        numbers = [first + i for i in positions]
        strays += list(find_strays(cluster, columns, numbers, j, centers, shrink))
        euclidean = euclidean and is_euclidean(cluster, j, centers)
        tallies[j] = tally(columns, weights and [weights[i] for i in positions], centers[j])
    evidence = evidence._replace(
        n_strays=len(strays),
        strays=tuple(sorted(strays)[:MAX_WITNESSES]),
        euclidean=euclidean,
        weighted=weights is not None,
        whole_weights=all(map(float.is_integer, weights or ())),
    )
    return evidence, tallies
