import pytest

from benchmarks.mutants import lark_accepts, read_grammar, run_trials
from tests.theory.grammars.generators import all_words, brute_words, text_of


def test_the_notation():
    g = read_grammar(["s ::= '|' s* 's' | \"\"", "", "s -> x"])
    assert text_of(g) == "s -> | s* s | ε | x; s* -> ε | s s*"
    assert g.alphabet == ("s", "x", "|")
    with pytest.raises(ValueError, match="expected `->`"):
        read_grammar(["s x"])


def test_lark_reads_the_same_language():
    g = read_grammar(['S -> a S b | S S | "" | U', "U -> a U"])
    assert {word for word in all_words("ab", 4) if lark_accepts(g, word)} == brute_words(g, 4)


def test_mutants_are_refuted():
    trials = run_trials([read_grammar(["S -> a S b | c"])], 10, seed=0)
    assert [trial.outcome for trial in trials] == ["refuted"] * 10
