"""The C port in spec/examples/port builds cleanly, conforms, and reproduces the vectors."""

import json
import shutil
import subprocess
import sys
from fractions import Fraction

import pytest

from tests.support.data import ROOT

PORT = ROOT / "spec/examples/port"
SOURCES = sorted(PORT.glob("*.c"))
FLAGS = ["-std=c99", "-O2", "-Wall", "-Wextra", "-Werror", "-pedantic"]
SANITIZERS = ["-fsanitize=address,undefined", "-fno-sanitize-recover=all"]
SMALL_GROUPS = ["--only", "basic,ties,empty,iterations,extreme"]

pytestmark = pytest.mark.skipif(not shutil.which("cc"), reason="cc is not installed")


def run(command, text=""):
    return subprocess.run(
        command, input=text, cwd=ROOT, capture_output=True, text=True, timeout=300
    )


def build(folder, *flags):
    done = run(["cc", *FLAGS, *flags, *SOURCES, "-lm", "-o", folder / "port"])
    assert done.returncode == 0, done.stderr
    return folder / "port"


@pytest.fixture(scope="module")
def port(tmp_path_factory):
    return build(tmp_path_factory.mktemp("port"))


def passing_report(command, *options):
    conform = [sys.executable, "-m", "refkmedians", "conform", "--level", "strict", "--extreme"]
    done = run([*conform, "--json", *options, "--", *command])
    assert done.returncode == 0, done.stdout + done.stderr
    return json.loads(done.stdout)


def assert_strict(program, *options):
    assert passing_report([program], *options)["n_exact"] > 0


@pytest.mark.slow
def test_strict_on_the_small_groups(port):
    assert_strict(port, *SMALL_GROUPS)


@pytest.mark.slow
def test_strict_on_all_groups_but_large(port):
    assert_strict(port, "--seed", "1", "--skip", "large", "--cases", "60")


@pytest.mark.slow
@pytest.mark.parametrize(
    "words", ["lloyd weights", "assign", "median", "median weights", "select", "distance"]
)
def test_strict_on_the_other_tasks(port, words):
    task, *weights = words.split()
    options = ["--task", task, "--skip", "large,*/*[0-9][0-9][0-9][0-9]*", "--cases", "40"]
    if weights:
        options.append("--weights")
    report = passing_report([port, task, *weights], *options)
    assert report["n_cases"] > 40
    if task not in {"select", "distance"}:  # To these two, strict adds nothing (C8.1).
        assert report["n_exact"] > 0


# Worked out by hand: the arguments, a request, and its reply.
EXCHANGES = [
    ("lloyd", "3 1 1 9  0 1 5  9", "centers 1\nlabels 0 0 0\nobjective 5"),
    ("lloyd weights", "3 1 1 9  0 1 5  9  1 1 3", "centers 5\nlabels 0 0 0\nobjective 9"),
    # Cluster 1 has only the point 90, of weight 0. So it is empty, and takes 0 rather than 90.
    ("lloyd weights", "3 1 2 9  0 4 90  1 99  1 1 0", "centers 4 0\nlabels 1 0 0\nobjective 0"),
    ("assign", "3 1 2  0 2 3  1 3", "labels 0 0 1"),
    ("median", "4  9 1 2 5", "value 3.5"),
    ("median weights", "4  9 1 2 5  2 2 0 0", "value 5"),
    ("median weights", "2  1 3  5e-324 0", "value 1"),
    ("select", "3 2  7 -1.5 4", "value 7"),
    ("distance", "2  1 4  8 3", "value 8"),
]


def assert_exchange(program, words, text, reply):
    done = run([program, *words.split()], f"{text}\n" * 2)
    assert (done.returncode, done.stdout) == (0, f"{reply}\nend\n" * 2), done.stderr


@pytest.mark.parametrize("exchange", EXCHANGES)
def test_a_small_request_of_each_task(port, exchange):
    assert_exchange(port, *exchange)


def test_the_function_without_weights(tmp_path):
    """The adapter does not call kmedians_lloyd, so this does, on the example of clause 12."""
    source = """
        #include "kmedians.h"
        #include <stdio.h>
        int main(void) {
            double points[] = {0, 0, 1, 4, 2, 1, 8, 3, 9, 9, 30, 5}, c[] = {0, 0, 2, 1}, objective;
            size_t labels[6];
            int n_iter = kmedians_lloyd(6, 2, 2, 1, points, c, labels, &objective);
            printf("%d: %g %g %g %g", n_iter, c[0], c[1], c[2], c[3]);
        }
    """
    files = ["-I", PORT, PORT / "kmedians.c", "-xc", "-"]
    built = run(["cc", "-std=c99", *files, "-lm", "-o", tmp_path / "caller"], source)
    assert built.returncode == 0, built.stderr
    # State 0 has the clusters {(0, 0)} and the other five, whose medians are 8 and 4.
    assert run([tmp_path / "caller"]).stdout == "1: 0 0 8 4"


