"""The subclass for scikit-learn, against its checks, its tools and its KMeans."""

import pickle
import subprocess
import sys
from collections import UserDict

import numpy as np
import pytest

import refkmedians
from tests.support import model
from tests.support.data import ROOT, load

POINTS = [[0, 0], [1, 4], [2, 1], [8, 3], [9, 9], [30, 5]]  # the worked example of clause 12
START = [[0, 0], [2, 1]]
WAIVED = {"check_sample_weight_equivalence_on_dense_data": "seeding depends on the rows' order"}


@pytest.fixture
def KMedians():
    pytest.importorskip("sklearn", "1.6")
    from refkmedians.sklearn import KMedians

    return KMedians


def test_a_missing_scikit_learn_is_explained():
    command = [sys.executable, "-S", "-c", "import refkmedians.sklearn"]
    done = subprocess.run(command, cwd=ROOT, capture_output=True, text=True)
    assert done.stderr.splitlines()[-1].startswith(
        "ImportError: refkmedians.sklearn needs scikit-learn 1.6 or later: pip install"
    )


@pytest.mark.slow
@pytest.mark.filterwarnings("ignore:n_clusters is 8", "ignore:Skipping check")
def test_check_estimator(KMedians):
    from sklearn.utils.estimator_checks import check_estimator

    outcomes = check_estimator(KMedians(), expected_failed_checks=WAIVED)
    passed = {outcome["check_name"] for outcome in outcomes if outcome["status"] == "passed"}
    assert {"check_clustering", "check_transformer_general", "check_transformer_n_iter"} <= passed


def test_the_worked_example_gives_arrays(KMedians):
    fitted = KMedians(2, init=np.array(START)).fit(POINTS)
    assert isinstance(fitted, refkmedians.KMedians)
    assert fitted.cluster_centers_.tolist() == [[1, 1], [9, 5]]
    assert fitted.labels_.tolist() == fitted.predict(POINTS).tolist() == [0, 0, 0, 1, 1, 1]
    assert fitted.transform([[0, 0], [30, 5]]).tolist() == [[2, 14], [33, 21]]
    assert (fitted.inertia_, fitted.score(POINTS)) == (34, -34)
    assert fitted.score(POINTS, sample_weight=2) == -68


def test_from_one_start_weights_act_as_repeated_rows(KMedians):
    weights = [3, 0, 1, 1, 1, 4]
    weighted = KMedians(2, init=START).fit(POINTS, sample_weight=weights)
    repeated = KMedians(2, init=START).fit(np.repeat(POINTS, weights, axis=0))
    assert weighted.cluster_centers_.tolist() == repeated.cluster_centers_.tolist()
    assert weighted.inertia_ == repeated.inertia_ == 3 * 1.5 + 1.5 + 9.5 + 16.5  # to (1, 0.5)


def test_weights_may_be_given_by_position(KMedians):
    points, weights, estimator = [[0], [1], [9]], [1, 1, 3], KMedians(1)
    assert estimator.fit_transform(points, None, weights).tolist() == [[9], [8], [0]]
    assert estimator.fit(points).cluster_centers_.tolist() == [[1]]
    assert estimator.fit_predict(points, None, weights).tolist() == [0, 0, 0]
    assert estimator.cluster_centers_.tolist() == [[9]]


@pytest.mark.parametrize(
    ("points", "message"),
    [
        (np.ma.masked_equal(POINTS, 4), "X, row 1, column 1: .* missing values"),
        (list(np.ma.masked_equal(POINTS, 4)), "X, row 1, column 1: .* missing values"),
        (np.ma.masked_equal([[2**53 + 1, 0], [1, 4]], 4), "X, row 1, column 1: .* missing values"),
        (np.array(POINTS, "m8[s]"), "X, row 0, column 0: .* convert times"),
        ([UserDict(enumerate(row)) for row in POINTS], "X, row 0: .* got UserDict"),
    ],
)
def test_what_the_conversion_would_hide_is_refused(KMedians, points, message):
    fitted = KMedians(2, init=START).fit(np.ma.array(POINTS, mask=False))
    for use in (fitted.fit, fitted.predict, fitted.transform, fitted.score):
        with pytest.raises(TypeError, match=message):
            use(points)


def test_text_and_large_integers_convert_as_elsewhere_in_scikit_learn(KMedians):
    for value, center in (("1.5", 1.5), (np.int64(2**53 + 1), 2**53)):
        assert KMedians(1).fit(np.array([[value]], object)).cluster_centers_.tolist() == [[center]]


def test_random_state(KMedians, monkeypatch):
    points = [[i] for i in range(50)]

    def seeded(random_state):
        estimator = KMedians(5, n_init=1, swaps=0, max_iter=0, random_state=random_state)
        return estimator.fit(points).cluster_centers_.tolist()

    expected = model.seeding(points, 5, "k-medians++", model.stream(7, 1))
    assert seeded(7) == seeded(np.int64(7)) == expected
    shared = np.random.RandomState(1)
    first, second = seeded(shared), seeded(shared)
    assert first != second
    monkeypatch.setattr(np.random.mtrand, "_rand", np.random.RandomState(1))
    assert [seeded(None), seeded(None)] == [first, second]


