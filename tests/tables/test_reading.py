"""Tables as people save them give the numbers that were meant, or a refusal that says why."""

import csv
import io
import statistics
from unittest import mock

import pytest
from hypothesis import example, given
from hypothesis import strategies as st

from refkmedians import InputError
from refkmedians.tables import limits, loading, medians
from tests.cli.running import cli, refusal, save
from tests.tables.reading import read

ROWS = [(1.5, 20.0), (-2.25, 1234.5), (3.0, 0.5)]
PLAIN = "1.5,20\n-2.25,1234.5\n3,0.5\n"
CLEAN = "x,y\n" + PLAIN
NAMED = "name,x,y\na,1.5,20\nb,-2.25,1234.5\nc,3,0.5\n"
ACCENTED = NAMED.replace("a,", "Köln €,")


WITH_HEADER = {
    "clean": CLEAN,
    "no final line end": CLEAN.rstrip(),
    "crlf": CLEAN.replace("\n", "\r\n"),
    "cr": CLEAN.replace("\n", "\r"),
    "doubled cr": CLEAN.replace("\n", "\r\r\n"),
    "utf-8 mark": ACCENTED.encode("utf-8-sig"),
    "utf-16": ACCENTED.replace(",", "\t").encode("utf-16"),
    "utf-16 unmarked": ACCENTED.encode("utf-16-le"),
    "utf-16 big-endian": ACCENTED.encode("utf-16-be"),
    "utf-32": ACCENTED.encode("utf-32"),
    "windows-1252": ACCENTED.encode("cp1252"),
    "other code page": NAMED.replace("a,", "Ѓорѓи,").encode("cp1251"),
    "semicolons": CLEAN.replace(",", ";"),
    "pipes": CLEAN.replace(",", " | "),
    "aligned": "    x       y\n  1.5      20\n-2.25  1234.5\n    3\t\t0.5\n",
    "space after comma": CLEAN.replace(",", ", "),
    "decimal commas": CLEAN.replace(",", ";").replace(".", ","),
    "decimal commas and spaces": CLEAN.replace(",", " ").replace(".", ","),
    "quoted decimal commas": 'x,y\n"1,5",20\n"-2,25","1234,5"\n3,"0,5"\n',
    "all quoted": '"x","y"\n"1.5","20"\n"-2.25","1234.5"\n"3","0.5"\n',
    "space after quote": '"x" ,"y"\n"1.5" ,20\n-2.25,1234.5\n3,0.5\n',
    "thousands commas": CLEAN.replace("1234.5", '"1,234.5"'),
    "thousands points": "x;y\n1,5;20\n-2,25;1.234,5\n3;0,5\n",
    "thousands spaces": "x;y\n1,5;20\n-2,25;1\u202f234,5\n3;0,5\n",
    "thousands apostrophes": CLEAN.replace("1234", "1'234"),
    "typographic minus": CLEAN.replace("-", "\u2212"),
    "exponents": "x,y\n15e-1,2E+1\n-0.225D+01,1234.5\n0x1.8p+1,.5\n",
    "units in cells": 'x,y\n1.5 cm,$20\n-2.25 cm,"$1,234.50"\n3 cm,$0.50\n',
    "title": "Survey of 2024\n\n" + CLEAN,
    "padded title": "Survey,,\n,,\n" + NAMED,
    "title just above": "Survey 7, north, 2024\n" + CLEAN,
    "metadata": "Author,Ann\nRows,3\n\n" + NAMED,
    "metadata over two columns": "Author,Ann\nRows,3\n\n" + CLEAN,
    "metadata with colons": "Author:,Ann\nRows:,3\n" + CLEAN,
    "comments": "# it's \"raw, 1\nx,y\n1.5,20\n#7,8\n# 9,9\n-2.25,1234.5\n3,0.5\n# end\n",
    "numpy header": "# x y\n" + PLAIN.replace(",", " "),
    "numpy header with commas": "# made today\n# x,y\n" + PLAIN,
    "colours": "c,x,y\n#ff0000,1.5,20\n#00ff00,-2.25,1234.5\n#0000ff,3,0.5\n",
    "sep line": "sep=;\n" + CLEAN.replace(",", ";"),
    "units line": "x,y\ncm,kg\n" + PLAIN,
    "bracketed units": NAMED.replace("y\n", "y\n,[furlong],(ell)\n"),
    "unknown units": "x,y\nfurlongs,furlongs\n" + PLAIN,
    "dashes for units": "x,y\n-,-\n" + PLAIN,
    "group names": "Who,Size,\n" + NAMED,
    "blank rows": "\nx,y\n\n1.5,20\n,\n  \n-2.25,1234.5\n3,0.5\n,\n\n",
    "trailing separators": CLEAN.replace("\n", ",\n"),
    "trailing separators in rows": "x,y\n" + PLAIN.replace("\n", ",,\n"),
    "one trailing separator": CLEAN.replace("20", "20,"),
    "offset": ",,\n,x,y\n,1.5,20\n,-2.25,1234.5\n,3,0.5\n",
    "pandas index": ",x,y\n0,1.5,20\n1,-2.25,1234.5\n2,3,0.5\n",
    "pandas index twice": ",Unnamed: 0,x,y\n0,5,1.5,20\n1,3,-2.25,1234.5\n2,9,3,0.5\n",
    "r csv": '"","x","y"\n"1",1.5,20\n"2",-2.25,1234.5\n"3",3,0.5\n',
    "r table": '"x" "y"\n"1" 1.5 20\n"2" -2.25 1234.5\n"3" 3 0.5\n',
    "r table, shuffled rows": '"x" "y"\n"71" 1.5 20\n"9" -2.25 1234.5\n"30" 3 0.5\n',
    "r table, named rows": '"x" "y"\n"Mazda RX4" 1.5 20\n"b" -2.25 1234.5\n"c" 3 0.5\n',
    "text with delimiters": NAMED.replace("a,", '"a;1;2,\n""b"" 3 4",'),
    "text with numbers": "n,x,y\nA 1 2 3 z,1.5,20\nB 4 5 6 z,-2.25,1234.5\nC 7 8 9 z,3,0.5\n",
    "inches": NAMED.replace("a,", '12" pipe,'),
    "dates": "t,x,y\n2024-01-02 10:00,1.5,20\n03.01.2024,-2.25,1234.5\n1/4/2024,3,0.5\n",
    "optional last text": "x,y,note\n1.5,20\n-2.25,1234.5,odd\n3,0.5\n",
    "totals": NAMED + "Total,2.25,1255\n",
    "footnote": NAMED + "\nSource: the 2024 survey,,\n",
    "code fence": f"```csv\n{CLEAN}```\n",
    "markdown": "| x | y |\n|---:|:--|\n| 1.5 | 20 |\n| -2.25 | 1234.5 |\n| 3 | 0.5 |\n",
    "markdown index": "| |x|y|\n|---:|---:|---:|\n|0|1.5|20|\n|1|-2.25|1234.5|\n|2|3|0.5|\n",
    "psql": " x | y\n---+---\n" + PLAIN.replace(",", " | ") + "(3 rows)\n",
    "mysql": "+---+---+\n|x|y|\n+---+---+\n|1.5|20|\n|-2.25|1234.5|\n|3|0.5|\n+---+---+\n",
    "sqlite": "x    y\n---  --\n" + PLAIN.replace(",", "  "),
    "matlab header": "% x y\n" + PLAIN.replace(",", " "),
    "telephones": "x,y,t\n" + PLAIN.replace("\n", ",+44 20 7946 0958\n"),
    "dos end mark": CLEAN + "\x1a",
}
WITHOUT_HEADER = {
    "commas": PLAIN,
    "spaces": PLAIN.replace(",", "  "),
    "mark": PLAIN.encode("utf-8-sig"),
    "decimal commas": PLAIN.replace(",", ";").replace(".", ","),
    "decimal commas and spaces": PLAIN.replace(",", " ").replace(".", ","),
    "text first": NAMED.partition("\n")[2],
    "title": "Points\n" + PLAIN,
    "padded title": "Points,\n,\n" + PLAIN,
    "title over spaces": "Points of the 2024 survey\n" + PLAIN.replace(",", " "),
    "one word over spaces": "Points\n" + PLAIN.replace(",", " "),
    "comment": "# some made-up points\n" + PLAIN.replace(",", " "),
}


