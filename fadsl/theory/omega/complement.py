"""The infinite words that an automaton lacks."""

from __future__ import annotations

from fadsl.theory.budget import Budget
from fadsl.theory.names import numbered_names
from fadsl.theory.omega.automaton import OmegaAutomaton
from fadsl.theory.omega.bit_automaton import BitAutomaton
from fadsl.theory.omega.buchi import to_buchi
from fadsl.theory.omega.conditions import condition_of, disjuncts, negated, require_shallow, styled, within
from fadsl.theory.omega.graphs import Exploration, nfa_of
from fadsl.theory.omega.structure import complete, is_deterministic, trim, with_alphabet
from fadsl.theory.omega.trees import LazyParity
from fadsl.theory.words import Alphabet


def complement(automaton: OmegaAutomaton, alphabet: Alphabet, budget: Budget) -> OmegaAutomaton:
    """The words over exactly this alphabet that the automaton lacks. The result is deterministic.

    A deterministic automaton keeps its states and has its condition negated; others go through Safra trees.
    """
    automaton = with_alphabet(automaton, alphabet)
    if is_deterministic(automaton):
        automaton = complete(automaton, budget)
        nfa, condition = automaton.graph, negated(condition_of(automaton))
    else:
        parity = LazyParity(BitAutomaton(trim(to_buchi(automaton, budget), budget), budget), budget)
        symbols = range(len(alphabet))
        # Both number the states in the order that they are met.
        search = Exploration([0], lambda state: [(s, parity.target(state, s)) for s in symbols], budget)
        graph = search.grow()
        nfa, condition = nfa_of(graph, alphabet, numbered_names(len(graph.out)), budget), parity.rejection()
    require_shallow(condition)
    return styled(nfa, disjuncts(within(condition, frozenset(range(nfa.size)))))
