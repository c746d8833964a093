import random
from itertools import combinations

import pytest

from fadsl.theory.budget import Budget, OutOfBudget
from fadsl.theory.regular.automaton import EPSILON, Nfa
from fadsl.theory.regular.compare import distinguish, word_outside
from fadsl.theory.regular.repair import ACCEPT, START, Change, Freedom, RepairSearch, changed, single_changes
from fadsl.theory.regular.structure import is_deterministic
from tests.generators import chain, random_dfa, random_nfa

DFA = Freedom(deterministic=True, epsilon=False)
NFA = Freedom(deterministic=False, epsilon=True)


def parts_of(a):
    starts = {(a.size, START, state) for state in a.starts}
    return {*a.edges(), *starts, *((state, ACCEPT, a.size) for state in a.accepting)}


def every_change(a):
    """Written without the search's own list, and whatever it does to determinism."""
    parts, states = parts_of(a), range(a.size)
    places = [(p, symbol, states) for p in states for symbol in [*range(len(a.alphabet)), EPSILON]]
    places += [(a.size, START, states), *((p, ACCEPT, [a.size]) for p in states)]
    for p, symbol, targets in places:
        olds = [q for q in targets if (p, symbol, q) in parts]
        news = [q for q in targets if q not in olds and (symbol, q) != (EPSILON, p)]
        pairs = [(old, new) for old in [None, *olds] for new in [None, *news]]
        yield from (Change(p, symbol, old, new) for old, new in pairs[1:])


def rebuilt(a, changes):
    touched = [(p, symbol, q) for p, symbol, *ends in changes for q in ends if q is not None]
    parts = sorted(parts_of(a) ^ set(touched))
    starts = [q for _, symbol, q in parts if symbol == START]
    if len(set(touched)) < len(touched) or not starts:
        return None
    accepting = [p for p, symbol, _ in parts if symbol == ACCEPT]
    edges = [part for part in parts if part[1] >= EPSILON]
    return Nfa.from_edges(a.alphabet, a.names, starts, accepting, edges)


def brute_force(a, freedom, judge):
    for size in 1, 2:
        results = [rebuilt(a, changes) for changes in combinations(every_change(a), size)]
        allowed = [b for b in results if b and (not freedom.deterministic or is_deterministic(b))]
        if found := {frozenset(parts_of(b)) for b in allowed if judge(b) is None}:
            return size, found
    return None, set()


def searched(a, freedom, judge):
    search = RepairSearch(a, freedom, judge, Budget())
    for size in 1, 2:
        if found := {frozenset(parts_of(changed(a, each, Budget()))) for each in search.repairs(size)}:
            return size, found
    return None, set()


def mutant(rng, a, freedom, edits):
    for _ in range(edits):
        a = changed(a, (rng.choice(list(single_changes(a, freedom, Budget()))),), Budget())
    return a


@pytest.mark.parametrize("seed", range(45))
def test_finds_exactly_the_smallest_repairs_that_brute_force_does(seed):
    rng = random.Random(seed)
    freedom = NFA if seed % 3 == 0 else DFA
    compare = word_outside if seed % 5 == 0 else distinguish
    while True:
        goal = random_nfa(rng, 3, density=0.7) if freedom is NFA else random_dfa(rng, rng.randint(2, 4)).nfa
        a = mutant(rng, goal, freedom, rng.randint(2, 5))
        if compare(a, goal, Budget()) is not None:
            break

    def judge(b):
        return compare(b, goal, Budget())

    assert searched(a, freedom, judge) == brute_force(a, freedom, judge)


def test_single_changes_are_all_there_are():
    a = random_nfa(random.Random(1), 4)
    assert set(single_changes(a, NFA, Budget())) == {c for c in every_change(a) if rebuilt(a, [c])}


def test_acceptance_can_be_held_fixed():
    goal = chain(2).nfa
    a = changed(goal, (Change(1, ACCEPT, None, 3),), Budget())
    search = RepairSearch(
        a, DFA._replace(accepting=False), lambda b: distinguish(b, goal, Budget()), Budget()
    )
    assert list(search.repairs(1)) == []


def test_a_foreign_symbol_cannot_be_mended():
    goal = chain(3, ("a", "b", "c"))
    assert searched(chain(3).nfa, DFA, lambda b: distinguish(b, goal, Budget())) == (None, set())


def test_a_huge_automaton_runs_out_of_budget_at_once():
    with pytest.raises(OutOfBudget):
        RepairSearch(chain(50_000).nfa, DFA, lambda _: (), Budget(steps=500_000)).repairs(1)
