"""`lower_bound` as a caller sees it, on tables too large for `optimum`."""

import json
import math
import pickle
import shutil
import subprocess
import sys
from fractions import Fraction
from functools import cache
from itertools import product

import pytest

from refkmedians import InputError, fit, lower_bound, optimum, verify_bound
from tests.support.data import BEST_KNOWN, ROOT, load

# Four far squares of 3 x 3 points. Each costs 12 about its middle, so the optimum is 48.
SQUARES = [[a + x, b + y] for a, b, x, y in product((0, 50), (0, 50), range(3), range(3))]


def scattered(n, d):
    return [[pow(7 + 4 * t, i + 1, 101) for t in range(d)] for i in range(n)]


@cache
def usual():
    return lower_bound(SQUARES, 4)


def test_it_comes_within_the_gap_and_its_certificate_verifies():
    bound = usual()
    assert (bound.objective, bound.fit_objective, bound.stop_reason) == (48, 48, "gap")
    assert 0.99 * 48 <= bound.value <= 48
    assert verify_bound(SQUARES, 4, bound.certificate) == bound.value
    assert json.loads(bound.certificate)["cuts"] and "cuts" not in repr(bound)


def test_a_call_repeats_and_its_result_pickles():
    assert lower_bound(iter(SQUARES), 4) == usual() == pickle.loads(pickle.dumps(usual()))


def test_a_certificate_holds_in_any_order_of_rows_but_not_for_closer_points():
    text = usual().certificate
    assert verify_bound(SQUARES[::-1], 4, text) == usual().value
    with pytest.raises(InputError, match="claims"):
        verify_bound([[x * 0.9, y] for x, y in SQUARES], 4, text)


def test_a_poor_or_false_objective_does_not_weaken_the_bound():
    points = scattered(16, 2)
    best = fit(points, 3).objective
    for factor in 0, 0.5, 1.005, 2, math.inf:
        bound = lower_bound(points, 3, objective=factor * best)
        assert 0.99 * best <= bound.value <= best == bound.fit_objective
        assert bound.stop_reason == ("gap" if factor < 2 else "stalled")
        if factor < 1:
            assert bound.gap == 0
        elif factor < math.inf:
            exact = 1 - Fraction(bound.value) / Fraction(factor * best)
            assert math.nextafter(bound.gap, 0) < exact <= bound.gap


@pytest.mark.parametrize("factor", [2.0**-1050, 2.0**1000])
def test_the_scale_does_not_matter(factor):
    bound = lower_bound([[x * factor for x in row] for row in SQUARES], 4)
    assert 0.99 * 48 <= bound.value / factor <= 48


def test_nor_does_a_far_point_or_a_heavy_one():
    assert 0.99 * 48 <= lower_bound([*SQUARES, [-1e300, 1e300]], 5).value <= 48
    weights = [1e15 if row == [1, 1] else 1 for row in SQUARES]
    assert 0.99 * 48 <= lower_bound(SQUARES, 4, weights=weights).value <= 48


def test_an_optimum_beyond_binary64_is_bounded_by_the_largest_float():
    bound = lower_bound(SQUARES, 4, weights=[1e308] * 36)
    assert (bound.value, bound.objective) == (sys.float_info.max, math.inf)


@pytest.mark.parametrize("budget", [0, 50_000])
def test_when_the_budget_ends_it_says_so_and_has_at_least_the_columns_optima(budget):
    points = scattered(40, 8)
    bound = lower_bound(points, 2, budget=budget)
    columns = sum(optimum([[x] for x in column], 2).objective for column in zip(*points))
    assert columns <= bound.value == verify_bound(points, 2, bound.certificate)
    assert bound.stop_reason == "budget" and bound.gap > 0.01
    assert budget <= bound.work < budget + 10_000


def test_one_column_one_center_and_spare_centers_get_the_optimum():
    line = scattered(90, 1)
    cases = [(line, 5, optimum(line, 5).objective), (SQUARES, 1, 2 * 36 * 25), (SQUARES, 99, 0)]
    for points, k, best in cases:
        bound = lower_bound(points, k)
        assert (bound.value, bound.stop_reason, bound.work) == (best, "optimum", 0)


