"""Print rows for the guide's table: python -m tests.bound.measure [NAME ...]"""

import json
import sys
from time import process_time

from refkmedians import lower_bound
from tests.support.data import BEST_KNOWN, load

if __name__ == "__main__":
    for name in sys.argv[1:] or ["iris", *BEST_KNOWN]:
        points, start = load(name), process_time()
        k, gap = (3, 0.001) if name == "iris" else (BEST_KNOWN[name][0], 0.01)
        bound = lower_bound(points, k, gap=gap)
        seconds, boxes = process_time() - start, json.loads(bound.certificate)["cuts"].count(None)
        print(
            f"| {name} | {len(points)} x {len(points[0])} | {k} | {bound.stop_reason} "
            f"| {bound.work / 1e6:.1f} | {boxes:,} | {seconds:.0f} | proves {bound.value!r}",
            flush=True,
        )
