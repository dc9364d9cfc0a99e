"""How well two groupings of the same rows agree, whatever they call their groups."""

import math
from collections import Counter
from collections.abc import Hashable, Iterable

from ..base.foreign import is_missing, offers, remedy
from ..base.inputs import InputError
from ..base.rows import read_column

Counts = list[int]


def as_groups(given: Iterable[Hashable], name: str) -> list[Hashable]:
    """Check the name of each row's group."""
    groups = read_column(given, name)
    # None is how an array or a frame hands over a missing value. In a list it is a name.
    is_array = offers(given, "__array__")
    for i, group in enumerate(groups):
        if is_array if group is None else is_missing(group):
            raise InputError(f"{name}, row {i}: {group} names no group{remedy(group)}")
        if not isinstance(group, Hashable):
            raise TypeError(f"{name}, row {i}: a {type(group).__name__} cannot name a group")
    return groups


def contingency(truth: Iterable[Hashable], labels: Iterable[Hashable]) -> list[Counts]:
    """Count the rows of each known group, of each cluster, and of each pair of those."""
    known, found = as_groups(truth, "truth"), as_groups(labels, "labels")
    if len(known) != len(found) or not known:
        raise InputError(f"truth and labels: need the same rows, got {len(known)} and {len(found)}")
    return [list(Counter(groups).values()) for groups in (known, found, zip(known, found))]


def entropy(counts: Counts) -> float:
    """Return the entropy of a grouping, in nats."""
    n = sum(counts)
    return math.fsum(count / n * math.log(n / count) for count in counts)


def v_measure(truth: Iterable[Hashable], labels: Iterable[Hashable]) -> float:
    """Return the harmonic mean of homogeneity and completeness, from 0 to 1.

    >>> v_measure(["a", "a", "b"], [1, 1, 0]), v_measure(["a", "a", "b"], [0, 0, 0])
    (1.0, 0.0)
    """
    known, found, joint = map(entropy, contingency(truth, labels))
    return max(0.0, 2 * (known + found - joint) / (known + found)) if known + found else 1.0


def adjusted_rand_index(truth: Iterable[Hashable], labels: Iterable[Hashable]) -> float:
    """Return the agreement on pairs of rows: 1 if complete, and near 0 by chance.

    >>> adjusted_rand_index([0, 0, 1, 1], [0, 1, 0, 1])
    -0.5
    """
    counts = contingency(truth, labels)
    pairs = math.comb(sum(counts[0]), 2)
    known, found, joint = (sum(math.comb(count, 2) for count in group) for group in counts)
    room = pairs * (known + found) - 2 * known * found
    return 2 * (pairs * joint - known * found) / room if room else 1.0
