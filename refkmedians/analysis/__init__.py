"""From a table to a clustering that one can explain: scaling, summary, bound, choice of k.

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
