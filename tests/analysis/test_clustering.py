"""The summary, and `analyze` with its minimum bound."""

from fractions import Fraction

import numpy as np
import pytest

from refkmedians import InputError, check, fit
from refkmedians.analysis import Summary, analyze, summarize
from refkmedians.analysis.summary import Cluster
from tests.support.data import load

LINE = [[0], [1], [2], [9], [10], [50]]
QUICK = {"n_init": 3, "swaps": 6}


def test_a_summary_by_hand():
    # The overall median is 2 and the mean 5; the clusters' means are 1 and 11.
    summary = summarize([[0], [1], [2], [9], [13]], [[1], [10], [99]], [0, 0, 0, 1, 1])
    clusters = (Cluster(3, 3, 2, 2 / 3, 2), Cluster(2, 2, 4, 2, 8), Cluster(0, 0, 0, None, 0))
    assert summary == Summary(clusters, 21, 6, 6 / 21, 130, 10, 120, 120 / 130)


def test_a_weighted_summary_agrees_with_numpy_on_repeated_rows():
    points, weights = np.array(load("iris")), np.arange(150) % 4
    result = fit(points, 3, weights=weights, **QUICK)
    summary = summarize(points, result.centers, result.labels, weights=weights / 8)
    rows, labels = np.repeat(points, weights, axis=0), np.repeat(result.labels, weights)
    within = sum(rows[labels == j].var(axis=0).sum() * np.sum(labels == j) for j in range(3))
    assert summary.within_distance == result.objective / 8
    assert summary.total_distance == pytest.approx(abs(rows - np.median(rows, axis=0)).sum() / 8)
    assert summary.between_over_total == pytest.approx(
        1 - within / rows.var(axis=0).sum() / len(rows)
    )


def test_equal_points_have_no_ratio():
    analysis = analyze([[3, 3]] * 4, 1, scale="z")
    assert (analysis.summary.ratio, analysis.original_centers) == (None, [[3, 3]])
    assert str(analysis).endswith(" -")


def test_without_scaling_or_a_bound_it_is_fit():
    calls = []
    analysis = analyze(load("iris"), 4, seed=5, progress=lambda *call: calls.append(call), **QUICK)
    assert analysis.result == fit(load("iris"), 4, seed=5, **QUICK)
    assert calls == [(4, run) for run in range(1, 10)]


def test_the_report():
    analysis = analyze(LINE, init=[[0], [10]], scale="range", columns=["depth"], minimum=3)
    lines = [" ".join(line.split()) for line in str(analysis).splitlines()]
    assert lines[0] == "objective 0.86"  # (2 + 41) / 50
    assert "search init given centers, seed 0, n_init 1, swaps 0" in lines
    assert "1 3 3 0.82 0.273333 0.4376" in lines
    start = lines.index("centers, in the original units")
    assert lines[start + 1 : start + 4] == ["cluster depth", "0 1", "1 10"]


def test_original_centers_carry_no_rounding_from_the_scaling():
    points = [[1.5, 0], [2.25, 0], [3, 0], [40.5, 1], [44, 1], [39.75, 0]]
    analysis = analyze(points, init=points[::3], scale="z", weights=[3, 1, 2, 1, 1, 0])
    assert analysis.original_centers == [[1.875, 0], [42.25, 1]]
    assert analysis.scaling.restore(analysis.result.centers) != analysis.original_centers


def test_a_data_frame_names_its_columns():
    frame = pytest.importorskip("pandas").DataFrame({"a": [1, 2], "b": [3, 4]})
    assert analyze(frame, 1).columns == ("a", "b")


@pytest.mark.parametrize("engine", ["reference", "fast"])
def test_a_bounded_result_is_a_fixed_point_that_meets_the_bound(engine):
    points = load("iris")[::3]
    free = fit(points, 5, **QUICK)
    least = min(map(free.labels.count, range(5))) + 1
    result = analyze(points, 5, minimum=least, engine=engine, n_init=10, swaps=10).result
    assert min(map(result.labels.count, range(5))) >= least
    assert check(points, result.centers, result.labels, precision="exact")


