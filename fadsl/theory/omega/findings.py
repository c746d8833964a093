"""The parts of an automaton that do nothing for its language.

All is near-linear for Büchi conditions. Each `fin` set adds a pass over the components that it touches.
"""

from __future__ import annotations

from fadsl.theory.budget import Budget
from fadsl.theory.omega.automaton import Condition, Inf, OmegaAutomaton
from fadsl.theory.omega.conditions import NO_STATES, atoms, holds
from fadsl.theory.omega.emptiness import satisfying_loops
from fadsl.theory.omega.graphs import Graph, closure, components, graph_of, reversed_graph


class _Cycles:
    """The reachable components, indexed so that a way costs only those that it mentions."""

    def __init__(self, graph: Graph, budget: Budget) -> None:
        self.reachable = closure(graph, graph.starts, budget)
        self.components = components(graph, self.reachable, budget)
        self._numbers = {state: number for number, part in enumerate(self.components) for state in part}
        self._graph = graph
        self._budget = budget

    def touched_by(self, way: Condition) -> set[int]:
        numbers = self._numbers
        return {numbers[state] for atom in atoms(way) for state in atom.states if state in numbers}

    def can_satisfy(self, number: int, way: Condition) -> bool:
        return any(satisfying_loops(self._graph, [self.components[number]], way, self._budget))


def reachable_states(automaton: OmegaAutomaton, budget: Budget) -> frozenset[int]:
    graph = graph_of(automaton.graph, budget)
    return frozenset(closure(graph, graph.starts, budget))


def productive_states(automaton: OmegaAutomaton, budget: Budget) -> frozenset[int]:
    """The states that some accepting run passes through. There are none if the language is empty."""
    graph = graph_of(automaton.graph, budget)
    cycles = _Cycles(graph, budget)
    rejecting = set(range(len(cycles.components)))
    for way in automaton.ways:
        touched = cycles.touched_by(way)
        if holds(way, NO_STATES):
            rejecting &= touched
        rejecting -= {number for number in sorted(touched & rejecting) if cycles.can_satisfy(number, way)}
    goals = [min(part) for number, part in enumerate(cycles.components) if number not in rejecting]
    return frozenset(closure(reversed_graph(graph), goals, budget) & cycles.reachable)


def unproductive_states(automaton: OmegaAutomaton, budget: Budget) -> list[int]:
    """The reachable states on no accepting run."""
    return sorted(reachable_states(automaton, budget) - productive_states(automaton, budget))


def accepting_states_on_no_cycle(automaton: OmegaAutomaton, budget: Budget) -> list[int]:
    """The reachable accepting states of a Büchi automaton that no run can visit twice."""
    if not all(isinstance(way, Inf) for way in automaton.ways):
        return []
    cycles = _Cycles(graph_of(automaton.graph, budget), budget)
    accepting = {state for way in automaton.ways for atom in atoms(way) for state in atom.states}
    return sorted((accepting & cycles.reachable).difference(*cycles.components))


def useless_ways(automaton: OmegaAutomaton, budget: Budget) -> list[int]:
    """The indices of the ways that no run satisfies."""
    cycles = _Cycles(graph_of(automaton.graph, budget), budget)

    def is_satisfied(way: Condition) -> bool:
        touched = cycles.touched_by(way)
        if holds(way, NO_STATES) and len(touched) < len(cycles.components):
            return True
        return any(cycles.can_satisfy(number, way) for number in sorted(touched))

    return [index for index, way in enumerate(automaton.ways) if not is_satisfied(way)]
