"""Level "strict": the reference's own result, on cases where nothing rounds (C5)."""

from collections.abc import Iterator

from ...base.inputs import Options
from ...core.problem import Result
from ..cases.case import Answer, Case, in_format
from ..cases.expectation import Expectation, reference_run
from ..subjects.subject import Fault
from .result import Outcome, read_outcome

ALTERNATIVES = {
    "lower-median": Options(even="lower"),
    "upper-median": Options(even="upper"),
    "empty-kept": Options(empty="keep"),
}
# Trying the alternatives costs four more runs, which only small cases are worth.
MAX_DIAGNOSED_WORK = 1000


def judge_strictly(expected: Expectation, answer: Answer) -> Iterator[Fault]:
    """Yield the first difference from the reference's result, if there is one (C5.2)."""
    case, due, outcome = expected.case, expected.reference, read_outcome(expected, answer)
    assert due is not None
    reported = [answer.objective] if isinstance(answer.objective, float) else []
    (scores,) = in_format([reported], expected.arithmetic.precision)
    for name, given, wanted in (
        ("center {}", map(list, outcome.centers), due.centers),
        ("the label of point {}", outcome.labels, due.labels),
        ("the objective", scores, [due.objective]),
    ):
        for index, (x, y) in enumerate(zip(given, wanted)):
            if x != y:
                place = name.format(index)
                message = f"{place} is {x}, but the reference has {y}"
                witness = {"place": place, "reported": x, "reference": y}
                mistakes = tuple(explain(case, due, outcome)) if name != "the objective" else ()
                yield Fault("convention", message, witness, mistakes)
                return


def explain(case: Case, due: Result, outcome: Outcome) -> Iterator[str]:
    """Yield each other convention under which the reference gives this outcome."""
    centers, labels = list(map(list, outcome.centers)), list(outcome.labels)
    if centers != due.centers and sorted(centers) == sorted(due.centers):
        yield "renumbered"
    if case.work > MAX_DIAGNOSED_WORK:
        return
    for mistake, convention in ALTERNATIVES.items():
        if reference_run(case, convention)[:2] == (centers, labels):
            yield mistake
    mirrored = reference_run(case._replace(centers=case.centers[::-1]))
    if (mirrored.centers[::-1], [len(centers) - 1 - j for j in mirrored.labels]) == (
        centers,
        labels,
    ):
        yield "ties-to-last"
