"""One pass over one chunk of rows, gathering all that the rules need."""

import math
from collections import Counter, defaultdict
from collections.abc import Sequence
from itertools import chain
from typing import Any, NamedTuple

from ..base.inputs import InputError
from ..base.rows import Table, read_rows, read_some_weights
from ..base.sums import exact
from .claim import Claim, describe, read_label, read_labels, widen
from .evidence import Evidence, shortlist
from .flushing import unflushed
from .nearest import Stray, find_strays, is_euclidean
from .partial import PartialCheck
from .rounding import BEYOND_ALL, Precision, power_above, to_binary32
from .tally import Tally, tally
from .verdict import MAX_WITNESSES


class Chunk(NamedTuple):
    """Consecutive rows. `width` is that of earlier rows, or 0.

    `is_checked` vouches that the points are rows of finite floats, as a table reader's are.
    """

    points: Any
    labels: Any
    weights: Any
    first_row: int
    width: int = 0
    is_checked: bool = False


def examine(claim: Claim, chunk: Chunk) -> PartialCheck:
    """Check one chunk's input, and gather all that it can show."""
    rows, weights = read_input(chunk, claim.precision)
    return examine_rows(claim, rows, weights, read_labels(chunk.labels) or [], chunk.first_row)


def examine_rows(
    claim: Claim,
    rows: Table,
    weights: Sequence[float] | None,
    labels: Sequence[object],
    first: int,
) -> PartialCheck:
    """Gather all that some checked rows can show."""
    width, k = len(rows[0]) if rows else 0, len(claim.centers)
    evidence = Evidence(n_labels=len(labels), miscounted=len(labels) != len(rows))
    tallies: dict[int, Tally] = {}
    if rows and k and not evidence.miscounted:
        members, evidence = group(labels, claim.first_label, k, first)
        if not evidence.n_bad_labels and width == len(claim.centers[0]):
            evidence, tallies = examine_clusters(claim, rows, weights, members, first, evidence)
    spans = ((first, first + len(rows)),) if rows else ()
    from_one = None
    if "labels-from-one" in claim.allow and not claim.first_label:
        from_one = examine_rows(claim._replace(first_label=1), rows, weights, labels, first)
    return PartialCheck(claim, spans, width, evidence, tallies, from_one)


def read_input(chunk: Chunk, precision: Precision) -> tuple[Table, Sequence[float] | None]:
    """Check a chunk's points and weights, and round them to the precision (6.1)."""
    first, rows = chunk.first_row, unflushed(chunk.points, "points", precision)
    if not chunk.is_checked:
        rows = read_rows(rows, "points", chunk.width, first)
    weights = None
    if chunk.weights is not None:
        weights = unflushed(chunk.weights, "weights", precision)
        weights = read_some_weights(weights, len(rows), first)
    return round_input(rows, weights, first) if precision == "float32" and rows else (rows, weights)


def round_input(
    rows: Table, weights: Sequence[float] | None, first: int
) -> tuple[Table, Sequence[float] | None]:
    """Round points and weights to binary32."""
    width, values = len(rows[0]), to_binary32(chain.from_iterable(rows))
    rounded = None if weights is None else to_binary32(weights)
    if not math.isfinite(sum(values)):
        row, column = divmod([math.isinf(x) for x in values].index(True), width)
        raise InputError(f"points, row {first + row}, column {column}: too large for float32")
    if rounded and math.inf in rounded:
        raise InputError(f"weights, row {first + rounded.index(math.inf)}: too large for float32")
    return list(zip(*[iter(values)] * width)), rounded


def group(
    labels: Sequence[object], first_label: int, k: int, first: int
) -> tuple[dict[int, list[int]], Evidence]:
    """Return the positions of each cluster's members, and the labels that name no cluster."""
    by_label: defaultdict[int | None, list[int]] = defaultdict(list)
    for i, label in enumerate(labels):
        by_label[label if type(label) is int else read_label(label)].append(i)
    from_one = all(label is not None and 1 <= label <= k for label in by_label)
    members = {j: by_label.pop(j + first_label) for j in range(k) if j + first_label in by_label}
    bad = sorted(chain.from_iterable(by_label.values()))
    listed = tuple((first + i, describe(labels[i])) for i in bad[:MAX_WITNESSES])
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
    centers = widen(claim)
    # Cancellation may excuse a miss of any size, if some later row is large enough.
    # Otherwise, points near a center serve only to tell a miss in ulps.
    reaches = [BEYOND_ALL] * len(rows[0])
    if "cancellation" not in claim.allow:
        reaches = [power_above(exact(max(map(abs, xs))) >> 20) for xs in zip(*claim.centers)]
    strays: list[Stray] = []
    tallies, euclidean = {}, True
    for j, positions in members.items():
        cluster = [rows[i] for i in positions]
        columns = list(zip(*cluster))
        found = find_strays(cluster, columns, j, centers, claim.precision)
        strays += [stray._replace(point=first + positions[stray.point]) for stray in found]
        euclidean = euclidean and is_euclidean(cluster, j, centers)
        tallies[j] = tally(
            columns, weights and [weights[i] for i in positions], centers[j], reaches
        )
    evidence = evidence._replace(
        n_strays=len(strays),
        strays=shortlist(strays),
        euclidean=euclidean,
        weighted=weights is not None,
        whole_weights=not any(weight % 1 for weight in weights or ()),
        needs=Counter(stray.need for stray in strays),
        float32_sized=all(stray.float32_sized for stray in strays),
    )
    return evidence, tallies
