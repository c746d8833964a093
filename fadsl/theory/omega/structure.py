"""The shape of an automaton, and changes to it that keep the language."""

from __future__ import annotations

from dataclasses import replace

from fadsl.theory.budget import Budget
from fadsl.theory.names import numbered_names
from fadsl.theory.omega.automaton import FALSE, OmegaAutomaton
from fadsl.theory.omega.conditions import buchi, guarded, map_sets, within
from fadsl.theory.omega.findings import productive_states
from fadsl.theory.regular import constructions, structure
from fadsl.theory.regular.automaton import Nfa
from fadsl.theory.regular.building import empty_automaton, pay_for_pass
from fadsl.theory.words import Alphabet


def nothing(alphabet: Alphabet = ()) -> OmegaAutomaton:
    """∅, as a language of infinite words."""
    return buchi(empty_automaton(alphabet), ())


def everything(alphabet: Alphabet) -> OmegaAutomaton:
    loops = [(0, symbol, 0) for symbol in range(len(alphabet))]
    return buchi(Nfa.from_edges(alphabet, numbered_names(1), [0], (), loops), [0])


def with_alphabet(automaton: OmegaAutomaton, alphabet: Alphabet) -> OmegaAutomaton:
    """The same states over exactly `alphabet`: new symbols have no moves, and other symbols' moves go."""
    return replace(automaton, graph=structure.with_alphabet(automaton.graph, alphabet))


def is_deterministic(automaton: OmegaAutomaton) -> bool:
    return structure.is_deterministic(automaton.graph)


def is_complete(automaton: OmegaAutomaton) -> bool:
    return structure.is_complete(automaton.graph)


def trim(automaton: OmegaAutomaton, budget: Budget) -> OmegaAutomaton:
    """Only the states on accepting runs. Where there are none, one start state stays, without transitions."""
    kept = productive_states(automaton, budget)
    if len(kept) == automaton.graph.size:
        return automaton
    pay_for_pass(automaton.graph, budget)
    numbers = {state: number for number, state in enumerate(sorted(kept))}
    ways = tuple(
        map_sets(way, lambda states: [numbers[state] for state in states & kept])
        for way in automaton.ways
        if kept and within(way, kept) != FALSE
    )
    return OmegaAutomaton(structure.restrict(automaton.graph, kept).nfa, ways, automaton.style)


def complete(automaton: OmegaAutomaton, budget: Budget) -> OmegaAutomaton:
    """Missing transitions go to a new last state, in which no run accepts."""
    graph = constructions.complete(automaton.graph, budget).nfa
    if graph is automaton.graph:
        return automaton
    sink = frozenset([graph.size - 1])
    return OmegaAutomaton(graph, tuple(guarded(way, sink) for way in automaton.ways), automaton.style)


def standardize(automaton: OmegaAutomaton, budget: Budget) -> OmegaAutomaton:
    """One start state, with no transition into it."""
    return replace(automaton, graph=constructions.standardize(automaton.graph, budget).nfa)
