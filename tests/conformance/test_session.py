"""`conform` on functions: choosing cases, faults, grouping, shrinking and replay."""

import json
import re
import signal
from concurrent.futures import ThreadPoolExecutor
from types import SimpleNamespace

import pytest

from refkmedians import InputError, conform
from refkmedians.conformance import shrink
from tests.conformance import bugs, legal
from tests.conformance.legal import mix
from tests.conformance.lloyd import Lloyd

ONE = {"only": "basic/worked-example"}


def requests(**options):
    seen = []

    def recorder(*request):
        seen.append(request)
        return Lloyd()(*request)

    assert conform(recorder, **options).n_cases == len(seen)
    return seen


def rules(implementation, **options):
    return [failure.rule for failure in conform(implementation, **options).failures]


def shape(failure):
    points, centers = failure.case["points"], failure.case["centers"]
    return len(points), len(points[0]), len(centers)


def test_cases_are_chosen_by_name_group_and_wildcard():
    assert requests(only="basic/one-point") == [([[3]], [[1]], 40)]
    assert len(requests(only=["basic/one-*", "basic/outlier"], skip={"basic/one-point"})) == 3
    assert [len(points) for points, _, _ in requests(only="n", skip="n/??*")] == [*range(1, 10)]


def test_a_generated_case_depends_on_its_name_and_the_seed_alone():
    three = requests(only="generated", cases=3)
    assert len(three) == 3 and three[0] != three[1]
    assert requests(only="generated/2", cases=0) == three[2:]
    assert requests(only="generated/2", seed=1) != three[2:]


def test_extreme_cases_are_opt_in():
    others = ["[bsrndkitlg]*", "empty/*"]
    assert requests(skip=others, extreme=True) == requests(only="extreme")
    with pytest.raises(InputError, match="no case is left"):
        conform(Lloyd(), skip=others)


def test_rules_are_chosen_by_name():
    both = mix(bugs.MeanObjective, bugs.Means)()
    assert rules(both, only="basic") == ["median", "objective"]
    assert rules(both, only=["basic", "objective"]) == ["objective"]
    assert rules(both, only="basic", skip="objective") == ["median"]
    assert conform(bugs.MeanObjective(), only="basic", skip=["objective"]).ok


@pytest.mark.parametrize("name", ["IgnoresMaxIter", "OneIterationMore", "OneIterationFewer"])
def test_skipping_max_iter_admits_another_count(name):
    assert conform(getattr(bugs, name)(), only=["basic", "empty", "iterations/c*"], skip="max-iter")


def test_a_skipped_crash_is_noted_and_judges_nothing():
    report = conform(bugs.CrashesOnFarStart(), only=["basic", "empty/first"], skip="crash")
    assert report.ok and report.notes == ("1 case not judged: a skipped rule was fatal",)
    assert not conform(bugs.CrashesOnFarStart(), only="empty/first", skip="crash")


@pytest.mark.parametrize(
    ("options", "error", "message"),
    [
        ({"level": "exact"}, InputError, "level"),
        ({"precision": "half"}, InputError, "precision"),
        ({"seed": -1}, InputError, "seed"),
        ({"seed": 2**64}, InputError, "seed"),
        ({"cases": 10**7}, InputError, "cases: must be at most"),
        ({"skip": ["medain"]}, InputError, "did you mean 'median'?"),
        ({"only": "convention"}, InputError, "belongs to the level 'strict'"),
        ({"timeout": 0}, InputError, "timeout"),
        ({"skip": [3]}, TypeError, "skip: expected a str"),
        ({"extreme": "no"}, TypeError, "extreme"),
        ({"replay": "case.json"}, TypeError, "expected a saved case"),
    ],
)
def test_bad_options(options, error, message):
    with pytest.raises(error, match=re.escape(message)):
        conform(Lloyd(), **options)


def test_what_is_no_function_is_refused():
    with pytest.raises(TypeError, match="expected a function, got list"):
        conform(["./program"])


@pytest.mark.parametrize(
    ("result", "message"),
    [
        (None, 'a NoneType, has no "centers"'),
        (([[1, 1], [9, 5]], [0] * 6), 'a tuple, has no "centers"'),
        ({"centers": [[1, 1], [9, 5]]}, 'has no "labels"'),
        ({"centers": [1, 9], "labels": [0] * 6}, "centers"),
        ({"centers": [[1, 1], [9, 5]], "labels": 7}, "labels"),
        ({"centers": [[1, 1], [9, 5]], "labels": [object()] * 6}, "label"),
    ],
)
def test_a_malformed_result_is_a_finding(result, message, unshrunk):
    (failure,) = conform(lambda *_: result, **ONE).failures
    assert failure.rule == "shape" and message in str(failure)


def test_a_result_may_have_attributes():
    assert conform(lambda *request: SimpleNamespace(**Lloyd()(*request)), **ONE)


