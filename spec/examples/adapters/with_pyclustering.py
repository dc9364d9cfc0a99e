"""pyclustering's `kmedians`, with its Python core and with its C++ core, asked for L1."""

from functools import partial

from pyclustering.cluster.kmedians import kmedians
from pyclustering.utils.metric import distance_metric, type_metric


def run(points, centers, max_iter, ccore):
    metric = distance_metric(type_metric.MANHATTAN)
    model = kmedians(points, centers, ccore=ccore, itermax=max_iter, metric=metric).process()
    labels = {i: j for j, cluster in enumerate(model.get_clusters()) for i in cluster}
    return {
        "centers": model.get_medians(),
        "labels": [labels[i] for i in sorted(labels)],
        "objective": model.get_total_wce(),
    }


python, cpp = partial(run, ccore=False), partial(run, ccore=True)
