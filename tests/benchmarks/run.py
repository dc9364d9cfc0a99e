"""Measure refkmedians beside its peers, and print the tables of spec/guides/speed.md.

    python -m tests.benchmarks.run [SECTION...]

It needs Linux and tests/requirements-full.txt.
Without REFKMEDIANS_DATA it leaves out the public data sets.
"""

import argparse
import math
import os
import random
import resource
import statistics
import subprocess
import sys
import tempfile
import time
from functools import partial
from pathlib import Path

import numpy as np

from refkmedians import check, fit, l1_distance, median, select
from refkmedians.core.generator import Generator
from refkmedians.core.selection import SELECTORS
from tests.benchmarks.peers import CONTENDERS, SLOW, biopython_restart, numpy_scipy, ours
from tests.support.data import BEST_KNOWN, ROOT, load

PUBLIC = list(BEST_KNOWN) if os.environ.get("REFKMEDIANS_DATA") else []


def clock():
    """Return the processor time used by this process, and by its children that have ended."""
    return time.process_time() + sum(resource.getrusage(resource.RUSAGE_CHILDREN)[:2])


def seconds(work):
    """Return the mean processor time of as many repeats as take a third of a second."""
    began, repeats = clock(), 0
    while not repeats or clock() - began < 1 / 3:
        work()
        repeats += 1
    return (clock() - began) / repeats


def ratio(work, peer, rounds=3):
    """Time the work between two timings of the peer, since a machine's speed drifts."""
    found, before = [], seconds(peer)
    for _ in range(rounds):
        own, after = seconds(work), seconds(peer)
        found.append(2 * own / (before + after))
        before = after
    return statistics.median(found)


def in_turn(works):
    return lambda: [work() for work in works]


def table(title, header, rows):
    print(f"\n{title}\n\n| {' | '.join(header)} |\n|{'---|' * len(header)}")
    for row in rows:
        cells = [f"{x:.3g}" if isinstance(x, float) else str(x) for x in row]
        print(f"| {' | '.join(cells)} |", flush=True)


def noise(n, d=10):
    return np.random.default_rng(0).normal(size=(n, d))


def blobs(n, d=10):
    generator = np.random.default_rng(1)
    return generator.uniform(-10, 10, (10, d))[generator.integers(10, size=n)] + noise(n, d)


def start_for(points, k, seed=0):
    return points[np.random.default_rng(seed).choice(len(points), k, replace=False)]


def workloads():
    from sklearn.datasets import load_digits

    for name in ("chicago", "s1", "statlog"):
        if name in PUBLIC:
            yield name, np.array(load(name)), BEST_KNOWN[name][0]
    yield "blobs", blobs(20_000), 10
    yield "noise", noise(10_000), 10
    yield "digits", load_digits().data, 10


def lloyd():
    def ratios(points, k):
        starts = [start_for(points, k, seed) for seed in range(3)]
        for name, make in CONTENDERS.items():
            chosen, rounds = (starts[:1], 1) if name in SLOW else (starts, 3)
            pair = (in_turn([m(points, start) for start in chosen]) for m in (make, numpy_scipy))
            yield ratio(*pair, rounds)

    def rows():
        found = []
        for name, points, k in workloads():
            found.append(list(ratios(points, k)))
            yield ["{}, {} x {}, k = {}".format(name, *points.shape, k), *found[-1]]
        yield ["geometric mean", *map(statistics.geometric_mean, zip(*found))]

    table("One Lloyd run, as a multiple of NumPy/SciPy's time", ["data", *CONTENDERS], rows())


