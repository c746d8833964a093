"""Labelled graphs: building them on the fly, their paths, and their strongly connected components."""

from __future__ import annotations

from collections.abc import Callable, Container, Hashable, Iterable, Sequence
from typing import Generic, NamedTuple, TypeVar

from fadsl.theory import graphs
from fadsl.theory.budget import Budget, require_states
from fadsl.theory.regular.automaton import Edge, Nfa
from fadsl.theory.regular.building import pay_for_pass, pay_for_table
from fadsl.theory.words import Alphabet

Node = TypeVar("Node", bound=Hashable)
Component = frozenset[int]
"""States that one closed walk of at least one edge visits, without leaving them."""


class Graph(NamedTuple):
    """`out[state]` holds pairs of a symbol and a target."""

    starts: Sequence[int]
    out: Sequence[Sequence[tuple[int, int]]]


def graph_of(nfa: Nfa, budget: Budget) -> Graph:
    pay_for_pass(nfa, budget)
    return Graph(nfa.starts, nfa.outgoing)


class Exploration(Generic[Node]):
    """The part of a graph that its starts reach, numbered breadth first and built as far as is asked."""

    def __init__(
        self, starts: Iterable[Node], successors: Callable[[Node], Iterable[tuple[int, Node]]], budget: Budget
    ) -> None:
        self.nodes = list(dict.fromkeys(starts))
        self._numbers = {node: number for number, node in enumerate(self.nodes)}
        self._starts = range(len(self.nodes))
        self._out: list[list[tuple[int, int]]] = []
        self._successors = successors
        self._budget = budget

    @property
    def finished(self) -> bool:
        return len(self._out) == len(self.nodes)

    def grow(self, expanded: int | None = None) -> Graph:
        """The graph once this many nodes, or else all, have their edges. The others have none yet."""
        nodes, numbers, out = self.nodes, self._numbers, self._out
        while len(out) < len(nodes) and len(out) != expanded:
            edges = []
            for symbol, node in self._successors(nodes[len(out)]):
                number = numbers.setdefault(node, len(nodes))
                if number == len(nodes):
                    nodes.append(node)
                edges.append((symbol, number))
            out.append(edges)
            self._budget.spend(2 + len(edges))
            require_states(len(nodes))
        return Graph(self._starts, [*out, *[()] * (len(nodes) - len(out))])


def nfa_of(graph: Graph, alphabet: Alphabet, names: Sequence[str], budget: Budget) -> Nfa:
    pay_for_table(len(names), len(alphabet), budget)
    budget.spend(sum(map(len, graph.out)) // 2)
    edges = ((source, symbol, target) for source, out in enumerate(graph.out) for symbol, target in out)
    return Nfa.from_edges(alphabet, names, graph.starts, (), edges)


def closure(graph: Graph, sources: Iterable[int], budget: Budget) -> set[int]:
    """The states that the sources reach, themselves included."""
    found = set(sources)
    queue = list(found)
    for state in queue:
        for _, target in graph.out[state]:
            if target not in found:
                found.add(target)
                queue.append(target)
    _charge_visit(graph, queue, budget)
    return found


def reversed_graph(graph: Graph) -> Graph:
    into: list[list[tuple[int, int]]] = [[] for _ in graph.out]
    for source, edges in enumerate(graph.out):
        for symbol, target in edges:
            into[target].append((symbol, source))
    return Graph((), into)


def shortest_path(
    graph: Graph, sources: Iterable[int], goals: Container[int], inside: Container[int], budget: Budget
) -> list[Edge]:
    """A shortest path of at least one edge, from a source to a goal, that stays inside. There must be one."""
    arrival: dict[int, Edge | None] = dict.fromkeys(sources)
    queue = list(arrival)
    for state in queue:
        for symbol, target in graph.out[state]:
            if target not in inside:
                continue
            if target in goals:
                _charge_visit(graph, queue, budget)
                path = [(state, symbol, target)]
                while edge := arrival[path[-1][0]]:
                    path.append(edge)
                return path[::-1]
            if target not in arrival:
                arrival[target] = (state, symbol, target)
                queue.append(target)
    raise AssertionError("no path leads to a goal")


def components(graph: Graph, inside: Iterable[int], budget: Budget) -> list[Component]:
    """The strongly connected components that hold a cycle, among the given states."""
    states = sorted(inside)
    _charge_visit(graph, states, budget, weight=4)
    places = {state: place for place, state in enumerate(states)}
    successors = [[places[target] for _, target in graph.out[state] if target in places] for state in states]
    return [
        frozenset([states[place] for place in members])
        for members in graphs.components(successors)
        if len(members) > 1 or members[0] in successors[members[0]]
    ]


def reachable_components(graph: Graph, budget: Budget) -> list[Component]:
    return components(graph, closure(graph, graph.starts, budget), budget)


def _charge_visit(graph: Graph, states: Iterable[int], budget: Budget, weight: int = 1) -> None:
    budget.spend(1 + weight * sum([6 + len(graph.out[state]) for state in states]) // 16)
