"""Requests and replies as text (C2.2 to C2.4)."""

import math
import re
from collections.abc import Iterable, Iterator
from itertools import chain, islice

from ..cases.case import Answer, Case
from .subject import Declined, RequestForm

COUNTS = ("max_iter", "seed", "rank")
DECIMAL = re.compile(rb"[-+]?(?:(?:\d+(?:\.\d*)?|\.\d+)(?:e[-+]?\d+)?|inf(?:inity)?)", re.I)
HEXADECIMAL = re.compile(rb"[-+]?0x(?:[\da-f]+(?:\.[\da-f]*)?|\.[\da-f]+)(?:p[-+]?\d+)?", re.I)
NOT_A_NUMBER = re.compile(rb"[-+]?nan(?:\(\w*\))?", re.I)


class Garbage(Exception):
    """The output is not a reply."""


def write_request(case: Case, request: RequestForm) -> Iterator[bytes]:
    """Yield the text of a request, a few lines at a time."""
    numbers = dict(zip("ndk", case.shape)) | {x: getattr(case, x) for x in COUNTS}
    counts = [numbers[name] for name in request.counts]
    rows = chain([counts], case.points, case.centers, zip(case.weights or ()))
    while lines := list(islice(rows, 1 + 2**16 // case.shape[1])):
        yield "".join([" ".join(map(repr, row)) + "\n" for row in lines]).encode()


def read_number(word: bytes) -> float | None:
    """Return the number that a word is, or None."""
    if word.isdigit() or DECIMAL.fullmatch(word):
        return float(word)
    if HEXADECIMAL.fullmatch(word):
        try:
            return float.fromhex(word.decode())
        except OverflowError:
            return -math.inf if word.startswith(b"-") else math.inf
    return math.nan if NOT_A_NUMBER.fullmatch(word) else None


def split_words(blocks: Iterable[bytes], limit: int) -> Iterator[bytes]:
    """Yield each word as soon as it is whole, and b"" wherever the output so far ends."""
    size, partial = 0, b""
    for block in blocks:
        size += len(block)
        if size > limit:
            raise Garbage(f"more than {limit:,} bytes of output, and still no end to the reply")
        words = (partial + block).split()
        partial = b"" if block[-1:].isspace() else words.pop()
        yield from words
        if not partial:
            yield b""
    yield partial


def unexpected(word: bytes, wanted: str) -> Garbage:
    """Put a misplaced word into words."""
    return Garbage(f"expected {wanted} in the reply, but got {repr(word[:40])[1:]}")


def require_accepted(blocks: Iterator[bytes]) -> Iterator[bytes]:
    """Pass the output on, unless it declines the case: `unsupported`, and a reason on that line.

    Whoever declines may still write the `end` of a reply, and it may come after that line.
    """
    head = b""
    for block in blocks:
        head += block
        text = re.sub(rb"^\s*(end\s+)?", b"", head)
        line, is_whole, _ = text.partition(b"\n")
        if is_whole and line.split()[0] == b"unsupported":
            reason = line.removeprefix(b"unsupported").strip().removesuffix(b" end")
            raise Declined(reason.decode(errors="replace"))
        undecided = b"unsupported".startswith(text[:11]) or text == b"end"[: len(text)]
        if not undecided or len(head) > 2**16:
            return chain([text] if text else [], blocks)
    return iter([head] if head else [])


def read_reply(blocks: Iterable[bytes], case: Case, request: RequestForm) -> Answer:
    """Read one reply from blocks of output. Raise Garbage, Declined, or EOFError if it is cut."""
    n, d, k = case.shape
    words = split_words(require_accepted(iter(blocks)), 2**20 + 64 * n + 2048 * k * d)
    found: dict[str, list[float]] = {}
    left, numbers = [*request.parts, "end"], None
    for word in filter(None, words):
        number = None if numbers is None else read_number(word)
        if numbers is not None and number is not None:
            numbers.append(number)
            continue
        # The parts that can come next run up to the first that may not be left out.
        due = left[: 1 + next(i for i, part in enumerate(left) if part not in request.optional)]
        if numbers is None:
            due = [part for part in due if part not in ("objective", "end")]
        if (name := word.decode(errors="replace")) not in due:
            wanted = " or ".join(f"'{part}'" for part in due)
            raise unexpected(word, wanted if numbers is None else f"a number or {wanted}")
        if name == "end":
            break
        left, numbers = left[left.index(name) + 1 :], found.setdefault(name, [])
    else:
        raise EOFError
    if extra := next(words, b""):
        raise unexpected(extra, "nothing after 'end'")
    return Answer(**{name: shaped(name, numbers, d) for name, numbers in found.items()})


def shaped(part: str, numbers: list[float], d: int) -> object:
    """Turn the numbers of one part of a reply into rows, labels or a single number."""
    if part == "centers":
        return [numbers[i : i + d] for i in range(0, len(numbers), d)]
    if part == "labels":
        return [int(x) if x.is_integer() else x for x in numbers]
    if len(numbers) != 1:
        raise Garbage(f"expected one number after '{part}', but got {len(numbers)}")
    return numbers[0]
