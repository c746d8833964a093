import pytest

from fadsl.theory.budget import OutOfBudget
from fadsl.theory.regular import operations
from fadsl.theory.regular.automaton import Dfa
from fadsl.theory.regular.runs import accepts
from tests.generators import all_words, automaton_words, joined_words, random_automaton, repeated_words
from tests.theory.regular.cases import budget, nfa, seeds, well_formed


def words(a):
    return automaton_words(well_formed(a), 4)


def test_operations_agree_with_sets_of_words():
    for rng in seeds(150):
        a, b = random_automaton(rng), random_automaton(rng, rng.choice([("a", "b"), ("b", "c")]))
        x, y = words(a), words(b)
        assert words(operations.union([a, b, a], budget())) == x | y
        assert words(operations.concatenate([a, b], budget())) == joined_words(x, y, 4)
        assert words(operations.intersect(a, b, budget())) == x & y
        assert words(operations.difference(a, b, budget())) == x - y
        assert words(operations.complement(a, ("a", "b", "c"), budget())) == set(all_words("abc", 4)) - x
        assert words(operations.reverse(a, budget())) == {word[::-1] for word in x}
        least, most = rng.choice([(0, None), (1, None), (2, None), (0, 0), (0, 1), (1, 3), (2, 2), (2, 1)])
        assert words(operations.repeat(a, least, most, budget())) == repeated_words(x, least, most, 4)


def test_no_parts():
    assert words(operations.union([], budget())) == set()
    assert words(operations.concatenate([], budget())) == {()}


def test_star_does_not_start_in_the_middle():
    starred = operations.repeat(nfa("p", "q", "p a p", "p b q"), 0, None, budget())
    assert [accepts(starred, tuple(w), budget()) for w in ("a", "ba", "", "abab")] == [
        False,
        False,
        True,
        True,
    ]


def test_names_are_kept_unless_they_clash():
    a, b = nfa("p", "7", "p a 7"), nfa("p", "7", "p a p_2", "p_2 a s", "s a 7")
    assert list(operations.union([a, b], budget()).names) == ["p", "7", "p_2_2", "p_2", "s", "(7,2)", "s1"]
    assert list(operations.intersect(a, b, budget()).names) == ["(p,p)", "(7,p_2)"]


def test_many_exits_and_entries_are_linked_through_one_state():
    states = " ".join(f"q{number}" for number in range(30))
    a = nfa(states, states, "q0 a q0")
    twice = operations.concatenate([a, a], budget())
    assert len(list(twice.edges())) == 62
    assert words(twice) == words(a)


def test_names_stay_small_however_often_a_result_is_reused():
    a = operations.complement(nfa("p", "", "p a p"), ("a",), budget())
    for _ in range(1500):
        a = operations.intersect(a, a, budget())
    assert isinstance(a, Dfa)
    assert len(a.names[0]) < 1000


def test_a_huge_count_is_refused_at_once():
    with pytest.raises(OutOfBudget):
        operations.repeat(nfa("p", "q", "p a q"), 10**12, None, budget())
