"""How the tests run: Hypothesis profiles, costs, and that CI skips nothing it could install."""

import gc
import os
import re

import pytest
from hypothesis import HealthCheck, settings

UNTIMED = {"deadline": None, "suppress_health_check": list(HealthCheck), "database": None}
settings.register_profile("quick", max_examples=60, derandomize=True, **UNTIMED)
settings.register_profile("deep", max_examples=3000, derandomize=False, **UNTIMED)
settings.load_profile(os.environ.get("HYPOTHESIS_PROFILE", "quick"))

# With large libraries loaded, the default frequency of collections takes a good part of the time.
gc.set_threshold(50_000)


def pytest_collection_modifyitems(items):
    """Leave the containers of libraries that take seconds to import to the slow tests."""
    for item in items:
        if "test_foreign" in item.nodeid and re.search(r"\b(torch|da|xr|astro)\.", item.name):
            item.add_marker("slow")


def forbid_skip(report):
    """With REFKMEDIANS_NO_SKIPS set, fail a skip unless its reason starts with "where present"."""
    if not (report.skipped and os.environ.get("REFKMEDIANS_NO_SKIPS")):
        return
    if not hasattr(report, "wasxfail") and "Skipped: where present" not in report.longrepr[2]:
        report.outcome, report.longrepr = "failed", f"must not be skipped: {report.longrepr[2]}"


@pytest.hookimpl(wrapper=True)
def pytest_runtest_makereport():
    report = yield
    forbid_skip(report)
    return report


@pytest.hookimpl(wrapper=True)
def pytest_make_collect_report():
    report = yield
    forbid_skip(report)
    return report
