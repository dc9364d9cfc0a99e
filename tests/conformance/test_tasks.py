"""The other tasks and weights (C8): right programs pass, and wrong ones are caught."""

import json
import math
import statistics
from functools import partial
from pathlib import Path

import numpy as np
import pytest

import refkmedians
from refkmedians import InputError, conform
from tests.conformance import bugs, legal
from tests.conformance.conventional import AllClose, AssignsFirst, FromOne
from tests.conformance.legal import mix
from tests.conformance.lloyd import Lloyd

FIXTURES = Path(__file__).parent / "saved-format-2"
FEW = {"only": ["basic", "ties/t*", "generated"], "cases": 4}
FITS = {"only": ["basic", "ties/copies-*", "overlap/??x[12]-*"]}
slow = partial(pytest.param, marks=pytest.mark.slow)


def weighted_median(values, weights, side="left"):
    order = np.argsort(values)
    sums = np.cumsum(np.array(weights)[order])
    return np.array(values)[order][np.searchsorted(sums, sums[-1] / 2, side)]


def weighted_lloyd(points, centers, max_iter, weights, middle=weighted_median):
    x, c, w = map(np.array, (points, centers, weights))
    labels = Lloyd().assign(x, c, None)
    for _ in range(max_iter):
        before = c.copy()
        for j in np.unique(labels[w > 0]):
            c[j] = [middle(column, w[labels == j]) for column in x[labels == j].T]
        labels = Lloyd().assign(x, c, None)
        if np.array_equal(before, c):
            break
    return {"centers": c, "labels": labels, "objective": w @ Lloyd().gaps(x, c, labels)}


def fitter(*choices, parts=("centers", "labels", "objective"), max_iter=300):
    """Seed with rows drawn at random, copies included, and run."""

    def fit(points, k, seed):
        start = np.array(points)[np.random.default_rng(seed).choice(len(points), k, replace=False)]
        result = mix(*choices)()(points, start, max_iter)
        return {part: result[part] for part in parts}

    return fit


def later_restarts_do_not_iterate(points, k, seed):
    runs = [fitter(max_iter=300 if r == 0 else 0)(points, k, seed + r) for r in range(6)]
    return min(runs, key=lambda run: run["objective"])


def assigner(*choices):
    return lambda points, centers: mix(*choices)().assign(np.array(points), np.array(centers), None)


def left_to_right(a, b):
    return sum(abs(x - y) for x, y in zip(a, b))


RIGHT = [
    ("median", np.median, {}),
    ("median", statistics.median_high, {}),
    ("median", lambda values: np.median(np.float32(values)), {"precision": "float32"}),
    ("median", weighted_median, {"weights": True}),
    ("median", partial(weighted_median, side="right"), {"weights": True}),
    ("select", lambda values, rank: np.partition(values, rank)[rank], {}),
    ("distance", left_to_right, {}),
    (
        "distance",
        lambda a, b: np.abs(np.float32(a) - np.float32(b)).sum(),
        {"precision": "float32"},
    ),
    ("assign", assigner(legal.RandomTies, legal.BackwardSums), {}),
    ("lloyd", weighted_lloyd, {"weights": True}),
    (
        "lloyd",
        partial(weighted_lloyd, middle=partial(weighted_median, side="right")),
        {"weights": True},
    ),
    ("fit", fitter(legal.KeepEmpty, legal.UntilLabelsStay, legal.LastOfTies), {}),
    ("fit", fitter(legal.RandomTies, legal.RandomMedian, parts=["centers"]), {}),
    ("fit", fitter(legal.LastOfTies, legal.UpperMedian, parts=["labels", "objective"]), {}),
    ("fit", fitter(legal.Single), {"precision": "float32"}),
]


@pytest.mark.parametrize(("task", "program", "options"), RIGHT)
@pytest.mark.parametrize("size", ["few", slow("all")])
def test_a_right_program_passes(size, task, program, options):
    spared = (
        {"skip": ["large", "*/*[0-9][0-9][0-9]*", "*-wide"], "cases": 40}
        if program is not np.median
        else {}
    )
    report = conform(program, task=task, **options, **(FEW if size == "few" else spared))
    assert report.ok and not report.conventions, report


def tail_dropped(a, b):
    width = len(a) // 16 * 16 or len(a)
    return left_to_right(a[:width], b[:width])


def bytes_wrap(a, b):
    are_bytes = all(x in range(256) for x in a + b)
    return left_to_right(a, b) % (2**16 if are_bytes else math.inf)


def of_bug(bug):
    return lambda values: bug().median(np.array(values)[:, None])[0]


