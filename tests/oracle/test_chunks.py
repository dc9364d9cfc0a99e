"""A verdict does not depend on how the rows are cut, merged or sent to workers."""

import importlib
import multiprocessing
import pickle
import random
import re
from concurrent.futures import ProcessPoolExecutor, ThreadPoolExecutor
from dataclasses import FrozenInstanceError, replace
from functools import partial
from itertools import pairwise

import numpy as np
import pytest

from refkmedians import InputError, PartialCheck, check, check_chunk, fit
from refkmedians.oracle.tally import Tally

N = 60


def cases():
    """Yield the rules that are broken, and the arguments of a check."""
    source = np.random.RandomState(0)
    points, weights = source.randint(0, 40, (N, 2)) / 10, source.randint(0, 4, N).astype(float)
    weights[:20], weights[-1] = 0, 0.5  # some chunks weigh nothing, and one weight is not whole
    for w in (None, weights):
        centers, labels, objective, *_ = fit(points, init=points[:3], weights=w, engine="reference")
        good = {"points": points, "centers": centers, "labels": labels, "weights": w}
        good["objective"] = objective
        yield set(), good
        yield set(), {**good, "precision": "float32", "atol": 0.01}
        yield {"objective"}, {**good, "objective": objective / 2}
        yield {"nearest-center", "median", "objective"}, {**good, "labels": labels[::-1]}
        nudged = {**good, "centers": np.add(centers, 1e-9), "objective": None}
        yield {"median"}, {**nudged, "allow": "cancellation"}
        yield {"median"}, {**nudged, "centers": np.nextafter(centers, 0)}
        yield set(), {**nudged, "centers": np.nextafter(centers, 0), "allow": "cancellation"}
    yield set(), {**good, "labels": [label + 1 for label in labels], "allow": "*"}
    yield {"shape"}, {**good, "labels": [label + 1 for label in labels]}
    yield {"shape"}, {**good, "labels": [0] + [3] * (N - 1)}
    yield {"shape"}, {**good, "labels": [*labels[:-1], None]}
    yield {"shape"}, {**good, "centers": [[1, 2, 3]] * 3}
    yield {"shape"}, {**good, "centers": None}
    euclidean = ((points[:, None] - points[:9]) ** 2).sum(axis=2).argmin(axis=1).tolist()
    for labels in (euclidean, [1, *euclidean[1:]]):
        rules = {"nearest-center", "median"}
        yield rules, {**good, "centers": points[:9], "labels": labels, "objective": None}


@pytest.fixture
def chunk_rows(monkeypatch):
    module = importlib.import_module("refkmedians.oracle.check")
    return partial(monkeypatch.setattr, module, "CHUNK_ROWS")


def refuses(message):
    return pytest.raises(InputError, match=f"^{re.escape(message)}$")


def merged(source, points, labels, weights, objective, **terms):
    """Cut the rows anywhere, and merge pickled states in a random order and grouping."""
    cuts = [0, *sorted(source.choices(range(N + 1), k=source.randrange(1, 9))), N]
    states = [
        check_chunk(
            points[a:b],
            labels=labels[a:b],
            weights=None if weights is None else weights[a:b],
            first_row=a,
            **terms,
        )
        for a, b in pairwise(cuts)
    ]
    while len(states) > 1:
        source.shuffle(states)
        states.append(pickle.loads(pickle.dumps(states.pop().merge(states.pop()))))
    return states[0].verdict(objective=objective)


def test_states_pickle_and_merge_in_any_order_to_the_same_verdict():
    source = random.Random(0)
    for rules, case in cases():
        whole = check(**case)
        assert set(whole.counts) == rules
        assert [merged(source, **case) for _ in range(3)] == [whole] * 3


@pytest.mark.parametrize("rows", [7, N - 1, N])
def test_the_size_of_checks_own_chunks_changes_nothing(rows, chunk_rows):
    expected = [check(**case) for _, case in cases()]
    chunk_rows(rows)
    assert [check(**case) for _, case in cases()] == expected
    streams = [{**case, "points": iter(case["points"].tolist())} for _, case in cases()]
    assert [check(**case) for case in streams] == expected


