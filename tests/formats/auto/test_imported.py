import pytest

from fadsl.formats.auto.imported import name_for
from fadsl.syntax.parser import parse


@pytest.mark.parametrize(
    ("stem", "name"),
    [
        ("even-a", "EvenA"),
        ("hw 1 (copy)", "Hw1Copy"),
        ("3b", "Imported3b"),
        ("u\u0308bung", "Übung"),
        ("in", "In"),
        ("sigma", "Imported"),
        ("σ", "Imported"),
        ("__", "Imported"),
    ],
)
def test_a_file_name_gives_a_usable_name(stem, name):
    assert name_for(stem) == name
    assert not parse(f"let {name} = ∅").errors
