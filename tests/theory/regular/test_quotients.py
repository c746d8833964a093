from dataclasses import replace

from fadsl.theory.regular.compare import distinguish
from fadsl.theory.regular.minimize import minimize
from fadsl.theory.regular.quotients import brzozowski, derivative
from fadsl.theory.regular.regex import NOTHING
from tests.generators import AB, random_automaton, random_regex, regex_words
from tests.theory.regular.cases import ANY, A, B, budget, compiled, many, row, seeds, times


def test_derivatives_drop_the_first_symbol():
    for rng in seeds(200):
        regex = random_regex(rng, 3)
        expected = {word[1:] for word in regex_words(regex, 4) if word[:1] == ("a",)}
        assert regex_words(derivative(regex, "a", budget()), 3) == expected


def test_each_state_is_labelled_with_its_language():
    for rng in seeds(50):
        source = random_regex(rng, 3) if rng.random() < 0.75 else random_automaton(rng)
        dfa, labels = brzozowski(source, AB, budget())
        assert minimize(dfa, budget()).table == dfa.table
        assert len(labels) == dfa.size
        for state in reversed(range(min(dfa.size, 8))):
            assert distinguish(compiled(labels[state]), replace(dfa, start=state), budget()) is None


def test_the_textbook_example():
    regex = row(many(A), many(B))
    assert brzozowski(regex, AB, budget())[1][:] == [regex, many(B), NOTHING]


def test_labels_are_worked_out_on_demand():
    dfa, labels = brzozowski(row(many(ANY), A, times(ANY, 11)), AB, budget())
    assert dfa.size == 4096
    assert distinguish(compiled(labels[-1]), replace(dfa, start=4095), budget()) is None