@pytest.mark.slow
def test_strict_under_sanitizers(tmp_path):
    probe = tmp_path / "probe"
    built = run(["cc", *SANITIZERS, "-xc", "-", "-o", probe], "int main(void) { return 0; }")
    if built.returncode or run([probe]).returncode:
        pytest.skip("where present: the sanitizers of cc do not work here")
    program = build(tmp_path, *SANITIZERS)
    assert_strict(program, *SMALL_GROUPS)
    # conform does not judge the exit status, which is where a leak shows.
    for exchange in EXCHANGES:
        assert_exchange(program, *exchange)


def send(program, task, lines, weights=None):
    command = [program, task, "weights"] if weights else [program, task]
    text = "".join(" ".join(map(repr, line)) + "\n" for line in [*lines, weights or []])
    done = run(command, text)
    assert done.returncode == 0, done.stderr
    return {name: words for name, *words in map(str.split, done.stdout.splitlines())}


def ask(program, points, centers, max_iter, weights):
    d = len(points[0])
    lines = [[len(points), d, len(centers), max_iter], *points, *centers]
    reply = send(program, "lloyd", lines, weights)
    flat = list(map(float, reply["centers"]))
    return {
        "centers": [flat[start : start + d] for start in range(0, len(flat), d)],
        "labels": list(map(int, reply["labels"])),
        "objective": float(reply["objective"][0]),
    }


def is_exact(points, centers):
    """C5.1 for binary64."""
    rows = [list(map(Fraction, row)) for row in points + centers]
    values = [abs(value) for row in rows for value in row if value]
    q = min((Fraction(v.numerator & -v.numerator, v.denominator) for v in values), default=2) / 2
    reach = len(points) * sum(max(column) - min(column) for column in zip(*rows, strict=True))
    largest = max(reach, 2 * max(values, default=0))
    return q >= Fraction(1, 2**1074) and largest < min(2**53 * q, 2**1024)


def applies(vector):
    given = vector["input"]
    options = given["even"], given["empty"]
    # C5.1 leaves room to halve a value, which the odd clusters of "subnormal" never need.
    exact = is_exact(given["points"], given["centers"]) or vector["id"] == "subnormal"
    return exact and options == ("midpoint", "farthest")


LLOYD = json.loads((ROOT / "spec/vectors/lloyd.json").read_text(encoding="utf-8"))["vectors"]
VECTORS = {vector["id"]: vector for vector in filter(applies, LLOYD)}


def test_the_filter_keeps_the_exact_vectors():
    assert {
        "worked-example",
        "tie",
        "two-empty",
        "small",
        "blobs-65x5",
        "weights",
    } <= VECTORS.keys()
    assert not {"near-tie", "decimals", "empty-keep"} & VECTORS.keys()


@pytest.mark.parametrize("name", VECTORS)
def test_every_state_of_a_vector(port, name):
    given, states = VECTORS[name]["input"], VECTORS[name]["expected"]["states"]
    points, centers, weights = given["points"], given["centers"], given["weights"]
    for t, state in enumerate(states):
        assert ask(port, points, centers, t, weights) == state
    if given["tol"] == 0:  # The protocol has no tol, which changes only where a run stops.
        assert ask(port, points, centers, given["max_iter"], weights) == states[-1]


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ("1 1", "the first line"),
        ("0 1 1 5", "the first line"),
        ("1 1 1 -1", "the first line"),
        ("2000000000 2 1 5", "too many coordinates"),
        ("2 1 1 5  3 4", "a coordinate is missing"),
        ("1 1 1 5  nan 0", "not a finite number"),
    ],
)
def test_a_bad_request_is_refused(port, text, cause):
    done = run([port], f"1 1 1 0  7 7\n{text}\n")
    assert done.returncode == 1
    assert done.stderr.startswith("request 1: ") and cause in done.stderr
    assert done.stdout.count("end") == 1


@pytest.mark.parametrize(
    ("words", "text", "cause"),
    [
        ("assign", "1 1 0  5", "the first line"),
        ("median", "0", "the first line"),
        ("select", "2 2  3 4", "a rank from 0 to n - 1"),
        ("select", "2 -1  3 4", "a rank from 0 to n - 1"),
        ("distance", "2  1 2  3", "a coordinate is missing"),
        ("median weights", "2  3 4  1", "a weight is missing"),
        ("median weights", "2  3 4  2 -1", "at least 0"),
        ("median weights", "2  3 4  1e308 1e308", "the sum of the weights"),
        ("lloyd weights", "1 1 1 5  3  4  0", "the sum of the weights"),
    ],
)
def test_a_bad_request_of_another_task_is_refused(port, words, text, cause):
    done = run([port, *words.split()], text)
    assert (done.returncode, done.stdout) == (1, "")
    assert done.stderr.startswith("request 0: ") and cause in done.stderr


@pytest.mark.parametrize(
    "words", ["fit", "weights", "assign weights", "lloyd heavy", "median weights weights"]
)
def test_bad_arguments_get_the_usage(port, words):
    done = run([port, *words.split()])
    assert done.returncode == 2 and done.stderr.startswith("usage: ")
