import pytest

from fadsl.checks.results import Diagnostic, Lines
from fadsl.cli.console import Console
from fadsl.cli.excerpts import diagnostic_lines
from tests.cli.running import stream


def excerpt(line, encoding="utf-8"):
    """The line as shown and its carets, for the place between « and »."""
    start, end = line.index("«"), line.index("»")
    found = Diagnostic(code="syntax", severity="error", message="", column=start + 1, end_column=end)
    sources = {"a": Lines(line.replace("«", "").replace("»", ""))}
    return [row[4:] for row in diagnostic_lines(Console(stream(encoding)), found, "a", sources)[-2:]]


@pytest.mark.parametrize(
    ("line", "shown", "carets"),
    [
        ("ab «cd»", "ab cd", "   ^^"),
        ("ab«»", "ab", "  ^"),
        ("漢 «字🙂»", "漢 字🙂", "   ^^^^"),
        ("e\u0301 «e\u0301»", "e\u0301 e\u0301", "  ^"),
        ("\t漢\t«x»", "    漢  x", "        ^"),
        ("\x1b«x»", "\\x1bx", "    ^"),
        ("a" * 500 + "«x»" + "b" * 500, f"…{'a' * 30}x{'b' * 30}…", " " * 31 + "^"),
        (f"«{'a' * 500}»", f"{'a' * 30}…{'a' * 30}", "^" * 61),
    ],
)
def test_carets_stand_under_their_text(line, shown, carets):
    assert excerpt(line) == [shown, carets]


def test_carets_follow_the_plain_form_of_signs():
    assert excerpt("ε → «Σ»", "ascii") == ["eps -> Sigma", "       ^^^^^"]


@pytest.mark.parametrize(
    ("text", "plain"),
    [
        ("S → aεb | ε", "S -> a eps b | eps"),
        ('"ab"^ω ⊆ ∅', '"ab"^omega <= {}'),
        ('"ε"', '""'),
        ("\"a∪b\" 'ε' S' → ε", "\"a\\u222ab\" '\\u03b5' S' -> eps"),
    ],
)
def test_a_plain_form_never_spells_another_word(text, plain):
    assert Console(stream("ascii")).plain(text) == plain