@pytest.mark.parametrize("max_iter", [1, 2, 3, 300])
@pytest.mark.parametrize("start", [[[1], [11]], [[0], [12]], [[0], [1]]])
def test_iterations_are_counted_as_kmeans_counts_them(KMedians, start, max_iter):
    from sklearn.cluster import KMeans

    points = [[0], [1], [2], [10], [11], [12]]  # both methods pass through the same labels
    options = {"init": np.array(start), "n_init": 1, "max_iter": max_iter, "tol": 0}
    assert KMedians(2, **options).fit(points).n_iter_ == KMeans(2, **options).fit(points).n_iter_


def test_too_few_distinct_rows_warn_and_repeat_a_center(KMedians):
    from sklearn.exceptions import ConvergenceWarning

    points = [[0.0], [-0.0], [5], [5], [9]]
    with pytest.warns(ConvergenceWarning, match="distinct points is 2"):
        fitted = KMedians(4, random_state=0).fit(points, sample_weight=[1, 1, 1, 1, 0])
    assert fitted.transform(points).shape == (5, 4)
    assert fitted.cluster_centers_[fitted.labels_].tolist() == [[0], [0], [5], [5], [5]]
    assert refkmedians.check(points, fitted.cluster_centers_, fitted.labels_, converged=False)


@pytest.mark.parametrize(
    ("parameters", "weights", "error", "message"),
    [
        ({"n_clusters": 4}, None, ValueError, "n_clusters: is 4, but X has only n_samples=3"),
        ({"init": "k-means++"}, None, ValueError, "init: expected one of farthest, k-medians"),
        ({"random_state": "7"}, None, TypeError, "random_state: expected an int, a RandomState"),
        ({"random_state": -1}, None, ValueError, "random_state: must be at least 0"),
        ({}, [1, -1, 1], ValueError, "sample_weight, row 1: -1 is negative"),
        ({}, np.ma.masked_equal([1, 2, 1], 2), TypeError, "sample_weight, row 1: .* missing"),
        ({}, [[1], [1], [1]], ValueError, "sample_weight: expected 1 dimension"),
    ],
)
def test_a_refused_fit_leaves_the_last_one_whole(KMedians, parameters, weights, error, message):
    estimator = KMedians(2, init=START).fit(POINTS).set_params(**{"init": "random", **parameters})
    with pytest.raises(error, match=message):
        estimator.fit([[1], [2], [3]], sample_weight=weights)
    assert estimator.predict(POINTS).tolist() == [0, 0, 0, 1, 1, 1]


def test_data_frames_keep_their_names_through_pickle(KMedians):
    pandas = pytest.importorskip("pandas")
    frame = pandas.DataFrame(POINTS, columns=["x", "y"], index=list("abcdef"))
    fitted = KMedians(2, init=frame.loc[["a", "c"]]).set_output(transform="pandas")
    fitted.fit(frame, sample_weight=pandas.Series(1, index=frame.index))
    copy = pickle.loads(pickle.dumps(fitted))
    assert copy.feature_names_in_.tolist() == ["x", "y"]
    assert copy.transform(frame).loc["f"].to_dict() == {"kmedians0": 33, "kmedians1": 21}
    with pytest.raises(ValueError, match="same order"):
        copy.predict(frame[["y", "x"]])
    assert list(fitted.fit_transform(frame, None, [1] * 6).index) == list("abcdef")
    with pytest.raises(ValueError, match="same order"):
        fitted.fit(pandas.DataFrame(POINTS)).predict(pandas.DataFrame(POINTS)[[1, 0]])


def test_a_grid_search_over_a_pipeline_finds_three_species(KMedians):
    from sklearn.model_selection import GridSearchCV, StratifiedKFold
    from sklearn.pipeline import make_pipeline
    from sklearn.preprocessing import MinMaxScaler

    pipeline = make_pipeline(MinMaxScaler(), KMedians(n_init=3, swaps=2, random_state=0))
    grid = {"kmedians__n_clusters": [2, 3, 6]}
    search = GridSearchCV(pipeline, grid, scoring="adjusted_rand_score", cv=StratifiedKFold(3))
    search.fit(load("iris"), np.repeat([0, 1, 2], 50))
    assert search.best_params_ == {"kmedians__n_clusters": 3}


def test_weights_are_routed_through_a_pipeline(KMedians):
    from sklearn import config_context
    from sklearn.pipeline import make_pipeline

    with config_context(enable_metadata_routing=True):
        pipeline = make_pipeline(KMedians(1).set_fit_request(sample_weight=True))
        pipeline.fit([[0], [1], [9]], sample_weight=[1, 1, 3])
        assert pipeline[-1].cluster_centers_.tolist() == [[9]]
        assert pipeline.fit_transform([[0], [1], [9]], sample_weight=[3, 1, 1])[0, 0] == 0
        pipeline.fit_predict([[0], [1], [9]], sample_weight=[1, 3, 1])
    assert pipeline[-1].cluster_centers_.tolist() == [[1]]