@pytest.mark.parametrize(("label", "rule"), [(1, "nearest-center"), (7, "shape")])
def test_witnesses_have_global_row_numbers(label, rule):
    head = check_chunk([[0]] * 5, [[0], [9]], [0, 0, label, 0, 0])
    tail = check_chunk([[0]] * 3, [[0], [9]], [0, label, 0], first_row=5)
    violations = tail.merge(head).verdict(converged=False).violations
    assert [(v.rule, v.witness["point"]) for v in violations] == [(rule, 2), (rule, 6)]


def test_one_chunk_is_enough_to_make_weights_fractional():
    def part(row, x, weight):
        terms = {"weights": weight and [weight], "first_row": row, "precision": "float32"}
        return check_chunk([[x]], [[0]], [0], **terms)

    head = part(0, 1, 2**22 + 1).merge(part(1, 0, 2**22 - 1))
    assert head.merge(part(2, 0, 0.5)).verdict()
    assert not head.merge(part(2, 0, 1)).verdict()
    assert head.merge(part(2, 0, None)) == head.merge(part(2, 0, 1))


def test_errors_have_global_row_numbers(chunk_rows):
    chunk_rows(2)
    rows, labels = [[0, 0]] * 4, [0] * 5
    with refuses(
        "points, row 4, column 1: nan is not a finite number; drop or fill in missing values"
    ):
        check([*rows, [0, np.nan]], rows, labels)
    for last in ([0], [0.0]):
        with refuses("points, row 4: expected 2 columns, got 1"):
            check([*rows, last], rows, labels)
    with refuses("weights, row 3: -1 is negative"):
        check(rows, rows, labels, weights=[1, 1, 1, -1])
    with refuses("weights, row 3: inf is not a finite number"):
        check(rows, rows, labels, weights=[1, 1, 1, np.inf])
    for count in (2, 3, 5):
        expected = f"there are {count} labels for 4 points"
        assert [v.message for v in check(rows, rows, [0] * count).violations] == [expected]


def test_labels_that_are_miscounted_by_chunk_but_not_in_total():
    head, tail = check_chunk([[0]], [[0]], [0, 0]), check_chunk([[0]], [[0]], None, first_row=1)
    [violation] = head.merge(tail).verdict().violations
    assert violation.message == "some chunk has not one label for each of its points"


def test_chunks_that_do_not_belong_together_are_refused():
    def part(first_row, points=([0], [0]), centers=([0],), **terms):
        return check_chunk(points, centers, [0] * len(points), first_row=first_row, **terms)

    with refuses("merge: row 1 is in two chunks; give each its own first_row"):
        part(1).merge(part(0))
    with refuses("merge: row 5 is in two chunks; give each its own first_row"):
        part(0).merge(part(4)).merge(part(5))
    for other in ({"centers": [[1]]}, {"precision": "exact"}, {"atol": 1}):
        with refuses("merge: the chunks have different centers, precision, atol, sums or allow"):
            part(0).merge(part(2, **other))
    with refuses("merge: the chunks have 1 and 2 columns"):
        part(0).merge(part(2, [[0, 0]]))
    with refuses("points: row 0 is in no chunk"):
        part(1).verdict()
    with refuses("points: row 2 is in no chunk"):
        part(0).merge(part(3)).verdict()
    with refuses("first_row: must be at least 0, got -1"):
        part(-1)
    with refuses("k: must be at least 1, got 0"):
        part(0).verdict(k=0)
    with pytest.raises(TypeError, match=r"^merge: expected a PartialCheck, got Verdict$"):
        part(0).merge(part(0).verdict())


def test_merging_changes_neither_state():
    head, tail = (check_chunk([[1]], [[0]], [0], first_row=row) for row in (0, 1))
    before = pickle.dumps((head, tail))
    both = head.merge(tail)
    assert pickle.dumps((head, tail)) == before
    assert isinstance(both, PartialCheck)
    assert repr(both) == "PartialCheck(_spans=((0, 2),))"  # not its integers of 2,000 bits