def growth():
    def ten_iterations(make, points):
        start = start_for(points, 10)
        assert ours("fast", points, start, 10)().n_iter == 10
        return make(points, start, 10)

    def ratios(points):
        for make in (CONTENDERS["fast"], numpy_scipy):
            yield ratio(ten_iterations(make, points), ten_iterations(make, noise(20_000)))

    outlier = noise(20_000)
    outlier[7] = 1e300
    changes = {"ten times the rows": noise(200_000), "one row of 1e300": outlier}
    rows = ([name, *ratios(points)] for name, points in changes.items())
    header = ["change", "fast", "NumPy/SciPy"]
    table("Ten iterations, as a multiple of its own time on 20,000 x 10 noise", header, rows)


def weights():
    def ten_iterations(n, weighted):
        points, given = noise(n, 3), np.random.default_rng(2).random(n).tolist()
        run = ours("fast", points, start_for(points, 10), 10)
        return partial(run, weights=given if weighted else None)

    sizes = (20_000, 200_000)
    rows = (
        [name, *(ratio(ten_iterations(n, weighted), ten_iterations(20_000, False)) for n in sizes)]
        for name, weighted in (("none", False), ("random", True))
    )
    title = "Ten iterations on noise, as a multiple of 20,000 x 3 without weights"
    table(title, ["weights", "20,000 x 3", "200,000 x 3"], rows)


PEAK = """
import re, sys, numpy, refkmedians

def kilobytes(field):
    return int(re.search(field + r":\\s*(\\d+)", open("/proc/self/status").read())[1])

n, d, k = map(int, sys.argv[1:])
points = numpy.random.default_rng(0).normal(size=(n, d))
before = kilobytes("VmRSS")
refkmedians.fit(points, k, n_init=2, swaps=2, max_iter=5, engine="fast")
print(round((kilobytes("VmHWM") - before) * 1024 / points.size))
"""


def python(*words):
    command = [sys.executable, *map(str, words)]
    return subprocess.run(command, cwd=ROOT, capture_output=True, text=True, check=True).stdout


