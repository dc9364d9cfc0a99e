"""`check` against clauses 5 and 6 stated once more, in fractions, with no shortcut."""

import math
import random
from collections import Counter

import pytest
from hypothesis import given
from hypothesis import strategies as st

from refkmedians import check, fit
from tests.support import model
from tests.support.rules import UNIT, binary32, broken
from tests.support.strategies import ADJACENT, DECIMAL, MODERATE, TIED, problems


def compare(points, centers, labels, **terms):
    expected, verdict = (
        broken(points, centers, labels, **terms),
        check(points, centers, labels, **terms),
    )
    assert verdict.counts == Counter(rule for rule, *_ in expected)
    assert [
        (v.rule, *(v.witness[key] for key in ("point", "center", "column") if key in v.witness))
        for v in verdict.violations
    ] == [item for rule in verdict.counts for item in [x for x in expected if x[0] == rule][:10]]
    return verdict


def spoiled(source, points, start, weights, precision):
    """Return a correct result, or one nudged to somewhere around the edge of an allowance."""
    atol = source.choice([0, 0, 0, 5e-324, 0.005, 0.05, 1e307])
    if precision == "float32":
        points = [[binary32(x) for x in row] for row in points] if source.random() < 0.5 else points

    def nudge(x, chance):
        if source.random() > chance:
            return x
        step = source.choice([math.ulp(x), abs(x) * 2.0**-24, min(atol, 1) / 2])
        moved = x + source.randint(-6, 6) * step * source.choice([1, 1, 8, 64])
        return moved if math.isfinite(moved) else x

    result = fit(points, init=start, weights=weights, engine="reference")
    centers = [[nudge(x, 0.15) for x in center] for center in result.centers]
    labels = result.labels
    for i, x in enumerate(points):
        if source.random() < 0.1:  # the runner-up is the likeliest to be a near tie
            labels[i] = sorted(range(len(start)), key=lambda j: model.distance(x, centers[j]))[:2][
                -1
            ]
    terms = {"weights": weights, "precision": precision, "atol": atol}
    terms["sums"] = source.choice(["any", "pairwise", "float64"])
    terms["allow"] = source.choice([(), ["cancellation"]])
    return (points, centers, labels), {"objective": nudge(result.objective, 0.6), **terms}


@pytest.mark.parametrize("precision", UNIT)
def test_decimal_data_with_many_near_ties(precision):
    source, outcomes = random.Random(precision), Counter()
    for _ in range(50):
        d, n = source.choice([1, 2, 3, 3, 7]), source.randint(2, 12)
        scale = source.choice([1e-13, 0.1, 1e11 / 3])
        points = [[source.randint(0, 6) * scale for _ in range(d)] for _ in range(n)]
        weights = source.choice([None, [source.choice([0.1, 0.2, 0.3, 1]) for _ in points]])
        result, terms = spoiled(source, points, points[:3], weights, precision)
        outcomes.update(list(compare(*result, **terms).counts) or ["ok"])
    assert set(outcomes) == {"ok", "nearest-center", "median", "objective"}


@given(problems(), st.sampled_from(["exact", "float64"]), st.integers(0, 2**32))
def test_any_binary64_data(problem, precision, seed):
    result, terms = spoiled(random.Random(seed), *problem, precision)
    compare(*result, **terms)


@given(
    problems(kinds=(TIED, DECIMAL, ADJACENT, MODERATE, st.floats(-(2.0**127), 2.0**127, width=32))),
    st.integers(0, 2**32),
)
def test_any_binary32_data(problem, seed):
    points, start, weights = problem
    weights = weights and [min(max(w, 1e-44), 1e38) if w else 0 for w in weights]
    result, terms = spoiled(random.Random(seed), points, start, weights, "float32")
    compare(*result, **terms)
