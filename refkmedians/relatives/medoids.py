"""K-medoids by alternation, and a distance between strings to use with it."""

from collections.abc import Callable, Iterable, Sequence
from functools import lru_cache
from typing import Any, Literal

from ..base.inputs import InputError
from .general import Item, as_distance, as_items, require_function
from .loop import Clustering, Method, report, same, search
from .numbers import Number, total
from .options import GeneralOptions, OtherSeeding, as_general_settings


def find_rows(items: list[Item], init: Iterable[Item]) -> list[int]:
    """Give each starting medoid the first row that equals it and is not taken."""
    rows: list[int] = []
    for j, medoid in enumerate(as_items(init, "init")):
        equal = [i for i, item in enumerate(items) if same(item, medoid)]
        free = [i for i in equal if i not in rows]
        if not free:
            cause = "is given more often than it occurs in" if equal else "is not one of"
            raise InputError(f"init, row {j}: the medoid {cause} the items")
        rows.append(free[0])
    return rows


def kmedoids(
    items: Iterable[Item],
    k: int | None = None,
    *,
    distance: Callable[[Item, Item], Any],
    init: Literal["k-medoids++"] | OtherSeeding | Iterable[Item] = "k-medoids++",
    seed: int = 0,
    n_init: int = 10,
    max_iter: int = 300,
) -> Clustering[Item]:
    """Cluster around k of the items by `distance(item, medoid)`. As exact as that is.

    A medoid is in its own cluster, so there are k clusters even among duplicates.

    >>> kmedoids(["aa", "aa", "aa"], init=["aa", "aa"], distance=levenshtein).labels
    [0, 1, 0]
    """
    rows = as_items(items, "items")
    require_function(distance, "distance")
    options = GeneralOptions(k, init, seed, n_init, max_iter)
    settings = as_general_settings(options, "k-medoids++", lambda init: find_rows(rows, init))
    if settings.k > len(rows):
        raise InputError(
            f"k: cannot seed {settings.k} clusters; the number of items is {len(rows)}"
        )

    @lru_cache(2**18)  # every pair of about 500 items
    def between(i: int, medoid: int) -> Number:
        return 0 if i == medoid else as_distance(distance(rows[i], rows[medoid]), i)

    def most_central(members: tuple[int, ...]) -> int:
        return min(members, key=lambda medoid: total(between(i, medoid) for i in members))

    run = search(Method(range(len(rows)), between, most_central, medoids=True), settings)
    return report(run, [rows[i] for i in run.centers])


def levenshtein(a: Sequence[object], b: Sequence[object]) -> int:
    """Count the fewest insertions, deletions and substitutions that turn a into b.

    >>> levenshtein("median", "medoid")
    3
    """
    for name, value in (("a", a), ("b", b)):
        if not isinstance(value, Sequence):
            raise TypeError(f"{name}: expected a str or a sequence, got {type(value).__name__}")
    above = list(range(len(b) + 1))  # above[j] turns the part of a read so far into b[:j]
    for x in a:
        row = [above[0] + 1]
        for j, y in enumerate(b):
            row.append(min(above[j + 1] + 1, row[j] + 1, above[j] + (x != y)))
        above = row
    return above[-1]
