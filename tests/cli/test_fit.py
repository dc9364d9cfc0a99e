"""The command `fit`."""

import csv
import json
import subprocess
import sys

import pytest

import refkmedians
from tests.cli.running import QUICK, cli, refusal, save
from tests.support.data import IRIS, ROOT, data_path, load

# The worked example of spec/kmedians.md, clause 12.
WORKED = "x,y\n0,0\n1,4\n2,1\n8,3\n9,9\n30,5\n"
GAPS = "name,x\na,1\nb,\nc,3\nd,50\n"
TOWNS = "x,people\n0,10\n1,10\n2,40\n9,10\n10,10\n50,20\n"


def test_iris_with_nothing_installed(tmp_path):
    def run(*words, **keywords):
        command = [sys.executable, "-S", "-m", "refkmedians", *map(str, words)]
        return subprocess.run(command, cwd=ROOT, capture_output=True, check=True, **keywords)

    assert run("fit", IRIS, "-k", 3).stdout.startswith(b"objective 159.2\n")
    fitted = run("fit", "-", "-k", 3, "--json", input=IRIS.read_bytes())
    assert b"standard input: left out species: text" in fitted.stderr
    assert run("check", IRIS, "-", input=fitted.stdout).stdout.startswith(b"ok")


@pytest.mark.parametrize(
    "options",
    [
        {"init": "random", "seed": 2**64 - 1, "n_init": 1, "swaps": 0, "max_iter": 1},
        {"init": "farthest", "n_init": 2, "swaps": 3, "tol": 0.5, "even": "upper"},
        {"n_init": 1, "swaps": 1, "empty": "keep", "method": "quickselect", "engine": "reference"},
    ],
)
def test_every_option_reaches_the_function(options):
    words = [f"--{name.replace('_', '-')}={value}" for name, value in options.items()]
    document = cli("fit", IRIS, "-k", 5, "--json", *words).json
    assert refkmedians.fit(load("iris"), 5, **options)._asdict().items() <= document.items()
    assert options.items() <= (document["settings"] | {"engine": "reference"}).items()


@pytest.mark.parametrize("start", ["0 0\n2 1\n", "y,x\n0,0\n1,2\n", [[0, 0], [2, 1]]])
def test_trace_from_given_centers(tmp_path, start):
    words = ["fit", save(tmp_path, WORKED), "--centers", save(tmp_path, start, "c"), "--trace"]
    trace = cli(*words, "--json").json["trace"]
    assert [step["objective"] for step in trace] == [59, 38, 34]
    assert trace[0]["labels"] == [0, 1, 1, 1, 1, 1]
    assert "iteration 1: objective 38.0, relabelled 2\n  center 0: [0.0, 0.0]" in cli(*words).out


def test_k_settles_whether_a_start_has_a_pandas_header(tmp_path):
    start = save(tmp_path, "0,1\n0.0,0.0\n2.0,1.0\n", "c")
    words = ["fit", save(tmp_path, WORKED), "--centers", start]
    assert "may be names or a center; pass -k" in refusal(*words)
    assert cli(*words, "-k", 2, "--json").json["history"] == [59, 38, 34]


def test_the_trace_is_of_the_winning_run():
    document = cli("fit", IRIS, "-k", 6, "--scale", "z", "--trace", "--json", *QUICK).json
    assert [step["objective"] for step in document["trace"]] == document["history"]
    assert document["trace"][-1]["centers"] == document["centers"]


def test_a_scaled_result_can_be_a_start(tmp_path):
    first = cli("fit", IRIS, "-k", 3, "--scale", "z", "--json", *QUICK)
    again = cli("fit", IRIS, "--scale", "z", "--json", "--centers", save(tmp_path, first.out, "r"))
    assert again.json["labels"] == first.json["labels"]


def test_weights_count_as_repeats(tmp_path):
    path = save(tmp_path, "x,w\n0,3\n5,1\n6,1\n")
    document = cli("fit", path, "-k", 1, "--weights", "w", "--json").json
    assert (document["centers"], document["objective"]) == ([[0]], 11)


def test_an_infinite_objective_is_standard_json_and_checks(tmp_path):
    path = save(tmp_path, "1.7e308\n-1.7e308\n")
    fitted = cli("fit", path, "-k", 1, "--json")
    assert fitted.json["objective"] == float("inf")
    cli("check", path, save(tmp_path, fitted.out, "r"))


def test_chicago_matches_the_published_summary():
    words = ["-k", 8, "--columns", "PC1,PC2,PC3,PC4", "--scale", "z"]
    lines = cli("fit", data_path("chicago_pcs.csv"), *words).out.splitlines()[-7:]
    figures = dict(line.rsplit(None, 1) for line in lines)
    assert figures["total distance to the overall median"] == "2555.97"
    assert float(figures["ratio of within to total"]) <= 0.527177
    assert figures["total sum of squares (TSS)"] == "3160"  # (n - 1) for each z-scored column


@pytest.mark.parametrize(
    ("words", "sums", "objective"),
    [
        ("--min-size 3 --exclude people", [3, 3], 43),
        ("--min-size 40% --exclude people", [3, 3], 43),
        ("--min-sum people=20", [20, 80], 18),
        ("--min-sum people=40%", [40, 60], 43),
    ],
)
def test_a_minimum_bound(tmp_path, words, sums, objective):
    document = cli("fit", save(tmp_path, TOWNS), "-k", 2, "--json", *words.split()).json
    assert (sorted(document["bound"]["sums"]), document["objective"]) == (sums, objective)