@pytest.mark.parametrize("form", WITH_HEADER)
def test_a_table_with_a_header(tmp_path, form):
    assert read(tmp_path, WITH_HEADER[form])[:2] == (ROWS, ["x", "y"])


@pytest.mark.parametrize("form", WITHOUT_HEADER)
def test_a_table_without_a_header(tmp_path, form):
    assert read(tmp_path, WITHOUT_HEADER[form])[:2] == (ROWS, ["", ""])


@pytest.mark.parametrize(
    ("content", "words", "points"),
    [
        ("7\n", "", [(7,)]),
        ("sepal length\n1.5\n2\n", "", [(1.5,), (2,)]),
        ("1,5\n2,25\n", "", [(1, 5), (2, 25)]),
        ("1,5\n2,25\n", "--decimal comma", [(1.5,), (2.25,)]),
        ("x\n1,5\n2\n3,5\n", "--decimal comma", [(1.5,), (2,), (3.5,)]),
        ('x\n"1,5"\n"2,25"\n', "", [(1.5,), (2.25,)]),
        ('x\n1\n""\n5\n', "--missing median", [(1,), (3,), (5,)]),
        ("x;y\n1,234;5\n", "--decimal point", [(1234, 5)]),
        ("x;y\n1,234;5\n", "--decimal comma", [(1.234, 5)]),
        ("x;y\n1,234;0.5\n", "", [(1234, 0.5)]),
        ("x;y\n1,234;5\n", "--columns y", [(5,)]),
        ("1.234,5.678\n", "", [(1.234, 5.678)]),
        ("100 200\n300 400\n", "", [(100, 200), (300, 400)]),
        (",0,1\n0,1.5,2.5\n1,3.5,4.5\n", "", [(1.5, 2.5), (3.5, 4.5)]),
        ("land,2019,2020\na,1,2\nb,3,4\n", "--header", [(1, 2), (3, 4)]),
        ("land,2019,2020\na,1,2\nb,3,4\n", "--header --columns 2020", [(2,), (4,)]),
        ("land,2019,2020\na,1,2\n", "--no-header", [(2019, 2020), (1, 2)]),
        ("3 2\n1 2\n3 4\n", "--skip 1", [(1, 2), (3, 4)]),
        ("x:y\n1:2\n", "--delimiter :", [(1, 2)]),
        ("sex,x\ntotal,1\nmale,2\ntotal,3\n", "", [(1,), (2,), (3,)]),
        ("a,b,c,d\n1,2,3,4\n", "--columns d,1-2 --exclude A", [(4, 2)]),
        ('"a,b",c\n1,2\n', "--columns a,b", [(1,)]),
        ("a,b,c\n1,2,3\n", "--weights b", [(1, 3)]),
        ("a,b\n1,oops\n2,3\n3,4\n", "--exclude b", [(1,), (2,), (3,)]),
        ("t,x\n+44 20 7946 0958,1\n+1 202 555 0100,2\n", "", [(1,), (2,)]),
        ("Title\n\nland,2019,2020\na,1,2\nb,3,4\n", "--skip 2 --header", [(1, 2), (3, 4)]),
        ("x,y\n1,:\n..,2\n2,3\n", "--missing drop", [(2, 3)]),
        ("x,y\nNA,NA\n1,?\n2,3\n", "--missing drop", [(2, 3)]),
        ("я,б\n1,2\n".encode("cp1251"), "--encoding cp1251 --columns я", [(1,)]),  # noqa: RUF001
    ],
)
def test_flags_and_small_tables(tmp_path, content, words, points):
    assert read(tmp_path, content, *words.split())[0] == points


