"""All that can be known of a case before it is answered, worked out once and when needed."""

from functools import cached_property
from itertools import islice

from ..._reference import solve
from ...base.inputs import Options
from ...core.problem import Result
from .case import Case
from .float_bounds import is_exact
from .forced import ForcedState, forced_states, start_objective


def reference_run(case: Case, options: Options | None = None) -> Result:
    """Run the reference from the case's start."""
    options = (options or Options())._replace(init=case.centers, max_iter=case.max_iter)
    return solve(case.points, None, options)


class Expectation:
    """What a case demands. It follows from the case's numbers alone, never from its name."""

    def __init__(self, case: Case, precision: str) -> None:
        self.case, self.precision = case, precision

    @cached_property
    def states(self) -> list[ForcedState]:
        """The forced states, up to state `max_iter`."""
        return list(islice(forced_states(self.case, self.precision), self.case.max_iter + 1))

    @cached_property
    def later_states(self) -> list[ForcedState]:
        """The forced states after state `max_iter`, which only serve to name a mistake."""
        return list(islice(forced_states(self.case, self.precision), self.case.max_iter + 1, 1000))

    @property
    def is_forced(self) -> bool:
        """Tell whether every legal run ends in the last of `states` (C4.2)."""
        return self.converges or len(self.states) > self.case.max_iter

    @property
    def converges(self) -> bool:
        """Tell whether every legal run reaches a fixed point within `max_iter`."""
        return bool(self.states) and self.states[-1].final

    @cached_property
    def ceiling(self) -> float:
        """The objective that no legal run ends above, apart from rounding (C4.7)."""
        return self.states[-1].ceiling if self.states else start_objective(self.case)

    @cached_property
    def reference(self) -> Result | None:
        """The reference's result, if the case is exact (C5.1)."""
        if not is_exact(self.case, self.precision):
            return None
        if self.is_forced and len(self.states) > 2:
            # Any centers of the state before the last give the labels that the reference
            # has there, so only its last iteration needs to be run.
            return reference_run(Case(self.case.points, self.states[-2].low, 1))
        return reference_run(self.case)
