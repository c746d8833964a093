from contextlib import suppress
from random import Random

import pytest

from fadsl.theory.budget import Budget, OutOfBudget, TooLarge
from fadsl.theory.grammars.enumeration import Lister, first_words, first_words_of
from fadsl.theory.words import shortlex
from tests.theory.grammars.generators import brute_words, grammar, random_grammar, words_by_variable
from tests.theory.grammars.pairs import BALANCED, PALINDROMES, doubling


def test_words_agree_with_brute_force():
    rng = Random(1)
    for _ in range(200):
        g = random_grammar(rng)
        expected, lister = words_by_variable(g, 5), Lister(g)
        for length in rng.sample(range(6), 6):
            assert lister.words_of_length(length, Budget()) == {
                w for w in expected[g.start] if len(w) == length
            }
        for variable, words in enumerate(expected):
            first = first_words_of(g, variable, 7, Budget())
            assert [word for word in first if len(word) <= 5] == sorted(words, key=shortlex)[:7]


def test_a_lister_outlives_its_budget():
    lister = Lister(BALANCED)
    for steps in range(0, 300, 7):
        with suppress(OutOfBudget):
            lister.words_of_length(8, Budget(steps=steps))
    assert lister.words_of_length(8, Budget()) == {w for w in brute_words(BALANCED, 8) if len(w) == 8}


@pytest.mark.parametrize(("g", "count"), [(BALANCED, 924), (PALINDROMES, 64), (grammar("S -> SS|a|b"), 4096)])
def test_length_twelve_is_cheap(g, count):
    assert len(Lister(g).words_of_length(12, Budget(steps=30_000))) == count


def test_first_words_that_are_long():
    g = grammar(f"S -> <0>P; P -> aPa | bPb | ε; {doubling(8, 'a | b')}")
    words = first_words(g, 3, Budget(steps=20_000))
    assert ["".join(word) for word in words] == ["a" * 256, "a" * 255 + "b", "a" * 254 + "ba"]


def test_first_words_over_a_large_alphabet():
    g = grammar("S -> AAAAAA; A -> " + "|".join(map(chr, range(0x4E00, 0x4E00 + 2000))))
    assert first_words(g, 2, Budget(steps=200_000)) == [("一",) * 6, ("一",) * 5 + ("丁",)]


def test_first_words_end_with_the_language():
    assert first_words(grammar("S -> a | ε | S"), 9, Budget()) == [(), ("a",)]
    assert first_words(grammar("S -> aS"), 9, Budget()) == []
    assert first_words(BALANCED, 0, Budget()) == []


def test_a_word_beyond_the_limit_is_refused():
    with pytest.raises(TooLarge):
        first_words(grammar(doubling(40, "a")), 1, Budget())