@pytest.mark.parametrize(
    ("content", "words", "message"),
    [
        ("", "", "is empty"),
        ("x,y\n", "", "no rows with numbers"),
        ("x,y\n1,2\n3,4o\n5,6\n", "", "line 3, column 2 (y): '4o' is not a number"),
        ("x,y\n1,two\n3,4\n", "", "line 2, column 2 (y): 'two' is not a number"),
        ("x,y\n1,2\n3,4\n5,six\n", "", "line 4, column 2 (y): 'six'"),
        ("n,y\na,oops\nb,4\nc,5\n", "", "line 2, column 2 (y): 'oops'"),
        ("x\noops\n4\n5\n", "", "line 2, column 1 (x): 'oops'"),
        ("x\n4\n5\noops\n", "", "line 4, column 1 (x): 'oops'"),
        ("one,2,3\n4,5,6\n7,8,9\n", "", "line 1, column 1: 'one'"),
        ("x,y,z\none,two,3\n4,5,6\n7,8,9\n", "", "line 2, column 1 (x): 'one'"),
        ("x,y\n1_0,2\n3,4\n", "", "'1_0' is not a number"),
        ("x,y\n10²,2\n3,4\n", "", "'10²' is not a number"),
        ("x,y\n#DIV/0!,2\n3,4\n", "", "line 2, column 1 (x): '#DIV/0!'"),
        ("x,y\n1,2\n#####,2\n3,4\n", "", "line 3, column 1 (x): '#####'"),
        ("x,y\n1,inf\n", "", "not a finite number"),
        ("x,y\n1,1e999\n", "", "not a finite number"),
        ("x,y\n1,(2.5)\n3,(4)\n", "", "minus sign"),
        ("x,y\n1,<0.1\n2,<0.1\n3,4\n", "", "'<0.1' is not a number"),
        ("1.5 2.5,\n3.5 4.5,\n", "", "'2.5,' is not a number"),
        ("x\n1 cm\n2 cm\n3 mm\n", "--delimiter comma", "line 4, column 1 (x): '3 mm' is not in cm"),
        ("x;y\n1.5;2.5\n3,5;4.5\n", "", "'3,5' does not have a decimal point"),
        ("x,y\n1,2\n,4\n", "", "line 3, column 1 (x): the value is missing; drop such rows with"),
        ("x,y\n1,\n,4\n", "--missing drop", "every row has a missing value"),
        ("x,w\n1,2\n3,\n", "--weights w --missing median", "line 3, column 2 (w): the value is"),
        ("x,w\n1,2\n3,-1\n", "--weights w", "line 3, column 2 (w): the weight -1 is negative"),
        ("x,y\n1,2\n3\n5,6\n", "", "line 3: has 1 cell, but the table has 2 columns"),
        ("x,y\n1,2\n3,4,5\n5,6\n", "", "line 3: has 3 cells"),
        ("x,y\n1,5,2,5\n3,5,4,5\n", "", "line 1: has 2 names, but the rows have 4"),
        ("x,y\n1,2\n\nx,y\n3,4\n", "", "line 4, column 1 (x): 'x'"),
        ('n,x\na,1\n"b,2\nc,3\n', "", "line 3: a quote is not closed"),
        ('n,x\n"a\nb",1\nc,two\nd,3\n', "", "line 4, column 2 (x)"),
        ('x,y\n"1,234",5\n', "", "line 2, column 1 (x): 1,234 is ambiguous"),
        ("x;y\n1.234;5\n", "", "--decimal point or --decimal comma"),
        ("x\ty\n1.234\t5\n987\t6\n", "", "1.234 is ambiguous"),
        ("x\n1,5\n2,5\n", "", "1,5 may be one number or two"),
        ("1,5\n2,05\n", "", "--decimal comma"),
        ("land,2019,2020\na,1,2\nb,3,4\n", "", "--header or --no-header"),
        ("Title\n\nland,2019,2020\na,1,2\nb,3,4\n", "", "with --skip 2 --header or"),
        ("3\n1 2\n3 4\n5 6\n", "", "if it is not data, pass --skip 1"),
        ("n,age,2019,2020\na,1,2,3\nb,4,5,6\n", "", "if it is a name pass --header"),
        ("0,1\n" + "1.5,2.0\n" * 12, "", "--header or --no-header"),
        (b"PK\x03\x04\x14\x00", "", "workbook or an archive; save as CSV"),
        (b"\xd0\xcf\x11\xe0\xa1", "", "workbook; save as CSV"),
        (bytes(range(256)), "", "is not text"),
        ("x,y\n1,2\n".encode("utf-16")[:-1], "", "is not utf-16 text"),
        ("[[1, 2], [3, 4]]", "", "looks like JSON"),
        (CLEAN, "--encoding hex", "not a known text encoding"),
        (CLEAN, "--columns z", "has no column 'z'; it has x, y"),
        (CLEAN, "--columns 0", "run from 1 to 2"),
        (CLEAN, "--columns x,1", "named twice"),
        (CLEAN, "--exclude 1-2", "none with numbers is left"),
        ("x,x\n1,2\n", "--columns x", "names columns 1, 2"),
        (NAMED, "--columns name", "line 2, column 1 (name): 'a' is not a number"),
    ],
)
def test_refusals(tmp_path, content, words, message):
    assert message in refusal("fit", save(tmp_path, content), "-k", 1, *words.split())


