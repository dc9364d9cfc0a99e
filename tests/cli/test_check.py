"""The command `check`, on result documents and on other programs' dumps."""

import itertools
import json
import sys
import tracemalloc
from pathlib import Path

import numpy as np
import pytest

from refkmedians.tables import text
from tests.cli.running import QUICK, cli, refusal, save
from tests.support.data import IRIS

FIXTURES = Path(__file__).parent / "fixtures"
POINTS = [[0, 0], [1, 4], [2, 1], [8, 3], [9, 9], [30, 5]]
TABLE = "x,y\n" + "".join(f"{x},{y}\n" for x, y in POINTS)
RESULT = {"centers": [[1, 1], [9, 5]], "labels": [0, 0, 0, 1, 1, 1]}  # clause 12


@pytest.fixture
def check(tmp_path):
    def run(result, *words, table=TABLE, status=0):
        paths = save(tmp_path, table), save(tmp_path, result, "result.json")
        if status == 2:
            return refusal("check", *paths, *words)
        return cli("check", paths[0], "--json", paths[1], *words, status=status).json

    return run


@pytest.fixture
def dumps(tmp_path):
    def words(points=TABLE, centers="1 1\n9 5\n", labels="0\n0\n0\n1\n1\n1\n"):
        paths = []
        for name, content in {"p.npy": points, "c.npy": centers, "l.npy": labels}.items():
            if isinstance(content, np.ndarray):
                np.save(tmp_path / name, content)
                paths.append(tmp_path / name)
            else:
                paths.append(save(tmp_path, content, name[0]))
        return ["check", paths[0], "--centers", paths[1], "--labels", paths[2]]

    return words


def test_a_document_of_format_1_still_opens():
    outcome = cli("check", FIXTURES / "towns.csv", FIXTURES / "result-format-1.json", "--json")
    assert (outcome.json["ok"], outcome.json["precision"]) == (True, "exact")
    assert "differs" not in outcome.err


@pytest.mark.parametrize("scale", ["z", "demean", "mad", "range-adjust", "range", "robust"])
def test_a_scaled_result_is_verified_from_its_document(check, scale):
    document = cli("fit", IRIS, "-k", 3, "--scale", scale, "--json", *QUICK).json
    assert check(document, table=IRIS.read_text())["ok"]
    document["scaling"]["shifts"][2] += 0.25
    assert "median" in check(document, table=IRIS.read_text(), status=1)["counts"]


@pytest.mark.parametrize(
    "words",
    [
        "--missing drop --weights w",
        "--missing median",
        "--columns w --max-iter 0",
        "--missing median --na 7 --skip-footer 1",
    ],
)
def test_a_document_says_how_to_read_the_table(tmp_path, check, words):
    table = "junk\nx;2020;w\n1,234;5;1\n;6;2\n3,500;7;3\n9,000;;4\n9,125;1;50\n"
    layout = ["--skip", 1, "--header", "--decimal", "comma"]
    document = cli("fit", save(tmp_path, table), "-k", 2, "--json", *layout, *words.split()).json
    assert check(document, table=table)["ok"]
    assert check(document, "--delimiter", ";", table=table)["ok"]


def test_the_fitted_file_keeps_its_columns_however_they_are_named_now(tmp_path, check):
    document = cli("fit", save(tmp_path, "## " + TABLE), "-k", 2, "--json").json
    document["table"]["columns"][0]["name"] = "## x"  # as the first release had it
    assert check(document, table="## " + TABLE)["ok"]


def test_a_long_preamble_is_passed_over_again(tmp_path, check):
    table = '"open 1 2 3\n' * 1500 + TABLE
    document = cli("fit", save(tmp_path, table), "-k", 2, "--skip", 1500, "--json").json
    assert check(document, table=table)["ok"]


def test_the_table_may_be_saved_again_in_another_form(tmp_path, check):
    document = cli("fit", save(tmp_path, TABLE), "-k", 2, "--json").json
    assert check(document, table="Title\n\ny;x\n" + "".join(f"{y};{x}\n" for x, y in POINTS))["ok"]
    assert "lacks the column y" in check(document, table=TABLE.replace("y", "z"), status=2)


def test_our_documents_are_exact_and_others_are_float64(tmp_path, check):
    document = cli("fit", save(tmp_path, TABLE), "-k", 2, "--json").json
    document["objective"] *= 1 + 2**-52
    assert check(document, status=1)["counts"] == {"objective": 1}
    assert check(document, "--precision", "float64")["ok"]
    assert check({key: document[key] for key in ("centers", "labels", "objective")})["ok"]


