"""Vectors for seeding, Lloyd traces and whole fits."""

from collections.abc import Iterator
from typing import Any

from .._api import fit, steps
from ..base.rows import Table
from ..core.generator import WORD
from .vector import LARGEST, TINY, Vector, blobs, line

# What a caller passes to `fit` or `steps`, by name.
Arguments = dict[str, Any]

LLOYD = {"weights": None, "max_iter": 300, "tol": 0, "even": "midpoint", "empty": "farthest"}
EXAMPLE = [[0, 0], [1, 4], [2, 1], [8, 3], [9, 9], [30, 5]]
TRAP = line(0, 1, 100, 101, 200, 201)


def seedings() -> Iterator[Vector]:
    """Clause 9, on the stream of restart 0."""

    def one(
        name: str, comment: str, flags: str, points: Table, k: int, init: str, **more: object
    ) -> Vector:
        given: Arguments = {"points": points, "k": k, "init": init, "weights": None, "seed": 0}
        given |= more
        centers = fit(**given, n_init=1, swaps=0, max_iter=0, engine="reference").centers
        given["seed"] = f"0x{given['seed']:016X}"
        return Vector(name, comment, flags.split(), given, {"centers": centers})

    points, copies = blobs(2, 40, 2, 4), line(*[5] * 12, 6, 7)
    weights = [i % 4 / 2 for i in range(len(points))]
    for init, flag in (("k-medians++", "SquaredOdds"), ("random", ""), ("farthest", "")):
        name = init.replace("k-medians++", "plus-plus")
        for i, seed in enumerate((0, 1, WORD)):
            flags = f"StreamByAddition {flag}"
            yield one(f"{name}-{i}", "Whole numbers.", flags, points, 6, init, seed=seed)
        comment = "Weights, a quarter of them 0."
        yield one(f"{name}-weighted", comment, "WeightsIgnored", points, 6, init, weights=weights)
        flags = "RepeatedPoint" if init == "random" else ""
        yield one(f"{name}-copies", "Exactly k distinct points.", flags, copies, 3, init)
    yield one("one-center", "Only the first draw.", "", points, 1, "k-medians++")
    yield one("decimals", "Tenths.", "Float32", blobs(3, 30, 3, 3, 10), 4, "k-medians++")
    cross = [[0, 0], [0, 1], [1, 0], [0, -1], [-1, 0]]
    yield one("tied-gaps", "The first row wins.", "GapTieToLast", cross, 4, "farthest")
    comment, far = "The farthest point has no weight.", line(0, 1, 2, 90)
    yield one("weightless", comment, "ZeroWeightChosen", far, 2, "farthest", weights=[1, 1, 1, 0])
    huge = line(-LARGEST, -1e308, 0, 1e308, LARGEST)
    yield one("huge", "The odds overflow a float.", "", huge, 4, "k-medians++")


def trace(
    name: str, comment: str, flags: str, points: Table, start: Table, **more: object
) -> Vector:
    """Record every state of one run."""
    given: Arguments = {"points": points, "centers": start, **LLOYD, **more}
    states = list(steps(**given))
    expected = {
        "states": [
            {"centers": state.centers, "labels": state.labels, "objective": state.objective}
            for state in states
        ],
        "stop_reason": states[-1].stop_reason,
    }
    return Vector(name, comment, flags.split(), given, expected)


def traces() -> Iterator[Vector]:
    """Clause 7."""
    start, pair, four = [[0, 0], [2, 1]], line(0, 1), line(0, 1, 10, 11)
    yield trace("worked-example", "Clause 12.", "Mean SquaredDistance", EXAMPLE, start)
    yield trace("single", "One point, one center.", "", line(3), line(8))
    yield trace("fixed-start", "Converged at state 0.", "", four, line(0.5, 10.5))
    comment = "A fixed point with objective 200; the optimum is 3."
    yield trace("not-optimal", comment, "NotOptimal", TRAP, line(0, 1, 150.5))
    comment = "(0, 0) is nearer to (3, 0) in L1, and to (2, 2) in Euclidean distance."
    corner = [[0, 0], [2, 2], [3, 0]]
    yield trace("l1-assignment", comment, "SquaredDistance", corner, corner[1:])
    yield trace("tie", "1 is halfway between the centers.", "TieToLast", line(0, 1, 2), line(2, 0))
    yield trace("equal-centers", "Center 1 starts empty.", "TieToLast", four, line(1, 1))
    for even in ("midpoint", "lower", "upper"):
        flags = "" if even == "upper" else "EvenRule"
        yield trace(f"even-{even}", "Clusters of two.", flags, four, pair, even=even)
    yield from empty_clusters()
    yield from stops()
    weights = [3, 0, 1, 2, 1, 5]
    yield trace("weights", "Whole weights.", "WeightsIgnored", EXAMPLE, start, weights=weights)
    tenths = [w / 10 for w in weights]
    yield trace("fractional-weights", "Tenths.", "WeightsIgnored", EXAMPLE, start, weights=tenths)
    for name, unit in (("small", 2.0**-60), ("subnormal", TINY)):
        scaled = [[x * unit for x in point] for point in EXAMPLE]
        comment = "The worked example times a power of two."
        yield trace(name, comment, "HiddenTolerance", scaled, [scaled[0], scaled[2]])
    comment, huge = "Sums overflow.", line(-LARGEST, -1e308, 0, 1.6e308, 1.7e308)
    yield trace("huge", comment, "MidpointOverflow", huge, line(LARGEST, -TINY))
    comment, near = "Both distances round to 2**53; center 1 is nearer.", [[2**53, 1], [2**53, 0]]
    yield trace("near-tie", comment, "RoundedSum", [[0, 0], *near], near, max_iter=0)
    for n, d, k in ((33, 1, 3), (65, 5, 4), (40, 17, 9)):
        points, flags = blobs(n, n, d, k), "Mean DroppedTail"
        yield trace(f"blobs-{n}x{d}", "Whole numbers.", flags, points, points[:k])
    points = blobs(4, 60, 3, 4, 10)
    yield trace("decimals", "Tenths: ties and near-ties.", "RoundedSum", points, points[:5])


