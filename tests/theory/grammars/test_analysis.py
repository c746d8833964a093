from random import Random

import pytest

from fadsl.theory.budget import Budget, TooLarge
from fadsl.theory.grammars import analysis
from fadsl.theory.grammars.analysis import END
from tests.theory.grammars.generators import grammar, random_grammar, words_by_variable
from tests.theory.grammars.oracle import to_pyformlang, variable_numbers


def test_kinds_of_variables_agree_with_pyformlang():
    for seed in range(200):
        g = random_grammar(Random(seed), 5)
        theirs = to_pyformlang(g)
        assert analysis.nullable(g) == variable_numbers(theirs.get_nullable_symbols()), seed
        assert analysis.productive(g) == variable_numbers(theirs.get_generating_symbols()), seed
        assert analysis.reachable(g) == variable_numbers(theirs.get_reachable_symbols()), seed
        assert analysis.is_empty(g) == theirs.is_empty(), seed
        kept = theirs.remove_useless_symbols().productions
        assert analysis.useful(g) == variable_numbers(rule.head for rule in kept), seed


def test_shortest_words_agree_with_brute_force():
    for seed in range(100):
        g = random_grammar(Random(seed))
        shortest = analysis.shortest_words(g, Budget())
        assert analysis.shortest_word(g, Budget()) == shortest.get(g.start)
        for variable, words in enumerate(words_by_variable(g, 4)):
            if words:
                assert shortest[variable] in words, seed
                assert len(shortest[variable]) == min(map(len, words)), seed
            if any(words):
                assert variable in analysis.nonempty_rules(g), seed


def naive_first_and_follow(g):
    vanishing, reached = analysis.nullable(g), analysis.reachable(g)
    first, follow = [set() for _ in g.variables], [set() for _ in g.variables]
    follow[g.start].add(END)

    def begins(form, then):
        for symbol in reversed(form):
            own = first[symbol] if symbol >= 0 else {g.name_of(symbol)}
            then = own | then if symbol in vanishing else own
        return then

    for _ in range(12):
        for (variable,), right in g.rules:
            first[variable] |= begins(right, set())
            for at, symbol in enumerate(right):
                if symbol >= 0 and variable in reached:
                    follow[symbol] |= begins(right[at + 1 :], follow[variable])
    return first, follow


def test_first_and_follow_agree_with_the_naive_iteration():
    for seed in range(100):
        g = random_grammar(Random(seed), alphabet="abc")
        found = [list(map(set, sets(g))) for sets in (analysis.first_sets, analysis.follow_sets)]
        assert tuple(found) == naive_first_and_follow(g), seed


def test_the_length_of_a_huge_word_is_known_before_it_is_built():
    doubling = ";".join(f"<{n}> -> <{n + 1}><{n + 1}>" for n in range(80)) + "; <80> -> a"
    with pytest.raises(TooLarge):
        analysis.shortest_words(grammar(doubling), Budget())
    assert analysis.shortest_word(grammar(f"S -> b | <0>; {doubling}"), Budget()) == ("b",)


def test_a_long_chain_needs_no_recursion():
    g = grammar(";".join(f"<{n}> -> a<{n + 1}>" for n in range(3000)) + "; <3000> -> ε")
    assert len(analysis.useful(g)) == 3001
    assert len(analysis.shortest_word(g, Budget())) == 3000