def test_the_terms_of_judgement(check):
    printed = RESULT | {"centers": [[1.004, 1], [9, 5]]}
    assert check(printed, status=1)["counts"] == {"median": 1}
    assert check(printed, "--atol", 0.005)["ok"] and check(printed, "--not-converged")["ok"]
    assert check(RESULT, "-k", 3, status=1)["counts"] == {"shape": 1}
    assert check(RESULT, "--objective", 34)["ok"]
    assert check(RESULT, "--objective", 35, status=1)["counts"] == {"objective": 1}


@pytest.mark.parametrize(
    ("converged", "status"),
    [(0, 0), (0.0, 0), ([False], 0), ("FALSE", 0), (1, 1), (None, 1), ([True], 1), ("maybe", 2)],
)
def test_converged_as_programs_write_it(check, converged, status):
    check(RESULT | {"centers": [[1, 2], [9, 5]], "converged": converged}, status=status)


def test_json_as_r_and_matlab_write_it(check):
    assert check(RESULT | {"objective": [34], "labels": [[x] for x in RESULT["labels"]]})["ok"]
    assert check({"centers": [1, 11], "labels": [0, 1]}, table="1\n11\n")["ok"]
    assert check({"centers": [1, 11], "labels": [0]}, table="1 11\n")["ok"]


@pytest.mark.parametrize(
    "labels",
    [
        '"","x"\n"1",1\n"2",1\n"3",1\n"4",2\n"5",2\n"6",2\n',  # write.csv
        '"x"\n1\n1\n1\n2\n2\n2\n',  # write.csv, without row names
        '"x"\n"1" 1\n"2" 1\n"3" 1\n"4" 2\n"5" 2\n"6" 2\n',  # write.table
        "1 1 1 2 2\n2\n",  # write
        '"y","fit.cluster"\n0,1\n4,1\n1,1\n3,2\n9,2\n5,2\n',  # a data frame
    ],
)
def test_labels_from_r(dumps, labels):
    words = dumps(labels=labels, centers='"","x","y"\n"1",1,1\n"2",9,5\n')
    assert "pass --allow labels-from-one" in cli(*words, status=1).out
    assert cli(*words, "--allow", "labels-from-one").out.startswith("ok")


def test_conventions_and_sums(check):
    result = RESULT | {"labels": [1, 1, 1, 2, 2, 2], "objective": 34 / 6}
    (found,) = check(result, "--allow", "*from-one", status=1)["violations"]
    assert found["message"].endswith("pass --allow scaled-objective")
    assert check(result, "--allow", "labels-from-one, scaled-*")["ok"]
    assert "--allow: no convention matches 'one'" in check(result, "--allow", "one", status=2)
    # A running sum of 2,000 binary32 terms may be off by 1e-4 of itself; one in pairs may not.
    result, table = {"centers": [[1]], "labels": [0] * 2000, "objective": 2000.1}, "0\n2\n" * 1000
    assert check(result, "--precision", "float32", table=table)["ok"]
    strict = check(result, "--precision", "float32", "--sums", "pairwise", table=table, status=1)
    assert strict["violations"][0]["message"].endswith("pass --sums any")


def test_a_gap_is_no_violation(tmp_path, check):
    # A fixed point that costs 20, where the two columns of points cost 2.
    table, result = "0 0\n0 1\n10 0\n10 1\n", {"centers": [[5, 0], [5, 1]], "labels": [0, 1, 0, 1]}
    proof = check(result, "--prove", table=table)["proof"]
    assert (proof["objective"], proof["lower_bound"]) == (20, 2)
    weighted = ["--prove", "--weights-file", save(tmp_path, "3 3 3 3", "w")]
    proof = check(result | {"objective": 1}, *weighted, table=table, status=1)["proof"]
    assert (proof["objective"], proof["lower_bound"]) == (60, 6)
    assert check(result | {"labels": []}, "--prove", table=table, status=1)["proof"] is None
    assert "proof" not in check(result, table=table)
    spare = {"centers": [[1], [1], [5]], "labels": [0, 0]}
    assert check(spare, "--prove", table="1\n1\n")["proof"]["lower_bound"] == 0


def test_a_proof_is_in_scaled_units(tmp_path):
    fit = ["fit", save(tmp_path, "0\n1\n6\n8\n"), "-k", 2, "--scale", "range", "--prove"]
    fitted, line = cli(*fit, "--json"), "objective 0.375; no clustering is below 0.375"
    assert fitted.json["proof"]["lower_bound"] == 3 / 8 and line in cli(*fit).out
    assert line in cli("check", fit[1], save(tmp_path, fitted.out, "r"), "--prove").out