def empty_clusters() -> Iterator[Vector]:
    """Clause 7.3."""
    four, spread, far = line(0, 1, 10, 11), line(0, 4, 5, 6, 7, 20, 21), line(0, 100, 10)
    comment = "Center 1 gets no point, and all gaps tie."
    yield trace("empty-farthest", comment, "EmptyKept GapTieToLast", four, far)
    yield trace("empty-keep", "Center 1 stays.", "EmptyMoved", four, far, empty="keep")
    comment = "The second takes 0, since 20 is next to the first."
    yield trace("two-empty", comment, "GapsNotClosed", spread, line(-90, 5, 90))
    comment = "0 is farthest from the old center, 21 from the new."
    yield trace("gap-after-update", comment, "GapsFromOldCenters", spread, line(20, 99))
    comment = "More centers than places: every gap is 0."
    yield trace("nothing-to-take", comment, "", line(2, 2, 7), line(0, 8, 50))
    comment, weights = "Center 1 has only a point of weight 0.", [1, 1, 1, 0]
    points, start = line(0, 1, 5, 90), line(1, 80)
    yield trace("weightless", comment, "ZeroWeightChosen", points, start, weights=weights)


def stops() -> Iterator[Vector]:
    """Clause 7.4."""
    points, start = line(*range(0, 64, 2)), line(0, 2)

    def one(name: str, comment: str, flags: str, **more: object) -> Vector:
        return trace(name, comment, flags, points, start, **more)

    yield one("slow", "A few points move in each step.", "")
    yield one("max-iter-0", "The start, with its labels.", "MaxIterOffByOne", max_iter=0)
    yield one("max-iter-2", "Labels belong to the last centers.", "MaxIterOffByOne", max_iter=2)
    yield one("max-iter-converged", "At a fixed point, converged comes first.", "", max_iter=5)
    yield one("tol", "The largest moves are 30, 8, 4, 2, 1.", "TolIgnored", tol=4.5)
    yield one("tol-equal", "A move of 4 is not below 4.", "TolInclusive TolIgnored", tol=4)
    yield one("tol-and-max-iter", "Both hold; tol comes first.", "TolIgnored", tol=9, max_iter=2)


def fits() -> Iterator[Vector]:
    """Clause 10."""

    def one(name: str, comment: str, flags: str, points: Table, k: int, **more: object) -> Vector:
        given: Arguments = {"points": points, "k": k, "init": "k-medians++", "seed": 0}
        given |= {"n_init": 1, "swaps": 0, **LLOYD, **more}
        expected = fit(**given, engine="reference")._asdict()
        given["seed"] = f"0x{given['seed']:016X}"
        return Vector(name, comment, flags.split(), given, expected)

    points, defaults = blobs(12, 48, 2, 9), {"n_init": 10, "swaps": 50 + 4 * 2}
    yield one("defaults", "The default search.", "", EXAMPLE, 2, **defaults)
    yield one("one-cluster", "No trial is made.", "Mean", EXAMPLE, 1, swaps=5)
    yield one("every-point", "The objective is 0: no trial is made.", "", EXAMPLE, 6, swaps=5)
    yield one("one-restart", "Seeding, then one run.", "SquaredOdds", points, 6)
    for init in ("k-medians++", "random", "farthest"):
        name = "restarts-" + init.replace("k-medians++", "plus-plus")
        yield one(name, "The best of five.", "SharedStream", points, 6, init=init, n_init=5)
    comment = "Restarts tie, with the clusters numbered differently."
    yield one("tied-restarts", comment, "LatestBest", TRAP, 3, n_init=4)
    yield one("tied-swaps", "No trial is better.", "SwapOnTie", TRAP, 3, swaps=8)
    comment, trap = "Swaps leave a fixed point that is not optimal.", line(0, 1, 150.5)
    yield one("escape", comment, "NoSwaps", TRAP, 3, init=trap, swaps=2)
    for i, seed in enumerate((1, 2**32, WORD)):
        flags = "NoSwaps SwapParity"
        yield one(f"swaps-{i}", "Twelve trials.", flags, points, 6, seed=seed, swaps=12)
    weights = [i % 5 / 4 for i in range(len(points))]
    comment = "Weights in seeding, medians and swaps."
    yield one("weights", comment, "WeightsIgnored", points, 5, weights=weights, n_init=2, swaps=8)
    options = {"even": "lower", "empty": "keep", "max_iter": 1, "swaps": 6}
    yield one("options", "Every run obeys the options.", "EvenRule", points, 5, **options)
    yield one("decimals", "Tenths.", "Float32", blobs(6, 40, 3, 4, 10), 4, n_init=2, swaps=6)
