"""The rest of Lloyd's family, with the seeds, ties and errors of `refkmedians.fit`."""

from .fuzzy import FuzzyResult, fuzzy_cmeans
from .general import Clustering, lloyd
from .geometric import geometric_kmedians, geometric_median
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
