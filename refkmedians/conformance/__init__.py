"""Judge an implementation by its answers to many cases, as spec/conformance.md states it.

What to ask: case, samples, crafted, generated, suite. How to ask: asking, function,
protocol, child. How to judge: rules, trace, rest, conventions, judging. What to say:
findings, shrink, saved, report. `session` joins them. The package is private.
"""

from .report import Failure, Report
from .session import conform

__all__ = ["Failure", "Report", "conform"]