def test_weights_from_a_column_or_a_file(tmp_path, check):
    result = {"centers": [[0]], "labels": [0, 0, 0], "objective": 11}
    assert check(result, "--weights", "w", table="x,w\n0,3\n5,1\n6,1\n")["ok"]
    for weights, status in {"3\n1\n1\n": 0, "1 1 1": 1, "3\n1\n": 2, "3 1 1 1": 2}.items():
        path = save(tmp_path, weights, "w")
        check(result, "--weights-file", path, table="0\n5\n6\n", status=status)


@pytest.mark.parametrize("labels", [[0, None, 0, 1, 1], [0, -1, 0, 1, 1], [0, 0, 1, 1]])
def test_a_witness_is_traced_to_its_line(check, labels):
    table, result = "# c\nx\n0\nNA\n\n0\n1\n9\n", {"centers": [[0], [9]], "labels": labels}
    (found,) = check(result, "--missing", "drop", table=table, status=1)["violations"]
    assert (found["witness"]["point"], found["place"]) == (2, "line 7")


def test_another_programs_result_with_gaps_filled(check):
    result = {"centers": [[3]], "labels": [0] * 4, "objective": 7}
    assert check(result, "--missing", "median", table="x\n1\nNA\n3\n8\n")["ok"]


@pytest.mark.parametrize(
    "change",
    [
        {"labels": [0, 0, 0, 1, 1]},
        {"labels": [0, 0, 0, 1, 1, 1, 1]},
        {"labels": [0, 0, 0, 1, 1, "1"]},
        {"labels": [0, 0, 0, 1, 1, None]},
        {"labels": {"0": 0}},
        {"centers": [[1, float("nan")], [9, 5]]},
        {"centers": [[1, 1], [9]]},
        {"centers": None},
    ],
)
def test_a_malformed_result_is_a_violation(check, change):
    assert check(RESULT | change, status=1)["counts"] == {"shape": 1}


@pytest.mark.parametrize(
    ("result", "message"),
    [
        ('{"centers": [[1', "line 1, character 16: is not JSON"),
        ("", "is not JSON"),
        ("[1]", "expected a JSON object"),
        ('{"centers": []}', "has no labels"),
        ("[" * 100_000, "nests deeper than the limit of 64"),
        ('{"program": "refkmedians", "format": 2}', "needs a newer refkmedians"),
        ('{"program": "refkmedians", "format": 1}', "table.sha256 is missing or damaged"),
    ],
    ids=range(7),
)
def test_an_unreadable_result_is_bad_input(check, result, message):
    assert message in check(result, status=2)


def test_json_as_powershell_saves_it_and_brackets_in_strings(check):
    assert check(json.dumps(RESULT | {"note": '\\"' + "[" * 99}).encode("utf-16"))["ok"]


def test_no_damage_to_a_document_causes_a_crash(check):
    table = (FIXTURES / "towns.csv").read_bytes()
    document = json.loads((FIXTURES / "result-format-1.json").read_text())
    parts = [document["scaling"], document["table"], document["table"]["columns"][0]]
    for part in parts:
        for key, sound in list(part.items()):
            part[key] = [{}]
            assert "missing or damaged" in check(document, table=table, status=2)
            part[key] = sound


@pytest.mark.parametrize("order", "CF")
@pytest.mark.parametrize("dtype", ["<f8", ">f8", "<f4", "<f2", "<i8", ">i4", "u1"])
def test_npy_files(dumps, dtype, order):
    points, centers = (np.array(a, dtype, order=order) for a in (POINTS, RESULT["centers"]))
    words = dumps(points, centers, np.array(RESULT["labels"], dtype))
    verdict = cli(*words, "--objective", 34, "--json").json
    assert verdict["precision"] == ("float32" if dtype == "<f4" else "float64")


@pytest.mark.parametrize("order", "CF")
def test_a_long_npy_file_is_read_across_blocks(dumps, order):
    points = np.random.default_rng(0).random((8301, 3))
    center = np.median(points, axis=0, keepdims=True)
    words = dumps(np.array(points, order=order), center, np.zeros((1, 8301), int))
    cli(*words, "--objective", np.abs(points - center).sum())


def test_float32_points_suggest_the_precision(dumps):
    words = dumps(np.float32([[0.1], [0.1], [0.7]]), "0.1\n", "0 0 0")
    assert "pass --precision float32" in cli(*words, status=1).err
    cli(*words, "--precision", "float32")


