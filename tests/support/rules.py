"""Clauses 5 and 6 once more, in fractions and with no shortcut. No code is the package's."""

import math
import struct
from fractions import Fraction

from tests.support import model

UNIT = {"exact": 0, "float64": Fraction(1, 2**53), "float32": Fraction(1, 2**24)}
LEAST = {"exact": 0, "float64": Fraction(1, 2**1074), "float32": Fraction(1, 2**149)}


def binary32(x):
    return struct.unpack("f", struct.pack("f", x))[0]


def printing(x, atol):
    return sum(map(Fraction, (atol, math.ulp(atol), math.ulp(x)))) if atol else 0


def to_float(x):
    return model.rounded(x) if x >= 0 else -model.rounded(-x)


def lowest_bit(x):
    return Fraction(x.numerator & -x.numerator, x.denominator)


def interval(x, precision, atol):
    """6.5. A program's center is a finite float, so the ends are too."""
    ends = sorted([x, binary32(x) if precision == "float32" else x])
    largest = Fraction(math.nextafter(math.inf, 0))
    low, high = Fraction(ends[0]) - printing(x, atol), Fraction(ends[1]) + printing(x, atol)
    return Fraction(float(max(low, -largest))), Fraction(float(min(high, largest)))


def power_above(x):
    power = Fraction(2) ** (x.numerator.bit_length() - x.denominator.bit_length() - 1)
    while power < x:
        power *= 2
    return max(power, LEAST["float64"]) if x else LEAST["float64"]


def shrink(precision, sums, terms, others, places, loose=0):
    """F of 6.1, for sums short enough to need no stretches."""
    u, additions = UNIT[precision], terms - 1
    if sums == "pairwise":
        additions = min(additions, loose + 128 + places.bit_length() + places // 4096)
    if (sums, precision) == ("float64", "float32"):
        return (1 - (min(additions, loose) + others) * u) * (1 - additions * UNIT["float64"])
    return 1 - (additions + others) * u


def broken(points, centers, labels, objective, weights, precision, atol, sums="any", allow=()):
    """Return the violations of a result of the right shape, as (rule, place...).

    Of the conventions, this knows cancellation.
    """
    n, d, u = len(points), len(points[0]), UNIT[precision]
    cancels = "cancellation" in allow
    stored = binary32 if precision == "float32" else float
    points = model.exact(map(stored, x) for x in points)
    w = [Fraction(stored(x)) for x in weights or [1] * n]
    boxes = [[interval(x, precision, atol) for x in center] for center in centers]
    rho = [
        sum(max(x - low, high - x) for x, (low, high) in zip(center, box))
        for center, box in zip(model.exact(centers), boxes)
    ]
    magnitudes = [max(map(abs, column)) for column in zip(*points)]
    g, size = 8 * (1 / Fraction(1 - (3 * d + 1) * u) - 1), power_above(sum(magnitudes))
    found = []
    for i, (x, a) in enumerate(zip(points, labels)):  # 6.2, 6.8
        own = model.distance(x, centers[a]) - rho[a]
        other = min(model.distance(x, c) + r for c, r in zip(centers, rho))
        excused = cancels and own - g * (size + own) <= other + g * (size + other)
        if (1 - d * u) ** 2 * own > other and not excused:
            found.append(("nearest-center", i))
    for j, box in enumerate(boxes):  # 6.3, 6.8
        rows = [i for i in range(n) if labels[i] == j and w[i]]
        total = sum(w[i] for i in rows)
        whole = not weights or total * u <= min(lowest_bit(x) for x in w if x)
        limit = Fraction(total, 2) / (1 if whole else shrink(precision, sums, len(rows), 2, n)) ** 2
        for t, (low, high) in enumerate(box):
            h = 4 * u * power_above(magnitudes[t]) if cancels else 0
            below = sum(w[i] for i in rows if points[i][t] < low - h)
            above = sum(w[i] for i in rows if points[i][t] > high + h)
            found += [("median", j, t)] * (max(below, above) > limit)
    terms, loose = sum(map(bool, w)) * d, d + len(centers) - 2
    total = model.objective(points, centers, labels, w)  # 6.4, 6.8
    f = shrink(precision, sums, terms, 3, n * d, loose)
    e = sum(x * rho[j] for x, j in zip(w, labels))
    if cancels:
        share = 8 * (1 / Fraction(shrink(precision, sums, 2 * n, 3 * d + 8, n * d, loose)) - 1)
        e += share * (sum(w) * sum(magnitudes) + total + e)
    e += LEAST[precision] * (terms + 1 if weights else precision == "float32")
    low, high = f * (total - e), (total + e) / f
    if objective == math.inf:
        ok = high >= (2**128 - 2**103 if precision == "float32" else 2**1024 - 2**970)
    else:
        slack = printing(objective, atol)
        ok = to_float(low - slack) <= objective <= to_float(high + slack)
    return found + [("objective",)] * (not ok)
