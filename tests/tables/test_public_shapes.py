"""Files shaped like public ones, with made-up values: read rightly, or by the flags advised."""

import re
import shlex

import pytest

from tests.cli.running import cli, refusal, save
from tests.tables.reading import read

ROWS = [(1.5, 2.0), (2.5, 3.0), (4.5, 1.0)]
PLAIN = "1.5,2\n2.5,3\n4.5,1\n"
SPACED = PLAIN.replace(",", " ")
NAMED = "name,a,b\nx,1.5,2\ny,2.5,3\nz,4.5,1\n"
TIMED = "".join(f'"2024-01-0{i} 00:00",{row}\n' for i, row in enumerate(PLAIN.split(), 1))


def each(template, text=PLAIN):
    return "".join(
        template.format(*row.split(","), i=i) + "\n" for i, row in enumerate(text.split())
    )


UNNAMED = {
    "json lines": each("[{}, {}]"),
    "json lines with text": each('["p, q", {}, {}]'),
    "tuples": each("({}, {})"),
    "c initialisers": each("  {{{},{}}},"),
    "numpy rows": each("[{} {}.]"),
    "numpy matrix": "[[1.5 2. ]\n [2.5 3. ]\n [4.5 1. ]]\n",
    "arff": "% Title: 3 rows\n\n@relation r\n@attribute a real\n@attribute c {p,q}\n@data\n"
    + PLAIN,
    "tsplib": "NAME : t\nEDGE_WEIGHT_TYPE : EUC_2D\nNODE_COORD_SECTION\n"
    + each("{i} {} {}")
    + "EOF",
    "pcd": "# .PCD v0.7\nSIZE 4 4\nVIEWPOINT 0 0 0 1 0 0 0\nPOINTS 3\nDATA ascii\n" + SPACED,
    "a name above": "Name: north\n" + PLAIN,
    "prose as wide as the rows": "# points\n" + SPACED,
    "prose after two marks": "## points\n" + SPACED,
    "title as wide as the rows": "My points\n" + each("{}, {}"),
}
WITH_NAMES = {
    "json lines": '["a", "b"]\n' + each("[{}, {}]"),
    "commas in keys": "unit,age,geo\\time\ta \tb \n" + each("V,00,AT\t{} \t{} "),
    "a name like a format": "ply,a,b\n" + each("x,{},{}"),
    "credit": NAMED + "Source: Eurostat, 2021\n",
    "credit as wide as the rows": NAMED + "Source: Eurostat, 2021, 2022\n",
    "credits": "a,b\n" + PLAIN + "\nNote: rounded, as of 2020\n© Statistics Office, 2021\n",
    "logger": '"TOA5","st","CR6","1"\n"T","a","b"\n"TS","RN",""\n"","","Avg"\n' + TIMED,
    "three lines of names": "T,a,b\nTS,furlong,ell\n,Avg,Avg\n" + TIMED,
    "spelled units": "T,a,b\nTS,Volts,Deg C\n" + TIMED,
    "units in a second comment": "# a b\n#  m/s degC\n" + SPACED,
}


@pytest.mark.parametrize("form", UNNAMED)
def test_without_names(tmp_path, form):
    assert read(tmp_path, UNNAMED[form])[:2] == (ROWS, ["", ""])


@pytest.mark.parametrize("form", WITH_NAMES)
def test_with_names(tmp_path, form):
    assert read(tmp_path, WITH_NAMES[form])[:2] == (ROWS, ["a", "b"])


ADVISED = {
    "years over keys": "unit,age,geo\\time\t2001 \t2002 \n" + each("V,00,AT\t{} \t{} "),
    "times as names": "gene\t0\t15min\n" + each("g{i}\t{}\t{}"),
    "title, and times as names": "Yeast\n\ngene\t0 h\t2 h\n" + each("g{i}\t{}\t{}"),
    "doubled tab": "1.5\t2\n2.5\t\t3\n4.5\t1\n",
    "a space for a tab": "1.5\t2\n2.5 3\n4.5\t1\n",
    "stars": NAMED + "w,.8,***\n",
    "stars under the header": "name,a,b\nw,***,***\n" + NAMED.partition("\n")[2],
    "mark like a flag": NAMED + "w,-x-,1\n",
    "mark with a space": "name,a,b\nw,no data,1\n" + NAMED.partition("\n")[2],
    "footer with a comma": NAMED + "Extracted on 1 May, 2021\n\n",
    "footer as wide as the rows": NAMED + "Flags,estimated,provisional\nSee,the,notes\n",
    "long footer": "a,b\n" + PLAIN + "\n" + "words, words, and words\n" * 30,
    "counts": "3\n" + SPACED,
    "two lines of counts": "3\n2\n" + SPACED,
    "unknown preamble": "@FILE r\n@FIELD c {p,q}\n@ROWS\n" + each("{},{},p"),
    "marked numbers": each("{},{},1±0.1,2±0.1,3±0.1"),
}


@pytest.mark.parametrize("form", ADVISED)
def test_the_flags_that_a_refusal_names_work(tmp_path, form):
    message = refusal("fit", save(tmp_path, ADVISED[form]), "-k", 1)
    flags = re.search(r"(?:pass|settle it with) (--.*?)(?: or |;|$)", message)[1]
    assert read(tmp_path, ADVISED[form], *shlex.split(flags))[0] == ROWS


