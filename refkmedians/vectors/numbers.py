"""Vectors for distance, selection, medians and the generator."""

from collections.abc import Iterator, Sequence

from .._api import l1_distance, median, select
from ..core.exact import common_scale, to_integers
from ..core.generator import WORD, Generator, stream
from ..core.median import EvenRule
from .vector import LARGEST, TINY, ULP, Vector

Values = Sequence[float]


def distances() -> Iterator[Vector]:
    """Clause 3.1."""

    def one(name: str, comment: str, flags: str, a: Values, b: Values) -> Vector:
        expected = {"distance": l1_distance(a, b)}
        return Vector(name, comment, flags.split(), {"a": a, "b": b}, expected)

    yield one("basic", "3 + 4.", "SquaredDistance SignedDifference", [2, 2], [5, -2])
    yield one("one-column", "Across zero.", "SquaredDistance", [-1.5], [2.25])
    yield one("cancelling", "The differences sum to 0.", "SignedDifference", [1, 0], [0, 1])
    yield one("zeros", "Both zeros are one number.", "", [0.0, -0.0], [-0.0, 0.0])
    for d in (3, 5, 7, 9, 17, 33, 65):
        yield one(f"width-{d}", "1 + 2 + ... + d.", "DroppedTail", range(1, d + 1), [0] * d)
    yield one("decimals", "Neither is a binary32 value.", "Float32", [0.1], [0.3])
    yield one("offset", "Small beside its place.", "Float32", [1e15 + 0.5, 0], [1e15, 2])
    yield one("small-terms", "Each 1 is lost alone.", "RoundedSum", [2**53, 1, 1], [0, 0, 0])
    yield one("tie-down", "A tie rounds to even: down.", "", [2**53, 1], [0, 0])
    yield one("tie-up", "A tie rounds to even: up.", "", [2**53, 3], [0, 0])
    yield one("past-tie", "The least float breaks the tie.", "RoundedSum", [2**53, 1], [0, -TINY])
    yield one("subnormal", "Three times the least float.", "Float32", [TINY, 0], [0, 2 * TINY])
    yield one("largest", "Just short of rounding up.", "", [LARGEST], [-(2.0**969)])
    yield one("overflow", "Half a unit past the largest float.", "", [LARGEST], [-(2.0**970)])