@pytest.mark.parametrize(
    ("options", "error", "message"),
    [
        ({"k": 0}, InputError, "k: must be at least 1"),
        ({"gap": 1}, InputError, "gap: must be below 1"),
        ({"gap": -0.1}, InputError, "gap: must be at least 0"),
        ({"objective": math.nan}, InputError, "objective: nan"),
        ({"objective": -1}, InputError, "objective: must be at least 0"),
        ({"budget": 1e6}, TypeError, "budget: expected an int"),
        ({"weights": [1]}, InputError, "weights: expected 36"),
        ({"points": [[0], [math.nan]]}, InputError, "points, row 1, column 0"),
    ],
)
def test_bad_input_is_named(options, error, message):
    with pytest.raises(error, match=message):
        lower_bound(**{"points": SQUARES, "k": 4, **options})


FLUSHING = """
import ctypes, pickle, sys
from refkmedians import InputError, lower_bound
from refkmedians.base.arithmetic import flushes_subnormals
cases, answers = pickle.load(sys.stdin.buffer), []
ctypes.CDLL(sys.argv[1]).flush()
assert flushes_subnormals()
for points, k in cases:
    try:
        answers.append(lower_bound(points, k).value)
    except InputError as error:
        answers.append(str(error))
pickle.dump(answers, sys.stdout.buffer)
"""


@pytest.mark.slow
def test_a_process_that_flushes_subnormals_gets_a_true_bound_or_a_refusal(tmp_path):
    source = "#include <xmmintrin.h>\nvoid flush(void) { _mm_setcsr(_mm_getcsr() | 0x8040); }\n"
    library = str(tmp_path / "flush.so")
    command = ["cc", "-shared", "-fPIC", "-x", "c", "-", "-o", library]
    if not shutil.which("cc") or subprocess.run(command, input=source.encode()).returncode:
        pytest.skip("where present: needs a C compiler for x86")
    least_normal = sys.float_info.min
    cases = [
        ([[least_normal], [least_normal - 5e-324]], 1),  # far apart, once the second is read as 0
        ([[least_normal + x * 5e-324 for x in row] for row in SQUARES], 4),
        (SQUARES, 4),
    ]
    arguments = [sys.executable, "-c", FLUSHING, library]
    answers = subprocess.check_output(arguments, input=pickle.dumps(cases), cwd=ROOT)
    refusal, tiny, ordinary = pickle.loads(answers)
    assert refusal.startswith("points, row 1, column 0: a value is subnormal")
    assert 0 < tiny <= 48 * 5e-324 and 0.99 * 48 <= ordinary <= 48


def relaxed_optimum(points, k):
    """Solve the linear programme whose dual we climb, with every center of the grid."""
    np, sparse = pytest.importorskip("numpy"), pytest.importorskip("scipy.sparse")
    from scipy.optimize import linprog

    grid = np.array(list(product(*map(set, zip(*points)))))
    n, m = len(points), len(grid)
    costs = np.abs(np.array(points)[:, None] - grid).sum(axis=2).ravel()
    if_open = sparse.hstack([sparse.eye(n * m), -sparse.vstack([sparse.eye(m)] * n)])
    served = sparse.block_diag([np.ones((1, m))] * (n + 1))
    return linprog([*costs, *[0] * m], if_open, [0] * (n * m), served, [1] * n + [k]).fun


@pytest.mark.slow
@pytest.mark.parametrize(("n", "k"), [(16, 3), (20, 7), (20, 12)])
def test_it_nears_the_linear_programme_that_highs_solves_and_never_passes_it(n, k):
    points = scattered(n, 2)
    best = relaxed_optimum(points, k)
    assert 0.99 * best <= lower_bound(points, k, gap=0.002).value <= best * (1 + 1e-9)


@pytest.mark.slow
def test_shorter_radii_prove_something_where_the_best_would_prove_nothing():
    points = scattered(60, 6)
    bound = lower_bound(points, 4, budget=1_000_000)
    assert bound.stop_reason == "budget"
    assert bound.value > 1.2 * lower_bound(points, 4, budget=0).value


@pytest.mark.slow
@pytest.mark.parametrize(("name", "gap"), [("iris", 0.001), ("s1", 0.01)])
def test_real_data(name, gap):
    k, best = BEST_KNOWN.get(name, (3, 159.2))
    assert (1 - gap) * best <= lower_bound(load(name), k, gap=gap).value <= best
