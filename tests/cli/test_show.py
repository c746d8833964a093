import pytest

from tests.cli.running import EVEN, fadsl, write


@pytest.mark.parametrize("function", ["minimize", "regex", "grammar", "pda"])
def test_the_result_checks_alone_and_can_be_appended(function):
    text = "alphabet coin, push\nregex Paid = (coin push)*\n"
    printed = fadsl("show", write("a.auto", text), f"{function}(Paid)", "--name", "Again").out
    assert fadsl("check", write("alone.auto", printed)).code == 0
    assert fadsl("check", write("both.auto", f"{text}{printed}assert Again == Paid")).code == 0


@pytest.mark.parametrize("ending", ["", "\r", " // a comment", "\nlet Broken = (", "\nshow Even"])
def test_the_end_of_the_file_does_not_run_into_the_expression(ending):
    assert fadsl("show", write("a.auto", EVEN.rstrip() + ending), "states(Even)") == (0, b"2\n", "")


def test_an_error_in_the_expression_is_located_there():
    ran = fadsl("show", write("a.auto", EVEN + "let Unrelated = ("), "minimize(Evn)")
    assert (ran.code, ran.out) == (1, "")
    assert "--> <expression>:1:10\n  |\n1 | minimize(Evn)\n  |          ^^^\n" in ran.err
    assert "a.auto" not in ran.err


@pytest.mark.parametrize(
    ("text", "expression", "cause"),
    [
        ("dfa A { accept p }", "A", "--> a.auto:1:5"),
        (EVEN, "Even; show Even", "give one expression"),
        (EVEN, "", "error[syntax]"),
        ("submitted A", "A", "only in `fadsl grade`"),
        ("grammar G { S -> aSb | ε }", "minimize(G)", "type-mismatch"),
        ("let L = minimize(/(a|b)*a(a|b)^30/)", "L", "limit-exceeded"),
    ],
)
def test_no_result_has_a_cause(text, expression, cause):
    ran = fadsl("show", write("a.auto", text), expression, "--timeout", 0.05)
    assert (ran.code, ran.out) == (1, "")
    assert cause in ran.err


def test_redirected_text_is_utf8_unless_asked_otherwise(monkeypatch):
    arguments = "show", write("a.auto", "grammar G { S -> aSb | ε }"), "G"
    assert "| ε" in fadsl(*arguments, encoding="cp1252").out
    assert "| eps" in fadsl(*arguments, encoding="cp1252", terminal=True).out
    monkeypatch.setenv("PYTHONIOENCODING", "ascii")
    assert "| eps" in fadsl(*arguments, encoding="ascii").out


def test_steps_come_in_three_formats():
    arguments = "show", write("a.auto", EVEN), "steps", "determinize(Even)", "--format"
    text, markdown, latex = (fadsl(*arguments, each).out for each in ("text", "markdown", "latex"))
    assert "\\begin{" in latex
    assert "| ---" in markdown or "|---" in markdown or "| :--" in markdown
    assert text
    assert text not in (markdown, latex)