@pytest.mark.parametrize(
    ("content", "flag"),
    [('"Title\nx,y\n1,2\n3,4\n', "--skip"), ('x,y\n1,2\n3,4\n"Source\n', "--skip-footer")],
)
def test_an_open_quote_outside_the_table_can_be_passed_over(tmp_path, content, flag):
    words = ["fit", save(tmp_path, content), "-k", 1]
    assert f"{flag} " in refusal(*words)
    assert cli(*words, flag, 1, "--json").json["centers"] == [[2, 3]]


@pytest.mark.parametrize(
    ("form", "note"),
    [
        ("windows-1252", "3 rows (Windows-1252, comma-separated, decimal point, header on line 1)"),
        ("windows-1252", "left out name: text"),
        ("decimal commas", "semicolon-separated, decimal comma"),
        ("pandas index", "left out column 1: an unnamed index"),
        ("units line", "left out line 2: above the data"),
        ("comments", "left out lines 4, 5, 8: a comment"),
        ("blank rows", "left out line 5: blank"),
        ("totals", "left out line 5: totals"),
        ("footnote", "left out line 6: a note below the table"),
        ("units in cells", "without their unit in x (cm), y ($)"),
    ],
)
def test_what_is_left_out_is_said(tmp_path, form, note):
    assert note in read(tmp_path, WITH_HEADER[form])[2]


