"""Conventions are named, several at once, and hide no bug (C7)."""

import pytest

from refkmedians import InputError, conform
from tests.conformance import bugs, legal
from tests.conformance.conventional import (
    AllClose,
    AssignsFirst,
    AtLeastOnce,
    ByMaxima,
    Centered,
    Drops,
    Endless,
    FromOne,
    MeanOfAllTerms,
    PrefixSums,
    RefusesZero,
    SmallGain,
    SmallShift,
    ZeroIsNoLimit,
)
from tests.conformance.legal import mix
from tests.conformance.lloyd import Lloyd

FEW = {
    "only": ["basic", "empty/????", "iterations/[zb]*", "scale/[sd]*-slow", "n/1?", "d/?"],
}
MANY = {
    "only": ["basic", "ties", "empty", "iterations", "scale", "n/??", "d/?", "generated"],
    "skip": ["*/over-100", "*-crowded", "*-wide", "*-many", "*/many-*", "*-66"],
    "cases": 40,
}
SOUND = [
    ((AssignsFirst,), "stale-labels"),
    ((AssignsFirst, legal.RandomTies, legal.RandomMedian, legal.RandomPoint), "stale-labels"),
    ((FromOne, legal.KeepEmpty), "labels-from-one"),
    ((Drops,), "dropped-clusters"),
    ((SmallShift,), "tolerance"),
    ((SmallGain, legal.LowerMedian), "tolerance"),
    ((Endless,), "no-max-iter"),
    ((RefusesZero,), "max-iter-zero"),
    ((AtLeastOnce,), "max-iter-zero"),
    ((ZeroIsNoLimit,), "max-iter-zero"),
    ((MeanOfAllTerms,), "scaled-objective"),
    ((Centered,), "cancellation"),
    ((ByMaxima,), "cancellation"),
    ((PrefixSums,), "cancellation"),
    ((Endless, AssignsFirst, AllClose), "stale-labels tolerance no-max-iter"),
    (
        (FromOne, MeanOfAllTerms, RefusesZero, Centered, AssignsFirst, Drops, AllClose),
        "stale-labels labels-from-one dropped-clusters tolerance max-iter-zero scaled-objective "
        "cancellation",
    ),
]
TEXTBOOK = (FromOne, RefusesZero, AssignsFirst, Drops)


def name(value):
    return "+".join(part.__name__ for part in value) if isinstance(value, tuple) else ""


@pytest.mark.slow
@pytest.mark.parametrize(("parts", "conventions"), SOUND, ids=name)
def test_a_sound_program_is_valid_apart_from_its_conventions(parts, conventions, unshrunk):
    report = conform(mix(*parts)(), **MANY)
    assert [failure.convention for failure in report.failures] == conventions.split(), report
    assert not report and report.conventions == tuple(conventions.split())


def test_the_last_line_names_the_flag_that_accepts_them():
    report = conform(mix(*TEXTBOOK)(), **FEW)
    names = "stale-labels", "labels-from-one", "dropped-clusters", "max-iter-zero"
    ending = f"valid apart from {', '.join(names)}; to accept that, pass --allow {','.join(names)}"
    assert str(report).endswith(ending)
    assert all(len(failure.case["points"]) <= 3 for failure in report.failures)
    allowed = conform(mix(*TEXTBOOK)(), allow=report.conventions, **FEW)
    assert allowed.ok and allowed.conventions == names and allowed.n_unjudged == 3
    assert ", 3 not judged (" in str(allowed).splitlines()[-1]


def test_only_what_is_allowed_is_accepted(unshrunk):
    report = conform(mix(*TEXTBOOK)(), allow="*labels*", only=["basic", "empty/last"])
    assert [failure.convention for failure in report.failures] == ["dropped-clusters"]
    with pytest.raises(InputError, match="did you mean 'tolerance'"):
        conform(Lloyd(), allow="tolerence")


@pytest.mark.slow
@pytest.mark.parametrize(
    ("bug", "group", "rule"),
    [
        (bugs.RowsSortedWhole, "d/?", "median"),
        (bugs.Euclidean, "d/?", "nearest-center"),
        (bugs.ObjectiveInFloat32, "scale/every-bit", "objective"),
        (bugs.CrashesOnOnePoint, "basic", "crash"),
    ],
)
def test_a_bug_behind_conventions_comes_first_in_the_same_run(bug, group, rule, unshrunk):
    only = [group, "iterations/brief-cut-*", "empty/last"]
    report = conform(mix(*TEXTBOOK, bug)(), only=only)
    first, *others = report.failures
    assert (first.rule, first.convention) == (rule, None), report
    assert all(failure.convention for failure in others) and "labels-from-one" in report.conventions
    assert "1 bug, and conventions" in str(report)


def lazy(points, centers, max_iter):
    return Lloyd()(points, centers, 0)


def one_cluster(points, centers, max_iter):
    return Lloyd()(points, centers[:1], max_iter)


def stale_by_two(points, centers, max_iter):
    old = Lloyd()(points, centers, max(max_iter - 2, 0))
    return {"centers": Lloyd()(points, centers, max_iter)["centers"], "labels": old["labels"]}


def from_one_but_for_the_last_row(points, centers, max_iter):
    result = FromOne()(points, centers, max_iter)
    result["labels"][-1] *= len(points) != 16
    return {"centers": result["centers"], "labels": result["labels"]}


def scaled_unless_wide(points, *rest):
    return (Lloyd if len(points[0]) == 9 else MeanOfAllTerms)()(points, *rest)


@pytest.mark.parametrize(
    "program", [lazy, one_cluster, stale_by_two, from_one_but_for_the_last_row, scaled_unless_wide]
)
def test_all_conventions_together_excuse_no_such_thing(program, unshrunk):
    report = conform(program, allow="*", **FEW)
    assert report.failures and not any(failure.convention for failure in report.failures)


def test_a_miss_by_rounding_says_so(unshrunk):
    (failure,) = conform(Centered(), only="scale/every-bit").failures
    assert failure.convention == "cancellation" and " ulp" in failure.message


def test_taking_0_for_1_is_not_called_a_miscount(unshrunk):
    (failure,) = conform(AtLeastOnce(), only="iterations/[zb]*").failures
    assert (failure.convention, failure.mistake) == ("max-iter-zero", None)


def test_allowing_what_a_program_does_not_do_changes_nothing():
    assert conform(Lloyd(), allow="*", **FEW) == conform(Lloyd(), **FEW)
