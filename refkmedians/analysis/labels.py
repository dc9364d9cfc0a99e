"""Checked labels, and the rows that each of them names."""

from collections.abc import Iterable
from typing import Any

from ..base.inputs import InputError, as_count
from ..base.rows import read_column


def as_labels(labels: Any, n: int, k: int | None = None) -> list[int]:
    """Check one whole number for each of n points, below k if that is given."""
    given = read_column(labels, "labels", "a sequence of whole numbers")
    if len(given) != n:
        raise InputError(f"labels: expected {n}, one for each row, got {len(given)}")
    if set(map(type, given)) != {int} or min(given) < 0:
        given = [as_count(label, f"labels, row {i}") for i, label in enumerate(given)]
    if k is not None and max(given) >= k:
        row = given.index(max(given))
        raise InputError(f"labels, row {row}: {max(given)} names none of the {k} centers")
    return given


def members_of(labels: Iterable[int], k: int) -> list[list[int]]:
    """Return the rows of each cluster."""
    members: list[list[int]] = [[] for _ in range(k)]
    for i, label in enumerate(labels):
        members[label].append(i)
    return members
