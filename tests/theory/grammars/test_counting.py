from math import comb
from random import Random

from pyformlang.cfg import CFG, Production, Terminal, Variable

from fadsl.theory.budget import Budget
from fadsl.theory.grammars.cleaning import trim
from fadsl.theory.grammars.counting import count_words, is_finite, language_size
from tests.theory.grammars.generators import brute_words, grammar, random_grammar
from tests.theory.grammars.pairs import BALANCED, PALINDROMES, doubling


def pyformlang_is_finite(g):

    def symbol(s):
        return (Variable if s >= 0 else Terminal)(g.name_of(s))

    rules = {Production(symbol(left[0]), [*map(symbol, right)]) for left, right in g.rules}
    return CFG(start_symbol=symbol(g.start), productions=rules).is_finite()


def test_counts_agree_with_the_oracles():
    rng = Random(2)
    for _ in range(200):
        g = random_grammar(rng)
        length = rng.randint(0, 5)
        assert count_words(g, length, Budget()) == sum(len(w) == length for w in brute_words(g, length))
        finite = pyformlang_is_finite(g)
        assert is_finite(g, Budget()) == finite
        assert language_size(g, Budget()) == (len(brute_words(trim(g, Budget()), 81)) if finite else None)


def test_large_counts():
    assert count_words(grammar("S -> aSb | ab"), 40, Budget(steps=5000)) == 1
    assert count_words(PALINDROMES, 200, Budget()) == 2**100
    assert count_words(BALANCED, 30, Budget()) == comb(30, 15)
    assert language_size(grammar(doubling(8, "a | b")), Budget()) == 2**256
