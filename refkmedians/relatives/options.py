"""The checks on the options that all the methods share, worded as `fit` words them."""

from collections.abc import Callable
from typing import Any, NamedTuple

from ..base.inputs import InputError, as_choice, as_count, as_points
from ..base.rows import Table, read_points


class Search(NamedTuple):
    """Checked options. `init` names a seeding, unless `start` has centers."""

    k: int
    init: str
    start: list[Any]
    seed: int
    n_init: int
    max_iter: int


def as_plan(given: tuple[Any, ...], default: str, read: Callable[[Any], list[Any]]) -> Search:
    """Check (k, init, seed, n_init, max_iter). `read` checks centers; `default` names "++"."""
    k, init, seed, n_init, max_iter = given
    k, start = None if k is None else as_count(k, "k", 1), []
    if isinstance(init, str):
        as_choice(init, "init", (default, "random", "farthest"))
        if k is None:
            raise InputError("k: give the number of clusters, or starting centers as init")
    else:
        init, start = "", read(init)
        if k not in (None, len(start)):
            raise InputError(f"k: is {k}, but init has {len(start)} centers")
    seed, n_init = as_count(seed, "seed"), as_count(n_init, "n_init", 1)
    return Search(k or len(start), init, start, seed, n_init, as_count(max_iter, "max_iter"))


def as_points_and_plan(points: Any, given: tuple[Any, ...], default: str) -> tuple[Table, Search]:
    """Check rows of numbers, and options whose centers are such rows too."""
    rows = read_points(points)
    return rows, as_plan(given, default, lambda init: as_points(init, "init", len(rows[0])))
