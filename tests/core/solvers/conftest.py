import pytest


@pytest.fixture
def machine_code(monkeypatch):
    """Wait for the compiler, as a search of thousands of boxes is slow without it."""
    monkeypatch.setenv("WASSVAR_COMPILE", "always")