@pytest.mark.parametrize(
    ("name", "first", "step", "warned"),
    [
        ("n", 1, 1, True),
        ("CustomerID", 5, 3, True),
        ("tract", 17031842400, 700, True),
        ("paid", 5, 3, False),
    ],
)
def test_identifiers_get_a_warning(tmp_path, name, first, step, warned):
    text = f"{name},x\n" + "".join(f"{first + step * i},0.5\n" for i in range(10))
    assert ("looks like an identifier" in read(tmp_path, text)[2]) == warned


@pytest.mark.parametrize("name", ["% urban", "# of rooms", "#", "#id"])
def test_a_name_may_begin_like_a_comment(tmp_path, name):
    assert read(tmp_path, f"{name},y\n{PLAIN}")[:2] == (ROWS, [name, "y"])


@pytest.mark.parametrize(
    ("first", "warned"), [("n,450,500", True), ("n,450.5,500.5", True), ("n,450,0.75", False)]
)
def test_a_first_row_unlike_the_rest_gets_a_warning(tmp_path, first, warned):
    text = first + "".join(f"\ns,0.{i}5,0.{9 - i}5" for i in range(10))
    assert ("line 1 may be a header or data" in read(tmp_path, text)[2]) == warned


def test_numbers_among_text_get_a_warning(tmp_path):
    notes = read(tmp_path, "x,y,z\n1,2,a\n2,n.d.,b\n3,n.d.,c\n")[2]
    assert "column 2 (y) has numbers among its text" in notes and "(z)" not in notes


def test_unlabelled_totals_get_a_warning(tmp_path):
    path = save(tmp_path, "1,2\n3,4\n5,6\n7,8\n16,20\n")
    assert "line 5 looks like the totals" in cli("fit", path, "-k", 1).err


def test_what_comes_late_in_a_long_file_counts(tmp_path):
    many = "1;2;\n" * 9000
    points = read(tmp_path, f"x;y;z\n{many}1,5;2;7\n", "--missing", "median")[0]
    assert (len(points), points[0], points[-1]) == (9001, (1, 2, 7), (1.5, 2, 7))
    with pytest.raises(InputError, match="line 9002, column 2"):
        read(tmp_path, f"x;y\n{many}1;oops\n")
    with pytest.raises(InputError, match=r"line 9002, column 1 \(x\): 1,234 is ambiguous"):
        read(tmp_path, f"x;y\n{many}1,234;5\n")


@pytest.mark.parametrize("delimiter", [" ", ","])
def test_plain_rows_in_bulk_hide_nothing(tmp_path, delimiter):
    rows = [(i + 0.5, -i) for i in range(2048)]
    text = "".join(f"{x}{delimiter}{y}\n" for x, y in rows)
    for end in ("", "Source: us\n", "# end"):
        assert read(tmp_path, text + end)[0] == rows
    assert read(tmp_path, text + "\n" + text.rstrip())[0] == rows * 2
    for odd in ("1\n2,3,4\n", "1,2,end\n3\n", "1_0,2\n", "1,nan\n", "1\xa02\n"):
        with pytest.raises(InputError, match="line 2049"):
            read(tmp_path, text + odd.replace(",", delimiter) + text * 2)


