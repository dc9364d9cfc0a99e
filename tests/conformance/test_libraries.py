"""The verdicts of spec/guides/libraries.md, where each is derived."""

import runpy
import sys

import pytest

from refkmedians import conform
from tests.cli.running import cli
from tests.support.data import ROOT

ADAPTERS = ROOT / "spec/examples/adapters"
SMALL = ["basic", "ties", "empty", "iterations/cut-*", "n/?", "d/?"]
pytestmark = pytest.mark.usefixtures("unshrunk")


def adapter(library, name, module=None):
    pytest.importorskip(module or library)
    return runpy.run_path(str(ADAPTERS / f"with_{library}.py"))[name]


def findings(implementation, only=SMALL, **options):
    return [(f.rule, f.mistake) for f in conform(implementation, only=only, **options).failures]


@pytest.mark.slow
def test_scipy_is_valid_over_the_protocol():
    pytest.importorskip("scipy")
    command = sys.executable, "-B", ADAPTERS / "serve.py", "with_scipy", "kmedians"
    cli("conform", "--skip", "large,[ndk]/???*,selection", "--cases", 30, "--", *command)


@pytest.mark.filterwarnings("ignore:overflow")
def test_scipy_keeps_empty_clusters_and_its_midpoint_overflows():
    kmedians = adapter("scipy", "kmedians")
    assert findings(kmedians) == []
    assert findings(kmedians, level="strict") == [("convention", "empty-kept")]
    assert findings(kmedians, "extreme") == [("shape", None)]


@pytest.mark.parametrize("core", ["python", "cpp"])
def test_pyclustering_as_it_comes(core):
    default = adapter("pyclustering", f"{core}_default")
    assert findings(default) == [("shape", "clusters-dropped"), ("nearest-center", None)]
    assert findings(default, "basic/not-euclidean") == [("nearest-center", "euclidean-assignment")]
    assert default([[0], [1], [10], [11]], [[0], [100], [10]], 9)["centers"] == [[0.5], [10.5]]
    assert default([[0], [5], [6]], [[1], [9]], 1) == {"centers": [[2.5], [6]], "labels": [0, 0, 1]}


def test_pyclustering_in_python_only_drops_clusters():
    manhattan = adapter("pyclustering", "python_manhattan")
    assert findings(manhattan, [*SMALL, "iterations/slow"]) == [("shape", "clusters-dropped")]


def test_pyclustering_in_cpp_has_wrong_medians_and_stops_early():
    manhattan = adapter("pyclustering", "cpp_manhattan")
    if not pytest.importorskip("pyclustering.core.wrapper").ccore_library.workable():
        pytest.skip("where present: pyclustering has no C++ core for this processor")
    assert findings(manhattan) == [("shape", "clusters-dropped"), ("median", None)]
    assert manhattan([[0, 1], [1, 0], [0, 0]], [[0, 0]], 1)["centers"] == [[0, 1]]
    (failure,) = conform(manhattan, only="iterations/slow").failures
    assert (failure.rule, failure.witness["state"]) == ("early-stop", 11)


def test_biopython_as_it_comes():
    default = adapter("biopython", "default", "Bio")
    assert findings(default) == [
        ("crash", None),
        ("max-iter", "max-iter-ignored"),
        ("objective", "objective-per-dimension"),
    ]


def test_biopython_reports_a_stale_objective_when_a_cluster_empties_in_passing():
    summed = adapter("biopython", "summed", "Bio")
    (failure,) = conform(summed, only=SMALL, skip=["crash", "max-iter"]).failures
    assert set(failure.cases) == {"empty/in-passing", "empty/in-passing-once"}
    assert failure.witness == {"reported": 5.5, "actual": 3}