def memory():
    shapes = [(300_000 // d, d) for d in (1, 2, 10, 64)]
    rows = ([f"{n} x {d}", *(int(python("-c", PEAK, n, d, k)) for k in (3, 50))] for n, d in shapes)
    table("Peak bytes per coordinate beyond the input", ["noise", "k = 3", "k = 50"], rows)


def checks():
    def rows(folder):
        for name, make in (("blobs", blobs), ("noise", noise)):
            points = make(1_000_000)
            centers, labels, objective, _ = numpy_scipy(points, start_for(points, 10), 3)()
            for file, array in (("points", points), ("centers", centers), ("labels", labels)):
                np.save(folder / f"{file}.npy", array)
            np.savetxt(folder / "points.txt", points, fmt="%.17g")
            command = partial(python, "-m", "refkmedians", "check", "--not-converged")
            flags = [f"--{file}={folder / file}.npy" for file in ("centers", "labels")]
            ways = [
                partial(check, points, centers, labels, objective=objective, converged=False),
                *(partial(command, folder / f"points.{end}", *flags) for end in ("npy", "txt")),
            ]
            yield name, *(ratio(work, numpy_scipy(points, centers, 0)) for work in ways)

    title = "A check of 1,000,000 x 10 with k = 10, in NumPy/SciPy iterations"
    with tempfile.TemporaryDirectory() as folder:
        table(title, ["data", "function", "command, .npy", "command, text"], rows(Path(folder)))


class Counted(float):
    """A value that counts the comparisons made with it."""

    comparisons = 0

    def __lt__(self, other):
        Counted.comparisons += 1
        return float.__lt__(self, other)

    def __gt__(self, other):
        Counted.comparisons += 1
        return float.__gt__(self, other)


def against_quickselect(n):
    """Return an order of n values in which each of quickselect's pivots is the least one left."""
    generator, unplaced, values = Generator(0), list(range(n)), [0.0] * n
    for value in range(n):
        values[unplaced.pop(generator.below(len(unplaced)))] = float(value)
    return values


def selectors():
    n, source = 200_000, random.Random(0)
    floats, others = ([source.random() for _ in range(n)] for _ in range(2))
    whole = source.sample(range(n), n)
    calls = {
        "median, floats": (partial(median, floats), floats),
        "select, floats": (partial(select, floats, n // 2), floats),
        "median, floats with weights": (partial(median, floats, weights=others), floats),
        "median, ints": (partial(median, whole), whole),
    }
    rows = (
        [name, *(ratio(partial(f, method=m), partial(statistics.median, x), 7) for m in SELECTORS)]
        for name, (f, x) in calls.items()
    )
    table("200,000 values, as a multiple of statistics.median", ["call", *SELECTORS], rows)

    def comparisons(selector, values):
        Counted.comparisons = 0
        selector(list(map(Counted, values)), len(values) // 2)
        return Counted.comparisons / len(values)

    inputs = {
        "2,000 shuffled": floats[:2000],
        "200,000 shuffled": floats,
        "200,000 sorted": sorted(floats),
        "200,000 equal": [7.0] * n,
        "2,000 against quickselect": against_quickselect(2000),
    }
    rows = ([name, *(comparisons(f, x) for f in SELECTORS.values())] for name, x in inputs.items())
    table("Comparisons for each value, to find the middle one", ["input", *SELECTORS], rows)
    found = ratio(
        partial(l1_distance, floats, others),
        lambda: math.fsum(abs(x - y) for x, y in zip(floats, others)),
    )
    print(f"\nl1_distance takes {found:.2g} times as long as fsum of the rounded differences.")


def search():
    def row(name, points, k):
        began = clock()
        found = fit(points, k).objective
        spent, array = clock() - began, np.array(points)
        restarts, began = [], clock()
        while clock() - began < spent:
            restarts.append(biopython_restart(array, k))
        swaps = spent / seconds(partial(fit, points, k, swaps=0))
        return (
            name,
            k,
            spent,
            swaps,
            len(restarts),
            f"{round(min(restarts) / found - 1, 4) + 0:.2%}",
        )

    def data_sets():
        from sklearn.datasets import load_digits

        yield from (row(name, load(name), BEST_KNOWN[name][0]) for name in PUBLIC)
        yield row("digits", load_digits().data.tolist(), 10)
        yield row("blobs, 75000 x 3", blobs(75_000, 3).tolist(), 8)

    header = [
        "data",
        "k",
        "seconds",
        "cost of swaps",
        "Biopython's restarts",
        "its best, above ours",
    ]
    table("The default fit, and Biopython for as long", header, data_sets())
    small = {"iris": 3, "chicago": 8} if PUBLIC else {"iris": 3}
    engines = ("fast", "reference")
    rows = (
        [x, k, *(seconds(partial(fit, load(x), k, engine=e)) for e in engines)]
        for x, k in small.items()
    )
    table("The default fit, in seconds", ["data", "k", *engines], rows)


def quality():
    def rows():
        for name in PUBLIC:
            points, (k, best) = load(name), BEST_KNOWN[name]
            above = [fit(points, k, seed=seed).objective / best - 1 for seed in range(10)]
            plain = [fit(points, k, seed=seed, swaps=0).objective / best - 1 for seed in range(10)]
            percents = [f"{round(x, 4) + 0:.2%}" for x in (max(above), statistics.median(plain))]
            yield name, k, sum(x <= 0.005 for x in above), *percents

    header = ["data", "k", "seeds within 0.5%", "worst", "median with no swaps"]
    table("Default fits above the best known objective, seeds 0 to 9", header, rows())


SECTIONS = {
    f.__name__: f for f in (lloyd, growth, weights, memory, search, quality, checks, selectors)
}


def main():
    parser = argparse.ArgumentParser(description=__doc__.splitlines()[0])
    parser.add_argument("sections", nargs="*", help=f"of {', '.join(SECTIONS)}; default all")
    for name in parser.parse_args().sections or SECTIONS:
        if name not in SECTIONS:
            parser.error(f"no section {name}")
        SECTIONS[name]()


if __name__ == "__main__":
    main()
