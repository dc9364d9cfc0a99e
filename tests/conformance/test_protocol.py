"""Requests and replies as text (C2.2 to C2.4)."""

import math
import re
import struct
from itertools import chain, repeat

import pytest
from hypothesis import given
from hypothesis import strategies as st

from refkmedians.conformance.cases.case import Case
from refkmedians.conformance.subjects.protocol import (
    Garbage,
    read_number,
    read_reply,
    write_request,
)
from tests.support.data import ROOT
from tests.support.strategies import ANY

POINTS = [(0.0, 0.0), (1.0, 4.0), (2.0, 1.0), (8.0, 3.0), (9.0, 9.0), (30.0, 5.0)]
CASE = Case(POINTS, [(0.0, 0.0), (2.0, 1.0)], 100)
ANSWER = ([[1, 1], [9, 5]], [0, 0, 0, 1, 1, 1], 34)
REQUEST, REPLY = re.findall(
    rb"```text\n(.*?)```", (ROOT / "spec/conformance.md").read_bytes(), re.S
)


def test_the_examples_of_the_specification():
    assert write_request(CASE) == REQUEST
    assert read_reply([REPLY], CASE) == ANSWER


@given(ANY | st.just(-0.0))
def test_numbers_keep_their_bits_both_ways(x):
    sent = write_request(Case([[x]], [[x]], 1)).split()[-1]
    assert len(sent) <= 24
    for word in (sent, b"%.17g" % x, b"%.16E" % x, x.hex().encode()):
        assert struct.pack("d", read_number(word)) == struct.pack("d", x)


def test_what_c_and_java_print_for_numbers_that_are_not_finite():
    assert [read_number(w) for w in (b"INF", b"-Infinity", b"1e999", b"-0x1p9999")] == [
        math.inf,
        -math.inf,
    ] * 2
    assert all(math.isnan(read_number(w)) for w in (b"NaN", b"-nan", b"-nan(ind)"))


@pytest.mark.parametrize("word", ["1_0", "1,5", "1e", ".", "0x", "--1", "[1", "1f", "٣"])
def test_other_words_are_no_numbers(word):
    assert read_number(word.encode()) is None


@pytest.mark.parametrize("size", [1, 2, 3, 7])
def test_a_reply_may_come_in_any_pieces_with_any_white_space(size):
    text = b"\r\n centers\t1 0x1p0\n9. +.5E1\r\nlabels 0 0 0 1 1.0 1 objective 34\nend\r\n"
    assert read_reply([text[i : i + size] for i in range(0, len(text), size)], CASE) == ANSWER


def test_nothing_is_read_after_the_end_of_a_reply():
    blocks = iter([b"centers 1 1 9 5 labels 0 end\n", b"later"])
    assert read_reply(blocks, CASE) == (ANSWER[0], [0], None)
    assert list(blocks) == [b"later"]


@pytest.mark.parametrize(
    ("text", "message"),
    [
        (b"1 1 9 5\n", "expected 'centers' in the reply, but got '1'"),
        (b"centers 1 end\n", "expected a number or 'labels' in the reply, but got 'end'"),
        (b"centers \xff\n", r"but got '\xff'"),
        (b"centers labels objective end\n", "one number after 'objective', but got 0"),
        (b"centers labels objective 1 2 end\n", "one number after 'objective', but got 2"),
        (b"centers labels end done\n", "nothing after 'end'"),
    ],
)
def test_garbage(text, message):
    with pytest.raises(Garbage, match=re.escape(message)):
        read_reply([text], CASE)


@pytest.mark.parametrize("text", [b" ", b"centers 1", b"centers 1 labels 0 objective 3\n"])
def test_a_reply_that_stops_short(text):
    with pytest.raises(EOFError):
        read_reply([text], CASE)


@pytest.mark.parametrize("unit", [b"1.00000000000000 ", b"\n", b"7"])
def test_endless_output_ends_at_the_stated_limit(unit):
    with pytest.raises(Garbage, match=f"more than {2**20 + 64 * 6 + 2048 * 4:,} bytes"):
        read_reply(chain([b"centers "], repeat(unit * 50_000)), CASE)