def test_a_percentage_is_exact(tmp_path):
    def sums(text, *words):
        start = ["--centers", save(tmp_path, "0\n9\n", "c"), "--json"]
        return cli("fit", save(tmp_path, text), *start, *words).json["bound"]["sums"]

    assert sums("0\n" * 161 + "9\n" * 839, "--min-size", "16.1%") == [161, 839]
    for amounts in ([0.1, 0.2, 0.3], [0.1, 0.7, 0.3], [1e308, 1e307, 0.1]):
        rows = "".join(f"{x},{amount}\n" for x in (0, 9) for amount in amounts)
        first, second = sums("x,w\n" + rows, "--min-sum", "w=50%")
        assert first == second


def test_truth_is_compared_where_it_is_known(tmp_path):
    path = save(tmp_path, "x,kind\n0,1\n1,1\n,1\n2,\n50,2\n51,2\n")
    outcome = cli("fit", path, "-k", 2, "--truth", "kind", "--missing", "drop", "--json")
    assert outcome.json["truth"] == {"v_measure": 1, "adjusted_rand_index": 1}
    assert "using x\n" in outcome.err and "the group is missing: 1 row" in outcome.err


def test_labels_stay_beside_their_rows(tmp_path):
    start, out = save(tmp_path, "0\n40\n", "c"), tmp_path / "out.csv"
    words = ["fit", save(tmp_path, GAPS), "--centers", start, "--labels", out, "--json"]
    assert cli(*words, "--missing", "drop").json["labels"] == [0, None, 0, 1]
    assert out.read_text() == "name,x,cluster\na,1,0\nb,,\nc,3,0\nd,50,1\n"
    assert cli(*words, "--missing", "median").json["centers"] == [[3], [50]]
    assert out.read_text() == "name,x,cluster\na,1,0\nb,,0\nc,3,0\nd,50,1\n"


@pytest.mark.parametrize(
    ("content", "name", "expected"),
    [
        ("n;x\nЖ;1,5\n".encode("cp1251"), "o.csv", "n;x;cluster\nЖ;1,5;0\n".encode("cp1251")),
        ("n\tx\né\t1\n".encode("utf-16"), "o.txt", "n\tx\tcluster\né\t1\t0\n".encode("utf-16")),
        (b"1  2\n", "o.csv", b"1,2,0\n"),
        (b"x,Cluster\n1,2\n", "o.tsv", b"x\tCluster\tcluster_2\n1\t2\t0\n"),
    ],
)
def test_labels_keep_the_dialect(tmp_path, content, name, expected):
    cli("fit", save(tmp_path, content), "-k", 1, "--labels", tmp_path / name)
    assert (tmp_path / name).read_bytes() == expected


def test_no_formula_stays_live(tmp_path):
    path = save(tmp_path, '=A1,x\n"=SUM(1,2)",-1\n@cmd,+2\n\t-2+3,3\n+a,-4e0\n')
    rows = list(csv.reader(cli("fit", path, "-k", 1, "--labels", "-").out.splitlines()))
    assert [row[0] for row in rows] == ["'=A1", "'=SUM(1,2)", "'@cmd", "'\t-2+3", "'+a"]
    assert [row[1] for row in rows] == ["x", "-1", "+2", "3", "-4e0"]


def test_no_escape_sequence_reaches_the_terminal(tmp_path):
    path = save(tmp_path, "a\x1b[2J,b\x1b]0;t\x07\u202e\n1,x\n2,y\n")
    result = save(tmp_path, {"centers": [[9]], "labels": [0, 0]}, "r")
    for outcome in (cli("fit", path, "-k", 1), cli("check", path, result, status=1)):
        assert "a\\x1b[2J" in outcome.out
        assert not set("\x1b\x07\u202e") & set(outcome.out + outcome.err)


@pytest.mark.parametrize(
    ("words", "message"),
    [
        ("", "give the number of clusters with -k"),
        ("-k 0", "expected a whole number from 1"),
        ("-k 7", "the number of distinct points is 6"),
        ("-k 2 --tol nan", "expected a number of at least 0"),
        ("-k 2 --jobs 0", "from 1 to 256"),
        ("-k 3 --centers c.txt", "k: is 3, but init has 2 centers"),
        ("--centers c.txt --exclude people", "expected 1 columns, got 2"),
        ("--centers c.txt --init random", "give one"),
        ("--centers bad.json", "expected a sequence of numbers"),
        ("--centers none.txt", "none.txt: No such file"),
        ("-k 2 --min-size many", "--min-size: expected a number"),
        ("-k 2 --min-size 1e308%", "--min-size: expected at most 100%"),
        ("-k 2 --min-sum 5", "expected COLUMN=X"),
        ("-k 2 --min-sum people=45", "the nearest has 40 in its smallest"),
        ("-k 2 --labels table.csv", "is an input"),
        ("-k 2 --labels link.csv", "is an input"),
        ("--centers c.txt --labels c.txt", "is an input"),
        ("-k 2 --labels no/out.csv", "its folder does not exist"),
        ("-k 2 --labels out.xlsx", "writes a text table"),
        ("-k 2 --labels - --json", "takes standard output"),
        ("-k 2 --labels a.png --plot a.png", "name the same file"),
        ("-k 2 --labels out.csv --plot a.pdf", "must end in .svg or .png"),
        ("-k 2 --labels out.csv --min-size 4", "no 2 clusters can"),
    ],
)
def test_bad_use_gets_one_line_and_writes_nothing(tmp_path, monkeypatch, words, message):
    monkeypatch.chdir(tmp_path)
    (tmp_path / "link.csv").symlink_to(save(tmp_path, TOWNS))
    save(tmp_path, "0 0\n9 9\n", "c.txt")
    save(tmp_path, json.dumps({"centers": [None]}), "bad.json")
    before = {path: path.read_bytes() for path in tmp_path.iterdir()}
    assert message in refusal("fit", "table.csv", *words.split())
    assert {path: path.read_bytes() for path in tmp_path.iterdir()} == before
