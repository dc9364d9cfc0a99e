"""The command `predict`, and a document as the start of `fit`."""

import json
import tracemalloc
from pathlib import Path

import numpy as np
import pytest

from refkmedians.tables import labelled, source, text
from tests.cli.running import QUICK, cli, refusal, save
from tests.support.data import IRIS

FIXTURES = Path(__file__).parent / "fixtures"
PEOPLE = "age,pay\n20,1000\n22,1100\n24,1200\n60,3000\n62,3100\n64,3200\n"
# Unscaled, pay decides, and all three are nearer to the old. As z-scores, age does.
NEW = "age,pay\n21,2200\n63,2200\n22,2300\n"


@pytest.fixture
def model(tmp_path):
    def fit(*words, table=PEOPLE):
        """Return a document in which the young are cluster 0."""
        start = save(tmp_path, [[22, 1100], [62, 3100]], "start.json")
        words = ["--centers", start, "--scale", "z", "--json", *words]
        return save(tmp_path, cli("fit", save(tmp_path, table, "old.csv"), *words).out, "m.json")

    return fit


@pytest.mark.parametrize(
    ("table", "words"),
    [
        (NEW, ""),
        ("id;Pay;name;age\n7;2200;a;21\n8;2200;b;63\n9;2300;c;22\n", ""),
        ("pay,age\n2200,21\n2200,63\n2300,22\n", "--columns pay,age"),
        ("lohn,alter\n2200,21\n2200,63\n2300,22\n", "--columns alter,lohn"),
        ("21 2200\n63 2200\n22 2300\n", ""),
    ],
)
def test_new_rows_get_the_saved_scaling_and_columns(tmp_path, model, table, words):
    outcome = cli("predict", save(tmp_path, table), model(), "--json", *words.split())
    assert outcome.json["labels"] == [0, 1, 0]
    assert ("warning: has no header" in outcome.err) == table.startswith("21")


def test_the_fitted_rows_get_the_fits_labels(tmp_path):
    fitted = cli("fit", IRIS, "-k", 5, "--scale", "robust", "--json", *QUICK)
    found = cli("predict", IRIS, save(tmp_path, fitted.out, "m"), "--json").json
    assert found["labels"] == fitted.json["labels"]


def test_outputs(tmp_path, model):
    words = ["predict", save(tmp_path, NEW + "NA,1\n"), model(), "--missing", "drop"]
    rows = "age,pay,cluster\n21,2200,0\n63,2200,1\n22,2300,0\nNA,1,\n"
    assert cli(*words).out == "0\n1\n0\n\n"
    assert cli(*words, "--labels", "-").out == rows
    assert cli(*words, "--labels", tmp_path / "o.csv", "--json").json["labels"] == [0, 1, 0, None]
    assert (tmp_path / "o.csv").read_text() == rows


def test_gaps_are_filled_from_the_fitted_rows(tmp_path, model):
    # The fit's medians are 24 and 1200, which are young; those of the new rows are old.
    people = PEOPLE.replace("64,3200", "?!,1200")
    new = save(tmp_path, "age,pay\n?!,2000\n42,\n70,3500\n70,3500\n")
    document = model("--missing", "median", "--na", "?!", table=people)
    assert cli("predict", new, document).out.split() == ["0", "0", "1", "1"]
    document = model("--missing", "drop", "--na", "?!", table=people)
    assert cli("predict", new, document, "--json").json["labels"] == [None, None, 1, 1]
    assert cli("predict", new, document, "--missing", "median").out.split() == ["0", "0", "1", "1"]


@pytest.mark.parametrize("row", [",3000", "60,"])
def test_a_single_row_with_a_gap(tmp_path, model, row):
    new = save(tmp_path, f"age,pay\n{row}\n")
    assert cli("predict", new, model(), "--missing", "median").out == "1\n"


def test_a_footer_is_skipped_in_the_fitted_file_only(tmp_path, model):
    document = model("--skip-footer", 1, table=PEOPLE + "99,99\n")
    assert cli("predict", tmp_path / "old.csv", document).out.split() == list("000111")
    assert cli("predict", save(tmp_path, NEW), document).out.split() == list("010")


