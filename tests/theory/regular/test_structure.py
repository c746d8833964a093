from dataclasses import replace

from fadsl.theory.regular import structure
from fadsl.theory.regular.automaton import EPSILON, Dfa
from tests.generators import automaton_words, random_automaton
from tests.theory.regular.cases import nfa, seeds, well_formed


def test_reachable_and_productive_states_have_words():
    for rng in seeds(100):
        a = random_automaton(rng)
        states = range(a.size)
        leads_to = {q for q in states if automaton_words(replace(a, accepting=frozenset({q})), a.size)}
        leads_on = {q for q in states if automaton_words(replace(a.nfa, starts=(q,)), a.size)}
        assert structure.reachable(a) == leads_to
        assert structure.productive(a) == leads_on
        assert structure.useful(a) == leads_to & leads_on


def test_properties_agree_with_their_definitions():
    for rng in seeds(300):
        a = random_automaton(rng)
        edges, starts = list(a.nfa.edges()), a.nfa.starts
        labels = [edge[:2] for edge in edges if edge[1] != EPSILON]
        deterministic = len(starts) == 1 and len(set(labels)) == len(edges)
        for form in (a, a.nfa):
            assert structure.is_deterministic(form) == deterministic
            assert (structure.first_conflict(form) is None) == deterministic
            assert (structure.as_dfa(form) is not None) == deterministic
            assert structure.is_complete(form) == (len(set(labels)) == 2 * a.size)
            assert structure.is_standard(form) == (len(starts) == 1 and all(e[2] != starts[0] for e in edges))
        if deterministic:
            assert list(structure.as_dfa(a.nfa).nfa.edges()) == edges


def test_each_kind_of_conflict():
    assert structure.first_conflict(nfa("p q", "")) == ("starts", (0, 1), ())
    assert structure.first_conflict(nfa("p", "", "p ε q")) == ("epsilon", (0,), ((0, EPSILON, 1),))
    assert structure.first_conflict(nfa("p", "", "p a p", "p a q")) == (
        "targets",
        (0,),
        ((0, 0, 0), (0, 0, 1)),
    )


def test_restrict_keeps_exactly_the_transitions_between_its_states():
    for rng in seeds(200):
        a = random_automaton(rng)
        states = {state for state in range(a.size) if rng.random() < 0.6}
        part = well_formed(structure.restrict(a, states))
        assert isinstance(part, Dfa) == isinstance(a, Dfa)
        assert {(part.names[p], on, part.names[q]) for p, on, q in part.nfa.edges()} == {
            (a.names[p], on, a.names[q]) for p, on, q in a.nfa.edges() if {p, q} <= states
        }
        assert {part.names[q] for q in part.accepting} == {a.names[q] for q in a.accepting & states}


def test_with_alphabet_adds_and_drops_symbols():
    for rng in seeds(50):
        a = random_automaton(rng)
        moved = well_formed(structure.with_alphabet(a, ("0", "b")))
        assert automaton_words(moved, 4) == {word for word in automaton_words(a, 4) if "a" not in word}


def test_epsilon_closure_follows_cycles():
    assert structure.epsilon_closure(nfa("1", "", "1 ε 2", "2 ε 1", "2 a 3", "3 ε 1"), [0]) == {0, 1}


def test_only_a_complete_dfa_has_a_trap_and_only_one():
    assert structure.trap_state(nfa("p", "p", "p a p", "p b t", "t a t", "t b t")) == 1
    assert structure.trap_state(nfa("p", "p", "p b t", "t a t", "t b t")) is None
    assert structure.trap_state(nfa("p", "p", "p a t", "t a t", "u a u")) is None


def test_is_trim():
    assert structure.is_trim(nfa("p", "q", "p a q"))
    assert structure.is_trim(nfa("p", ""))
    assert not structure.is_trim(nfa("p", "", "p a p"))
    assert not structure.is_trim(nfa("p", "p", "p a q"))
