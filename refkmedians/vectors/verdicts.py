"""Results that a checker must accept or reject. Each verdict is derived from clauses 5 and 6."""

import math
from collections.abc import Iterator

from ..base.rows import Table
from .vector import ULP, Vector, line

DEFAULTS = {
    "objective": None, "k": None, "weights": None, "precision": "float64", "converged": True,
    "atol": 0,
}  # fmt: skip
FOUR, MIDDLES, HALVES = line(0, 2, 10, 14), line(1, 12), [0, 0, 1, 1]


def result(points: Table, centers: Table, labels: list[int], **more: object) -> dict[str, object]:
    """Return every argument of `check`."""
    return {"points": points, "centers": centers, "labels": labels, **DEFAULTS, **more}


def judged(name: str, comment: str, flag: str, given: dict[str, object], **counts: int) -> Vector:
    """State the number of violations of each broken rule."""
    broken = {rule.replace("_", "-"): count for rule, count in counts.items()}
    return Vector(name, comment, flag.split(), given, {"ok": not counts, "counts": broken})


def verdicts() -> Iterator[Vector]:
    """Clauses 5 and 6."""
    plain = result(FOUR, MIDDLES, HALVES, objective=6, k=2)
    yield judged("plain", "1 + 1 + 2 + 2.", "", plain)
    for name, comment, given in (
        ("numbering", "The clusters in the other order.", result(FOUR, line(12, 1), [1, 1, 0, 0])),
        ("interval-ends", "A lower and an upper median.", result(FOUR, line(0, 14), HALVES)),
        ("interval-inside", "Any value of the interval.", result(FOUR, line(0.3, 13), HALVES)),
        ("tie-to-last", "1 is as near to 0 as to 2.", result(line(0, 1, 2), line(0, 2), [0, 1, 1])),
        ("empty", "Center 2 has no point.", result(FOUR, line(1, 12, 99), HALVES, k=3)),
        ("equal-centers", "Copies may part.", result(line(4, 4), line(4, 4), [1, 0])),
    ):
        yield judged(name, comment, "RejectsLegal", given)
    given = result(FOUR, line(3, 9), HALVES, converged=False, objective=10)
    yield judged("not-converged", "The median rule is waived.", "", given)
    given = result(line(0, 1, 100, 101, 200, 201), line(0, 1, 150.5), [0, 1, 2, 2, 2, 2])
    yield judged("not-optimal", "A fixed point need not be the best.", "NotOptimal", given)
    yield from mistakes()
    yield from allowances()


def mistakes() -> Iterator[Vector]:
    """Results that are wrong in any precision."""
    flag = "WrongResult"
    for name, comment, given, count in (
        ("labels-from-one", "Two labels are k.", result(FOUR, MIDDLES, [1, 1, 2, 2]), 2),
        ("negative-label", "-1 names no cluster.", result(FOUR, MIDDLES, [0, 0, 1, -1]), 1),
        ("missing-label", "Three labels for four points.", result(FOUR, MIDDLES, [0, 0, 1]), 1),
        ("dropped-cluster", "Two centers, but k is 3.", result(FOUR, MIDDLES, HALVES, k=3), 1),
        ("nan-center", "The median of no points.", result(FOUR, line(1, 12, math.nan), HALVES), 1),
        ("wide-centers", "A column too many.", result(FOUR, [[1, 0], [12, 0]], HALVES), 1),
    ):
        yield judged(name, comment, flag, given, shape=count)
    given = result([[0, 0], [2, 2], [3, 0]], [[2, 2], [3, 0]], [0, 0, 1])
    yield judged("euclidean", "(0, 0) is at 4 and 3 in L1.", flag, given, nearest_center=1)
    given = result(line(0, 1, 8), line(3), [0, 0, 0])
    yield judged("mean", "Two of three points are below 3.", flag, given, median=1)
    given = result(line(0, 1, 8), line(1), [0, 0, 0], weights=[1, 1, 3])
    yield judged("unweighted", "Weight 3 of 5 is above 1.", flag, given, median=1)
    given = result(FOUR, MIDDLES, HALVES, objective=1.5)
    yield judged("objective-mean", "6 divided by n.", flag, given, objective=1)
    given = result(FOUR, line(1, 15), [0, 0, 0, 1], objective=6)
    comment = "10 is at 9 and 5; 1 is no median of 0, 2, 10, nor 15 of 14; the sum is 12."
    yield judged("everything", comment, flag, given, nearest_center=1, median=2, objective=1)


def allowances() -> Iterator[Vector]:
    """Results on either side of what rounding can explain."""
    for scale, unit in (("small", 2.0**-40), ("large", 2.0**40)):
        wrong = "WrongResult GuessedEpsilon" if unit < 1 else "WrongResult"
        for name, excess, precision, ok in (
            ("exact", ULP, "exact", False),
            ("float64-inside", ULP, "float64", True),
            ("float64-outside", 3 * ULP, "float64", False),
            ("float32-inside", 2.0**-23, "float32", True),
            ("float32-outside", 3 * 2.0**-23, "float32", False),
        ):
            # With d = 2, clause 6.2 allows a ratio of about 1 + 4u.
            centers = [[unit * (1 + excess), 0], [0, unit]]
            given = result([[0, 0]], centers, [0], precision=precision, converged=False)
            comment = f"The point's own center is farther by a factor of 1 + {excess:.2g}."
            counts, flag = ({}, "NoAllowance") if ok else ({"nearest_center": 1}, wrong)
            yield judged(f"{scale}-{name}", comment, flag, given, **counts)
    # With nd = 4, clause 6.4 allows about 6u times 6: 4.5 units in the last place of 6.
    given = result(FOUR, MIDDLES, HALVES, objective=6 + 16 * ULP)
    yield judged("objective-inside", "Four units in the last place.", "NoAllowance", given)
    given = result(FOUR, MIDDLES, HALVES, objective=6 + 24 * ULP)
    yield judged("objective-outside", "Six units.", "GuessedEpsilon", given, objective=1)
    given = result(line(0, 1, 8), line(1 + ULP), [0, 0, 0])
    yield judged("median-off", "A median gets no allowance.", "GuessedEpsilon", given, median=1)
    comment = "Just over half of the weight is above 0. Its sums are exact in ones, not in halves."
    for name, last, counts in (("whole", 1, {"median": 1}), ("fractional", 0.5, {})):
        given = result(line(0, 1, 99), line(0, 99), [0, 0, 1], weights=[2**52 - 1, 2**52, last])
        flag = "WrongResult" if counts else "NoAllowance"
        yield judged(f"{name}-weights", comment, flag, given, **counts)
    for name, comment, weights in (
        ("half-weights", "Multiples of 0.5 add up exactly.", [2**21 - 0.5, 2**21, 0, 0]),
        ("zero-weights", "Two weights excuse 12u; zeros add none.", [1, 1 + 7 * 2**-23, 0, 0]),
    ):
        given = result(line(0, 1, 1, 1), line(0), [0] * 4, weights=weights, precision="float32")
        yield judged(name, comment, "WrongResult", given, median=1)
    points, labels = line(0, 1.234, 8), [0, 0, 0]
    given = result(points, line(1.23), labels, atol=0.005)
    yield judged("printed", "1.234 to two decimals.", "NoAllowance", given)
    given = result(points, line(1.24), labels, atol=0.005)
    yield judged("misprinted", "Off by 0.006.", "WrongResult", given, median=1)
    given = result(line(0, 1.235, 8), line(1.23), labels, atol=0.005)
    yield judged("printed-tie", "Off by exactly atol, before rounding.", "NoAllowance", given)
