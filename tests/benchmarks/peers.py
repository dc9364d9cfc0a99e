"""One Lloyd run by each contender. Each gets its input ready-made, in the form that it prefers."""

from functools import partial

import numpy as np

from refkmedians import fit
from tests.support import numpy_kmedians


def cityblock(points, centers):
    from scipy.spatial.distance import cdist

    return cdist(points, centers, "cityblock")


def numpy_scipy(points, start, max_iter=300):
    return partial(numpy_kmedians.lloyd, points, start, max_iter, cityblock)


def ours(engine, points, start, max_iter=300):
    return partial(fit, points.tolist(), init=start.tolist(), engine=engine, max_iter=max_iter)


def pyclustering(ccore, points, start):
    from pyclustering.cluster.kmedians import kmedians
    from pyclustering.utils.metric import distance_metric, type_metric

    rows, centers, metric = points.tolist(), start.tolist(), distance_metric(type_metric.MANHATTAN)
    return lambda: kmedians(rows, centers, 1e-12, ccore, metric=metric, itermax=300).process()


def biopython(points, start):
    from Bio.Cluster import kcluster

    # It starts from labels, not centers, and overwrites them.
    labels = cityblock(points, start).argmin(axis=1).astype(np.intc)
    return lambda: kcluster(points, len(start), method="m", dist="b", initialid=labels.copy())


def biopython_restart(points, k):
    """Return the objective of one run from random labels. Its error is a mean over the columns."""
    from Bio.Cluster import kcluster

    return kcluster(points, k, npass=1, method="m", dist="b")[1] * points.shape[1]


CONTENDERS = {
    "fast": partial(ours, "fast"),
    "reference": partial(ours, "reference"),
    "pyclustering, C++": partial(pyclustering, True),
    "pyclustering, Python": partial(pyclustering, False),
    "Biopython": biopython,
}
# These take minutes, so they run from the first start only.
SLOW = {"reference", "pyclustering, Python"}
