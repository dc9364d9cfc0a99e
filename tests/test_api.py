"""The public functions as a caller meets them: names, defaults, types and executors."""

import copy
import inspect
import multiprocessing
import pickle
from concurrent.futures import Future, ProcessPoolExecutor, ThreadPoolExecutor
from itertools import count, islice

import numpy as np
import pytest

import refkmedians
from refkmedians import check, check_chunk, fit, l1_distance, median, predict, select, steps
from refkmedians.base.executors import map_lazily
from refkmedians.base.inputs import Options
from refkmedians.core import lloyd
from tests.support.data import load

POINTS = [[0.0, 0.0], [1.0, 4.0], [2.0, 1.0], [8.0, 3.0], [9.0, 9.0], [30.0, 5.0]]
START = [[0.0, 0.0], [2.0, 1.0]]


def test_the_record_of_options_has_the_defaults_of_fit():
    parameters = inspect.signature(fit).parameters
    assert Options._field_defaults == {name: parameters[name].default for name in Options._fields}


@pytest.mark.parametrize("name", ["max_iter", "tol", "even", "empty", "method"])
def test_steps_has_the_defaults_of_fit(name):
    assert inspect.signature(steps).parameters[name].default == Options._field_defaults[name]


def test_released_fields_stay():
    fields = "centers labels objective n_iter converged stop_reason history"
    assert " ".join(refkmedians.Result._fields) == fields
    assert " ".join(refkmedians.Step._fields) == "iteration centers labels objective stop_reason"


def test_iris():
    assert fit(load("iris"), 3).objective == 159.2


@pytest.mark.parametrize("engine", ["reference", "fast"])
def test_results_are_plain_floats_and_ints_with_no_negative_zero(engine):
    result = fit(np.array([[-0.0, 1], [-0.0, 3]], np.float32), np.int64(1), engine=engine)
    assert repr(tuple(result)) == "([[0.0, 2.0]], [0, 0], 2.0, 1, True, 'converged', [2.0, 2.0])"
    assert pickle.loads(pickle.dumps(result)) == result
    assert repr([select([-0.0], 0), median([2]), l1_distance([1], [1])]) == "[0.0, 2.0, 0.0]"


def test_steps_computes_a_state_only_when_asked(monkeypatch):
    calls, assign = [], lloyd.assign
    monkeypatch.setattr(lloyd, "assign", lambda *given: calls.append(1) or assign(*given))
    assert next(steps(POINTS, START)).objective == 59
    assert len(calls) == 1


def test_spoiling_a_step_does_not_disturb_the_run():
    objectives = []
    for step in steps(POINTS, START):
        objectives.append(step.objective)
        step.labels.reverse()
        step.centers[0][0] = 99
    assert objectives == [59, 38, 34]


def test_one_point():
    assert list(steps([[1]], [[1]])) == [(0, [[1]], [0], 0, "converged")]


def test_predict_on_no_rows():
    assert predict([], START) == []


@pytest.mark.parametrize("copies", [1, 8])  # few rows and many take different engines
@pytest.mark.parametrize("kind", [copy.deepcopy, np.array], ids=["lists", "arrays"])
def test_inputs_are_never_modified_or_returned(kind, copies):
    originals = [POINTS[::-1] * copies, START, [3.0, 0.0, 1.0] * 2 * copies, [1, 0] * 3 * copies]
    points, start, weights, labels = given = [kind(original) for original in originals]
    for method in ("sort", "quickselect", "median-of-medians"):
        select(weights, 2, method=method)
        median(weights, weights=weights, method=method)
        list(steps(points, start, weights=weights, method=method))
    l1_distance(*start)
    predict(points, start)
    check(points, start, labels, weights=weights, precision="float32")
    check_chunk(points, start, labels, weights=weights)
    for options in ({"init": start}, {"k": 2, "n_init": 1, "swaps": 2}):
        for max_iter in (0, 9):
            for center in fit(points, weights=weights, max_iter=max_iter, **options).centers:
                center.clear()
    assert [np.array(item).tolist() for item in given] == originals


def fits(executor):
    iris = load("iris")
    return [
        fit(iris[::3], 4, engine=engine, n_init=n_init, swaps=2, executor=executor)
        for engine, n_init in (("reference", 3), ("fast", 40))
    ]


@pytest.mark.parametrize("workers", [1, 2, 7])
def test_fit_is_the_same_on_threads(workers):
    with ThreadPoolExecutor(workers) as executor:
        assert fits(executor) == fits(None)


@pytest.mark.slow
@pytest.mark.parametrize("workers", [1, 2, 3])
def test_fit_is_the_same_on_processes(workers):
    with ProcessPoolExecutor(workers, multiprocessing.get_context("spawn")) as executor:
        assert fits(executor) == fits(None)


class Backwards:
    """An executor that, asked for any answer, first finishes the tasks that came later."""

    def __init__(self):
        self.futures, self.waiting = [], []

    def submit(self, function, task):
        future = Future()
        future.result = lambda: self.finish() or Future.result(future)
        self.futures.append(future)
        self.waiting.append((future, function, task))
        return future

    def finish(self):
        while self.waiting:
            future, function, task = self.waiting.pop()
            future.set_result(function(task))


def test_every_restart_goes_to_the_executor_and_the_earliest_best_still_wins():
    executor = Backwards()
    assert fit(POINTS, 3, executor=executor) == fit(POINTS, 3)
    assert len(executor.futures) == 10


@pytest.mark.parametrize(("cores", "ahead"), [(None, 16), (2, 16), (32, 64)])
def test_an_executor_gets_only_a_few_tasks_ahead(cores, ahead, monkeypatch):
    monkeypatch.setattr("os.cpu_count", lambda: cores)
    executor = Backwards()
    answers = map_lazily(str, count(), executor)
    assert list(islice(answers, 3)) == ["0", "1", "2"]
    assert len(executor.futures) == ahead + 2


def test_an_error_cancels_the_tasks_that_wait():
    def tasks():
        yield from range(3)
        raise KeyError

    executor = Backwards()
    with pytest.raises(KeyError):
        list(map_lazily(str, tasks(), executor))
    assert [future.cancelled() for future in executor.futures] == [True] * 3
