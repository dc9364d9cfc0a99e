"""Judge a program by its answers to many cases, as spec/conformance.md states it.

The options become a `Plan`: a task, the names of its cases, and the rules. A `Session` builds
each case, puts it to the subject, and has the task's rule judge the answer. It then counts
which conventions the answers show, and judges the doubtful answers again with those taken for
granted. What still fails is grouped by its likely cause, each group is shrunk to a small case,
and the `Report` lists the bugs before the conventions.
"""

from .report import Failure, Report
from .session import conform

__all__ = ["Failure", "Report", "conform"]
