"""Which conventions a program has, from all its answers together (C7.1).

A bug can fit a convention by chance. For instance, a run that makes one iteration too many
sometimes ends where a run without any limit would. So each answer votes.
"""

from collections import Counter
from collections.abc import Iterable

from ..oracle.conventions import CONVENTIONS
from .rules.trial import Trial, bugs

# No answer speaks against these: a program need not show them wherever it could.
OCCASIONAL = frozenset({"dropped-clusters", "tolerance", "cancellation"})
# Nothing else can blur what these cases show. They get several votes, even if they were not chosen.
WITNESS_VOTES = 5
WITNESSES = [f"iterations/brief-cut-at-{max_iter}" for max_iter in (1, 2, 3)]


def recognise(
    trials: Iterable[Trial], witnesses: list[Trial], allowed: frozenset[str]
) -> frozenset[str]:
    """Return the conventions with more votes for than against. An allowed one wins a tie."""
    shown: Counter[str | None] = Counter()
    contrary: Counter[str] = Counter()
    vetoed = {"no-max-iter"}.intersection(name for trial in witnesses for name in trial.contrary)
    for trial in (*trials, *witnesses * WITNESS_VOTES):
        shown.update({fault.convention for fault in trial.faults})
        contrary.update(trial.contrary)
        # A wrong shortcut can leave labels as they were, but a stale run never has fresh ones.
        if "stale-labels" in trial.contrary and "forced" in trial.facts:
            vetoed.add("stale-labels")
    won = [x for x in CONVENTIONS if shown[x] and shown[x] + (x in allowed) > contrary[x]]
    return frozenset(won) - vetoed


def is_settled(trial: Trial, recognised: frozenset[str]) -> bool:
    """Tell whether a trial would come out the same, now that the conventions are known."""
    seen = {fault.convention for fault in trial.faults if fault.convention}
    if not seen <= recognised or trial.contrary & recognised & {
        "labels-from-one",
        "scaled-objective",
    }:
        return False
    is_doubtful = trial.answer is not None and (bugs(trial.faults) or "tolerance" in seen)
    return not (is_doubtful and recognised - {"dropped-clusters", "tolerance", "max-iter-zero"})
