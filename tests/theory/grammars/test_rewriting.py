from itertools import islice
from random import Random

import pytest

from fadsl.theory.budget import Budget, OutOfBudget
from fadsl.theory.grammars.rewriting import derive, generate, words_of_length
from fadsl.theory.grammars.strict import strict
from tests.theory.grammars.generators import all_words, grammar, random_unrestricted, replay, rewritten_words

ABC = grammar("S -> aSBC | aBC; CB -> BC; aB -> ab; bB -> bb; bC -> bc; cC -> cc")
SHUTTLE = grammar("S -> abc | aXbc; Xb -> bX; Xc -> Ybcc; bY -> Yb; aY -> aaX | aa")
DOUBLING = grammar("S -> BAB; BA -> BC; CA -> AAC; CB -> AAB; A -> a; B -> ε")


def test_type_1_agrees_with_brute_force():
    for seed in range(80):
        g = random_unrestricted(Random(seed), contracting=False)
        words = rewritten_words(g, 4)
        assert set().union(*(words_of_length(g, length, Budget()) for length in range(5))) == words, seed
        assert set(islice(generate(g, Budget()), len(words))) == words, seed
        for word in all_words("ab", 4):
            derivation = derive(g, word, Budget())
            assert (derivation and replay(derivation)) == (word if word in words else None), seed


def test_type_0_never_denies_a_word_that_brute_force_finds():
    denied = 0
    for seed in range(80):
        g = random_unrestricted(Random(seed), contracting=True)
        words = rewritten_words(g, 2, slack=3)
        for word in all_words("ab", 2):
            try:
                derivation = derive(g, word, Budget(steps=1500))
                assert replay(derivation) == word if derivation else word not in words, seed
                denied += derivation is None
                assert (word in words_of_length(g, len(word), Budget(steps=1500))) == bool(derivation), seed
            except OutOfBudget:
                continue
    assert denied > 150


@pytest.mark.parametrize("g", [ABC, SHUTTLE, strict(ABC, Budget()), strict(SHUTTLE, Budget())])
def test_a_n_b_n_c_n_takes_a_small_part_of_the_budget(g):
    budget = Budget(steps=500_000)
    words = [word for length in range(13) for word in words_of_length(g, length, budget)]
    assert words == [tuple("a" * n + "b" * n + "c" * n) for n in range(1, 5)]
    long = tuple("a" * 5 + "b" * 5 + "c" * 5)
    assert replay(derive(g, long, budget)) == long
    assert derive(g, tuple("aabbc"), budget) is derive(g, tuple("abcabc"), budget) is None
    assert derive(g, ("foreign",), budget) is None


def test_doubling_is_decided_although_it_contracts():
    assert [n for n in range(17) if derive(DOUBLING, ("a",) * n, Budget(steps=50_000))] == [1, 2, 4, 8, 16]
    assert [len(word) for word in islice(generate(DOUBLING, Budget()), 4)] == [1, 2, 4, 8]


def test_an_endless_search_gives_no_answer():
    endless = grammar("S -> AS | A; AA -> ε; AAA -> b; bA -> Ab")
    with pytest.raises(OutOfBudget):
        words_of_length(endless, 1, Budget(steps=5000))


def test_a_context_free_grammar_gets_its_leftmost_derivation():
    derivation = derive(grammar("S -> AA; A -> a"), ("a", "a"), Budget())
    assert derivation.steps == ((0, 0), (1, 0), (1, 1))
