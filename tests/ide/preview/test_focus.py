import pytest

from tests.ide.preview.looking import ENDS, PAIRS, look

TWO = ENDS + "regex R = a*b\n"


@pytest.mark.parametrize(
    ("marked", "title"),
    [
        ("‸" + TWO, "Ends"),
        (TWO.replace("q0 -a-> q1", "q0 -a‸-> q1"), "Ends"),
        (TWO.replace("a*b", "a*b // remark‸"), "R"),
        (TWO + "\n\n\n// about G‸\n" + PAIRS, "G"),
        (TWO + "‸\n\n\n" + PAIRS, "R"),
        (TWO + "let L = R | En‸ds", "L"),
        (TWO + "let n = sta‸tes(Ends)", "Ends"),
        (TWO + "‸assert R == Ends", "Ends"),
        (TWO + "assert Ends == R‸", "Ends"),
        (TWO + "assert Ends == ‸R", "R"),
        (TWO + "‸assert /a/ <= R", "R"),
        (TWO + "‸assert 3 == states(minimize(R))", "minimize(R)"),
        (TWO + "‸show words(R, 3)", "R"),
        (TWO + "show determinize(Ends) ‸", "determinize(Ends)"),
        (TWO + "‸show steps determinize(Ends)", "determinize(Ends)"),
        (TWO.replace("accept q2", "accept q2\n  invariant q2: ‸R"), "Ends"),
        ("assert /a*/ is infinite\n\n‸", "/a*/"),
    ],
)
def test_the_preview_follows_the_cursor(marked, title):
    answer = look(marked)
    assert answer.title == title
    assert answer.svg
    assert not answer.stale


def test_a_name_outranks_the_cursor():
    assert look("‸" + TWO, name="R").title == "R"
    assert look(TWO, name="Gone").stale


def test_an_empty_file_has_no_preview():
    assert look("alphabet a\n‸") is None


@pytest.mark.parametrize(
    "marked",
    [
        ENDS.replace("q1 -b-> q2", "q1 -b‸"),
        ENDS + "assert Ends ==‸",
        ENDS + "show minimize(‸",
        ENDS + "let L = Missing‸",
        "grammar G { S -> aXb‸ }",
    ],
)
def test_broken_text_is_stale(marked):
    answer = look(marked)
    assert answer.stale
    assert answer.message.startswith("Error: ")


def test_an_automaton_is_drawn_before_it_has_a_start_state():
    answer = look("dfa A {\n  p -a-> q‸\n}", word="a")
    assert answer.svg
    assert not answer.stale
    assert [finding.severity for finding in answer.findings] == ["error"]
    assert "cannot run a word" in answer.word_error


def test_a_submitted_name_and_a_number_say_why_they_have_no_picture():
    assert "graded" in look("submitted An‸swer").message
    assert look("‸show 3").message == "A number has no picture."
