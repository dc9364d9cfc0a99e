"""From a table to a clustering that one can explain.

`analyze` checks the points once, puts their columns on one scale, and runs the search of `fit`
on the scaled rows. If every cluster must hold a minimum, that search ranks its runs by how far
they fall short before it looks at their objectives. The winner is summarized in exact sums, its
centers are taken back to the original units, and all goes into an `Analysis`, which prints as a
report. `choose_k` runs the same search for each k, scores each result, and lets the scores vote.

Only the names in `__all__` are public.
"""

from .agreement import adjusted_rand_index, v_measure
from .choice import Choice, choose_k
from .clustering import analyze
from .report import Analysis
from .scaling import Scaling, fit_scaling
from .scores import davies_bouldin, silhouette
from .summary import Summary, summarize

__all__ = [
    "Analysis",
    "Choice",
    "Scaling",
    "Summary",
    "adjusted_rand_index",
    "analyze",
    "choose_k",
    "davies_bouldin",
    "fit_scaling",
    "silhouette",
    "summarize",
    "v_measure",
]
