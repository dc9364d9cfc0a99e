"""Assertions for a test suite: of one result, and of a whole implementation.

They raise `AssertionError` with the broken rule and its witness, so they work in any
test framework, and under `python -O` too.
"""

from typing import Any

from .base.inputs import Rows
from .conformance.session import conform
from .conformance.subjects.function import Implementation
from .oracle.check import check

__all__ = ["assert_conforms", "assert_valid"]


def assert_valid(points: Rows, centers: Any, labels: Any, **options: Any) -> None:
    """Fail unless a result is a correct k-medians clustering. The options are `check`'s.

    >>> assert_valid([[0], [1], [9]], [[0.5], [9]], [0, 0, 1], objective=1)
    >>> assert_valid([[0], [1], [9]], [[0.5], [9]], [0, 0, 1], objective=2)
    Traceback (most recent call last):
    AssertionError: the k-medians result is wrong:
    objective (clause 5.4): 1 violation
      the objective is reported as 2, but the L1 distances sum to 1
    """
    __tracebackhide__ = True  # pytest then shows the caller's line, not this one
    verdict = check(points, centers, labels, **options)
    if not verdict.ok:
        raise AssertionError(f"the k-medians result is wrong:\n{verdict}")


def assert_conforms(implementation: Implementation | object, **options: Any) -> None:
    """Fail unless an implementation passes the suite. The options are `conform`'s."""
    __tracebackhide__ = True
    report = conform(implementation, **options)
    if not report.ok:
        raise AssertionError(f"the k-medians implementation does not conform:\n{report}")
