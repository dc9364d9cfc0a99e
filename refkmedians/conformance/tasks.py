"""The tasks: what each asks, how it asks, and how it judges (C8)."""

from collections.abc import Callable, Iterable, Mapping, Sequence
from typing import Literal, NamedTuple

from .cases import catalogue, parts, searches
from .cases.case import Case
from .cases.generated import generate
from .cases.samples import Build, Dice
from .rules.fit import remarks_on_search, try_fit
from .rules.lloyd import try_lloyd
from .rules.names import RUN_RULES
from .rules.parts import try_assign, try_distance, try_median, try_select
from .rules.trial import Rule, Trial
from .subjects.subject import Ask, RequestForm

TaskName = Literal["lloyd", "fit", "assign", "median", "select", "distance"]

RESULT = ("centers", "labels", "objective")


class Task(NamedTuple):
    """One thing that a program can be tested for.

    `changes` turn a generated case of "lloyd" into one of this task. `rules` are those that
    it can break, besides the fatal ones. `remarks` says what is legal but worth knowing.
    """

    cases: Callable[[], Mapping[str, Build]]
    changes: Sequence[parts.Change]
    request: RequestForm
    judge: Rule
    rules: Sequence[str]
    takes_weights: bool = False
    remarks: Callable[[Sequence[Trial], Ask], Iterable[str]] = lambda *_: ()

    def generate(self, dice: Dice) -> Case:
        """Draw a case."""
        case = generate(dice)
        for change in self.changes:
            case = change(dice, case)
        return case


TASKS: dict[TaskName, Task] = {
    "lloyd": Task(
        catalogue.runs,
        (),
        RequestForm(
            ("points", "centers", "max_iter"), ("n", "d", "k", "max_iter"), RESULT, RESULT[2:]
        ),
        try_lloyd,
        ("nearest-center", "objective", *RUN_RULES, "convention"),
        takes_weights=True,
    ),
    "fit": Task(
        catalogue.fits,
        [searches.as_fit],
        RequestForm(("points", "k", "seed"), ("n", "d", "k", "seed"), RESULT, RESULT),
        try_fit,
        ("nearest-center", "median", "objective"),
        takes_weights=True,
        remarks=remarks_on_search,
    ),
    "assign": Task(
        catalogue.assignments,
        [parts.as_assignment],
        RequestForm(("points", "centers"), ("n", "d", "k"), ("labels",)),
        try_assign,
        ("nearest-center", "convention"),
    ),
    "median": Task(
        catalogue.medians,
        [parts.as_values],
        RequestForm(("values",), ("n",), ("value",)),
        try_median,
        ("median", "convention"),
        takes_weights=True,
    ),
    "select": Task(
        catalogue.selections,
        [parts.as_values, parts.as_ranked],
        RequestForm(("values", "rank"), ("n", "rank"), ("value",)),
        try_select,
        ("select",),
    ),
    "distance": Task(
        catalogue.distances,
        [parts.as_pair],
        RequestForm(("a", "b"), ("d",), ("value",)),
        try_distance,
        ("distance",),
    ),
}
