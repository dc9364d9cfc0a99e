"""Huge cases have their model's answer (C9). These use the same construction, but small."""

import numpy as np
import pytest

from refkmedians import conform, fit
from refkmedians.conformance.cases import blocks
from refkmedians.conformance.cases.case import in_format
from tests.cli.running import cli
from tests.conformance import legal
from tests.conformance.conventional import AssignsFirst, Centered, Endless, FromOne, MeanOfAllTerms
from tests.conformance.legal import mix
from tests.conformance.lloyd import Lloyd


def saved(n, d, k, precision="float64"):
    terms = {"format": 2, "task": "lloyd", "level": "valid", "precision": precision}
    return terms | {"rows": n, "columns": d, "clusters": k}


@pytest.fixture
def smaller(monkeypatch):
    """Give the group's first case 3,001 rows."""
    model = blocks.model
    monkeypatch.setattr(blocks, "model", lambda n, d, k: model(3001, 4, 5))
    return {"only": "huge/rows", "seed": 99}


@pytest.mark.parametrize("size", [(9, 1, 3), (24, 2, 3), (25, 7, 3), (1000, 3, 7)])
def test_the_reference_takes_the_models_path(size):
    model = blocks.model(*size)
    case = blocks.blown_up(model)
    assert case.shape == size
    for max_iter in (1, 2, 3):
        small, big = (fit(x.points, init=x.centers, max_iter=max_iter) for x in (model, case))
        assert (big.centers, big.n_iter) == (small.centers, min(max_iter, 2))
    assert conform(lambda x, c, m: fit(x, init=c), replay=saved(*size, "exact"))


def test_the_group_passes_each_stated_size_and_fits_binary32():
    sizes = blocks.HUGE.values()
    assert max(n for n, _, _ in sizes) * 5 // 8 > 2**20  # in one cluster
    assert min(max(n * d for n, d, _ in sizes), max(n * k for n, _, k in sizes)) > 2**24
    for size in sizes:
        model = blocks.model(*size)
        offsets = blocks.ladder(blocks.block_size(model))
        ends = [tuple(x + offset for offset in offsets[-2:]) for x, *_ in model.points[:-1]]
        assert in_format(ends, "float32") == ends


def test_it_runs_only_when_named():
    assert "huge/" not in cli("conform", "--list", "--only", "*").out
    assert "huge/rows" in cli("conform", "--list", "--only", "huge").out


@pytest.mark.parametrize("choice", [legal.Single, legal.Renumbered, Endless, AssignsFirst])
def test_a_right_program_passes(choice):
    assert conform(mix(choice)(), replay=saved(3001, 4, 5, legal.precision_of(choice)))


def test_conventions_are_named(smaller):
    report = conform(mix(FromOne, MeanOfAllTerms)(), allow="*", **smaller)
    assert report.ok and report.conventions == ("labels-from-one", "scaled-objective")
    assert conform(Centered(), allow="cancellation", **smaller)


class SamplesPast1000(Lloyd):
    def update(self, x, c, labels):
        step = 1 if len(x) <= 1000 else 3
        return super().update(x[::step], c, labels[::step])


class AssignsOnly1000Again(Lloyd):
    def assign(self, x, c, old):
        labels = super().assign(x, c, old)
        return labels if old is None else np.r_[labels[:1000], old[1000:]]


class SumsOnly1000(Lloyd):
    def objective(self, x, c, labels):
        return super().objective(x[:1000], c, labels[:1000])


@pytest.mark.parametrize(
    ("program", "rule", "least", "most"),
    [
        (SamplesPast1000, "median", 1001, 1001),
        # Padding has the right label and no distance, so these show only once a block reaches past.
        (AssignsOnly1000Again, "nearest-center", 1001, 1017),
        (SumsOnly1000, "objective", 1001, 1017),
    ],
)
def test_a_failure_shrinks_to_its_threshold(program, rule, least, most, smaller):
    (failure,) = conform(program(), **smaller).failures
    n = failure.case["rows"]
    assert failure.rule == rule and least <= n <= most and failure.case == saved(n, 1, 3)
    assert failure.message.endswith(f"right at {n - 1:,} rows, wrong at {n:,}")
    assert not conform(program(), replay=failure.case)
