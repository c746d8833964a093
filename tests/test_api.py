import doctest
from pathlib import Path

import pytest

import fadsl

ROOT = Path(__file__).parent.parent


def test_the_examples_of_the_manual(monkeypatch):
    monkeypatch.chdir(ROOT)
    text = (ROOT / "docs/python-api.md").read_text(encoding="utf-8").replace("```", "\n")
    examples = doctest.DocTestParser().get_doctest(text, {}, "python-api.md", None, 0)
    failed, tried = doctest.DocTestRunner().run(examples)
    assert (failed, tried > 10) == (0, True)


def test_every_public_name_is_there_and_documented():
    manual = (ROOT / "docs/python-api.md").read_text(encoding="utf-8")
    assert [name for name in fadsl.__all__ if not getattr(fadsl, name) or f"`{name}" not in manual] == []
    assert not hasattr(fadsl, "read_document")


def test_imports_stay_relative_to_the_file(tmp_path, monkeypatch):
    (tmp_path / "lib.auto").write_text("regex R = a*")
    (tmp_path / "a.auto").write_text('import "lib.auto"')
    monkeypatch.chdir(tmp_path)
    document = fadsl.load("a.auto")
    monkeypatch.chdir(ROOT)
    assert document.language("R").accepts("aa")


def test_languages_of_one_name_in_two_documents_stay_apart():
    first, second = (fadsl.loads(f"regex R = {regex}").language("R") for regex in ("a*", "a+"))
    result = first.compare(second)
    assert (bool(result), result.witness.word, result.witness.side) == (False, (), "left")
    assert first.compare(second, ">")


def test_words_are_split_as_in_a_file():
    language = fadsl.loads("alphabet a, b, c, ab, bc\nregex R = (ab | c)*").language("R")
    assert [language.accepts(word) for word in ("ab c", ["ab", "c"], "a b", "ε", "x")] == [1, 1, 0, 1, 0]
    with pytest.raises(fadsl.Error, match="can be read as"):
        language.accepts("abc")


@pytest.mark.parametrize(
    ("ask", "cause"),
    [
        (lambda document: fadsl.load("none.auto"), "no such file"),
        (lambda document: document.language("Broken"), "<text>:2:5"),
        (lambda document: document.language("states(nfa(R))"), "a number"),
        (lambda document: document.language("words(R, 3)"), "no value"),
        (lambda document: document.number("R"), "a language"),
        (lambda document: document.language("minimize(/(a|b)*a(a|b)^30/)"), "gave up"),
        (lambda document: document.show("minimize({ a^n b^n })"), "regular"),
        (lambda document: document.decide("R"), "<expression>:1"),
        (lambda document: document.language("R").accepts("a", cycle="a"), "finite"),
        (lambda document: document.language("R^ω").accepts("a"), "cycle"),
        (lambda document: document.language("R^ω").compare(document.language("R")), "cannot be compared"),
    ],
)
def test_a_question_without_an_answer_raises_error(ask, cause):
    with pytest.raises(fadsl.Error, match=cause):
        ask(fadsl.loads("regex R = a+\ndfa Broken { accept p }", timeout=0.05))
