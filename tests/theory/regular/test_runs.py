from dataclasses import replace

from fadsl.theory.regular.automaton import EPSILON
from fadsl.theory.regular.runs import accepts, best_run, trace
from tests.generators import all_words, automaton_words, random_automaton
from tests.theory.regular.cases import budget, seeds


def test_runs_agree_with_brute_force():
    for rng in seeds(80):
        a = random_automaton(rng)
        words = automaton_words(a, 4)
        words_to = [automaton_words(replace(a, accepting=frozenset({q})), 4) for q in range(a.size)]
        for word in [*all_words("ab", 4), ("c",), ("a", "c", "a")]:
            sets = [{q for q in range(a.size) if word[:n] in words_to[q]} for n in range(len(word) + 1)]
            assert trace(a, word, budget()) == sets
            run = best_run(a, word, budget())
            assert run.accepted == accepts(a, word, budget()) == (word in words)
            assert run.read == sum(map(bool, sets)) - 1
            assert tuple(a.alphabet[on] for _, on, _ in run.edges if on != EPSILON) == word[: run.read]
            visited = [run.start, *(target for _, _, target in run.edges)]
            assert run.start in a.nfa.starts
            assert set(run.edges) <= set(a.nfa.edges())
            assert [source for source, _, _ in run.edges] == visited[:-1]
            assert not run.accepted or visited[-1] in a.accepting
