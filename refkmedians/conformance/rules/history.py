"""Where a run has been: by its forced states, or by asking the program to stop sooner."""

from functools import cached_property

from ...base.rows import Table
from ..cases.case import Answer
from ..cases.expectation import Expectation
from ..cases.float_bounds import nearest_labels
from ..cases.forced import find_misfit
from ..subjects.subject import Ask, Declined, NoAnswer
from .result import Outcome, if_well_formed, read_outcome
from .trial import Ruleset

REPEATS = 12


def are_the_same(a: Outcome, b: Outcome) -> bool:
    """Tell whether two states have the same centers, in any numbering."""
    return {*map(tuple, a.centers)} == {*map(tuple, b.centers)}


class History:
    """The run that ended in `outcome`."""

    def __init__(self, expected: Expectation, answer: Answer, ask: Ask, terms: Ruleset) -> None:
        self.expected, self.case, self.ask, self.terms = expected, expected.case, ask, terms
        self.outcome = read_outcome(expected, answer)
        self.known: dict[int, Outcome | None] = {self.case.max_iter: self.outcome}

    def at(self, centers: Table) -> Outcome:
        """Return the state with these centers and nearest labels."""
        return read_outcome(self.expected, Answer(centers, nearest_labels(self.case, centers)))

    @cached_property
    def fresh(self) -> Outcome:
        """The outcome with nearest labels, in case its own are stale."""
        return self.at(self.outcome.centers)

    @cached_property
    def forced_stop(self) -> int | None:
        """The last forced state that the outcome's centers fit."""
        states = reversed(list(enumerate(self.expected.states)))
        return next((t for t, x in states if find_misfit(self.outcome.centers, x) is None), None)

    @property
    def sure_stop(self) -> int | None:
        """The same, unless the run may have gone on from there, out of the forced states."""
        is_last = self.forced_stop == len(self.expected.states) - 1
        return None if is_last and not self.expected.is_forced else self.forced_stop

    def rerun(self, max_iter: int) -> Outcome | None:
        """Ask again with another limit. None is anything but an answer of the right shape."""
        case = self.case._replace(max_iter=max_iter)
        try:
            answer = if_well_formed(case, self.ask(case), self.terms)
        except (Declined, NoAnswer):
            return None
        return answer and read_outcome(self.expected, answer)

    def after(self, t: int) -> Outcome | None:
        """Return state t as the program reports it. It is asked only once for each."""
        if t not in self.known:
            self.known[t] = self.rerun(t) if t else self.at(self.case.centers)
        return self.known[t]

    def box(self, t: int) -> tuple[Table, Table] | None:
        """Return the least and the greatest that the centers of state t can be."""
        if t < len(self.expected.states):
            return self.expected.states[t][:2]
        state = self.after(t)
        return state and (state.centers, state.centers)

    def repeats(self, *limits: int, centers_too: bool = False) -> bool:
        """Tell whether the program gives the same objectives again and again.

        Only then is a run with fewer iterations the beginning of a run with more.
        """
        for t in [t for t in limits if t] * REPEATS:
            known, again = self.after(t), self.rerun(t)
            if not (known and again and known.objective == again.objective):
                return False
            if centers_too and not are_the_same(known, again):
                return False
        return True
