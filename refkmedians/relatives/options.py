"""The checks on the options that all the methods share, worded as `fit` words them."""

from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass
from typing import Any, Generic, Literal, NamedTuple, TypeVar, get_args

from ..base.inputs import InputError, Rows, as_choice, as_count, as_points
from ..base.rows import Table, read_points

Center = TypeVar("Center")
Other = TypeVar("Other")
# One seeding, which each method calls by its own name; and the two that all call the same.
PlusPlus = Literal["++", "k-means++", "k-medoids++"]
OtherSeeding = Literal["random", "farthest"]


class GeneralOptions(NamedTuple):
    """The options that all the methods share, unchecked."""

    k: int | None
    init: PlusPlus | OtherSeeding | Iterable[Any]
    seed: int
    n_init: int
    max_iter: int


@dataclass(frozen=True)
class GeneralSettings(Generic[Center]):
    """Checked options. `init` names a seeding, unless `start` has centers."""

    k: int
    init: PlusPlus | OtherSeeding | None
    start: Sequence[Center]
    seed: int
    n_init: int
    max_iter: int

    def starting_at(self, start: Sequence[Other]) -> "GeneralSettings[Other]":
        """Return these settings with the starting centers restated."""
        return GeneralSettings(self.k, self.init, start, self.seed, self.n_init, self.max_iter)


def as_general_settings(
    options: GeneralOptions, default: PlusPlus, read: Callable[[Any], Sequence[Center]]
) -> GeneralSettings[Center]:
    """Check the options. `default` is the method's name for "++", and `read` checks centers."""
    k = None if options.k is None else as_count(options.k, "k", 1)
    start: Sequence[Center] = []
    if isinstance(options.init, str):
        init = as_choice(options.init, "init", (default, *get_args(OtherSeeding)))
        if k is None:
            raise InputError("k: give the number of clusters, or starting centers as init")
    else:
        init, start = None, read(options.init)
        if k not in (None, len(start)):
            raise InputError(f"k: is {k}, but init has {len(start)} centers")
    seed, n_init = as_count(options.seed, "seed"), as_count(options.n_init, "n_init", 1)
    max_iter = as_count(options.max_iter, "max_iter")
    return GeneralSettings(k or len(start), init, start, seed, n_init, max_iter)


def as_points_and_settings(
    points: Rows, options: GeneralOptions, default: PlusPlus
) -> tuple[Table, GeneralSettings[Sequence[float]]]:
    """Check rows of numbers, and options whose centers are such rows too."""
    rows = read_points(points)
    width = len(rows[0])
    return rows, as_general_settings(options, default, lambda init: as_points(init, "init", width))
