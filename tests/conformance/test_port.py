"""The C port in spec/examples/port builds cleanly, conforms, and reproduces the vectors."""

import json
import shutil
import subprocess
import sys
from fractions import Fraction

import pytest

from tests.support.data import ROOT

SOURCES = sorted((ROOT / "spec/examples/port").glob("*.c"))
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


def assert_strict(program, *options):
    conform = [sys.executable, "-m", "refkmedians", "conform", "--level", "strict", "--extreme"]
    done = run([*conform, "--json", *options, "--", program])
    assert done.returncode == 0, done.stdout + done.stderr
    assert json.loads(done.stdout)["n_exact"] > 0


def test_strict_on_the_small_groups(port):
    assert_strict(port, *SMALL_GROUPS)


@pytest.mark.slow
def test_strict_on_all_groups_but_large(port):
    assert_strict(port, "--seed", "1", "--skip", "large")


@pytest.mark.slow
def test_strict_under_sanitizers(tmp_path):
    probe = tmp_path / "probe"
    built = run(["cc", *SANITIZERS, "-xc", "-", "-o", probe], "int main(void) { return 0; }")
    if built.returncode or run([probe]).returncode:
        pytest.skip("where present: the sanitizers of cc do not work here")
    program = build(tmp_path, *SANITIZERS)
    assert_strict(program, *SMALL_GROUPS)
    # conform does not judge the exit status, which is where a leak shows.
    assert ask(program, [[0], [2]], [[5]], 9)["centers"] == [[1]]


def ask(program, points, centers, max_iter):
    d = len(points[0])
    lines = [[len(points), d, len(centers), max_iter], *points, *centers]
    done = run([program], "".join(" ".join(map(repr, line)) + "\n" for line in lines))
    assert done.returncode == 0, done.stderr
    reply = {name: words for name, *words in map(str.split, done.stdout.splitlines())}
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
    options = given["weights"], given["even"], given["empty"]
    # C5.1 leaves room to halve a value, which the odd clusters of "subnormal" never need.
    exact = is_exact(given["points"], given["centers"]) or vector["id"] == "subnormal"
    return exact and options == (None, "midpoint", "farthest")


LLOYD = json.loads((ROOT / "spec/vectors/lloyd.json").read_text(encoding="utf-8"))["vectors"]
VECTORS = {vector["id"]: vector for vector in filter(applies, LLOYD)}


def test_the_filter_keeps_the_exact_vectors():
    assert {"worked-example", "tie", "two-empty", "small", "blobs-65x5"} <= VECTORS.keys()
    assert not {"near-tie", "decimals", "weights", "empty-keep"} & VECTORS.keys()


@pytest.mark.parametrize("name", VECTORS)
def test_every_state_of_a_vector(port, name):
    given, states = VECTORS[name]["input"], VECTORS[name]["expected"]["states"]
    for t, state in enumerate(states):
        assert ask(port, given["points"], given["centers"], t) == state
    if given["tol"] == 0:  # The protocol has no tol, which changes only where a run stops.
        assert ask(port, given["points"], given["centers"], given["max_iter"]) == states[-1]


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
