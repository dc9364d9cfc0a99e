"""Requests and replies as text (C2.2 to C2.4)."""

import math
import re
from collections.abc import Iterable, Iterator
from itertools import chain

from ..cases.case import Answer, Case

DECIMAL = re.compile(rb"[-+]?(?:(?:\d+(?:\.\d*)?|\.\d+)(?:e[-+]?\d+)?|inf(?:inity)?)", re.I)
HEXADECIMAL = re.compile(rb"[-+]?0x(?:[\da-f]+(?:\.[\da-f]*)?|\.[\da-f]+)(?:p[-+]?\d+)?", re.I)
NOT_A_NUMBER = re.compile(rb"[-+]?nan(?:\(\w*\))?", re.I)


class Garbage(Exception):
    """The output is not a reply."""


def write_request(case: Case) -> bytes:
    """Return the text of a request.

    >>> write_request(Case([[0.1, -2.0]], [[1e300, 0.0]], 7))
    b'1 2 1 7\\n0.1 -2.0\\n1e+300 0.0\\n'
    """
    rows = chain([(*case.shape, case.max_iter)], case.points, case.centers)
    return "".join(" ".join(map(repr, row)) + "\n" for row in rows).encode()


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


def read_reply(blocks: Iterable[bytes], case: Case) -> Answer:
    """Read one reply from blocks of output. Raise Garbage, or EOFError if it stops short."""
    n, d, k = case.shape
    words = split_words(blocks, 2**20 + 64 * n + 2048 * k * d)

    def section(*ends: bytes) -> tuple[list[float], bytes]:
        numbers: list[float] = []
        for word in filter(None, words):
            if word in ends:
                return numbers, word
            number = read_number(word)
            if number is None or ends == (b"centers",):
                wanted = " or ".join(f"'{end.decode()}'" for end in ends)
                raise unexpected(word, wanted if ends == (b"centers",) else f"a number or {wanted}")
            numbers.append(number)
        raise EOFError

    section(b"centers")
    coordinates, _ = section(b"labels")
    labels, end = section(b"objective", b"end")
    objective = section(b"end")[0] if end == b"objective" else [None]
    if len(objective) != 1:
        raise Garbage(f"expected one number after 'objective', but got {len(objective)}")
    if extra := next(words, b""):
        raise unexpected(extra, "nothing after 'end'")
    centers = [coordinates[i : i + d] for i in range(0, len(coordinates), d)]
    return Answer(centers, [int(x) if x.is_integer() else x for x in labels], objective[0])