@pytest.mark.parametrize(
    ("array", "message"),
    [
        (np.array([[{}]], object), "holds '|O'"),
        (np.zeros((2, 2), complex), "holds '<c16'"),
        (np.zeros((2, 2, 2)), "has 3 dimensions"),
        (np.zeros((0, 2)), "has no rows"),
        (np.array([[0, 1], [2, np.inf]]), "row 1, column 2: inf is not a finite number"),
        (np.array([[0, np.nan]]), "row 0, column 2: the value is missing"),
        (np.array([[0, 2**53 + 1]]), "would change"),
    ],
)
def test_npy_files_that_are_refused(dumps, array, message):
    assert message in refusal(*dumps(array))


def npy(header, data=b"", version=1):
    size = len(header).to_bytes(2 if version == 1 else 4, "little")
    return b"\x93NUMPY" + bytes([version, 0]) + size + header.encode() + data


@pytest.mark.filterwarnings("ignore:Reading `.npy`")
@pytest.mark.parametrize(
    ("descr", "shape", "version"),
    [
        *((descr, "(2, 2)", 1) for descr in ["f8", "<d", ">f", "=i2", "l", "H", "e", "|b1", "?"]),
        *((name, "(2, 2)", 1) for name in ["float32", "double", "int", "uint8", "bool", "ubyte"]),
        ("<f8", "(2L, 2L)", 1),
        ("<f8", "(2, 2,)" + " " * 9930, 2),
        ("<f8", "(2,2)", 3),
    ],
    ids=lambda value: str(value)[:9],
)
def test_npy_headers_that_numpy_reads(tmp_path, descr, shape, version):
    header = f'{{"shape": {shape}, "fortran_order": False, "descr": "{descr}"}}\n'
    path = save(tmp_path, npy(header, np.array([[1, 0], [1, 1]], descr).tobytes(), version))
    assert np.load(path).tolist() == [[1, 0], [1, 1]]
    assert cli("fit", path, "-k", 1, "--json").json["centers"] == [[1, 0.5]]


def test_an_array_of_no_columns_is_refused_at_once(dumps):
    empty = npy(f"{{'descr': '<f8', 'fortran_order': False, 'shape': ({10**12}, 0)}}")
    for role in ("points", "centers", "labels"):
        assert "has no columns" in refusal(*dumps(**{role: empty}))


def test_a_mark_in_an_array(dumps):
    words = dumps(np.float32([[1], [-99.9], [3]]), "2\n", "0 0")
    cli(*words, "--na=-99.9", "--missing", "drop", "--objective", 2)


@pytest.mark.parametrize("write", [np.savez, np.savez_compressed])
def test_an_npz_archive_is_told_what_to_do(tmp_path, dumps, write):
    write(path := tmp_path / "r.npz", **RESULT)
    assert "python -m zipfile -e" in refusal("check", save(tmp_path, TABLE), path)
    for role in ("points", "centers", "labels"):
        assert "is a .npz archive" in refusal(*dumps(**{role: path.read_bytes()}))


@pytest.mark.slow
def test_work_is_linear_in_the_columns(tmp_path, check):
    def lines_run(width):
        rows = [[f"c{j}" for j in range(width)], ["NA"] * width, ["1.5"] * width, ["2"] * width]
        table = "".join(",".join(row) + "\n" for row in rows)
        words = ["-k", 1, "--n-init", 1, "--swaps", 0, "--missing", "median", "--json"]
        steps = itertools.count()

        def trace(*_):
            next(steps)
            return trace

        previous = sys.gettrace()
        sys.settrace(trace)
        try:
            check(cli("fit", save(tmp_path, table), *words).json, table=table)
        finally:
            sys.settrace(previous)
        return next(steps)

    assert lines_run(1600) < 4.4 * lines_run(400)


def test_a_damaged_npy_file(dumps):
    words = dumps(np.array(POINTS))
    whole = words[1].read_bytes()
    for size, message in {len(whole) - 1: "its size is not", 40: "damaged", 7: "damaged"}.items():
        words[1].write_bytes(whole[:size])
        assert message in refusal(*words)


@pytest.mark.parametrize(
    "labels",
    [
        "0 0 0 1 1 1\n",
        "# labels\n0,0,0,1,1,1,",
        "[0, 0, 0, 1, 1, 1]",
        "".join(f"{label:.18e}\n" for label in RESULT["labels"]),
        ",0\n" + "".join(f"{i},{label}\n" for i, label in enumerate(RESULT["labels"])),
        "x,cluster\n" + "".join(f"5,{label}\n" for label in RESULT["labels"]),
    ],
)
def test_labels_as_text(dumps, labels):
    assert cli(*dumps(labels=labels)).out.startswith("ok")