def selections() -> Iterator[Vector]:
    """Clause 4.1."""

    def one(name: str, comment: str, flags: str, values: Values, rank: int) -> Vector:
        given = {"values": values, "rank": rank}
        return Vector(name, comment, flags.split(), given, {"value": select(values, rank)})

    yield one("single", "One value.", "", [7], 0)
    for rank in range(5):
        yield one(f"rank-{rank}", "Every rank of five.", "RankFromOne", [7, 1, 15, 4, 3], rank)
    yield one("duplicates", "Copies count.", "DuplicatesMerged", [2, 9, 2, 2, 5, 5], 2)
    yield one("negatives", "Both signs.", "BitOrder", [-1, 3, -8, 0, -2.5], 0)
    yield one("adjacent", "One unit apart.", "Float32", [1 + 2 * ULP, 1, 1 + ULP], 1)
    yield one("extremes", "The whole range.", "BitOrder", [TINY, LARGEST, -LARGEST, -TINY, 0], 0)
    yield one("all-equal", "A partition must make progress.", "", [4] * 64, 31)
    yield one("sorted", "Bad for a first-value pivot.", "RankFromOne", range(101), 50)
    yield one("reversed", "Bad for a last-value pivot.", "RankFromOne", range(100, -1, -1), 50)
    pipe = [*range(63), *range(63, 0, -1)]
    yield one("organ-pipe", "Bad for a middle pivot.", "DuplicatesMerged", pipe, 61)
    below = Generator(1).below
    for n in (4, 6, 24, 26, 126):
        values = [below(10**6) - 500_000 for _ in range(n)]
        yield one(f"groups-{n}", "Groups of five leave a rest.", "RankFromOne", values, n // 2)


def medians() -> Iterator[Vector]:
    """Clauses 4.2 and 7.2."""

    def one(
        name: str,
        comment: str,
        flags: str,
        values: Values,
        weights: Values | None = None,
        even: EvenRule = "midpoint",
    ) -> Vector:
        given = {"values": values, "weights": weights, "even": even}
        expected = {"median": median(values, weights=weights, even=even)}
        return Vector(name, comment, flags.split(), given, expected)

    yield one("single", "One value.", "", [-3])
    yield one("odd", "The middle value; the mean is 6.", "Mean", [15, 1, 4, 7, 3])
    yield one("outlier", "The outlier's size is no matter.", "Mean", [1, 3, 4, 7, 1e300])
    yield one("midpoint", "Halfway from 3 to 4.", "EvenRule Mean HalfWeight", [7, 1, 4, 3])
    yield one("lower", "The lower end.", "EvenRule HalfWeight", [7, 1, 4, 3], even="lower")
    yield one("upper", "The upper end.", "Mean", [7, 1, 4, 3], even="upper")
    yield one("duplicates", "Copies count.", "DuplicatesMerged", [2, 2, 2, 5, 9])
    yield one("negatives", "All below zero.", "BitOrder", [-1, -8, -2, -5], even="lower")
    yield one("zero", "The midpoint is +0.", "EvenRule", [-2, 2])
    yield one("tie-down", "The midpoint rounds to even: down.", "EvenRule", [1, 1 + ULP])
    yield one("tie-up", "The midpoint rounds to even: up.", "Float32", [1 + ULP, 1 + 2 * ULP])
    yield one("huge", "The sum overflows.", "MidpointOverflow", [1.6e308, 1.7e308])
    yield one("huge-span", "The difference overflows.", "MidpointSpan", [-1.6e308, 1.7e308])
    yield one("wide-span", "The difference rounds.", "MidpointSpan", [-1, 1 + ULP])
    yield one("subnormal", "Each half underflows.", "MidpointHalves", [TINY, TINY])
    yield one("subnormal-tie", "1.5 units round to 2.", "MidpointHalves", [TINY, 2 * TINY])
    yield one("heavy", "One value has most weight.", "WeightsIgnored", [1, 2, 9], [1, 1, 3])
    yield one("half", "The weight splits evenly.", "HalfWeight", [1, 2, 9], [1, 2, 3])
    yield one("zero-weight", "2 is no end of the interval.", "WeightsIgnored", [1, 2, 9], [1, 0, 1])
    yield one("fractions", "0.1 + 0.2 is above 0.3.", "", [1, 2, 9], [0.1, 0.2, 0.3])
    yield one("least-weight", "A tiny weight decides.", "", [1, 2, 9], [1, TINY, 1])


def words(generator: Generator, count: int) -> list[str]:
    """Return the next words as text, since many JSON readers lose bits past the 53rd."""
    return [f"0x{generator.next_word():016X}" for _ in range(count)]


def generators() -> Iterator[Vector]:
    """Clause 8."""
    for name, state in (("zero", 0), ("small", 1234567), ("wrapping", WORD)):
        given = {"operation": "words", "state": f"0x{state:016X}"}
        expected = {"words": words(Generator(state), 8)}
        yield Vector(f"words-{name}", "The first words.", ["OutputBeforeAdvance"], given, expected)

    for seed, index in ((0, 0), (0, 1), (42, 10), (WORD, 3)):
        call = {"operation": "stream", "seed": f"0x{seed:016X}", "stream": index}
        name, expected = f"stream-{index}", {"words": words(stream(seed, index), 4)}
        yield Vector(name, "A stream's first words.", ["StreamByAddition"], call, expected)

    for m in (1, 2, 10, 2**53 - 1):
        call = {"operation": "below", "state": f"0x{m:016X}", "m": m}
        below, flags = Generator(m).below, ["Modulo"] * (m > 1)
        indices = {"indices": [below(m) for _ in range(16)]}
        yield Vector(f"below-{m}", "Uniform indices, in turn.", flags, call, indices)

    for name, comment, odds in (
        ("whole", "Whole odds.", [1.0, 2, 3, 4]),
        ("scaled", "The same indices as draw-whole.", [x * TINY for x in (1, 2, 3, 4)]),
        ("zeros", "Odds of 0 are never drawn.", [0, 0.1, 0, 0, 0.2, 0]),
        ("huge", "The total overflows a float.", [LARGEST, 1e308, LARGEST]),
    ):
        call = {"operation": "draw", "state": f"0x{7:016X}", "odds": odds}
        draw, exact = Generator(7).draw, to_integers(odds, common_scale([odds]))
        indices = {"indices": [draw(exact) for _ in range(16)]}
        yield Vector(f"draw-{name}", comment, ["OutputBeforeAdvance"], call, indices)
