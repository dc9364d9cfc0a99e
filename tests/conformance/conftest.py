import pytest

from refkmedians.conformance import investigation, shrink


@pytest.fixture
def unshrunk(monkeypatch):
    """Leave failures as they are found, where shrinking would only take time."""
    monkeypatch.setattr(shrink, "MAX_ATTEMPTS", 0)
    monkeypatch.setattr(shrink, "MAX_SECONDS_IF_HUGE", 0)
    monkeypatch.setattr(investigation, "STEADY", 0)
