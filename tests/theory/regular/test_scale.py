"""Long chains and wide alphabets take steps in proportion to their size, and no recursion."""

import pytest

from fadsl.theory.budget import Budget
from fadsl.theory.regular import closures, compare, constructions, counting, operations
from fadsl.theory.regular.automaton import EPSILON, Nfa
from fadsl.theory.regular.elimination import to_regex
from fadsl.theory.regular.minimize import minimize
from fadsl.theory.regular.pumping import pumping_witness
from fadsl.theory.regular.subsets import determinize
from tests.generators import chain

LENGTH = 1500
EDGES = [(state, EPSILON if state % 3 else 0, state + 1) for state in range(LENGTH)]
SILENT_CHAIN = Nfa.from_edges(("a",), [f"q{state}" for state in range(LENGTH + 1)], [0], [LENGTH], EDGES)
WIDE_CHAIN = chain(300, tuple(f"s{number:03}" for number in range(256)))
CONSTRUCTIONS = [
    determinize,
    minimize,
    constructions.trim,
    constructions.remove_epsilon,
    lambda a, budget: operations.intersect(a, a, budget),
    lambda a, budget: operations.reverse(operations.reverse(a, budget), budget),
]


def steps():
    return Budget(seconds=600, steps=100 * LENGTH)


@pytest.mark.parametrize("a", [chain(LENGTH), SILENT_CHAIN, WIDE_CHAIN], ids=["plain", "silent", "wide"])
def test_a_chain_is_ordinary(a):
    word = compare.shortest_word(a, steps())
    for construct in CONSTRUCTIONS:
        assert compare.distinguish(construct(a, steps()), a, steps()) is None
    assert counting.first_words(a, 2, steps()) == [word]
    assert counting.language_size(closures.prefixes(a, steps()), steps()) == len(word) + 1
    assert len(to_regex(a, steps()).parts) == len(word)
    assert pumping_witness(a, steps()) is None
    assert counting.is_finite(closures.root(a, steps()), steps())
