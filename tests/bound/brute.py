"""The optimum and the largest gain by trying everything, in fractions. Shares no code with ours."""

from fractions import Fraction
from itertools import product


def distance(a, b):
    return sum(abs(Fraction(x) - Fraction(y)) for x, y in zip(a, b))


def partitions(items, most):
    if not items:
        yield []
        return
    for rest in partitions(items[1:], most):
        for j in range(len(rest)):
            yield [*rest[:j], (items[0], *rest[j]), *rest[j + 1 :]]
        if len(rest) < most:
            yield [(items[0],), *rest]


def brute_optimum(points, k, weights=None):
    """Try every partition, and in each part and column every value as the center."""
    weights, costs = [Fraction(w) for w in weights or [1] * len(points)], {}
    columns = [[Fraction(x) for x in column] for column in zip(*points)]

    def cost(part):
        if part not in costs:
            costs[part] = sum(
                min(sum(weights[i] * abs(column[i] - column[j]) for i in part) for j in part)
                for column in columns
            )
        return costs[part]

    return min(sum(map(cost, parts)) for parts in partitions(range(len(points)), k))


def largest_gain(points, weights, radii, choices):
    """Try every center that takes each coordinate from that column's choices."""
    return max(
        sum(w * max(0, r - distance(x, center)) for x, w, r in zip(points, weights, radii))
        for center in product(*choices)
    )
