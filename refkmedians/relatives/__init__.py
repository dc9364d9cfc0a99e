"""The rest of Lloyd's family, with the seeds, ties and errors of `refkmedians.fit`.

One loop serves them all. A function such as `kmeans` checks its points and options, and binds
its distance and its rule for a center to those points as a `Method`. The loop knows nothing
else of them: it seeds, assigns and updates by row number, adds up the distances exactly, and
keeps the best restart. The function then restates the centers in the caller's terms. Fuzzy
c-means and mini-batch k-means update in other ways, so they take only their starts from it.
"""

from .fuzzy import FuzzyResult, fuzzy_cmeans
from .general import lloyd
from .geometric import geometric_kmedians, geometric_median
from .loop import Clustering
from .means import kmeans
from .medoids import kmedoids, levenshtein
from .minibatch import MiniBatchKMeans

__all__ = [
    "Clustering",
    "FuzzyResult",
    "MiniBatchKMeans",
    "fuzzy_cmeans",
    "geometric_kmedians",
    "geometric_median",
    "kmeans",
    "kmedoids",
    "levenshtein",
    "lloyd",
]
