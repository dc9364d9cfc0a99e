"""All that can be known of a case before it is answered, worked out once and when needed."""

from collections.abc import Sequence
from functools import cached_property
from itertools import islice

from ..._reference import solve
from ...base.inputs import Options
from ...core.problem import Result
from .case import Case
from .float_bounds import Arithmetic, float_objective, is_exact, magnitudes, nearest_labels
from .forced import ForcedState, forced_states, widened

# More iterations than any case of the suite needs.
NO_LIMIT = 2000


def reference_run(case: Case, options: Options | None = None) -> Result:
    """Run the reference from the case's start."""
    options = (options or Options())._replace(init=case.centers, max_iter=case.max_iter)
    return solve(case.points, case.weights, options)


class Expectation:
    """What a case demands. `known` are all its forced states, where a formula gives them."""

    def __init__(
        self, case: Case, arithmetic: Arithmetic, known: Sequence[ForcedState] = ()
    ) -> None:
        self.case, self.arithmetic, self.known = case, arithmetic, known

    @cached_property
    def once(self) -> "Expectation":
        """What the case demands of a run of one iteration."""
        return Expectation(self.case._replace(max_iter=1), self.arithmetic, self.known)

    @cached_property
    def unlimited(self) -> "Expectation":
        """What the case demands of a run that goes on to its end."""
        is_cut = self.is_forced and not self.converges
        case = self.case._replace(max_iter=max(NO_LIMIT, self.case.max_iter))
        return Expectation(case, self.arithmetic, self.known if is_cut else self.states)

    @cached_property
    def cancelling(self) -> "Expectation":
        """What the case demands of a program with the convention "cancellation"."""
        sizes, precision = magnitudes(self.case), self.arithmetic.precision
        known = [ForcedState(*widened(*x[:2], sizes, precision), x.final) for x in self.known]
        # In binary64 the bounds are far too small to end a long run's forced states.
        known = [] if precision == "float32" else known
        return Expectation(self.case, self.arithmetic._replace(cancels=True), known)

    @cached_property
    def states(self) -> list[ForcedState]:
        """The forced states, up to state `max_iter`."""
        states = self.known or forced_states(self.case, self.arithmetic)
        return list(islice(states, self.case.max_iter + 1))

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
        before = after = self.case.centers
        if len(self.states) > 1:
            before, after = self.states[-2].low, self.states[-1].low
        return float_objective(self.case, after, nearest_labels(self.case, before))

    @cached_property
    def reference(self) -> Result | None:
        """The reference's result, if the case is exact (C5.1)."""
        if not is_exact(self.case, self.arithmetic.precision):
            return None
        if self.is_forced and len(self.states) > 2:
            # Any centers of the state before the last give the labels that the reference
            # has there, so only its last iteration needs to be run.
            return reference_run(self.case._replace(centers=self.states[-2].low, max_iter=1))
        return reference_run(self.case)
