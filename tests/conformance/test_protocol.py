"""Requests and replies as text (C2.2 to C2.4)."""

import math
import re
import struct
from itertools import chain, repeat

import pytest
from hypothesis import given
from hypothesis import strategies as st

from refkmedians.conformance.cases.case import Answer, Case
from refkmedians.conformance.subjects import protocol
from refkmedians.conformance.subjects.protocol import (
    Garbage,
    read_number,
)
from refkmedians.conformance.subjects.subject import Declined
from refkmedians.conformance.tasks import TASKS
from tests.support.data import ROOT
from tests.support.strategies import ANY

POINTS = [(0.0, 0.0), (1.0, 4.0), (2.0, 1.0), (8.0, 3.0), (9.0, 9.0), (30.0, 5.0)]
CASE = Case(POINTS, [(0.0, 0.0), (2.0, 1.0)], 100)
ANSWER = Answer([[1, 1], [9, 5]], [0, 0, 0, 1, 1, 1], 34)
REQUEST, REPLY, *_ = re.findall(
    rb"```text\n(.*?)```", (ROOT / "spec/conformance.md").read_bytes(), re.S
)


def write_request(case, task="lloyd"):
    return b"".join(protocol.write_request(case, TASKS[task].request))


def read_reply(blocks, case, task="lloyd"):
    return protocol.read_reply(blocks, case, TASKS[task].request)


@pytest.mark.parametrize(
    ("task", "case", "text"),
    [
        ("lloyd", Case([[1.0]], [[2.0]], 7, [0.5]), b"1 1 1 7\n1.0\n2.0\n0.5\n"),
        ("fit", Case([[1.0, 2.0], [3.0, 4.0]], k=2, seed=9), b"2 2 2 9\n1.0 2.0\n3.0 4.0\n"),
        ("assign", Case([[1.0]], [[2.0], [3.0]]), b"1 1 2\n1.0\n2.0\n3.0\n"),
        ("median", Case([[1.0], [2.0]], weights=[3.0, 0.0]), b"2\n1.0\n2.0\n3.0\n0.0\n"),
        ("select", Case([[1.0], [2.0]], rank=1), b"2 1\n1.0\n2.0\n"),
        ("distance", Case([[1.0, 2.0]], [[3.0, 4.0]]), b"2\n1.0 2.0\n3.0 4.0\n"),
    ],
)
def test_the_request_of_each_task(task, case, text):
    assert write_request(case, task) == text


@pytest.mark.parametrize(
    ("task", "text", "answer"),
    [
        ("fit", b"labels 0 1 end\n", Answer(labels=[0, 1])),
        ("fit", b"centers 1 2 objective 3 end\n", Answer([[1, 2]], objective=3)),
        ("assign", b"labels 1 end\n", Answer(labels=[1])),
        ("median", b"value 2.5 end\n", Answer(value=2.5)),
        ("median", b"end\nvalue 2.5 end\n", Answer(value=2.5)),  # that of a case declined
    ],
)
def test_the_reply_of_each_task(task, text, answer):
    assert read_reply([text], CASE, task) == answer


@pytest.mark.parametrize("size", [1, 5, 99])
@pytest.mark.parametrize("text", [b"unsupported k is 1\n", b" unsupported k is 1 end\r\n"])
def test_a_case_is_declined_with_a_reason(text, size):
    with pytest.raises(Declined, match=r"^k is 1$"):
        read_reply([text[i : i + size] for i in range(0, len(text), size)], CASE)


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
    assert read_reply(blocks, CASE) == Answer(ANSWER[0], [0])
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
