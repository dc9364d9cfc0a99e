"""The two properties that define k-medians, on both engines. All sums here are in fractions."""

from itertools import pairwise

import pytest
from hypothesis import given

from refkmedians import fit
from tests.support import model
from tests.support.strategies import EVEN, LLOYD_OPTIONS, problems

both_engines = pytest.mark.parametrize("engine", ["reference", "fast"])


@both_engines
@given(problems(), LLOYD_OPTIONS)
def test_the_objective_falls_monotonically(engine, problem, options):
    """Neither moving the centers nor relabelling the points ever raises it (clause 11.2)."""
    points, start, weights = problem

    def run(**limit):
        return fit(points, init=start, weights=weights, engine=engine, **options | limit)

    states = [run(max_iter=t) for t in range(run().n_iter + 1)]
    for old, new in pairwise(states):
        before = model.objective(points, old.centers, old.labels, weights)
        between = model.objective(points, new.centers, old.labels, weights)
        assert before >= between >= model.objective(points, new.centers, new.labels, weights)
    assert run().history == [state.objective for state in states]


@both_engines
@given(problems(), EVEN)
def test_the_median_is_optimal(engine, problem, even):
    """At the end of a run, no other center would cost its cluster less (clause 11.1)."""
    points, start, weights = problem
    result = fit(points, init=start, weights=weights, even=even, engine=engine)

    def cost(centers):
        return model.objective(points, centers, result.labels, weights)

    # In one coordinate the cost is piecewise linear and bends only at the points' values.
    # So if none of those is better, no number is.
    least = cost(result.centers)
    for point, j in zip(points, result.labels):
        for column, x in enumerate(point):
            centers = [list(center) for center in result.centers]
            centers[j][column] = x
            assert cost(centers) >= least
