"""Safra's construction as textbooks give it: named nodes, and a Rabin pair for each name."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import dataclass
from itertools import count, islice
from typing import NamedTuple

from fadsl.theory.budget import Budget
from fadsl.theory.names import numbered_names
from fadsl.theory.omega.automaton import All, Fin, Inf, OmegaAutomaton, Style
from fadsl.theory.omega.bit_automaton import BitAutomaton, members
from fadsl.theory.omega.buchi import generalised_cases, to_buchi
from fadsl.theory.omega.conditions import condition_of
from fadsl.theory.omega.graphs import Exploration, graph_of, nfa_of, reachable_components
from fadsl.theory.omega.structure import is_deterministic
from fadsl.theory.omega.trees import NO_PARENT, Tree, advance, first_tree


class SafraNode(NamedTuple):
    """`parent` is a name, or None for the root. `states` are those of the Büchi automaton, sorted."""

    name: int
    parent: int | None
    states: tuple[int, ...]
    marked: bool


class _NamedTree(NamedTuple):
    tree: Tree
    names: tuple[int, ...]
    marked: tuple[int, ...]


@dataclass(frozen=True)
class Safra:
    """`result` is built from `source`. Its way i says that node `pair_names[i]` stays, marked often."""

    source: OmegaAutomaton
    result: OmegaAutomaton
    pair_names: tuple[int, ...]
    _trees: list[_NamedTree]

    def tree(self, state: int) -> tuple[SafraNode, ...]:
        """The nodes, oldest first: a parent before its children, and siblings from left to right."""
        tree, names, marked = self._trees[state]
        return tuple(
            SafraNode(name, None if parent == NO_PARENT else names[parent], (*members(bits),), name in marked)
            for name, (parent, bits) in zip(names, tree, strict=True)
        )


def safra(automaton: OmegaAutomaton, budget: Budget) -> Safra:
    """The reachable, non-empty trees, as states q0, q1… Any other condition is first made a Büchi one."""
    source = to_buchi(automaton, budget)
    bits = BitAutomaton(source, budget)

    def successors(named: _NamedTree) -> Iterator[tuple[int, _NamedTree]]:
        targets: dict[int, _NamedTree] = {}
        budget.spend(len(bits.first_alike) // 8)
        for symbol, first in enumerate(bits.first_alike):
            if first == symbol:
                targets[symbol] = _advance(named, bits, symbol, budget)
            if targets[first].tree:
                yield symbol, targets[first]

    search = Exploration([_NamedTree(first_tree(bits), (1,), ())], successors, budget)
    graph, trees = search.grow(), search.nodes
    pair_names = sorted({name for named in trees for name in named.marked})
    budget.spend(len(pair_names) * len(trees) // 2)
    ways = tuple(
        _pair(
            frozenset(state for state, named in enumerate(trees) if name not in named.names),
            frozenset(state for state, named in enumerate(trees) if name in named.marked),
        )
        for name in pair_names
    )
    nfa = nfa_of(graph, source.graph.alphabet, numbered_names(len(trees)), budget)
    return Safra(source, OmegaAutomaton(nfa, ways, Style.RABIN), tuple(pair_names), trees)


def _advance(named: _NamedTree, automaton: BitAutomaton, symbol: int, budget: Budget) -> _NamedTree:
    tree, kept, marked = advance(named.tree, automaton, symbol, budget)
    budget.spend(3 + len(tree) // 2)
    # The name of a node that has just gone must be missing for a step, or its pair would not notice.
    taken = set(named.names)
    fresh = islice((name for name in count(1) if name not in taken), len(tree) - len(kept))
    names = (*[named.names[place] for place in kept], *fresh)
    return _NamedTree(tree, names, tuple([named.names[place] for place in marked]))


def determinize(automaton: OmegaAutomaton, budget: Budget) -> OmegaAutomaton:
    """A deterministic Rabin automaton: Safra's, unless pairs can be put on the automaton's own graph."""
    if automaton.style is not Style.BUCHI and is_deterministic(automaton):
        if automaton.style is Style.RABIN:
            return automaton
        if paired := _with_pairs(automaton, budget):
            return paired
    return safra(automaton, budget).result


def _with_pairs(automaton: OmegaAutomaton, budget: Budget) -> OmegaAutomaton | None:
    graph, condition = graph_of(automaton.graph, budget), condition_of(automaton)
    pairs = []
    for whole in reachable_components(graph, budget):
        for inside, wanted in generalised_cases(graph, whole, condition, budget):
            if len(wanted) > 1:
                return None
            budget.spend(len(whole) // 2)
            pairs.append(_pair(whole - inside, wanted[0]))
    return OmegaAutomaton(automaton.graph, tuple(pairs), Style.RABIN)


def _pair(seldom: frozenset[int], often: frozenset[int]) -> All:
    return All((Fin(seldom), Inf(often)))
