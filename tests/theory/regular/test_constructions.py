import pytest

from fadsl.theory.regular import structure
from fadsl.theory.regular.constructions import complete, remove_epsilon, standardize, trim
from tests.generators import automaton_words, random_automaton
from tests.theory.regular.cases import budget, nfa, seeds, well_formed


@pytest.mark.parametrize(
    ("construct", "holds"),
    [
        (complete, structure.is_complete),
        (trim, structure.is_trim),
        (standardize, structure.is_standard),
        (remove_epsilon, lambda a: not structure.has_epsilon(a)),
    ],
)
def test_keeps_the_language_the_kind_and_the_names(construct, holds):
    for rng in seeds(150):
        a = random_automaton(rng)
        result = well_formed(construct(a, budget()))
        assert holds(result)
        assert type(result) is type(a)
        assert automaton_words(result, 5) == automaton_words(a, 5)
        assert set(result.names) <= set(a.names) or list(result.names[:-1]) == a.names
        assert construct(result, budget()).size == result.size


def test_fresh_names_avoid_the_users():
    taken = nfa("sink", "s", "sink a s", "s b sink")
    assert complete(taken, budget()).names[-1] == "sink1"
    assert standardize(taken, budget()).names[-1] == "s1"


def test_removing_epsilon_keeps_the_states():
    two_starts = nfa("p r", "q", "p ε q", "r a r", "r b q")
    result = remove_epsilon(two_starts, budget())
    assert result.names == two_starts.names
    assert automaton_words(result, 2) == {(), ("b",), ("a", "b")}
