"""Each flag's bug, planted in the model, fails every vector that carries the flag."""

import pytest

from refkmedians import fit, optimum
from refkmedians.vectors.flags import FLAGS
from tests.vectors.answers import answer, planted
from tests.vectors.reading import KINDS, name, vectors

pytestmark = pytest.mark.slow

TERM = "abs(Fraction(x) - Fraction(y))"
MIDPOINT = "(lower + upper) / 2"
SORTED = "sorted(values)[rank]"
PAIRS = "pairs = sorted(zip(map(Fraction, values),"
GAPS = "gaps.index(max(gaps))"
BEST = "best = min(best, lloyd(points, start, weights, **options), key=final)"
BITS = "lambda x: (x > 0, abs(x))"
READ = """    import struct
    if isinstance(value, list):
        return [read(x) for x in value]
    return struct.unpack("f", struct.pack("f", value))[0] if isinstance(value, float) else value
"""
BUGS = {
    "SquaredDistance": [(TERM, f"{TERM} ** 2")],
    "SignedDifference": [(f"sum({TERM}", f"abs(sum({TERM[3:]}"), ("True))", "True)))")],
    "DroppedTail": [("zip(a, b, strict=True)", "zip(a[: len(a) // 4 * 4], b)")],
    "RoundedSum": [
        (f"sum({TERM}", "Fraction([*accumulate(abs(float(x) - float(y))"),
        ("True))", "True))][-1])"),
    ],
    "Float32": [("    return value\n", READ)],
    "RankFromOne": [(SORTED, "sorted(values)[rank - 1]")],
    "DuplicatesMerged": [
        (SORTED, "sorted(set(values))[rank]"),
        (PAIRS, "pairs = sorted(zip(map(Fraction, set(values)),"),
    ],
    "BitOrder": [
        (SORTED, f"sorted(values, key={BITS})[rank]"),
        ("    sums = list", f"    pairs.sort(key=lambda p: ({BITS})(p[0]))\n    sums = list"),
    ],
    "Mean": [("    lower =", "    return sum(v * w for v, w in pairs) / sums[-1]\n    lower =")],
    "EvenRule": [("    return Fraction(float({", "    return upper\n    return Fraction(float({")],
    "MidpointOverflow": [(MIDPOINT, "(float(lower) + float(upper)) / 2")],
    "MidpointHalves": [(MIDPOINT, "float(lower) / 2 + float(upper) / 2")],
    "MidpointSpan": [(MIDPOINT, "float(lower) + (float(upper) - float(lower)) / 2")],
    "WeightsIgnored": [("weights or [1]", "[1]")],
    "HalfWeight": [("2 * s >= sums", "2 * s > sums")],
    "TieToLast": [("min(range(len(centers)),", "min(reversed(range(len(centers))),")],
    "EmptyKept": [('empty == "farthest"', "False")],
    "EmptyMoved": [('empty == "farthest"', "True")],
    "GapsNotClosed": [(", *placed]", "]")],
    "GapsFromOldCenters": [("[new[labels[i]],", "[centers[labels[i]],")],
    "GapTieToLast": [(GAPS, "len(gaps) - 1 - gaps[::-1].index(max(gaps))")],
    "ZeroWeightChosen": [
        (" * (w > 0)", ""),
        ("    placed = []", "    placed, live = [], range(len(points))"),
    ],
    "MaxIterOffByOne": [("> max_iter:", "> max_iter + 1:")],
    "TolInclusive": [("< tol", "<= tol")],
    "TolIgnored": [("< tol", "< 0")],
    "HiddenTolerance": [("new == centers", "max(map(distance, new, centers)) < 1e-9")],
    "OutputBeforeAdvance": [("z = state = (", "z, state = state, (")],
    "StreamByAddition": [("next(islice(words(seed), index, None))", "seed + index")],
    "Modulo": [("next(source) * m // 2**64", "next(source) % m")],
    "SquaredOdds": [('"random" else g)', '"random" else g * g)')],
    "RepeatedPoint": [("(g > 0 if", "(1 if")],
    "SharedStream": [
        ("stream(seed, r + 1)", "shared"),
        (
            "        starts = [seeding",
            "        shared = stream(seed, 1)\n        starts = [seeding",
        ),
    ],
    "LatestBest": [("for start in starts)", "for start in starts[::-1])")],
    "NoSwaps": [("range(swaps or 0)", "range(0)")],
    "SwapOnTie": [(BEST, "best = min(lloyd(points, start, weights, **options), best, key=final)")],
    "SwapParity": [("if trial % 2 else", "if trial % 2 == 0 else")],
}
# These concern checkers; test_verdicts.py plants them.
CHECKERS = {"RejectsLegal", "NoAllowance", "GuessedEpsilon", "WrongResult"}


def test_every_flag_is_used_and_has_a_bug_here():
    used = {flag for vector in vectors(*KINDS) for flag in vector["flags"]}
    assert used == set(FLAGS) == {*BUGS, *CHECKERS, "NotOptimal"}


def passes(model, vector):
    try:
        return answer(model, vector) == vector["expected"]
    except OverflowError:  # the bug made an infinity
        return False


@pytest.mark.parametrize("flag", BUGS)
def test_the_bug_fails_its_vectors(flag):
    model = planted(*BUGS[flag])
    assert [name(v) for v in vectors(*KINDS) if flag in v["flags"] and passes(model, v)] == []


def test_the_fixed_points_flagged_not_optimal_are_so():
    flagged = [vector for vector in vectors(*KINDS) if "NotOptimal" in vector["flags"]]
    for vector in flagged:
        points, centers = vector["input"]["points"], vector["input"]["centers"]
        stuck = fit(points, init=centers)
        assert (stuck.n_iter, stuck.objective, optimum(points, 3).objective) == (0, 200, 3)
    assert flagged