@pytest.mark.parametrize("error", [ZeroDivisionError("oh"), SystemExit(0), MemoryError()])
def test_an_exception_is_a_crash_with_its_traceback(error):
    def broken(*_):
        raise error.with_traceback(None)

    (failure,) = conform(broken, **ONE).failures
    assert (failure.rule, failure.witness) == ("crash", {"exception": type(error).__name__})
    assert "in broken" in failure.log and shape(failure) == (1, 1, 1)


def test_an_interrupt_ends_the_suite():
    def interrupted(*_):
        raise KeyboardInterrupt

    with pytest.raises(KeyboardInterrupt):
        conform(interrupted)


@pytest.mark.skipif(not hasattr(signal, "setitimer"), reason="where present: interval timers")
def test_a_function_that_never_returns_is_a_hang():
    def spins(points, centers, max_iter):
        while len(points) == 1:
            pass
        return {"centers": [[2]], "labels": [0, 0, 0]}

    handler = signal.getsignal(signal.SIGALRM)
    report = conform(spins, only=["basic/one-point", "basic/one-odd-cluster"], timeout=0.2)
    assert [(f.rule, f.cases) for f in report.failures] == [("hang", ("basic/one-point",))]
    assert report.n_cases == 2 and "in spins" in report.failures[0].log
    assert signal.getsignal(signal.SIGALRM) == handler
    assert signal.getitimer(signal.ITIMER_REAL) == (0, 0)


def test_any_thread_may_run_the_suite():
    with ThreadPoolExecutor(1) as pool:
        assert pool.submit(conform, Lloyd(), **ONE).result().ok


def test_one_bug_is_one_finding_that_lists_its_effects(unshrunk):
    report = conform(bugs.Euclidean(), only=["basic", "n/?", "n/??"])
    (failure,) = report.failures
    assert (failure.rule, failure.clause) == ("nearest-center", "5.2")
    assert "forced" in failure.also and len(failure.cases) == report.n_failed > 1


def test_separate_bugs_are_separate_findings(unshrunk):
    several = mix(bugs.DropsEmptyClusters, bugs.Euclidean, bugs.Means, bugs.MeanObjective)
    report = conform(several(), only=["basic", "n/??", "empty/first"])
    assert [failure.mistake for failure in report.failures] == [
        "euclidean-assignment",
        "means",
        "clusters-dropped",
        "objective-is-mean",
    ]


@pytest.mark.parametrize(
    ("implementation", "start", "least"),
    [
        # The mean of two values is a median.
        (bugs.Means, "n/129", (3, 1, 1)),
        # In one column, or for two points, the middle row is the median.
        (bugs.RowsSortedWhole, "d/9", (3, 2, 1)),
        # Of three values, the left neighbour is never averaged in.
        (bugs.HalfPartitioned, "selection/size-26", (4, 1, 1)),
        pytest.param(bugs.ColumnTailDropped, "d/17", (2, 17, 2), marks=pytest.mark.slow),
    ],
)
def test_a_failure_shrinks_to_the_least_size_and_to_plain_numbers(implementation, start, least):
    (failure,) = conform(implementation(), only=start).failures
    assert shape(failure) == least and failure.case["max_iter"] == 1
    assert {x for row in failure.case["points"] for x in row} <= set(range(-9, 10))
    assert conform(Lloyd(), replay=failure.case).ok


def test_shrinking_keeps_to_its_budget(monkeypatch):
    monkeypatch.setattr(shrink, "MAX_ATTEMPTS", 5)
    calls = []

    def broken(points, centers, max_iter):
        calls.append(len(points))
        raise ValueError

    conform(broken, only="n/257")
    # The case, three times more to see that it is steady, five halvings, and a confirmation.
    assert calls == [257, 257, 257, 257, 128, 64, 32, 16, 8, 8]


def test_a_report_is_the_same_each_time():
    assert conform(bugs.Medoids(), only="basic") == conform(bugs.Medoids(), only="basic")


@pytest.mark.parametrize(
    ("implementation", "options"),
    [
        (bugs.StaleLabels, {"only": "iterations/cut-at-1"}),
        (bugs.RepairIsNoMove, {"only": "empty/others-settled"}),
        (legal.LowerMedian, {"only": "basic", "level": "strict"}),
        (mix(legal.Single, bugs.Means), {"only": "scale/every-bit", "precision": "float32"}),
        (mix(bugs.MeanObjective, bugs.Means), {"only": "basic", "skip": "objective"}),
        (bugs.FullBufferOverruns, {"only": "selection/size-128", "seed": 7}),
    ],
)
def test_the_printed_call_replays_a_failure(implementation, options, monkeypatch):
    monkeypatch.setattr(shrink, "MAX_ATTEMPTS", 40)
    (failure,) = conform(implementation(), **options).failures
    call = str(failure).rpartition("replay: ")[2]
    again = eval(call, {"conform": conform, "implementation": implementation()})
    saved = conform(implementation(), replay=json.loads(json.dumps(failure.case)))
    assert again.n_cases == 1 and [f.message for f in again.failures] == [failure.message]
    assert saved.failures[0].message == failure.message
