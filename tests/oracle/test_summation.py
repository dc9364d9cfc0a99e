"""How a program adds (6.1), and how much an "ok" means (6.9), against NumPy's real sums."""

import re
from dataclasses import replace

import numpy as np
import pytest

from refkmedians import check, check_chunk

U = 2.0**-24
FLOAT32 = {"precision": "float32"}


def about_zero(terms, **more):
    """Check a table against a center of zeros, so that its cells are the objective's terms."""
    return check_chunk(terms, [[0] * terms.shape[1]], [0] * len(terms), **FLOAT32, **more)


def wide_notes(verdict):
    """Return the error seen and the allowance of each note, in percent."""
    assert verdict, str(verdict)
    notes = [note for note in verdict.notes if note.startswith("wide allowance")]
    return [tuple(map(float, re.findall(r"([\d.e-]+)%", note))) for note in notes]


@pytest.mark.parametrize(
    ("sums", "roundings"), [("any", 10_002), ("pairwise", 1 + 128 + 14 + 2 + 3), ("float64", 1 + 3)]
)
def test_the_objectives_bound(sums, roundings):
    terms = np.zeros((5000, 2))
    terms[0, 0] = 1
    state = about_zero(terms, sums=sums)
    assert state.verdict(objective=1 - roundings * U, converged=False)
    assert not state.verdict(objective=1 - (roundings + 0.01) * U, converged=False)


@pytest.mark.parametrize(
    "shape", [(20_000, 2), pytest.param((40, 4100), marks=pytest.mark.slow)], ids=str
)
@pytest.mark.parametrize("piece", [1, 4096])
def test_numpys_sums_of_terms_that_a_running_sum_loses(piece, shape):
    terms = np.full(shape, 0.99 * U / piece, "f4")
    terms[0, 0] = 1
    sliced = np.hstack([terms, terms])[:, : shape[1]]
    pairwise, anyhow = about_zero(terms, sums="pairwise"), about_zero(terms)
    by_rows = [terms.sum(1).sum(), np.asfortranarray(terms).sum(1).sum()]
    for total in (terms.sum(), sliced.sum(), terms.astype("f8").sum(dtype="f4"), *by_rows):
        assert pairwise.verdict(objective=total, converged=False)
    for total in (terms.sum(0).sum(), terms.cumsum()[-1]):
        assert anyhow.verdict(objective=total, converged=False)
    if piece == 1 and shape[1] == 2:
        for total in (terms.sum(0).sum(), terms.cumsum()[-1]):
            (found,) = pairwise.verdict(objective=total, converged=False).violations
            assert found.message.endswith('pass sums="any"')


def test_distances_in_float32_added_in_float64():
    terms = np.full((50, 300), 0.99 * U, "f4")
    terms[:, 0] = 1
    total = terms.cumsum(1)[:, -1].sum(dtype="f8")
    assert total == 50
    assert about_zero(terms, sums="float64").verdict(objective=total, converged=False)


def test_an_objective_a_thousandth_off_gets_a_note_or_fails():
    terms = np.random.RandomState(0).rand(1700, 10).astype("f4")
    state, off = about_zero(terms), {"objective": terms.sum() * 1.001, "converged": False}
    for total in (terms.sum(), terms.sum(0).sum(), terms.cumsum()[-1]):
        assert wide_notes(state.verdict(objective=total, converged=False)) == []
    assert wide_notes(state.verdict(**off)) == [(0.1, 0.101)]  # 17,002u
    for sums in ("pairwise", "float64"):
        assert not about_zero(terms, sums=sums).verdict(**off)


def test_a_center_at_quantile_56_of_a_million_weighted_rows():
    def judge(weight, **terms):
        rows, n = np.arange(15_625)[:, None], 15_625
        state = check_chunk(rows, [[8749.5]], [0] * n, weights=[weight] * n, **FLOAT32, **terms)
        while n < 10**6:
            state, n = state.merge(replace(state, _spans=((n, 2 * n),))), 2 * n
        return state.verdict()

    assert wide_notes(judge(0.1)) == [(12, 13.1)]  # 1 / (1 - 1,000,001u)**2 is 1.131
    assert not judge(0.1, sums="pairwise")
    assert not judge(0.1, sums="float64")
    assert not judge(0.5)


@pytest.mark.parametrize("unit", [2.0**-100, 0.5, 2.0**40])
def test_multiples_of_a_power_of_two_add_exactly_while_they_fit(unit):
    for lighter, ok in ((2**23 - 1, False), (2**23, True)):
        weights = [(2**23 + 1) * unit, lighter * unit, 0]
        assert check([[1], [0], [0]], [[0]], [0] * 3, weights=weights, **FLOAT32).ok is ok


def test_weights_of_zero_widen_nothing():
    result, zeros = ([[1]] + [[0]] * 999, [[0]], [0] * 1000), [0] * 998
    assert check(*result, weights=[1 + 10 * U, 1, *zeros], **FLOAT32)
    assert not check(*result, weights=[1 + 14 * U, 1, *zeros], **FLOAT32)
    assert check(*result, weights=[1, 1, *zeros], objective=1 - 4 * U, **FLOAT32)
    assert not check(*result, weights=[1, 1, *zeros], objective=1 - 5 * U, **FLOAT32)


@pytest.mark.parametrize(("miss", "notes"), [(100, []), (1000, [(0.00596, 0.0119)])])
def test_a_label_that_leans_on_a_long_distance(miss, notes):
    own, other = [1] + [0] * 999, [1 - miss * U] + [0] * 999
    verdict = check([[0] * 1000], [own, other], [0], converged=False, **FLOAT32)
    assert wide_notes(verdict) == notes
