"""The groups of cases, and the builder of each named case of each task."""

from collections.abc import Callable
from functools import cache, partial

from . import blocks, crafted, parts, searches, sizes, values
from .samples import Build, Named

GROUPS = {
    "basic": "small cases that can be worked out on paper",
    "selection": "clusters of many sizes, in orders that trouble a selection algorithm",
    "ties": "equal distances, near ties, duplicates, zeros and negatives",
    "empty": "clusters that start empty or become so",
    "iterations": "how iterations are counted, and slow convergence",
    "scale": "tiny and huge scales, large offsets, and values that use every bit",
    "special": "data with a fast path of its own: bits, small whole numbers, mostly zeros",
    "reuse": "cases that differ from the one before in one thing, against stale caches",
    "n": "numbers of points on both sides of vector widths and blocks",
    "d": "numbers of columns, likewise",
    "k": "numbers of clusters, likewise",
    "large": "counts beyond 16 bits, big products of sizes, misleading first rows, long runs",
    "overlap": "clusters that run into each other, so that a fit takes many iterations",
    "generated": "a mixture of all the small kinds, from the seed",
    "extreme": "near overflow and underflow, and more centers than points; runs only if asked for",
    "huge": "over a million rows, and 2**24 in products of sizes; runs only if asked for",
}


def named(*groups: Callable[[], Named]) -> dict[str, Build]:
    """Put each group's name before those of its cases."""
    return {
        f"{group.__name__.removeprefix('by_')}/{name}": build
        for group in groups
        for name, build in group()
    }


@cache
def runs() -> dict[str, Build]:
    """Return the cases of "lloyd"."""
    small = (crafted.basic, crafted.selection, crafted.ties, crafted.empty, crafted.iterations)
    numbers = (values.scale, values.special, crafted.reuse)
    big = (sizes.by_n, sizes.by_d, sizes.by_k, sizes.large, crafted.extreme)
    huge = {
        name: partial(lambda size, _: blocks.model(*size), size)
        for name, size in blocks.HUGE.items()
    }
    return named(*small, *numbers, *big) | huge


def borrowed(change: parts.Change, *groups: str) -> dict[str, Build]:
    """Turn some groups of "lloyd" into cases of another task."""
    return {
        name: partial(parts.changed, change, build)
        for name, build in runs().items()
        if name.partition("/")[0] in groups and not name.startswith(("large/over-", "large/blocks"))
    }


@cache
def fits() -> dict[str, Build]:
    """Return the cases of "fit"."""
    own = named(searches.overlap, searches.ties)
    return borrowed(searches.as_fit, "basic", "ties", "scale", "special", "n", "d") | own


@cache
def assignments() -> dict[str, Build]:
    """Return the cases of "assign"."""
    groups = ("basic", "ties", "empty", "scale", "special", "reuse", "n", "d", "k", "large")
    return borrowed(parts.as_assignment, *groups, "extreme")


@cache
def medians() -> dict[str, Build]:
    """Return the cases of "median"."""
    groups = ("basic", "ties", "scale", "special", "reuse", "extreme")
    return borrowed(parts.as_values, *groups) | named(parts.selection, parts.large)


@cache
def selections() -> dict[str, Build]:
    """Return the cases of "select"."""
    ranked = {name: partial(parts.changed, parts.as_ranked, b) for name, b in medians().items()}
    return {**ranked, **named(parts.by_n)}


@cache
def distances() -> dict[str, Build]:
    """Return the cases of "distance"."""
    groups = ("basic", "ties", "scale", "special", "extreme")
    return borrowed(parts.as_pair, *groups) | named(parts.by_d)