def test_limits(tmp_path, monkeypatch):
    def message(text):
        return refusal("fit", save(tmp_path, text), "-k", 1)

    assert "100,001 columns; the limit is 100,000" in message("1," * limits.MAX_COLUMNS + "1\n")
    assert "line 2: is longer than the limit" in message("1\n" + "2" * 16_000_002)
    monkeypatch.setattr(loading, "MAX_CELLS_HELD", 5)
    assert "more than the 5 cells" in message(CLEAN)
    # The first block of rows is within this limit, and the bad cell is never reached.
    monkeypatch.setattr(loading, "MAX_CELLS_HELD", 20_000)
    assert "more than the 20,000 cells" in message("1,2\n" * 11_000 + "1,oops\n")


NUMBERS = st.floats(allow_nan=False, allow_infinity=False) | st.integers(-9999, 9999).map(float)
WORDS = st.text(st.sampled_from('ab é,;"\t\n#1.|'), max_size=6).map(lambda text: f"w{text}w")


@given(
    rows=st.integers(2, 4).flatmap(
        lambda d: st.lists(st.tuples(*[NUMBERS] * d), min_size=1, max_size=6)
    ),
    word=WORDS,
    delimiter=st.sampled_from(",;\t"),
    decimal=st.sampled_from(".,"),
    quoting=st.sampled_from([csv.QUOTE_MINIMAL, csv.QUOTE_ALL]),
    line_end=st.sampled_from(["\n", "\r\n"]),
    encoding=st.sampled_from(["utf-8", "utf-8-sig", "utf-16", "cp1252"]),
    extras=st.sets(st.sampled_from(["title", "index", "text", "blank", "trailing"])),
)
def test_any_dialect_gives_the_same_numbers(
    tmp_path, rows, word, delimiter, decimal, quoting, line_end, encoding, extras
):
    names = [f"c{j}" for j in range(len(rows[0]))]
    table = [[*names], *([repr(x).replace(".", decimal) for x in row] for row in rows)]
    for i, row in enumerate(table):
        row[1:1] = [word if i else "note"] * ("text" in extras)
        row[:0] = [str(i) if i else ""] * ("index" in extras)
        row += [""] * ("trailing" in extras)
    table[2:2] = [[]] * ("blank" in extras)
    table[:0] = [["A title"], []] * ("title" in extras)
    text = io.StringIO()
    csv.writer(text, delimiter=delimiter, quoting=quoting, lineterminator=line_end).writerows(table)
    try:
        found = read(tmp_path, text.getvalue().encode(encoding))
    except InputError as error:
        assert "is ambiguous" in str(error)
        found = read(tmp_path, text.getvalue().encode(encoding), "--decimal", decimal)
    assert found[:2] == (rows, names)


PIECES = [*',;\t |"#\n\n\n.-\r\0', "1", "23", "4.5", "1,234", "x", "NA", "cm", "sep=", "Total", "é"]


@given(
    st.lists(st.sampled_from(PIECES), max_size=25).map("".join) | st.binary(max_size=30),
    st.sampled_from(["", "--header", "--no-header", "--missing median", "--missing drop"]),
)
@example("#1,2\n", "")
def test_any_file_is_read_or_refused_in_words(tmp_path, content, words):
    try:
        points = read(tmp_path, content, *words.split())[0]
    except InputError as error:
        assert "table.csv" in str(error)
    else:
        assert len({len(point) for point in points}) == 1


@given(st.lists(st.floats(-1e300, 1e300), min_size=1, max_size=9))
def test_a_gap_is_filled_with_the_median(tmp_path, values):
    text = "x,y\n0,NA\n" + "".join(f"0,{x!r}\n" for x in values)
    for held in (0, medians.HELD_VALUES):
        with mock.patch.object(medians, "HELD_VALUES", held):
            filled = read(tmp_path, text, "--missing", "median")[0][0]
        assert filled == (0, statistics.median(values))


def test_medians_of_columns_that_span_chunks(tmp_path):
    text = "x,y\nNA,NA\n" + "".join(f"{i}.0,{-2 * i}\n" for i in range(9000))
    assert read(tmp_path, text, "--missing", "median")[0][0] == (4499.5, -8999)
