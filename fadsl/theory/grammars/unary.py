"""Grammars whose words use one symbol, as finite automata. Each has one (Ginsburg and Rice, 1962)."""

from __future__ import annotations

from collections.abc import Set
from heapq import heappop, heappush
from math import lcm

from fadsl.theory.budget import Budget, require_states
from fadsl.theory.grammars.length_table import Lengths, part_lengths
from fadsl.theory.grammars.skeleton import Skeleton
from fadsl.theory.names import numbered_names
from fadsl.theory.regular.automaton import Nfa
from fadsl.theory.words import Alphabet


def unary_automaton(skeleton: Skeleton, alphabet: Alphabet, budget: Budget) -> Nfa | None:
    """None unless the words use exactly one symbol. Exponential at worst, as the automaton may be.

    A word of at least `period` symbols can be pumped by `period` more. So once the lengths in the second
    period show every remainder that longer words have, they repeat for ever.
    """
    used = [name for part, name in skeleton.terminals.items() if part in skeleton.useful]
    if len(used) != 1:
        return None
    period = _pumping_period(skeleton, budget)
    while True:
        require_states(3 * period)
        sizes = part_lengths(skeleton, 3 * period - 1, budget, wrap=period)[skeleton.start]
        if all(size - period in sizes for size in sizes if size >= 2 * period):
            break
        period *= 2
    states, symbol = range(2 * period), alphabet.index(used[0])
    budget.spend(period * (4 + len(alphabet) // 8))
    edges = [(state, symbol, state + 1 if state != states[-1] else period) for state in states]
    accepting = [state for state in states if state in sizes]
    return Nfa.from_edges(alphabet, numbered_names(len(states)), [0], accepting, edges)


def _pumping_period(skeleton: Skeleton, budget: Budget) -> int:
    """A multiple of a pump of each part that has one, and longer than any word made without such a part."""
    lengths, period = Lengths(skeleton), 1
    longest = [0] * len(skeleton.alternatives)
    for group in skeleton.groups:
        if group[0] not in skeleton.useful:
            continue
        members = set(group)
        if pumps := [pump for part in group if (pump := _pump(skeleton, lengths, members, part, budget))]:
            period = lcm(period, *pumps)
            continue
        pairs = [pair for part in group for pair in skeleton.alternatives[part]]
        most = max((longest[left] + longest[right] for left, right in pairs), default=1)
        for part in group:
            longest[part] = most
    return period * (longest[skeleton.start] // period + 1)


def _pump(skeleton: Skeleton, lengths: Lengths, group: Set[int], part: int, budget: Budget) -> int:
    """A small n > 0 such that the part derives itself and n symbols; 0 if there is none."""
    heap, seen = [(0, part)], set()
    while heap:
        grown, current = heappop(heap)
        if grown and current == part:
            return grown
        if (grown > 0, current) in seen:
            continue
        seen.add((grown > 0, current))
        for pair in skeleton.alternatives[current]:
            budget.spend(2)
            for half, other in pair, pair[::-1]:
                if half in group:
                    heappush(heap, (grown + next(filter(None, lengths.of(other, budget)), 0), half))
    return 0