WRONG = [
    ("median", np.mean, "basic", "median", "means"),
    ("median", of_bug(bugs.RankFromOne), "selection/size-1?-r*", "median", "rank-off-by-one"),
    ("median", of_bug(bugs.NetworkLacksARound), "selection/size-7-*", "median", None),
    ("median", of_bug(bugs.SortedByBits), "selection/size-9-*", "median", None),
    slow("median", of_bug(bugs.SizeIn16Bits), "large", "median", None),
    ("median", lambda values: math.nan, "basic", "shape", None),
    ("select", lambda values, rank: sorted(values)[rank - 1], "n", "select", "rank-off-by-one"),
    ("select", lambda values, rank: sorted(set(values))[rank], "n/[1-4]-*", "select crash", None),
    ("distance", math.dist, "d/?-*", "distance", None),
    ("distance", tail_dropped, "d/??-eighths", "distance", None),
    ("distance", bytes_wrap, "d/5??-bytes", "distance", None),
    ("assign", assigner(bugs.Euclidean), "d/?", "nearest-center", "euclidean-assignment"),
    ("assign", assigner(bugs.CenterTailDropped), "k/3?", "nearest-center", None),
    ("assign", lambda points, centers: [0], "basic", "shape", None),
    ("fit", fitter(bugs.Means), "basic", "median", "means"),
    ("fit", fitter(bugs.Means, parts=["centers"]), "basic", "median", "means"),
    ("fit", fitter(bugs.Euclidean), "overlap/30x[38]-*", "nearest-center", "euclidean-assignment"),
    ("fit", fitter(max_iter=0, parts=["labels"]), "overlap/30x?-*", "nearest-center", None),
    ("fit", fitter(bugs.EmptyCenterIsNaN), "ties/copies-*", "shape", None),
    ("fit", later_restarts_do_not_iterate, "overlap/??x[12]-*", "median", None),
]


@pytest.mark.parametrize(("task", "program", "group", "rules", "mistake"), WRONG)
def test_a_wrong_program_is_caught(task, program, group, rules, mistake, unshrunk):
    report = conform(program, task=task, only=group, allow="*")
    assert {failure.rule for failure in report.failures} == set(rules.split()), report
    assert report.failures[0].mistake == mistake


@pytest.mark.parametrize(
    ("task", "program", "mistake"),
    [
        ("median", lambda values, weights: np.median(values), "weights-ignored"),
        ("median", lambda values, weights: weighted_median(values, np.ceil(weights)), None),
        ("lloyd", partial(weighted_lloyd, middle=lambda x, w: np.median(x)), "weights-ignored"),
        ("fit", lambda points, k, seed, weights: fitter(parts=["centers"])(points, k, seed), None),
    ],
)
def test_weights_that_are_misused_are_caught(task, program, mistake, unshrunk):
    report = conform(program, task=task, weights=True, only="generated", cases=25)
    assert report.failures[0].rule in ("median", "forced"), report
    assert report.failures[0].mistake in (mistake, "weights-ignored" if task == "fit" else mistake)


def ours(task, **options):
    return {
        "median": lambda values, weights=None: refkmedians.median(
            values, weights=weights, **options
        ),
        "select": partial(refkmedians.select, **options),
        "distance": refkmedians.l1_distance,
        "assign": refkmedians.predict,
        "lloyd": lambda points, centers, max_iter, weights: refkmedians.fit(
            points, init=centers, max_iter=max_iter, weights=weights, **options
        ),
        "fit": lambda points, k, seed, weights=None: refkmedians.fit(
            points, k, seed=seed, weights=weights, n_init=1, swaps=1, **options
        ),
    }[task]


METHODS = [{"method": method} for method in ("sort", "quickselect", "median-of-medians")]
ENGINES = [{"engine": "reference"}, {"engine": "fast"}]


@pytest.mark.slow
@pytest.mark.parametrize(
    ("task", "weights", "options"),
    [
        *((task, False, options) for task in ("median", "select") for options in METHODS),
        *(("median", True, options) for options in METHODS),
        *((task, True, options) for task in ("lloyd", "fit") for options in ENGINES),
        *(("fit", False, options) for options in ENGINES),
        ("distance", False, {}),
        ("assign", False, {}),
    ],
)
def test_our_own_code_passes_every_task(task, weights, options):
    spared = ["large", "*/*[0-9][0-9][0-9]*", "*-wide", "*-crowded"]
    level = "valid" if task == "fit" else "strict"
    terms = {"task": task, "weights": weights, "level": level, "extreme": True, "cases": 20}
    report = conform(ours(task, **options), precision="exact", skip=spared, **terms)
    assert report.ok and not report.conventions, report


