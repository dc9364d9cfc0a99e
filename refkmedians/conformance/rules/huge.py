"""The rule for the group "huge": fold the answer back onto its small model, and judge that (C9)."""

from fractions import Fraction

from ...base.rationals import nearest_float
from ...oracle.cancellation import objective_error
from ...oracle.rounding import sum_shrinkage
from ...oracle.verdict import show
from ..cases.blocks import block_size, blown_up, ladder
from ..cases.case import Answer, Case
from ..cases.expectation import Expectation
from ..cases.float_bounds import blur, magnitudes, nearest_labels
from ..subjects.subject import Ask, Fault, NoAnswer
from .lloyd import try_lloyd
from .trial import JUDGED, Ruleset, Trial, excused

# The model's last update takes this share off its objective.
LAST_GAIN = 1 / 6


def folded(case: Case, labels: list[object]) -> list[object]:
    """Return the label of each block, which all of its rows must share."""
    if len(labels) != case.rows:
        message = f"there are {len(labels)} labels for {case.rows} points"
        raise NoAnswer(Fault("shape", message, {"labels": len(labels), "points": case.rows}))
    m = len(case.points) - 1
    end = m * block_size(case)
    blocks = [*(range(first, end, m) for first in range(m)), range(end, case.rows)]
    for rows in blocks:
        own = labels[rows.start : rows.stop : rows.step]
        if own.count(own[0]) < len(own):
            other = next(i for i in rows if labels[i] != own[0])
            message = (
                f"rows {rows[0]} and {other} are in one block, far from any other cluster, but "
                f"are labelled {own[0]} and {labels[other]}"
            )
            raise NoAnswer(Fault("nearest-center", message, {"points": [rows[0], other]}))
    return [labels[rows[0]] for rows in blocks]


def judge_sum(expected: Expectation, reported: object, terms: Ruleset) -> list[Fault]:
    """Apply the rule "objective" to an answer whose centers and labels are right."""
    case, (precision, sums, _), centers = (
        expected.case,
        expected.arithmetic,
        expected.states[-1].low,
    )
    n, (_, d, k), size, weight = case.rows, case.shape, block_size(case), case.masses[0]
    gaps = [
        abs(x[0] - centers[j][0]) for x, j in zip(case.points[:-1], nearest_labels(case, centers))
    ]
    # A block's offsets cancel, unless the center lies among them.
    actual = weight * d * sum(gap * size or sum(map(abs, ladder(size))) for gap in gaps)
    shrink = sum_shrinkage(precision, sums, n * d, 7, n * d, d + k)
    wider = weight * objective_error(precision, n, d, sum(magnitudes(case)) + d)

    def is_near(divisor: float, error: float) -> bool:
        ends = (Fraction(actual - error) * shrink, Fraction(actual + error) / shrink)
        low, high = (nearest_float(end / Fraction(divisor)) for end in ends)
        return isinstance(reported, float) and low <= reported <= high

    if is_near(1, 0):
        return []
    texts = show(reported, actual) if isinstance(reported, float) else [reported, *show(actual)]
    message = "the objective is reported as {}, but the L1 distances sum to {}".format(*texts)
    fault = Fault("objective", message, {"reported": reported, "actual": actual})
    divisors = [x * y for x in (1, n, n * weight) for y in (1, d)]
    if "scaled-objective" in terms.conventions and any(is_near(x, 0) for x in divisors):
        return [excused(fault, "scaled-objective")]
    return [excused(fault, "cancellation") if is_near(1, wider) else fault]


def try_huge(expected: Expectation, ask: Ask, terms: Ruleset) -> Trial:
    """Ask for the case that a model stands for, and judge the answer as the model's."""
    case, objectives = expected.case, []

    def ask_model(model: Case) -> Answer:
        answer = ask(blown_up(model))
        objectives.append(answer.objective)
        return Answer(answer.centers, folded(model, answer.labels))

    trial = try_lloyd(expected, ask_model, terms._replace(rules=terms.rules - {"convention"}))
    if trial.answer is None:
        return trial._replace(
            facts=JUDGED if trial.faults[0].rule == "nearest-center" else frozenset()
        )
    context = f"with each block of {block_size(case):,} rows taken for one point, "
    faults = [fault._replace(message=context + fault.message) for fault in trial.faults]
    if objectives[0] is not None and all(x.convention == "labels-from-one" for x in faults):
        faults += judge_sum(expected, objectives[0], terms)
    # So long a sum can round away the last gain, and a run that watches it then stops (C3.3).
    if blur(expected.arithmetic.precision, 2 * (case.rows * case.shape[1] + 2)) > 1 + LAST_GAIN:
        faults = [x for x in faults if x.rule != "early-stop" or x.witness.get("state") != 1]
    return trial._replace(answer=trial.answer._replace(objective=objectives[0]), faults=faults)
