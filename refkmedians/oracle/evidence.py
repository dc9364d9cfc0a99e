"""What the rows of a chunk show, apart from the clusters' tallies."""

from collections import Counter
from collections.abc import Iterable
from typing import NamedTuple

from .nearest import Stray
from .verdict import MAX_WITNESSES


class Evidence(NamedTuple):
    """What some rows show. Only a few bad labels and strays are kept; `needs` counts all strays."""

    n_labels: int
    miscounted: bool
    n_bad_labels: int = 0
    bad_labels: tuple[tuple[int, str], ...] = ()
    n_strays: int = 0
    strays: tuple[Stray, ...] = ()
    from_one: bool = True  # no label is outside 1 to k
    euclidean: bool = True
    weighted: bool = False
    whole_weights: bool = True
    needs: Counter[int] = Counter()  # noqa: RUF012
    float32_sized: bool = True  # every stray is


def merge_evidence(a: Evidence, b: Evidence) -> Evidence:
    """Return what the rows of both show."""
    return Evidence(
        a.n_labels + b.n_labels,
        a.miscounted or b.miscounted,
        a.n_bad_labels + b.n_bad_labels,
        tuple(sorted(a.bad_labels + b.bad_labels)[:MAX_WITNESSES]),
        a.n_strays + b.n_strays,
        shortlist(a.strays + b.strays),
        a.from_one and b.from_one,
        a.euclidean and b.euclidean,
        a.weighted or b.weighted,
        a.whole_weights and b.whole_weights,
        a.needs + b.needs,
        a.float32_sized and b.float32_sized,
    )


def shortlist(strays: Iterable[Stray]) -> tuple[Stray, ...]:
    """Keep each stray that could be among the first few witnesses, whatever is excused."""
    kept: list[Stray] = []
    greatest = [-1] * MAX_WITNESSES  # the greatest needs so far, ascending
    for stray in sorted(strays):
        if stray.need > greatest[0]:
            kept.append(stray)
            greatest = sorted([*greatest[1:], stray.need])
    return tuple(kept)