@pytest.mark.parametrize(
    ("points", "centers"),
    [
        ("0 1\n9.5 5.5\n", "0,1\n0.0,1.0\n9.5,5.5\n"),  # pandas' header
        ("0 1\n9.5 5.5\n", "0,1\n9.5,5.5\n"),  # the same row, as a center
        ("1\n11\n", "0\n1.0\n11.0\n"),  # pandas' header over one column
        ("1\n11\n", "0\n1\n11\n"),  # over whole numbers
        ("1\n11\n", "0\n1.0\n11.0\n50.0\n"),  # and with an empty cluster
        ("0\n11.5\n", "0\n11.5\n50.5\n"),  # no header, and an empty cluster
        ("1 2\n3 4\n", "[1, 2]\n[3, 4]\n"),
        ("1 2\n3 4\n", "[[1. 2.]\n [3. 4.]]\n"),
        ("1950 2010\n1960 2000\n", "1950 2010\n1960 2000\n"),
        ("x y\n1950 2010\n3 4\n", "1950 2010\n3 4\n"),
        ("1.234 5\n7 8\n", "1.234\t5\n7\t8\n"),
        ("1.234 5\n7 8\n", "1,234;5\n7;8\n"),
    ],
)
def test_centers_are_read_as_programs_write_them(dumps, points, centers):
    for labels in ("0\n1\n", "[0.0, 1.0]", "[0 1]"):
        assert cli(*dumps(points, centers, labels)).out.startswith("ok")


def test_a_second_reading_excuses_no_wrong_center(dumps):
    assert "center 1 has 12.0" in cli(*dumps("1\n11\n", "0\n1.0\n12.0\n", "0 1"), status=1).out


@pytest.mark.parametrize(
    "save_as", [np.array, lambda rows: json.dumps(rows), lambda _: "1 9\n2 8\n3 7"]
)
def test_transposed_centers_are_named(dumps, save_as):
    words = dumps("1 2 3\n9 8 7\n", save_as([[1, 9], [2, 8], [3, 7]]), "0 1")
    assert "transposed" in cli(*words, status=1).out


@pytest.mark.parametrize("table", [TABLE, TABLE + "\n\n", TABLE + "Source: us\n"])
def test_labels_under_pandas_header(dumps, table):
    assert "pandas' header" in cli(*dumps(table, labels="0\n0\n0\n0\n1\n1\n1\n")).err
    wrong = cli(*dumps(table, labels="0\n0\n0\n1\n1\n1\n1\n"), status=1)
    assert "point 2 is labelled 1" in wrong.out
    for labels in (
        "0\n0\n0\n1\n1\n1\n1\n1\n",
        "1\n0\n0\n0\n1\n1\n1\n",
        np.array([0] * 4 + [1] * 3),
    ):
        assert cli(*dumps(table, labels=labels), status=1).out.startswith("shape")


@pytest.mark.parametrize(
    "change",
    [
        {"centers": "1 1\n-nan nan\n"},
        {"centers": "nan nan\nnan nan\n"},
        {"centers": "1 inf\n9 5\n"},
        {"centers": np.array([[1, 1], [np.nan, 5]])},
        {"labels": "0\n0\nx\n1\n1\n1\n"},
        {"labels": "0\n0\n0.5\n1\n1\n1\n"},
        {"labels": np.array([0, 0, -1, 1, 1, 1])},
    ],
)
def test_a_malformed_dump_is_a_violation(dumps, change):
    assert cli(*dumps(**change), status=1).out.startswith("shape (clause 5.1): 1 violation")


@pytest.mark.slow
@pytest.mark.parametrize("words", ["--missing drop --scale z", "--missing median", None])
def test_memory_does_not_grow_with_the_rows(tmp_path, monkeypatch, words):
    monkeypatch.setattr(text, "chunk_rows", lambda width: 200)

    def peak(n):
        rows = np.random.default_rng(0).integers(0, 50, (n, 4)).astype(float)
        rows[::7, 0] = np.nan
        np.savetxt(tmp_path / "p", rows, "%.1f")
        fit = ["-k", 1, "--n-init", 1, "--json", *(words or "--missing median").split()]
        document = cli("fit", tmp_path / "p", *fit).json
        if words is None:
            document = {key: document[key] for key in ("centers", "labels")}
        result = save(tmp_path, document, "r")
        tracemalloc.start()
        try:
            cli("check", tmp_path / "p", result, *["--missing", "median"] * (words is None))
            return tracemalloc.get_traced_memory()[1]
        finally:
            tracemalloc.stop()

    # A label takes 8 bytes and its text 3; a row in memory would take 170.
    assert peak(20_000) - peak(5000) < 15_000 * 40