def test_states_and_verdicts_are_frozen():
    state = check_chunk([[1]], [[0]], [0])
    for record in (state, state.verdict(), state.verdict().violations[0]):
        with pytest.raises(FrozenInstanceError):
            record.ok = True


@pytest.mark.parametrize("label", [0, 1, 9], ids=["right", "stray", "malformed"])
def test_a_state_does_not_grow_with_the_rows(label):
    def state(n, first_row=0):
        return check_chunk([[1]] * n, [[0], [9]], [label] * n, first_row=first_row)

    small, large = state(10), state(1000)
    for first_row in range(2000, 2200, 10):  # chunks that touch are joined, even after a gap
        assert len(pickle.dumps(large)) < len(pickle.dumps(small)) + 50
        large = large.merge(state(10, first_row))


def test_an_array_is_converted_a_slice_at_a_time(chunk_rows):
    sizes = []

    class Watched(np.ndarray):
        def tolist(self):
            sizes.append(len(self))
            return super().tolist()

    chunk_rows(4)
    assert check(np.zeros((10, 1)).view(Watched), [[0]], [0] * 10)
    assert sizes == [4, 4, 2]


@pytest.mark.parametrize("workers", [1, 2, 7])
def test_threads(workers, chunk_rows):
    chosen = [case for _, case in cases()][2:9:2]
    expected = [check(**case) for case in chosen]
    chunk_rows(3)
    with ThreadPoolExecutor(workers) as executor:
        assert [check(**case, executor=executor) for case in chosen] == expected


@pytest.mark.slow
@pytest.mark.parametrize("workers", [1, 2, 3])
def test_processes(workers, chunk_rows):
    expected = [check(**case) for _, case in cases()]
    chunk_rows(3)
    with ProcessPoolExecutor(workers, multiprocessing.get_context("spawn")) as executor:
        assert [check(**case, executor=executor) for _, case in cases()] == expected
        with refuses(
            "points, row 7, column 0: nan is not a finite number; drop or fill in missing values"
        ):
            check([[0]] * 7 + [[np.nan]], [[0]], [0] * 8, executor=executor)


def as_released(state):
    """Release d68e9fc pickled only the first six fields of a tally."""
    return replace(state, _tallies={j: Tally(*t[:6]) for j, t in state._tallies.items()})


def test_whole_weights_stay_exact_beside_a_chunk_of_the_first_release():
    terms = {"precision": "float32"}
    head = check_chunk([[1]], [[0]], [0], weights=[2**23], **terms)
    tail = check_chunk([[0]], [[0]], [0], weights=[2**23 - 1], first_row=1, **terms)
    assert as_released(head).merge(tail).verdict().counts == {"median": 1}


def test_a_chunk_of_the_first_release_has_no_magnitudes_to_excuse_anything():
    state = check_chunk([[0]] * 99 + [[1]], [[0]], [0] * 100)
    assert "cancellation" in str(state.verdict(objective=1 + 2**-44))
    assert "cancellation" not in str(as_released(state).verdict(objective=1 + 2**-44))
    tail = check_chunk([[2**-20]], [[0]], [0], first_row=1)
    merged = as_released(check_chunk([[0]], [[0]], [0])).merge(tail)
    assert "cancellation" not in str(merged.verdict(objective=2**-20 + 2**-52))


def test_a_chunk_of_the_first_release_keeps_its_allowances():
    # 100 terms allow 102 roundings.
    state = as_released(check_chunk([[0]] * 99 + [[1]], [[0]], [0] * 100))
    assert [state.verdict(objective=1 - m * 2**-53).ok for m in (102, 103)] == [True, False]
    weights = [(2**53 - 1) * 5e-324, 2**53 * 5e-324]  # their sum rounds
    assert as_released(check_chunk([[0], [1]], [[0]], [0, 0], weights=weights)).verdict()
