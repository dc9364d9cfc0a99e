"""Every bug is caught, and no correct implementation is, whatever the seed."""

from functools import partial

import pytest

from refkmedians import conform, fit
from refkmedians.conformance.cases.catalogue import runs
from tests.conformance import legal
from tests.conformance.bugs import BUGS
from tests.conformance.legal import LEGAL, mix, precision_of
from tests.conformance.lloyd import Lloyd

slow = partial(pytest.param, marks=pytest.mark.slow)
BIG = [
    "large",
    "[ndk]/???*",
    "selection/size-???*",
    "selection/*-sizes",
    "iterations/over-100",
    "scale/*-crowded",
    "scale/*-wide",
]
LARGE = [name for name in runs() if name.startswith("large/")]
FEW_LARGE = {"large/n-4097", "large/tiles-131x19x11", "large/d-4099", "large/first-rows-bytes"}
COSTLY = ("large", "n", "d", "k", "generated", "scale", "selection")
SMALL = {"skip": BIG, "cases": 30}


def by_cost(name):
    return slow(name) if BUGS[name].group.split("/")[0] in COSTLY else name


@pytest.mark.parametrize("name", list(map(by_cost, BUGS)))
def test_a_bug_is_caught(name, unshrunk):
    implementation, group, rules, mistake, convention = BUGS[name]
    report = conform(implementation(), only=group, cases=60)
    (failure,) = report.failures
    assert not report and failure.rule in rules
    assert (failure.mistake, failure.convention) == (mistake, convention)


@pytest.mark.slow
@pytest.mark.parametrize("name", BUGS)
def test_conventions_excuse_only_themselves(name, unshrunk):
    bug = BUGS[name]
    report = conform(bug.implementation(), only=bug.group, seed=1, cases=60, allow="*")
    assert report.ok == bool(bug.convention), report
    assert report.conventions == ((bug.convention,) if bug.convention else ())


@pytest.mark.parametrize(
    "name", ["Euclidean", "HalfPartitioned", "StaleLabels", "AbsoluteTolerance"]
)
def test_a_bug_is_caught_in_float32(name, unshrunk):
    implementation, group, rules, *_ = BUGS[name]
    report = conform(mix(legal.Single, implementation)(), only=group, precision="float32")
    assert report.failures[0].rule in rules


@pytest.mark.slow
@pytest.mark.parametrize(
    "name",
    [
        "Euclidean",
        "Means",
        "HalfPartitioned",
        "DropsEmptyClusters",
        "CrashesOnFarStart",
        "StaleLabels",
        "StaleObjective",
        "SeparationNotHalved",
        "AbsoluteTolerance",
        "IgnoresMaxIter",
        "OneIterationMore",
        "OneIterationFewer",
    ],
)
def test_a_bug_is_one_finding_across_the_groups(name, unshrunk):
    implementation, _, rules, mistake, convention = BUGS[name]
    (failure,) = conform(implementation(), **SMALL).failures
    assert failure.rule in rules and (failure.mistake, failure.convention) == (mistake, convention)


@pytest.mark.parametrize(
    "implementation", [*LEGAL[:4], *map(slow, LEGAL[4:])], ids=lambda cls: cls.__name__
)
@pytest.mark.parametrize("seed", [0, slow(1)])
def test_a_correct_implementation_passes(seed, implementation):
    # The large cases cost more than all others together, so each gets a sixth of them.
    spared = set(LARGE) - set(LARGE[LEGAL.index(implementation) % 6 :: 6])
    options = {"extreme": True, "skip": spared, "cases": 60} if seed == 1 else SMALL
    report = conform(implementation(), precision=precision_of(implementation), seed=seed, **options)
    assert report.ok and all("wide allowance" in note for note in report.notes), report
    assert report.n_forced > report.n_cases / 2


@pytest.mark.parametrize("stop", [legal.KeepsTheBetterState, legal.UntilUpdatedObjectiveStays])
@pytest.mark.parametrize("arithmetic", [Lloyd, legal.Single])
def test_an_objective_that_overflows_may_end_a_run(arithmetic, stop):
    implementation = mix(arithmetic, stop, legal.KeepEmpty)
    assert conform(implementation(), precision=precision_of(implementation), only="extreme")


@pytest.mark.parametrize("engine", ["reference", "fast"])
@pytest.mark.parametrize(
    ("precision", "options"),
    [
        ("exact", {"only": ["basic", "ties", "empty", "scale", "extreme"]}),
        slow("float64", {"extreme": True, "skip": set(LARGE) - FEW_LARGE, "cases": 60}),
    ],
)
def test_fit_is_strict(precision, options, engine):
    def implementation(points, centers, max_iter):
        return fit(points, init=centers, max_iter=max_iter, engine=engine)

    report = conform(implementation, level="strict", precision=precision, **options)
    assert report.ok and report.n_exact > report.n_cases / 2, report


@pytest.mark.parametrize("implementation", [Lloyd, legal.Single])
def test_plain_floating_point_can_be_strict(implementation):
    groups = ["basic", "ties", "empty", "scale", "extreme"]
    precision = precision_of(implementation)
    report = conform(implementation(), level="strict", precision=precision, only=groups)
    assert report.ok and report.n_exact > report.n_cases / 2, report


@pytest.mark.parametrize(
    ("implementation", "group", "mistake"),
    [
        (legal.LowerMedian, "basic", "lower-median"),
        (legal.UpperMedian, "basic", "upper-median"),
        (legal.KeepEmpty, "empty", "empty-kept"),
        (legal.LastOfTies, "ties", "ties-to-last"),
        (legal.Renumbered, "basic", "renumbered"),
        (legal.StickyTies, "ties", None),
        (legal.Steal, "empty", None),
    ],
)
def test_strict_names_another_convention(implementation, group, mistake, unshrunk):
    (failure,) = conform(implementation(), level="strict", only=group).failures
    assert failure.rule == "convention" and failure.mistake == mistake
