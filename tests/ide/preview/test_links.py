import pytest

from tests.ide.preview.looking import ENDS, PAIRS, look


def sources(answer, text):
    return {source.id: text[slice(*source.place.span)] for source in answer.sources}


def test_states_and_arrows_lead_to_their_text():
    found = sources(look(ENDS), ENDS)
    assert (found["s2"], found["start_s0"], found["e0-1"]) == ("q2", "q0", "q0 -a-> q1")


def test_a_node_of_a_tree_leads_to_its_rule():
    found = sources(look(PAIRS, word="ab"), PAIRS)
    assert [found[f"n{number}"] for number in range(4)] == ["aSb", "aSb", "ε", "aSb"]


def test_an_imported_definition_leads_into_its_file(tmp_path):
    (tmp_path / "ends.auto").write_text(ENDS)
    for marked in ['import "ends.auto"‸\nregex R = a', 'import "ends.auto"\nlet L = Ends‸']:
        answer = look(marked, path=tmp_path / "main.auto")
        assert {source.place.path for source in answer.sources} == {(tmp_path / "ends.auto").resolve()}
        assert sources(answer, ENDS)["s2"] == "q2"


def test_a_foreign_file_is_drawn(tmp_path):
    (tmp_path / "b.ba").write_text("[0]\na,[0]->[0]\n[0]\n")
    answer = look('import "b.ba" as B‸', path=tmp_path / "main.auto", word="a^ω")
    assert answer.facts[0] == "Büchi automaton"
    assert answer.run.verdict == "accepted"


@pytest.mark.parametrize(
    ("text", "severity", "ids"),
    [
        ("nfa A { start p; accept p; lost -a-> p }", "warning", {"s1"}),
        ("dfa A { start p; accept p, q; p -a-> p; p -a-> q; q -a-> q }", "error", {"e0-0", "e0-1"}),
        ("dfa A { start p; accept p, q; p -a-> q; q -a-> p }", "note", {"s1"}),
        ("dpda P { start p; accept p; p -a, eps / A-> p; p -a, eps / B-> p }", "error", {"m0", "m1"}),
        ("grammar G { S -> a; T -> b }", "warning", set()),
    ],
)
def test_findings_are_marked(text, severity, ids):
    (finding,) = look(text).findings
    assert (finding.severity, set(finding.ids)) == (severity, ids)


def test_a_definition_offers_the_counterexamples_that_name_it():
    claims = 'assert Ends == /(a|b)*b/\nassert Ends rejects "ab"\nassert Ends != ∅\nassert /a/ == /b/\n'
    assert look(ENDS + claims).counterexamples == (
        ("refutes Ends == /(a|b)*b/", '"b"'),
        ('refutes Ends rejects "ab"', '"ab"'),
    )


@pytest.mark.parametrize("checked", [True, False])
def test_a_refuted_assertion_has_its_counterexample_ready(checked):
    answer = look(ENDS + "‸assert Ends == /(a|b)*b/", checked=checked)
    assert answer.status.verdict == "refuted"
    assert (answer.run.symbols, answer.run.verdict) == (("b",), "rejected")
    assert [each.word for each in answer.counterexamples] == ['"b"']


def test_the_word_under_the_cursor_is_run():
    assert look(ENDS + 'assert Ends accepts "ab", "‸bab"').run.symbols == tuple("bab")
    assert look(ENDS + '‸show run(Ends, "ba")').run.symbols == tuple("ba")


def test_a_broken_invariant_marks_its_last_step():
    answer = look("dfa A {\n start p; accept q; p -a-> q -a-> p\n ‸invariant p: ε\n}")
    assert answer.run.symbols == ("a", "a")
    assert answer.findings[0].ids == ("e1-0",)
