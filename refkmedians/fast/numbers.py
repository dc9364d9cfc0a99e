"""Selection (4.1), one median (4.2) and one distance (3.1), for checked floats.

Floats compare exactly, so `core`'s selectors can take them as they are. Only a midpoint and a sum
need care.
"""

from bisect import bisect_left
from collections.abc import Sequence
from contextlib import suppress
from itertools import accumulate, compress, repeat
from math import fsum, inf, isqrt
from operator import ge

from ..base.arithmetic import flushes_subnormals, rounds_twice
from ..base.sums import SCALE, as_integers, exact, exact_sum
from ..core.distance import distance
from ..core.exact import to_float
from ..core.median import EvenRule, weighted_select
from ..core.selection import Selector

Floats = Sequence[float]


def between(lower: float, upper: float, even: EvenRule) -> float:
    """Return the point of the median interval that the rule asks for (7.2)."""
    if even != "midpoint" or lower == upper:
        return upper if even == "upper" else lower
    # Halving is exact away from the ends of the range, so only the sum rounds.
    if not rounds_twice() and 2.0**-1000 < abs(midpoint := (lower + upper) / 2) < inf:
        return midpoint
    return to_float(exact(lower) + exact(upper), SCALE + 1)


def median(values: Floats, weights: Floats, even: EvenRule, method: Selector) -> float:
    """Return the median, which is never -0.0. No weights means that all are equal."""
    if not weights:
        lower, upper = interval(values, [1] * len(values), method)
    else:
        lower, upper = interval(*sifted(values, weights), method)
        if lower == -inf or upper == inf:  # the sample misled
            lower, upper = interval(values, as_integers(weights)[0], method)
    return between(lower + 0.0, upper + 0.0, even)


def sifted(values: Floats, weights: Floats) -> tuple[Floats, list[int]]:
    """Return the values that a sample puts near the median, with their weights as integers.

    All lower values are replaced by one at -inf that has their weight, and all higher ones by one
    at inf. That leaves the median as it was, unless it was among them.
    """
    step = 2 * isqrt(isqrt(len(values)))
    sample = sorted(zip(values[::step], weights[::step]))
    sums = list(accumulate(weight for _, weight in sample))
    middle, margin = bisect_left(sums, sums[-1] / 2), 2 * isqrt(len(sample)) + 2
    low = sample[middle - margin][0] if middle >= margin else -inf
    high = sample[middle + margin][0] if middle + margin < len(sample) else inf
    under, over, near, counts = [], [], [], []
    for x, weight in zip(values, weights):
        if x < low:
            under.append(weight)
        elif x > high:
            over.append(weight)
        else:
            near.append(x)
            counts.append(exact(weight))
    return [-inf, inf, *near], [exact_sum(under), exact_sum(over), *counts]


def interval(values: Floats, counts: Sequence[int], method: Selector) -> tuple[float, float]:
    """Return the ends of the median interval."""
    total = sum(counts)
    if method == "sort" and counts.count(1) == len(counts):
        ordered = sorted(values)
        return ordered[(total - 1) // 2], ordered[total // 2]
    lower = weighted_select(values, counts, (total - 1) // 2, method)  # type: ignore[arg-type]
    # The upper end is the same value or the next one, so a second selection is needless.
    if sum(compress(counts, map(ge, repeat(lower), values))) > total // 2:
        return lower, lower
    return lower, min([x for x in compress(values, counts) if x > lower])


def l1_distance(a: Floats, b: Floats) -> float:
    """Return the distance rounded once. Each |x - y| is the greater less the lesser."""
    if not (rounds_twice() or flushes_subnormals()):
        greater = [x if x > y else y for x, y in zip(a, b)]
        with suppress(OverflowError):
            return fsum(greater + [-y if x > y else -x for x, y in zip(a, b)]) + 0.0
    integers, scale = as_integers([*a, *b])
    return to_float(distance(tuple(integers[: len(a)]), tuple(integers[len(a) :])), scale)