@pytest.mark.parametrize(
    ("task", "program", "small"),
    [
        ("median", np.mean, {"values": 3}),
        ("select", lambda values, rank: sorted(values)[rank - 1], {"values": 2}),
        ("distance", math.dist, {"a": 2, "b": 2}),
        ("assign", assigner(bugs.Euclidean), {"points": 2, "centers": 2}),
        ("fit", fitter(bugs.Means), {"points": 3}),
    ],
)
def test_a_failure_shrinks_and_replays(task, program, small):
    (failure,) = conform(program, task=task, only="generated", cases=12).failures
    assert {key: len(failure.case[key]) for key in small} == small
    assert (failure.case["format"], failure.case["task"]) == (2, task)
    again = eval(
        failure.replay,
        {"conform": conform} | dict.fromkeys(("implementation", "mean", "dist", "fit"), program),
    )
    assert [found.message for found in again.failures] == [failure.message]


@pytest.mark.parametrize("path", sorted(FIXTURES.glob("*.json")), ids=lambda path: path.stem)
def test_format_2_is_read_for_ever(path):
    document = json.loads(path.read_text())
    (failure,) = conform(lambda *_: 1 / 0, replay=document).failures
    assert failure.case == document


@pytest.mark.parametrize(
    ("change", "message"),
    [
        ({"task": "sort"}, "replay, task"),
        ({"values": [[1]]}, "replay, values, row 0"),
        ({"weights": [1]}, "replay, weights: expected 2, got 1"),
        ({"weights": [0.1, 0.2]}, "add up exactly"),
        ({"weights": [0, 0]}, "add up exactly"),
        ({"task": "select", "rank": 2}, "the rank must be below"),
        ({"task": "fit", "points": [[1], [1]], "k": 2, "seed": 0}, "distinct points"),
        ({"task": "lloyd", "rows": 99, "columns": 1, "clusters": 4}, "no huge case"),
    ],
)
def test_a_bad_saved_case(change, message):
    good = {
        "format": 2,
        "task": "median",
        "level": "valid",
        "precision": "float64",
        "values": [1, 2],
    }
    with pytest.raises((InputError, TypeError), match=message):
        conform(np.median, replay=good | change)


def test_a_fit_has_conventions_too(unshrunk):
    program = fitter(FromOne, AssignsFirst, AllClose, legal.KeepEmpty)
    report = conform(program, task="fit", only=["basic", "scale/small*"])
    assert report.conventions == ("stale-labels", "labels-from-one"), report
    assert all(failure.convention for failure in report.failures)


def test_a_fit_that_finds_one_cluster_shows_nothing():
    report = conform(lambda points, k, seed: [0] * len(points), task="fit", allow="*", **FITS)
    assert not report and not report.failures and "too few to pass" in str(report)


def test_a_poor_optimum_and_a_seed_that_does_not_repeat_are_notes():
    draws = iter(range(10**6))
    report = conform(lambda points, k, seed: fitter()(points, k, next(draws)), task="fit", **FITS)
    assert report.ok and "a poor local optimum is legal" in report.notes[0]
    assert "same seed" in report.notes[1]
    assert not any("same seed" in note for note in conform(fitter(), task="fit", **FITS).notes)


@pytest.mark.parametrize(
    "shape", [lambda r: r["centers"], lambda r: r["labels"], lambda r: tuple(r.values())]
)
def test_a_fit_may_return_its_parts_bare(shape):
    assert conform(lambda *request: shape(fitter()(*request)), task="fit", only="basic")


@pytest.mark.parametrize("task", ["fit", "lloyd"])
@pytest.mark.parametrize(
    "estimator",
    [
        refkmedians.KMedians,
        partial(refkmedians.KMedians, even="lower"),
        refkmedians.KMedians(swaps=0),
    ],
)
def test_an_estimator_needs_no_adapter(estimator, task):
    assert conform(estimator, task=task, weights=True, only="basic")


@pytest.mark.filterwarnings("ignore")
def test_scikit_learns_k_means_is_told_from_k_medians(unshrunk):
    kmeans = pytest.importorskip("sklearn.cluster").KMeans
    report = conform(kmeans, task="fit", only="overlap/30x3-*")
    assert {"euclidean-assignment", "means"} <= {failure.mistake for failure in report.failures}


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ({"task": "sort"}, "task: expected one of"),
        ({"task": "select", "weights": True}, "the task 'select' takes none"),
        ({"task": "fit", "level": "strict"}, "no 'strict'"),
        ({"task": "median", "only": "descent"}, "has no rule 'descent'"),
        ({"repeat": 0}, "repeat: must be at least 1"),
        ({"sums": "kahan"}, "sums"),
    ],
)
def test_bad_options(options, message):
    with pytest.raises(InputError, match=message):
        conform(np.median, **options)
