"""The cases keep the promises of C1, and what is called forced leaves no choice (C4.2)."""

import struct

import pytest
from hypothesis import given

from refkmedians import fit
from refkmedians.conformance import plan
from refkmedians.conformance.cases.case import Case, is_in_range
from refkmedians.conformance.cases.catalogue import runs
from refkmedians.conformance.cases.expectation import Expectation
from refkmedians.conformance.cases.float_bounds import Arithmetic
from refkmedians.conformance.cases.samples import creep, homeward_creep, homeward_states
from tests.support.strategies import DECIMAL, MODERATE, TIED, problems


def build(name, seed, precision):
    return plan.build(name, seed, Arithmetic(precision), "lloyd", False)


def line(points, centers, max_iter=9):
    case = Case([(float(x),) for x in points], [(float(x),) for x in centers], max_iter)
    return Expectation(case, Arithmetic())


@pytest.mark.slow
@pytest.mark.parametrize("precision", ["float64", "float32"])
def test_the_cases_are_within_the_stated_range(precision):
    names = [name for name in runs() if not name.startswith(("large/", "huge/"))]
    for name in [*names, *(f"generated/{i}" for i in range(100))]:
        case = build(name, 1, precision).case
        n, d, k = case.shape
        values = [x for row in (*case.points, *case.centers) for x in row]
        assert len(values) == (n + k) * d and is_in_range(case, precision), name
        assert k <= n or name.startswith("extreme/"), name
        if precision == "float32":
            layout = f"{len(values)}f"
            assert list(struct.unpack(layout, struct.pack(layout, *values))) == values, name


@pytest.mark.parametrize("precision", ["float64", "float32"])
def test_the_cases_on_iterations_are_forced(precision):
    names = [name for name in runs() if name.startswith("iterations/") or name.endswith("-slow")]
    assert len(names) > 30
    assert [name for name in names if not build(name, 0, precision).is_forced] == []


@pytest.mark.parametrize("steps", [1, 2, 12])
def test_a_creep_takes_its_steps(steps):
    points, centers, max_iter, *_ = creep(steps, ballast=1)
    assert fit(points, init=centers, max_iter=max_iter).n_iter == steps + 1


@pytest.mark.parametrize("precision", ["float64", "float32"])
@pytest.mark.parametrize("steps", [1, 5, 60])
def test_the_formula_gives_the_forced_states_of_a_long_run(steps, precision):
    found = Expectation(homeward_creep(steps), Arithmetic(precision)).states
    assert found == homeward_states(steps)


def test_forced_states_of_a_line():
    # The clusters are {0} and {4, 6, 20, 21}; then 4 and 6 are nearer to 0 only for some medians.
    assert not line([0, 4, 6, 20, 21], [0, 5]).is_forced
    # The clusters are {0} and {4, 20, 21}, then {0, 4} and {20, 21}, and stay so.
    states = line([0, 4, 20, 21], [0, 5]).states
    assert [(state.low, state.high, state.final) for state in states[1:]] == [
        ([(0,), (20,)], [(0,), (20,)], False),
        ([(0,), (20,)], [(4,), (21,)], True),
    ]


def test_a_tie_or_an_empty_cluster_leaves_a_case_free():
    assert not line([0, 2, 4], [1, 3]).is_forced
    assert not line([0, 2, 4], [1, 30]).is_forced


def test_weights_count_toward_exactness_in_their_own_unit():
    def is_exact(weights, unit=1.0):
        case = Case([(0.0,), (2.0**40 * unit,)], [(unit,)], 1, weights)
        return Expectation(case, Arithmetic()).reference is not None

    # The limit is 2**53 * q with q = 1/2, so the weights may add up to 2**12 units.
    assert is_exact([0.5, 1023.5]) and not is_exact([1.0, 4096.0])
    assert not is_exact([2.0**-100] * 2, 2.0**-1000) and not is_exact([2.0**100] * 2, 2.0**900)


def test_a_case_is_exact_only_if_no_sum_can_round():
    assert line([0, 1, 2**49], [0]).reference.centers == [[1]]
    assert line([0, 1, 2**51], [0]).reference is None
    assert line([0.1, 0.2, 0.7], [0]).reference is None


@given(problems(kinds=(TIED, DECIMAL, MODERATE)))
def test_every_convention_passes_through_the_forced_states(problem):
    points, start, _ = problem
    for t, state in enumerate(Expectation(Case(points, start, 5), Arithmetic()).states):
        for even in ("lower", "upper", "midpoint"):
            mirrored = fit(points, init=start[::-1], max_iter=t, even=even, empty="keep")
            for low, center, high in zip(state.low, mirrored.centers[::-1], state.high):
                assert all(a <= x <= b for a, x, b in zip(low, center, high))
