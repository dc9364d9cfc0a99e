"""The estimator that needs no scikit-learn."""

import math
import pickle

import pytest
from hypothesis import given

from refkmedians import InputError, KMedians
from tests.support import model
from tests.support.strategies import problems, searches

POINTS = [[0, 0], [1, 4], [2, 1], [8, 3], [9, 9], [30, 5]]  # the worked example of clause 12
START = [[0, 0], [2, 1]]


def test_the_worked_example():
    fitted = KMedians(2, init=START).fit(POINTS)
    assert fitted.cluster_centers_ == [[1, 1], [9, 5]]
    assert fitted.labels_ == fitted.predict(POINTS) == [0, 0, 0, 1, 1, 1]
    assert (fitted.inertia_, fitted.n_iter_, fitted.n_features_in_) == (34, 2, 2)
    assert fitted.score(POINTS) == -34
    assert fitted.transform([[0, 0], [30, 5]]) == [[2, 14], [33, 21]]


def test_an_iterator_is_read_once():
    estimator = KMedians(2, init=START)
    assert estimator.fit_predict(iter(POINTS)) == [0, 0, 0, 1, 1, 1]
    assert [min(row) for row in estimator.fit_transform(map(iter, POINTS))] == [2, 3, 1, 3, 4, 21]
    assert estimator.score(iter(POINTS), sample_weight=iter([1, 1, 1, 1, 1, 0])) == -13


@given(searches(max_points=8))
def test_every_parameter_reaches_the_fit(search):
    points, options = search
    expected = model.fit(points, **options)
    k, seed, weights = (options.pop(name) for name in ("k", "seed", "weights"))
    fitted = KMedians(k, random_state=seed, **options).fit(points, sample_weight=weights)
    found = fitted.cluster_centers_, fitted.labels_, fitted.inertia_, fitted.n_iter_
    assert found == tuple(expected[name] for name in ("centers", "labels", "objective", "n_iter"))


@given(problems())
def test_new_rows_are_measured_exactly(problem):
    points, centers, weights = problem
    fitted = KMedians(len(centers), init=centers, max_iter=0).fit(centers)
    labels = model.assign(points, centers)
    assert fitted.predict(points) == labels
    assert fitted.transform(points) == [
        [model.rounded(model.distance(x, center)) for center in centers] for x in points
    ]
    objective = model.rounded(model.objective(points, centers, labels, weights))
    assert fitted.score(points, sample_weight=weights) == -objective


def test_no_random_state_means_seed_0():
    points = [[i] for i in range(50)]
    fitted = KMedians(5, n_init=1, swaps=0, max_iter=0).fit(points)
    assert fitted.cluster_centers_ == model.seeding(points, 5, "k-medians++", model.stream(0, 1))


def test_parameters_can_be_read_changed_and_shown():
    estimator = KMedians(3, even="lower")
    assert repr(KMedians(**estimator.get_params())) == "KMedians(n_clusters=3, even='lower')"
    assert estimator.set_params(n_clusters=8, even="midpoint") is estimator
    with pytest.raises(InputError, match="k: no such parameter"):
        estimator.set_params(n_init=1, k=2)
    assert repr(estimator) == "KMedians()"


@pytest.mark.parametrize("library", ["pandas.DataFrame", "polars.DataFrame", "pyarrow.table"])
@pytest.mark.parametrize("fitting", ["fit", "fit_predict", "fit_transform"])
def test_a_frame_must_have_the_columns_of_the_fit(library, fitting):
    module, name = library.split(".")
    frame = getattr(pytest.importorskip(module), name)
    x, y = map(list, zip(*POINTS))
    estimator = KMedians(2, init=START)
    getattr(estimator, fitting)(frame({"x": x, "y": y}))
    fitted = pickle.loads(pickle.dumps(estimator))
    assert fitted.feature_names_in_ == ["x", "y"]
    assert fitted.predict(frame({"x": x, "y": y})) == fitted.predict(POINTS) == [0, 0, 0, 1, 1, 1]
    for use in (fitted.predict, fitted.transform, fitted.score):
        with pytest.raises(InputError, match=r"same order as in fit: \['x', 'y'\]"):
            use(frame({"y": y, "x": x}))
        with pytest.raises(InputError, match=r"missing: \['y'\]; not seen in fit: \['z'\]"):
            use(frame({"x": x, "z": y}))
    assert not hasattr(fitted.fit(POINTS), "feature_names_in_")
    assert fitted.predict(frame({"y": x, "x": y})) == [0, 0, 0, 1, 1, 1]


def test_numbered_columns_are_no_names_but_must_keep_their_order():
    pandas = pytest.importorskip("pandas")
    frame = pandas.DataFrame(POINTS)
    fitted = KMedians(2, init=START).fit(frame)
    assert fitted.predict(pandas.DataFrame(POINTS, columns=["x", "y"])) == fitted.labels_
    with pytest.raises(InputError, match="same order"):
        fitted.predict(frame[[1, 0]])


def test_pickle():
    copy = pickle.loads(pickle.dumps(KMedians(2, init=START).fit(POINTS)))
    assert copy.predict([[0, 1], [20, 5]]) == [0, 1]


@pytest.mark.parametrize("method", ["predict", "transform", "score"])
def test_new_rows_need_a_fit_of_the_same_width(method):
    estimator = KMedians(2, init=START)
    with pytest.raises(InputError, match="not fitted"):
        getattr(estimator, method)(POINTS)
    with pytest.raises(InputError, match=r"^X, row 0: expected 2 columns, got 1"):
        getattr(estimator.fit(POINTS), method)([[1]])


@pytest.mark.parametrize(
    ("parameters", "arguments", "error", "message"),
    [
        ({"n_clusters": 0}, {}, InputError, "n_clusters: must be at least 1"),
        ({"n_clusters": 7}, {}, InputError, "n_clusters: cannot seed 7 clusters"),
        ({"init": [[0, 0]]}, {}, InputError, "n_clusters: is 2, but init has 1 centers"),
        ({"random_state": -1}, {}, InputError, "random_state: must be at least 0"),
        ({"random_state": 0.0}, {}, TypeError, "random_state: expected an int"),
        ({"engine": "gpu"}, {}, InputError, "engine: expected one of"),
        ({"method": "heap"}, {}, InputError, "method: expected one of"),
        ({}, {"X": [[0], [math.nan]]}, InputError, "X, row 1, column 0: nan"),
        ({}, {"sample_weight": [0] * 6}, InputError, "sample_weight: all are zero"),
    ],
)
def test_a_refused_fit_names_the_argument_and_keeps_the_last(parameters, arguments, error, message):
    estimator = KMedians(2, init=START).fit(POINTS).set_params(**{"init": "random", **parameters})
    with pytest.raises(error, match=f"^{message}"):
        estimator.fit(**{"X": POINTS, **arguments})
    assert estimator.cluster_centers_ == [[1, 1], [9, 5]]
