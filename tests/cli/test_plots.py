"""`--plot`."""

import sys
from xml.etree import ElementTree

import pytest

from tests.cli.running import QUICK, cli, refusal, save
from tests.support.data import IRIS

pytestmark = pytest.mark.slow


@pytest.fixture
def drawn(monkeypatch):
    """Collect the figures that are saved."""
    pytest.importorskip("matplotlib")
    from refkmedians.analysis import plots

    figures, render = [], plots.render
    monkeypatch.setattr(plots, "render", lambda *args: figures.append(args[0]) or render(*args))
    return figures


def test_clusters_are_drawn_in_the_original_units(tmp_path, drawn):
    words = ["-k", 3, "--scale", "z", "--json", "--plot", tmp_path / "a.PNG", *QUICK]
    document = cli("fit", IRIS, *words).json
    assert (tmp_path / "a.PNG").read_bytes().startswith(b"\x89PNG")
    clusters, convergence = drawn[0].axes
    assert (clusters.get_xlabel(), clusters.get_ylabel()) == ("petal_length", "petal_width")
    assert sum(len(points.get_offsets()) for points in clusters.collections) == 150
    centers = [list(text.get_position()) for text in clusters.texts]
    assert centers == [center[2:] for center in document["original_centers"]]
    assert list(convergence.lines[0].get_ydata()) == document["history"]


def test_a_name_is_not_markup(tmp_path, drawn):
    name = r"$\nonsense{$ --><script>"
    path = save(tmp_path, f"{name},b\x1b\n1,2\n3,4\n")
    cli("fit", path, "-k", 2, "--plot", tmp_path / "a.svg", "--plot-columns", "1")
    assert drawn[0].axes[0].get_xlabel() == name
    assert not [
        node for node in ElementTree.parse(tmp_path / "a.svg").iter() if "script" in node.tag
    ]


def test_equal_values_of_one_column_are_drawn_apart(tmp_path, drawn):
    cli("fit", save(tmp_path, "名前\n1\n1\n1\n9\n"), "-k", 2, "--plot", tmp_path / "a.svg")
    clusters = [points.get_offsets().tolist() for points in drawn[0].axes[0].collections]
    assert len({tuple(point) for cluster in clusters for point in cluster}) == 4
    assert all(round(y) == j for j, cluster in enumerate(clusters) for _, y in cluster)
    assert "名前" in [node.text for node in ElementTree.parse(tmp_path / "a.svg").iter()]


def test_the_curves_over_k(tmp_path, drawn):
    document = cli(
        "choose-k", IRIS, "-k", "2-4", "--json", "--plot", tmp_path / "k.svg", *QUICK
    ).json
    for axes, score in zip(drawn[0].axes, ["objective", "silhouette", "davies_bouldin"]):
        assert list(axes.lines[0].get_ydata()) == [c[score] for c in document["candidates"]]


def test_without_matplotlib(tmp_path, monkeypatch):
    monkeypatch.setitem(sys.modules, "matplotlib", None)
    assert "refkmedians[plot]" in refusal("fit", IRIS, "-k", 3, "--plot", tmp_path / "a.svg")
