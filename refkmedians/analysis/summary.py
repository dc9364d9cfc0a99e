"""How much of the data's spread a clustering explains. Sums are exact, and rounded once."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from fractions import Fraction
from operator import mul
from typing import Any

from ..base.inputs import Row, Rows, as_points
from ..base.rationals import nearest_float, over_one_denominator
from ..base.rows import Table, read_points, read_weights
from ..core.median import weighted_select
from .labels import as_labels, members_of


@dataclass(frozen=True)
class Cluster:
    """One cluster. Distances are L1 to its center, and the sum of squares is about its mean."""

    size: int
    weight: float
    total_distance: float
    average_distance: float | None
    sum_of_squares: float


@dataclass(frozen=True)
class Summary:
    """The spread of all points, and what is left of it within the clusters.

    `total_distance` is to the overall median, and `ratio` is `within_distance` over it:
    lower is better. The sums of squares are k-means' measure of the same labels, where a
    higher `between_over_total` (BSS/TSS) is better. A ratio of nothing to nothing is None.
    """

    clusters: tuple[Cluster, ...]
    total_distance: float
    within_distance: float
    ratio: float | None
    total_sum_of_squares: float
    within_sum_of_squares: float
    between_sum_of_squares: float
    between_over_total: float | None


def summarize(
    points: Rows, centers: Rows, labels: Iterable[Any], *, weights: Iterable[Any] | None = None
) -> Summary:
    """Summarize any clustering of the points.

    >>> summary = summarize([[0], [2], [10], [12]], [[1], [11]], [0, 0, 1, 1])
    >>> summary.within_distance, summary.total_distance, summary.ratio
    (4.0, 20.0, 0.2)
    """
    rows = read_points(points)
    centers = as_points(centers, "centers", len(rows[0]))
    labels = as_labels(labels, len(rows), len(centers))
    return summary_of(rows, centers, labels, read_weights(weights, len(rows)))


def summary_of(rows: Table, centers: Table, labels: Sequence[int], weights: Row | None) -> Summary:
    """Do what `summarize` does, for checked input."""
    k = len(centers)
    members = members_of(labels, k)
    counts, per_weight = over_one_denominator(weights or [1] * len(rows))
    shares = [[counts[i] for i in cluster] for cluster in members]
    total = total_squares = Fraction(0)
    within, squares = [Fraction(0)] * k, [Fraction(0)] * k
    for column, center_column in zip(zip(*rows), zip(*centers)):
        values, unit = over_one_denominator(center_column + column)
        middles, values = values[:k], values[k:]
        median = weighted_select(values, counts, sum(counts) // 2, "sort")
        total += distance_sum(values, counts, median) / (unit * per_weight)
        total_squares += square_sum(values, counts) / (unit * unit * per_weight)
        for j, cluster in enumerate(members):
            own = [values[i] for i in cluster]
            within[j] += distance_sum(own, shares[j], middles[j]) / (unit * per_weight)
            squares[j] += square_sum(own, shares[j]) / (unit * unit * per_weight)
    masses = [Fraction(sum(share), per_weight) for share in shares]
    clusters = tuple(
        Cluster(
            len(cluster),
            nearest_float(mass),
            nearest_float(cost),
            quotient(cost, mass),
            nearest_float(square),
        )
        for cluster, mass, cost, square in zip(members, masses, within, squares)
    )
    left, left_squares = sum(within, Fraction(0)), sum(squares, Fraction(0))
    return Summary(
        clusters,
        nearest_float(total),
        nearest_float(left),
        quotient(left, total),
        nearest_float(total_squares),
        nearest_float(left_squares),
        nearest_float(total_squares - left_squares),
        quotient(total_squares - left_squares, total_squares),
    )


def distance_sum(values: Sequence[int], weights: Sequence[int], center: int) -> Fraction:
    """Return the weighted sum of distances to a center."""
    return Fraction(sum(w * abs(x - center) for x, w in zip(values, weights)))


def square_sum(values: Sequence[int], weights: Sequence[int]) -> Fraction:
    """Return the weighted sum of squares about the mean."""
    moments = list(map(mul, values, weights))
    return sum(map(mul, values, moments)) - Fraction(sum(moments) ** 2, sum(weights) or 1)


def quotient(a: Fraction, b: Fraction) -> float | None:
    """Divide, if that is possible."""
    return nearest_float(a / b) if b else None
