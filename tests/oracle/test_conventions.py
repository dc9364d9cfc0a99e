"""Clause 6.7: an allowed convention is judged, a note names it, and a violation asks for it."""

from enum import IntEnum

import pytest

from refkmedians import InputError, check, check_chunk
from refkmedians.oracle.check import plain_verdict
from refkmedians.oracle.conventions import CONVENTIONS

# Clause 12. State 2 is converged; state 1's centers are the update of state 0's labels.
POINTS = [[0, 0], [1, 4], [2, 1], [8, 3], [9, 9], [30, 5]]
GOOD = {"centers": [[1, 1], [9, 5]], "labels": [0, 0, 0, 1, 1, 1], "objective": 34, "k": 2}
STALE = {"centers": [[0, 0], [8, 4]], "labels": [0, 1, 1, 1, 1, 1], "converged": False}
EXAMPLES = {
    "stale-labels": {**STALE, "objective": 59},
    "labels-from-one": {"labels": [1, 1, 1, 2, 2, 2]},
    "dropped-clusters": {"k": 3},
    "scaled-objective": {"objective": 17},
    "cancellation": {"centers": [[1 + 2**-50, 1], [9, 5]]},
}
examples = pytest.mark.parametrize("name", EXAMPLES)


def judge(**changes):
    return check(POINTS, **GOOD | changes)


def used(verdict):
    return [note.split()[2] for note in verdict.notes if note.startswith("convention used: ")]


@examples
def test_a_convention_fails_until_it_is_allowed(name):
    others = [other for other in CONVENTIONS if other != name]
    for verdict in (judge(**EXAMPLES[name]), judge(**EXAMPLES[name], allow=others)):
        assert not verdict
        assert verdict.violations[0].message.endswith(f'pass allow="{name}"')
    for allow in (name, [name], f"{name[:4]}*", "*", iter(CONVENTIONS)):
        verdict = judge(**EXAMPLES[name], allow=allow)
        assert verdict and used(verdict) == [name]


def test_several_at_once_and_none():
    result = STALE | {"labels": [1, 2, 2, 2, 2, 2], "objective": 46 / 12, "k": 3}
    verdict = judge(**result, allow="*")
    assert verdict and used(verdict) == [name for name in EXAMPLES if name != "cancellation"]
    assert 'allow=["dropped-clusters", "labels-from-one"]' in str(judge(**result))
    assert judge(allow="*") == judge()


@pytest.mark.parametrize(
    ("changes", "counts"),
    [
        ({"labels": [1, 1, 2, 2, 2, 2], "objective": None}, {"nearest-center": 1}),
        ({"labels": [0, 1, 1, 2, 2, 2]}, {"shape": 1}),
        ({"labels": [1, 1, 1, 2, 2, 3]}, {"shape": 1}),
        ({"k": 1}, {"shape": 1}),
        ({"objective": 34 / 3}, {"objective": 1}),
        ({"objective": 34 / 6 * (1 + 1e-12)}, {"objective": 1}),
        ({"objective": 68}, {"objective": 1}),
        ({"centers": [[1.0000001, 1], [9, 5]], "objective": None}, {"median": 1}),
        (STALE | {"converged": True, "objective": 46}, {"nearest-center": 2}),
        (STALE | {"objective": 46 / 13}, {"objective": 1}),
        (STALE | {"objective": float("inf")}, {"objective": 1}),
        (
            STALE | {"centers": [[0, 0], [8, 5]], "objective": 47},
            {"nearest-center": 2, "median": 1},
        ),
    ],
)
def test_all_together_pass_no_bug(changes, counts):
    assert judge(**changes, allow="*").counts == counts


def test_a_stale_objective_is_at_least_that_of_the_result():
    verdicts = [judge(**STALE, objective=x, allow="stale-labels").ok for x in (45.9, 46, 59)]
    assert verdicts == [False, True, True]


def test_fresh_labels_are_still_accepted_and_hold_the_objective():
    fresh = STALE | {"labels": GOOD["labels"], "allow": "stale-labels"}
    assert judge(**fresh, objective=38) and not used(judge(**fresh, objective=38))
    assert judge(**fresh, objective=59).counts == {"objective": 1}


def test_a_wrong_label_that_moves_no_median_is_not_called_stale():
    assert "stale" not in str(judge(labels=[0, 0, 0, 1, 1, 0]))
    assert 'allow="stale-labels" and converged=False' in str(
        judge(**STALE | {"converged": True}, objective=46)
    )


