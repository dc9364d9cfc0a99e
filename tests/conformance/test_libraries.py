"""The verdicts of spec/guides/libraries.md on the Python libraries, where each is derived."""

import runpy

import pytest

from refkmedians import conform
from tests.cli.running import cli
from tests.support.data import ROOT

ADAPTERS = ROOT / "spec/examples/adapters"
SMALL = ["basic", "empty/[fi]*", "iterations/[zb]*", "iterations/slow", "scale/small-slow", "d/?"]
PYCLUSTERING = ["stale-labels", "dropped-clusters", "tolerance", "max-iter-zero"]
pytestmark = pytest.mark.usefixtures("unshrunk")


def adapter(library, name, module=None):
    pytest.importorskip(module or library)
    return runpy.run_path(str(ADAPTERS / f"with_{library}.py"))[name]


def findings(implementation, only=SMALL, **options):
    failures = conform(implementation, only=only, **options).failures
    return [failure.convention or failure.rule for failure in failures]


@pytest.mark.slow
def test_scipy_is_valid_in_a_process_of_its_own():
    pytest.importorskip("scipy")
    name = f"{ADAPTERS / 'with_scipy.py'}:kmedians"
    cli("conform", "--skip", "large,[ndk]/???*,selection", "--cases", 30, "--python", name)


@pytest.mark.filterwarnings("ignore:overflow")
def test_scipy_keeps_empty_clusters_and_its_midpoint_overflows():
    kmedians = adapter("scipy", "kmedians")
    assert findings(kmedians) == []
    assert conform(kmedians, only="empty", level="strict").failures[0].mistake == "empty-kept"
    assert findings(kmedians, "extreme") == ["shape"]


def test_pyclustering_in_python_has_only_conventions():
    python = adapter("pyclustering", "python")
    assert findings(python) == PYCLUSTERING
    assert conform(python, only=SMALL, allow=PYCLUSTERING)


def test_pyclustering_in_cpp_has_two_bugs_behind_them():
    cpp = adapter("pyclustering", "cpp")
    if not pytest.importorskip("pyclustering.core.wrapper").ccore_library.workable():
        pytest.skip("where present: pyclustering has no C++ core for this processor")
    only = [*SMALL, "iterations/cut-at-1?", "scale/smaller-slow"]
    assert findings(cpp, only) == ["median", "early-stop", *PYCLUSTERING]


def test_biopython_reports_a_wrong_objective_when_a_cluster_empties_in_passing():
    report = conform(adapter("biopython", "lloyd", "Bio"), only=SMALL, allow="*")
    (failure,) = report.failures
    assert report.conventions == ("no-max-iter", "scaled-objective") and report.n_declined
    assert set(failure.cases) == {"empty/in-passing", "empty/in-passing-once"}
    assert failure.witness == {"reported": 5.5 / 2, "actual": 3}
