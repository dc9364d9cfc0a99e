"""The ways in which sound programs differ from the specification, by name (6.7)."""

from collections.abc import Iterable
from difflib import get_close_matches
from fnmatch import fnmatchcase

from ..base.inputs import InputError

# Each phrase completes "the program ...".
CONVENTIONS = {
    "stale-labels": "returns the labels from before its last update when it is cut short",
    "labels-from-one": "counts labels from 1",
    "dropped-clusters": "removes a cluster that becomes empty",
    "tolerance": "stops once the centers or the objective change little",
    "no-max-iter": "always runs to the end",
    "max-iter-zero": "refuses max_iter 0, or takes it for 1 or for no limit",
    "scaled-objective": "divides the objective by the points, the columns or both",
    "cancellation": "rounds in proportion to the coordinates, not the distances",
}


def as_allow(allow: str | Iterable[str]) -> frozenset[str]:
    """Return the conventions that one or several names or wildcards stand for.

    >>> sorted(as_allow(["*labels*", "tolerance"]))
    ['labels-from-one', 'stale-labels', 'tolerance']
    """
    names: set[str] = set()
    for pattern in allow if isinstance(allow, Iterable) and not isinstance(allow, str) else [allow]:
        if not isinstance(pattern, str):
            raise TypeError(f"allow: expected names, got {type(pattern).__name__}")
        found = [name for name in CONVENTIONS if fnmatchcase(name, pattern)]
        if not found:
            close = get_close_matches(pattern, CONVENTIONS, 1)
            advice = f"did you mean {close[0]!r}?" if close else f"use {', '.join(CONVENTIONS)}"
            raise InputError(f"allow: no convention matches {pattern!r}; {advice}")
        names.update(found)
    return frozenset(names)