@pytest.mark.parametrize(
    ("centers", "counted"), [([[0], [9]], ["labels-from-one"]), ([[9], [0]], [])]
)
def test_labels_that_fit_both_ways_of_counting(centers, counted):
    head, tail = (check_chunk([[0]], centers, [1], first_row=i, allow="*") for i in (0, 1))
    verdict = head.merge(tail).verdict()
    assert verdict and used(verdict) == counted


def test_a_label_beyond_those_counted_from_one():
    (violation,) = judge(labels=[1, 1, 1, 2, 2, 3], allow="labels-from-one").violations
    assert violation.message == "point 5 is labelled 3, but labels run from 1 to 2"


@pytest.mark.parametrize("precision", ["exact", "float64", "float32"])
@pytest.mark.parametrize("divisor", [1, 2, 6, 9, 12, 18])
def test_the_objective_over_columns_points_or_weight(divisor, precision):
    terms = {"weights": [1.5] * 6, "allow": "scaled-objective", "precision": precision}
    assert judge(objective=51 / divisor, **terms)
    assert not judge(objective=51 / divisor * 1.0001, **terms)


@examples
def test_a_plain_verdict_is_the_same_without_advice(name):
    points = [list(map(float, row)) for row in POINTS]
    terms = {"weights": None, "precision": "float64", "sums": "any"}
    for allow in ((), CONVENTIONS):
        plain = plain_verdict(points, **GOOD | EXAMPLES[name], **terms, allow=allow)
        full = judge(**EXAMPLES[name], allow=allow)
        assert plain.counts == full.counts
        for a, b in zip(plain.violations, full.violations, strict=True):
            assert (a.message, a.mistake) == (b.message.split(". ")[0], b.mistake)


def test_bad_settings():
    with pytest.raises(InputError, match="matches 'stale-label'; did you mean 'stale-labels'"):
        judge(allow="stale-label")
    with pytest.raises(InputError, match=r"matches 'x\*'; use stale-labels, labels-from-one"):
        judge(allow=["*", "x*"])
    for allow in (None, [1], b"*"):
        with pytest.raises(TypeError, match=r"^allow: expected names"):
            judge(allow=allow)
    with pytest.raises(InputError, match=r"^sums: expected one of any, float64, pairwise"):
        judge(sums="kahan")
    with pytest.raises(InputError, match=r"^merge: .* sums or allow"):
        check_chunk([[0]], [[0]], [0], allow="*").merge(check_chunk([[0]], [[0]], [0], first_row=1))


def test_a_convention_that_was_not_needed_leaves_no_trace():
    assert judge(converged=False, allow="stale-labels") == judge(converged=False)
    neither = STALE | {"centers": [[0, 0], [8, 5]], "objective": 47}
    assert used(judge(**neither, allow="stale-labels")) == []


def test_the_notes_say_how_the_labels_were_read():
    def says(words, **changes):
        return any(words in note for note in judge(**changes, allow="*").notes)

    assert says("from 0", labels=[1, 1, 2, 2, 2, 2])
    assert not says("from 0", labels=[1, 1, 1, 2, 2, 2])
    assert not says("from 0", labels=[1, 1, 1, 2, 2, 3])
    assert says("taken for stale", **EXAMPLES["stale-labels"])
    assert judge(labels=[1, 1, 1, 2, 2, 2], k=1, allow="*").violations[0].mistake is None


def test_a_stale_objective_gets_the_hint_too():
    assert judge(**STALE, objective=59).violations[-1].message.endswith('allow="stale-labels"')


def test_a_stale_objective_may_be_too_high_only_for_a_division_that_is_allowed():
    (found,) = judge(**STALE, objective=30, allow="stale-labels").violations
    assert found.mistake is None


def test_a_plain_verdict_rounds_the_input_only_for_float32():
    def plain(x, center, precision, labels=(0,)):
        terms = {"objective": None, "k": None, "weights": None, "sums": "any", "allow": ()}
        return plain_verdict([[x]], [[center]], labels, precision=precision, **terms)

    assert plain(1 + 2**-30, 1, "float32") and not plain(1 + 2**-30, 1, "float64")
    assert plain(1.0, 1, "float64", None).counts == {"shape": 1}
    with pytest.raises(InputError, match="row 0"):
        plain(1e39, 1, "float32")


def test_a_label_may_be_of_a_subclass_of_int():
    assert judge(labels=list(map(IntEnum("Side", ["A", "B"], start=0), GOOD["labels"])))
