"""Sums of many floats, for `fast` and `oracle`: exact at one fixed scale, or with a bound."""

from collections.abc import Iterable, Sequence
from itertools import repeat
from math import fabs, frexp, fsum, trunc
from operator import mul, sub

from .arithmetic import flushes_subnormals, rounds_twice

# Every binary64 value is a multiple of 2**-1074, so this scale fits any data unseen.
SCALE = 1074


def exact(x: float) -> int:
    """Return x * 2**SCALE."""
    numerator, denominator = x.as_integer_ratio()
    return numerator << (SCALE + 1 - denominator.bit_length())


def exact_row(row: Iterable[float]) -> tuple[int, ...]:
    """Apply `exact` to every value of a row."""
    return tuple(map(exact, row))


def as_integers(values: Sequence[float]) -> tuple[list[int], int]:
    """Return the values times 2**scale, and a scale that makes them whole and often short.

    >>> as_integers([0.0, 3 * 2.0**51, 2.0**51 + 0.5])
    ([0, 13510798882111488, 4503599627370497], 1)
    """
    # No value has a bit below the last place of the one that is least in size.
    scale = max(53 - frexp(min(filter(None, map(abs, values)), default=0.0))[1], 0)
    try:
        return list(map(trunc, map(mul, values, repeat(2.0**scale)))), scale
    except OverflowError:
        return list(map(exact, values)), SCALE


def exact_sum(values: Iterable[float]) -> int:
    """Return the sum times 2**SCALE.

    Begin with the plain sum as a guess. `fsum` rounds only once, so with the guess subtracted it
    yields the first 53 bits of the error. Subtract those too, and so on until nothing is left.
    """
    if rounds_twice() or flushes_subnormals():  # `fsum` can then lose bits
        return exact_dot(values, repeat(1))
    terms, total = list(values), 0
    try:
        part = sum(terms) or fsum(terms)
        while part:
            total += exact(part)
            terms.append(-part)
            part = fsum(terms)
    except OverflowError:
        total += sum(map(exact, terms))
    return total


def exact_dot(values: Iterable[float], weights: Iterable[int]) -> int:
    """Return the sum of value times integer weight, times 2**SCALE."""
    integers, scale = as_integers(list(values))
    return sum(map(mul, integers, weights)) << (SCALE - scale)


def float_distance(a: Iterable[float], b: Iterable[float]) -> float:
    """Return the distance after as many roundings as there are columns."""
    return sum(map(fabs, map(sub, a, b)))


def float_distances(columns: Sequence[Sequence[float]], center: Sequence[float]) -> list[float]:
    """Return each point's distance to a center, after as many roundings as there are columns."""
    sums = [0.0] * len(columns[0])
    # Five columns to a pass take a third less time than one.
    rest = len(center) % 5
    for t in range(rest, len(center), 5):
        p, q, r, s, u = center[t : t + 5]
        sums = [
            total + abs(a - p) + abs(b - q) + abs(c - r) + abs(d - s) + abs(e - u)
            for total, a, b, c, d, e in zip(sums, *columns[t : t + 5])
        ]
    for column, p in zip(columns, center[:rest]):
        sums = [total + abs(a - p) for total, a in zip(sums, column)]
    return sums


def float_margin(roundings: int) -> float:
    """Return a relative gap that two sums with so many roundings each cannot close (6.1, 6.6)."""
    return (roundings + 4) * 2.0**-51
