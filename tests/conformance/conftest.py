import pytest

from refkmedians.conformance import shrink


@pytest.fixture
def unshrunk(monkeypatch):
    """Leave failures as they are found, where shrinking would only take time."""
    monkeypatch.setattr(shrink, "MAX_ATTEMPTS", 0)