@pytest.mark.parametrize(
    ("content", "flags"),
    [
        ("0,1\n12,15\n22,25\n", "--header"),
        ("0\n1.5\n2.5\n", "--header"),
        ("0\n12\n22\n", "--header"),
        ("1,2,3,4\n9,7,5,3\n8,8,1,1\n", "--header"),
        ("3 2\n" + SPACED, "--skip 1"),
        ("2 3\n" + SPACED, "--skip 1"),
        ("3\n10\n20\n30\n", "--skip 1"),
    ],
)
def test_a_first_row_that_may_not_be_a_point_gets_a_warning(tmp_path, content, flags):
    points, _, notes = read(tmp_path, content)
    assert "warning: line 1 may" in notes and flags in notes
    for words, expected in {flags: points[1:], "--no-header": points}.items():
        found, _, notes = read(tmp_path, content, *words.split())
        assert found == expected and "warning" not in notes


@pytest.mark.parametrize(
    "cell", ["7:0.5", "126 p", "12.5*", "x=2", "np.float64(1.5)", "1.5 furlongs", "(41.8 -87.6)"]
)
def test_cells_that_are_mostly_numbers_are_never_left_out_quietly(tmp_path, cell):
    assert (
        f"warning: column 3 has cells such as {cell!r}" in read(tmp_path, each("{},{}," + cell))[2]
    )
    message = refusal("fit", save(tmp_path, each(f"{{}},{cell},{cell}")), "-k", 1)
    assert repr(cell) in message and message.endswith("--exclude 2,3")


@pytest.mark.parametrize(
    "cell",
    ["2024-01-02T10:00:00.5Z", "3.1.2024", "10:30", "2 Jan 2024", "2020Q1", "12A", "E11.9", "18-24",
     "10.0.0.1", "+44 20 7946 0958", "(202) 555-0100", "5 Main Street", "Room 101", "1007_s_at"],
)  # fmt: skip
def test_dates_and_codes_are_plain_text(tmp_path, cell):
    assert "warning" not in read(tmp_path, "a,s,t\n" + each(f"{{}},{cell},{cell}"))[2]


@pytest.mark.parametrize(
    ("content", "message"),
    [
        ("+1 1:0.5 2:1.5\n-1 1:0.25 2:3\n", "LIBSVM file, with index:value cells such as '1:0.5'"),
        ("-1 3:1 11:1 14:1\n+1 5:1\n", "'3:1'"),
        ("2 qid:1 1:12 2:30\n", "'1:12'"),
        ("%%MatrixMarket matrix array real general\n2 1\n1.5\n2.5\n", "Matrix Market"),
        ("ply\nformat ascii 1.0\nend_header\n" + SPACED, "PLY"),
        ("OFF\n3 0 0\n0 0 1\n0 1 0\n1 0 0\n", "OFF"),
        ("ncols 2\nnrows 3\n" + SPACED, "Esri grid"),
        ("NAME: t\nEDGE_WEIGHT_TYPE: EXPLICIT\nEDGE_WEIGHT_SECTION\n0 1\n1 0\n", "TSPLIB"),
        ("\n<!DOCTYPE html>\n<p>404, 1</p>\n", "HTML"),
        ("version https://git-lfs.github.com/spec/v1\nsize 1234\n", "Git LFS"),
        ('{"a": 1.5, "b": 2}\n', "JSON"),
        ("[1. 2. ... 8. 9.]\n[3. 4. ... 6. 7.]\n[3. 5. ... 6. 1.]\n(4)\n", "1 cell"),
        ("tensor([1, 2, 3, 4, 5])\n" * 2, "cells such as 'tensor([1'"),
        ("(3)\n(4)\n", "minus sign"),
        ("1:2\n3:4\n", "line 2 begins with the cell '3:4'; see --delimiter"),
    ],
    ids=lambda text: text[:12],
)
def test_what_is_no_table_is_refused_by_name(tmp_path, content, message):
    assert message in refusal("fit", save(tmp_path, content), "-k", 1)


@pytest.mark.parametrize(
    ("content", "words"),
    [
        ("a,b\n-999,1\n" + PLAIN + "7,-999.00\n", "--na=-999"),
        ("a;b\n-9,9;1\n" + PLAIN.replace(",", ";").replace(".", ","), "--na=-9,90"),
        ("x,y\nx,x\n" + PLAIN + "x,1\nx,2\nx,3\nx,n.d.\n", "--na x --na n.d. --header"),
        ("a,b\n" + PLAIN + "#NV,1\n", "--na #NV"),
    ],
)
def test_marks_for_missing_values(tmp_path, content, words):
    points, _, notes = read(tmp_path, content, *words.split(), "--missing", "drop")
    assert points == ROWS and "dropped" in notes and "comment" not in notes


def test_labelled_rows_keep_their_marks_and_lose_the_footer(tmp_path):
    path = save(tmp_path, "a,b\n1,***\n2,3\n9,9\n\n")
    words = ["--na", "***", "--missing", "drop", "--skip-footer", 1, "--labels", "-"]
    assert cli("fit", path, "-k", 1, *words).out == "a,b,cluster\n1,***,\n2,3,0\n"
    assert "is empty" in refusal("fit", path, "-k", 1, "--skip-footer", 9)


def test_a_quoted_cell_may_span_any_lines(tmp_path):
    rows = "".join(f'"a\n[1]\nb",{i}\n' for i in range(50))
    assert read(tmp_path, "n,x\n" + rows)[0] == [(i,) for i in range(50)]
    assert "line 152, column 2" in refusal(
        "fit", save(tmp_path, f"n,x\n{rows}c,oops\nd,1"), "-k", 1
    )


def test_a_total_that_recurs_far_above_is_data(tmp_path):
    assert len(read(tmp_path, "n,x\ntotal,1\n" + "a,2\n" * 9000 + "total,3\n")[0]) == 9002
