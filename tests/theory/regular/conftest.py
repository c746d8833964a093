import pytest

from fadsl.theory.regular import powerset


@pytest.fixture(params=["bit sets", "frozen sets"])
def both_set_forms(request, monkeypatch):
    """Runs a test once more with the form of subsets that large automata use."""
    if request.param == "frozen sets":
        monkeypatch.setattr(powerset, "_MOST_BITS", 0)
