"""The fields and the line of `--prove`."""

import math

import pytest

from refkmedians.cli.proving import proof_line, prove

POINTS = [[0.0], [1.0], [6.0], [8.0]]


def test_the_fields():
    assert prove(POINTS, 2, [2, 2, 2, 2], 8.0) == {
        "objective": 8,
        "lower_bound": 6,
        "gap": 0.25,
        "fit_objective": 6,
        "stop_reason": "optimum",
    }


@pytest.mark.parametrize(
    ("objective", "line"),
    [
        (None, "objective 3; no clustering is below 3 (within 0%)"),
        (math.nan, "objective 3; no clustering is below 3 (within 0%)"),
        (9.0, "objective 9; no clustering is below 3 (within 67%; the default fit reaches 3)"),
        (-1.0, "objective -1; no clustering is below 3 (so that objective is too low)"),
        (
            math.inf,
            "objective inf; no clustering is below 3 (within 100%; the default fit reaches 3)",
        ),
    ],
)
def test_any_objective_gets_a_true_line(objective, line):
    assert proof_line(prove(POINTS, 2, None, objective)) == line


@pytest.mark.parametrize(
    ("value", "gap", "shown"),
    [
        (1333.3099, 0.009997, "1333.3 (within 1.0%"),
        (1333.3099, 0.010001, "1333.3 (within 1.1%"),
        (999999.9, 1e-16, "999999 (within 0.01%"),
        (211699000.9, 0.0005001, "211699000 (within 0.051%"),
        (1.9999999e20, 0.9941, "1.99999e+20 (within 99.5%"),
        (5e-324, 0.5, "4.94065e-324 (within 50%"),
        (0.0, 1.0, "0 (within 100%"),
    ],
)
def test_the_bound_is_rounded_down_and_the_gap_up(value, gap, shown):
    proof = {"objective": 1e30, "fit_objective": 1e30, "lower_bound": value, "gap": gap}
    line = proof_line({**proof, "stop_reason": "budget"})
    assert line.endswith(f"below {shown}; the proof ran out of its budget)")
