"""Shortest paths in an automaton, where an ε-move has no length."""

from __future__ import annotations

from collections.abc import Iterable, Iterator

from fadsl.theory.budget import Budget
from fadsl.theory.regular.automaton import EPSILON, Edge, Nfa
from fadsl.theory.words import Word


class ShortestPaths:
    """A breadth-first search that reaches each state by its first word in shortlex order. Linear time."""

    def __init__(self, nfa: Nfa, sources: Iterable[int], budget: Budget) -> None:
        self.lengths: dict[int, int] = {}
        self._last_edges: dict[int, Edge | None] = {}
        self._nfa = nfa
        self._budget = budget
        self._sources = sources

    def search(self) -> Iterator[int]:
        """Yields the states as they are reached. Call it once."""
        outgoing = self._nfa.outgoing
        # The states of a group share their word, so their moves are sorted together.
        groups = [self._enter([(state, None) for state in self._sources], 0)]
        for group in groups:
            yield from group
            by_symbol: dict[int, list[tuple[int, Edge | None]]] = {}
            work = 0
            for state in group:
                work += 12 + len(outgoing[state])
                for symbol, target in outgoing[state]:
                    if target not in self.lengths:
                        by_symbol.setdefault(symbol, []).append((target, (state, symbol, target)))
            self._budget.spend(work // 4)
            for symbol in sorted(by_symbol):
                if entered := self._enter(by_symbol[symbol], self.lengths[group[0]] + 1):
                    groups.append(entered)

    def _enter(self, arrivals: list[tuple[int, Edge | None]], length: int) -> list[int]:
        entered = []
        for state, edge in arrivals:
            if state not in self.lengths:
                self.lengths[state] = length
                self._last_edges[state] = edge
                entered.append(state)
                for target in self._nfa.epsilon[state]:
                    arrivals.append((target, (state, EPSILON, target)))
        return entered

    def edges_to(self, state: int) -> list[Edge]:
        edges = []
        while edge := self._last_edges[state]:
            edges.append(edge)
            state = edge[0]
        return edges[::-1]


def all_shortest_paths(nfa: Nfa, sources: Iterable[int], budget: Budget) -> ShortestPaths:
    paths = ShortestPaths(nfa, sources, budget)
    for _ in paths.search():
        pass
    return paths


def shortest_path(
    nfa: Nfa, sources: Iterable[int], targets: frozenset[int], budget: Budget
) -> list[Edge] | None:
    paths = ShortestPaths(nfa, sources, budget)
    return next((paths.edges_to(state) for state in paths.search() if state in targets), None)


def word_along(nfa: Nfa, edges: Iterable[Edge]) -> Word:
    return tuple(nfa.alphabet[symbol] for _, symbol, _ in edges if symbol != EPSILON)