def test_names_that_are_numbers_need_no_flag_again(tmp_path, model):
    document = model("--header", table=PEOPLE.replace("age,pay", "2019,2020"))
    new = save(tmp_path, "2020,2019\n2200,21\n2200,63\n")
    assert cli("predict", new, document).out == "0\n1\n"


def test_weights_are_not_needed_again(tmp_path, model):
    document = model("--weights", "w", table=PEOPLE.replace("0\n", "0,1\n").replace("y\n", "y,w\n"))
    assert cli("predict", save(tmp_path, NEW), document).out.split() == list("010")


def test_an_array_and_another_programs_centers(tmp_path):
    np.save(tmp_path / "p.npy", [[1, 1], [5, 5], [9, 8]])
    centers = save(tmp_path, {"centers": [[0, 0], [10, 10]]}, "r")
    assert cli("predict", tmp_path / "p.npy", centers).out.split() == list("001")


def test_a_document_of_the_first_release():
    document = FIXTURES / "result-format-1.json"
    found = cli("predict", FIXTURES / "towns.csv", document, "--json").json
    assert found["labels"] == json.loads(document.read_text())["labels"]


@pytest.mark.parametrize(
    ("table", "words", "message"),
    [
        ("age,wage\n1,2\n", "", "lacks the column pay"),
        (NEW, "--columns age", "was made from 2 columns, not 1"),
        (NEW + "1,2\n" * 9000 + "1,\n", "--labels o.csv", "line 9005, column 2 (pay): the value"),
        (NEW + "1,x\n", "--labels -", "'x' is not a number"),
        (NEW, "--labels m.json", "should end in .csv"),
        (NEW, "--labels table.csv", "is an input"),
        (NEW, "--labels - --json", "takes standard output"),
    ],
    ids=range(7),
)
def test_a_refusal_writes_nothing(tmp_path, monkeypatch, model, table, words, message):
    monkeypatch.chdir(tmp_path)
    paths = save(tmp_path, table), model()
    before = {path: path.read_bytes() for path in tmp_path.iterdir()}
    assert message in refusal("predict", *paths, *words.split())
    assert {path: path.read_bytes() for path in tmp_path.iterdir()} == before


@pytest.mark.parametrize("words", ["", "--columns pay,age"])
def test_a_document_as_a_start_matches_columns_and_names_its_scaling(tmp_path, model, words):
    table = save(tmp_path, "pay,n,age\n1000,5,20\n3000,7,60\n")
    start = ["fit", table, "--centers", model(), "--max-iter", 0, *words.split()]
    outcome = cli(*start, "--json")
    assert outcome.json["centers"] == [[1100, 22], [3100, 62]]
    assert "was made with --scale z, but this fit has --scale none" in outcome.err


def test_a_start_with_other_names_needs_columns(tmp_path, model):
    words = ["fit", save(tmp_path, NEW.replace("pay", "wage")), "--centers", model()]
    assert "lacks the column pay" in refusal(*words)
    cli(*words, "--columns", "age,wage")


@pytest.mark.slow
def test_memory_grows_by_the_labels_alone(tmp_path, monkeypatch, model):
    # Buffers of a fixed size are made small, so that even the shorter file fills them.
    for module in (text, labelled):
        monkeypatch.setattr(module, "chunk_rows", lambda width: 200)
    for name in ("BLOCK_BYTES", "RUN_CHARACTERS"):
        monkeypatch.setattr(source, name, 4096)

    def peak(n):
        words = [save(tmp_path, "age,pay\n" + "21.5,2200.5\n" * n), model()]
        tracemalloc.start()
        try:
            cli("predict", *words, "--labels", tmp_path / "o.csv")
            return tracemalloc.get_traced_memory()[1]
        finally:
            tracemalloc.stop()

    assert peak(13_000) - peak(5000) < 8000 * 20
