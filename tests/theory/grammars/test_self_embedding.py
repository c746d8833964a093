from random import Random

import pytest

from fadsl.theory.budget import Budget
from fadsl.theory.grammars.counting import is_finite
from fadsl.theory.grammars.self_embedding import as_automaton
from tests.theory.grammars.generators import brute_words, grammar, nfa_words, random_grammar


def test_the_automaton_has_the_same_words():
    rng, converted = Random(4), 0
    for _ in range(500):
        g = random_grammar(rng, variables=6, longest=rng.choice((2, 3)))
        if (nfa := as_automaton(g, Budget())) is None:
            assert not is_finite(g, Budget())
        else:
            converted += 1
            assert nfa_words(nfa, 5) == brute_words(g, 5)
    assert converted > 300


@pytest.mark.parametrize(
    ("text", "regular"),
    [
        ("S -> aSb | ε", False),
        ("S -> aA | b; A -> Sb", False),
        ("S -> AB; A -> Aa | ε; B -> bB | A", True),
        ("S -> aSE | b; E -> ε | EE", True),
        ("S -> aS | b | aSU; U -> aUb", True),
        ("S -> a; U -> aUb | ε", True),
    ],
)
def test_self_embedding_is_judged_after_cleanup(text, regular):
    assert (as_automaton(grammar(text), Budget()) is not None) == regular


@pytest.mark.parametrize("right", ["a<{0}> | b<{0}>", "<{0}>a | <{0}>b"])
def test_linear_grammars_stay_small(right):
    g = grammar(";".join(f"<{n}> -> {right.format(n + 1)}" for n in range(2000)) + "; <2000> -> ε")
    assert as_automaton(g, Budget()).size < 2010


def unary_lengths(g, longest):
    found, previous = [set() for _ in g.variables], None
    while found != previous:
        previous = [set(lengths) for lengths in found]
        for (variable,), right in g.rules:
            sums = {0}
            for symbol in right:
                parts = found[symbol] if symbol >= 0 else {1}
                sums = {x + y for x in sums for y in parts if x + y <= longest}
            found[variable] |= sums
    return found[g.start]


def test_one_symbol_is_always_regular():
    rng = Random(9)
    written = [
        "S -> SS | aaaaa | aaaaaaa",
        "S -> aaaaaaaaaaa | A; A -> aAa | ε",
        "S -> aSaa | aaaaaaaaaa | a",
    ]
    for g in [*map(grammar, written), *(random_grammar(rng, 3, "a", longest=4) for _ in range(150))]:
        assert set(map(len, nfa_words(as_automaton(g, Budget()), 50))) == unary_lengths(g, 50)