@pytest.mark.parametrize("engine", ["reference", "fast"])
def test_far_outliers_do_not_hide_an_easy_minimum(engine):
    points = [[x] for x in (*range(10), *range(20, 30), -9000, 9000)]
    analysis = analyze(points, 2, minimum=5, engine=engine)
    assert sorted(analysis.result.centers) == [[4], [25]]
    assert analysis.result == fit(points, init=analysis.start)
    assert analysis.settings == analyze(points, 2).settings | {"minimum": 5}


@pytest.mark.parametrize("search", [{"n_init": 1, "init": "farthest"}, {"n_init": 1, "seed": 3}])
def test_swaps_that_outliers_do_not_attract_find_each_of_many_groups(search):
    groups = [[100 * j + x] for j in range(8) for x in range(7)]
    outliers = [[10.0**power] for power in (5, 7)] + [[-(10.0**power)] for power in (6, 8)]
    centers = analyze(groups + outliers, 8, minimum=7, **search).result.centers
    assert sorted(centers) == [[2], *([100 * j + 3] for j in range(1, 7)), [704]]


def test_given_centers_are_not_replaced_to_meet_a_minimum():
    with pytest.raises(InputError, match="none of 1 candidates has 3 rows"):
        analyze(LINE, init=[[2], [50]], minimum=3)


def test_a_fraction_is_compared_exactly():
    assert sorted(analyze(LINE, 2, minimum=Fraction(3)).bound_sums) == [3, 3]
    assert sorted(analyze(LINE, 2, minimum=1 + Fraction(1, 10**30)).bound_sums) == [3, 3]
    amounts = [2**53, 1, 0, 2**53, 0, 0]  # both sums round to 2**53, and so does half their total
    with pytest.raises(InputError, match="none of"):
        analyze(LINE, 2, minimum=Fraction(sum(amounts), 2), minimum_of=amounts)


@pytest.mark.parametrize("amounts", [[0.1] * 6, [0.1, 0.2, 0, 0.3, 0, 0], [0.1, 0.7, 0, 0.8, 0, 0]])
def test_half_of_some_decimals_is_half(amounts):
    half = sum(map(Fraction, amounts)) / 2
    assert analyze(LINE, 2, minimum=half, minimum_of=amounts).result.objective == 43
    with pytest.raises(InputError, match="no 2 clusters can"):
        analyze(LINE, 2, minimum=half * (1 + Fraction(1, 10**15)), minimum_of=amounts)


def test_a_float_is_compared_with_rounded_sums():
    # The exact sum of these two floats is a little less than 1.
    assert analyze([[0], [1]], 1, minimum=1, minimum_of=[0.3, 0.7]).bound_sums == [1]


def test_a_run_that_stopped_short_is_no_candidate():
    # From 0 and 10 the clusters have three rows each, but those are not their medians.
    with pytest.raises(InputError, match="none of 1 candidates reached a fixed point"):
        analyze(LINE, init=[[0], [10]], minimum=3, max_iter=0)


@pytest.mark.parametrize(
    ("keywords", "error", "message"),
    [
        ({"minimum": 4}, InputError, "the nearest has 3 in its smallest; no 2 clusters can"),
        ({"minimum": 5, "minimum_of": [9, 0, 0, 1, 1, 2]}, InputError, "has 4 in its smallest"),
        ({"minimum": 1, "minimum_of": [1]}, InputError, "expected 6, one for each row"),
        ({"minimum": 1, "minimum_of": [1, -1] * 3}, InputError, "row 1: is negative"),
        ({"minimum_of": [1] * 6}, InputError, "needs a minimum"),
        ({"minimum": -1}, InputError, "minimum: must be at least 0"),
        ({"columns": ["a", "b"]}, InputError, "expected 1 names"),
        ({"scale": "log"}, InputError, "scale: expected one of"),
        ({"restarts": 3}, TypeError, "restarts: is not an option"),
    ],
)
def test_refusals(keywords, error, message):
    with pytest.raises(error, match=message):
        analyze(LINE, 2, **keywords)


@pytest.mark.parametrize("labels", [[0], [0, 2], [0, -1]])
def test_bad_labels_are_refused(labels):
    with pytest.raises(InputError, match="labels"):
        summarize([[0], [1]], [[0], [1]], labels)
