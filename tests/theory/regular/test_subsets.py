import pytest
from automata.fa.dfa import DFA

from fadsl.theory.budget import Budget, OutOfBudget
from fadsl.theory.regular.runs import accepts
from fadsl.theory.regular.subsets import determinize
from tests.generators import automaton_words, nth_from_end, peer_nfa, random_automaton, random_nfa
from tests.theory.regular.cases import budget, nfa, seeds, well_formed


@pytest.mark.usefixtures("both_set_forms")
def test_keeps_the_language():
    for rng in seeds(150):
        a = random_automaton(rng, rng.choice([(), ("a",), ("a", "b"), tuple("abcde")]))
        assert automaton_words(well_formed(determinize(a, budget())), 3) == automaton_words(a, 3)


@pytest.mark.usefixtures("both_set_forms")
def test_has_as_many_subsets_as_the_peer():
    for rng in seeds(30):
        a = random_nfa(rng, rng.choice([9, 17, 70]), density=0.7)
        if len(a.starts) == 1:
            assert determinize(a, budget()).size == len(DFA.from_nfa(peer_nfa(a), minify=False).states)


def test_a_wide_construction():
    dfa = determinize(nth_from_end(13), budget())
    assert dfa.size == 2**13
    for rng in seeds(100):
        word = tuple(rng.choices("ab", k=30))
        assert accepts(dfa, word, budget()) == (word[-13] == "a")


def test_subset_names_do_not_collide():
    commas = nfa("s", '"p,q"', "s a p", "s a q", 's b "p,q"', 'p a "p,q"', 'q b "p,q"')
    assert list(determinize(commas, budget()).names) == ["[s]", "[p,q]", '["p,q"]']


def test_gives_up_within_its_budget():
    with pytest.raises(OutOfBudget):
        determinize(nth_from_end(40), Budget(steps=30_000))
