"""Biopython's `kcluster`, with medians and the city-block distance.

It takes no centers, no limit on the iterations and no seed, and returns labels.
"""

import numpy as np
from Bio.Cluster import clustercentroids, kcluster


def fit(points, k, seed):
    labels, error, _ = kcluster(points, k, method="m", dist="b")
    return {"labels": labels, "objective": error}


def lloyd(points, centers, max_iter):
    """Start from the labels of the given centers, which is the only start that it takes."""
    start = np.abs(np.array(points)[:, None] - centers).sum(axis=2).argmin(axis=1)
    if len(set(start)) < len(centers):
        raise NotImplementedError("kcluster needs a point in each cluster of its start")
    labels, error, _ = kcluster(points, len(centers), method="m", dist="b", initialid=start)
    medians, _ = clustercentroids(points, clusterid=labels, method="m")
    return {"centers": medians, "labels": labels, "objective": error}
