"""The command `choose-k`."""

import pytest

from tests.cli.running import QUICK, cli, refusal, save
from tests.support.data import data_path

THREE = "x,kind\n" + "".join(f"{x + gap},k{x}\n" for x in (0, 50, 100) for gap in range(4))


def test_three_plain_clusters(tmp_path):
    words = ["choose-k", save(tmp_path, THREE), "-k", "2-5", "--truth", "kind", *QUICK]
    document = cli(*words, "--json").json
    assert document["best"] == {"silhouette": 3, "elbow": 3, "davies_bouldin": 3}
    assert [candidate["k"] for candidate in document["candidates"]] == [2, 3, 4, 5]
    three = document["candidates"][1]
    assert (three["objective"], three["davies_bouldin"], three["v_measure"]) == (12, 0.04, 1)
    assert "recommended k = 3\nIt has the highest silhouette, " in cli(*words).out


@pytest.mark.parametrize(
    ("k", "message"), [("5-2", "expected a range"), ("2-999999999", "distinct points is 12")]
)
def test_bad_ranges(tmp_path, k, message):
    assert message in refusal("choose-k", save(tmp_path, THREE), "-k", k)


@pytest.mark.slow
def test_it_finds_15_on_s1():
    outcome = cli("choose-k", data_path("s1.txt"), "-k", "13-17", "--json")
    assert outcome.json["k"] == 15
    assert "the silhouette is of 1000 rows, drawn with seed 0" in outcome.err
