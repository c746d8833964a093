from tests.ide.preview.looking import PAIRS, captions, labels, look, named

ABC = """grammar Abc {
  variables S, B, C
  S -> aSBC | aBC
  CB -> BC
  aB -> ab;  bB -> bb;  bC -> bc;  cC -> cc
}"""


def test_a_grammar_shows_the_tree_of_a_telling_word():
    answer = look(PAIRS)
    assert answer.facts == ("context-free grammar", "2 rules", "Σ = {a, b}")
    assert captions(answer) == ["Start with S", "S ⇒ aSb", "aSb ⇒ aaSbb", "aaSbb ⇒ aabb"]


def test_the_tree_grows_until_it_is_whole():
    answer = look(PAIRS, word="ab")
    assert answer.run.grows
    assert [named(answer, frame.lit) for frame in answer.run.frames] == [
        ["S"],
        ["S", "a", "S", "b"],
        ["S", "the empty word"],
    ]
    assert {id for frame in answer.run.frames for id in frame.lit} == set(labels(answer))


def test_a_rejected_word_says_how_far_it_got():
    answer = look(PAIRS, word="aaba")
    assert answer.run.verdict == "rejected"
    assert answer.run.frames[0][1:3] == (3, 'G reads as far as "aab"; next comes b, not a')


def test_a_grammar_with_no_word_says_so():
    assert look("grammar G { S -> aS }").message == "G has no word, so it has no parse tree."


def test_a_context_sensitive_derivation_comes_as_frames_and_a_table():
    answer = look(ABC, word="abc")
    assert captions(answer) == ["Start with S", "S ⇒ aBC", "aBC ⇒ abC", "abC ⇒ abc"]
    assert answer.stages[0].table[-1] == ("3", "abc", "bC → bc")
    assert look(ABC).run.symbols == tuple("aabbcc")
    assert look(ABC, word="ab").run.verdict == "rejected"


def test_a_constructed_grammar_comes_with_its_rules():
    answer = look(PAIRS + "‸show cnf(G)")
    assert answer.svg
    assert "-> a" in answer.stages[0].preformatted
    assert answer.sources == ()


def test_an_ambiguous_word_has_its_two_trees_side_by_side():
    answer = look("grammar E { E -> E + E | x }\n‸assert E is unambiguous")
    assert answer.status.verdict == "refuted"
    assert list(labels(answer).values()).count("x") == 6
    assert answer.stages[0].table[3] == ("2", "E+E+E", "x+E") or answer.stages[0].table[3] == (
        "2",
        "x+E",
        "E+E+E",
    )


def test_a_grammar_with_only_huge_words_says_so():
    rules = "".join(f"A{level} -> A{level + 1} A{level + 1}\n" for level in range(40))
    assert "too long to draw" in look(f"grammar G {{\n{rules}A40 -> a }}").message


def test_a_word_that_takes_too_long_to_parse_has_no_verdict():
    assert look("grammar E { E -> E E | a }", word="a^{400}").run.verdict == "unknown"
