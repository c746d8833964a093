"""Witnesses for the pumping lemma of regular languages."""

from __future__ import annotations

from collections.abc import Sequence
from typing import NamedTuple

from fadsl.theory.budget import Budget
from fadsl.theory.regular.automaton import EPSILON, Automaton, Edge, Nfa
from fadsl.theory.regular.constructions import trim
from fadsl.theory.regular.counting import edges_on_cycles
from fadsl.theory.regular.operations import reverse
from fadsl.theory.regular.paths import all_shortest_paths, shortest_path, word_along
from fadsl.theory.regular.runs import best_run
from fadsl.theory.words import Word

_MOST_CYCLES_TRIED = 64
_STEPS_FOR_A_SHORTER_WITNESS = 50_000


class RegularPumping(NamedTuple):
    """x yⁱ z is accepted for every i, y is not empty, and |xy| ≤ `length`."""

    length: int
    """A pumping length: the number of states, which removing ε-moves would not change."""
    parts: tuple[Word, Word, Word]
    state: str
    """The name of the state that the run is in both before and after y."""


def pumping_witness(a: Automaton, budget: Budget, word: Word | None = None) -> RegularPumping | None:
    """Splits `word`, or a short word of the language, where an accepting run first comes back to a state."""
    if word is not None:
        run = best_run(a, word, budget)
        return _split(a.nfa, run.edges, a.size) if run.accepted else None
    nfa = trim(a, budget).nfa
    return _split(nfa, _short_run_with_cycle(nfa, budget), a.size)


def _short_run_with_cycle(nfa: Nfa, budget: Budget) -> list[Edge]:
    """Tries the cycles that lie closest to a shortest word. Empty if the trim automaton has none."""
    candidates = edges_on_cycles(nfa, budget)
    if not candidates:
        return []
    before = all_shortest_paths(nfa, nfa.starts, budget)
    after = all_shortest_paths(reverse(nfa, budget), sorted(nfa.accepting), budget).lengths
    candidates.sort(key=lambda edge: before.lengths[edge[0]] + after[edge[0]])
    cycles: list[tuple[int, list[Edge]]] = []
    stop_at = budget.left - _STEPS_FOR_A_SHORTER_WITNESS
    for edge in candidates[:_MOST_CYCLES_TRIED]:
        source, _, target = edge
        cycle = [edge, *(shortest_path(nfa, [target], frozenset({source}), budget) or [])]
        cycles.append((before.lengths[source] + len(word_along(nfa, cycle)) + after[source], cycle))
        if budget.left < stop_at:
            break
    _, cycle = min(cycles)
    state = cycle[0][0]
    return [*before.edges_to(state), *cycle, *(shortest_path(nfa, [state], nfa.accepting, budget) or [])]


def _split(nfa: Nfa, edges: Sequence[Edge], length: int) -> RegularPumping | None:
    word = word_along(nfa, edges)
    first_seen: dict[int, int] = {}
    read = 0
    for source, symbol, target in edges:
        first_seen.setdefault(source, read)
        read += symbol != EPSILON
        if (earlier := first_seen.get(target, read)) < read:
            return RegularPumping(
                length, (word[:earlier], word[earlier:read], word[read:]), nfa.names[target]
            )
    return None
