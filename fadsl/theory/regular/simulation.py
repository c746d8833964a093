"""Simulation: a polynomial test that one state accepts every word that another does. It may miss some."""

from __future__ import annotations

from collections import deque
from collections.abc import Generator, Sequence

from fadsl.theory.budget import Budget
from fadsl.theory.regular.automaton import EPSILON, Nfa
from fadsl.theory.regular.operations import reverse
from fadsl.theory.regular.powerset import BitSets


def simulators(
    left: Nfa, right: Nfa, symbols: Sequence[int], budget: Budget
) -> Generator[None, None, list[int]]:
    """For each state of `left`, the bit set of the states of `right` that can answer its every move.

    This is the greatest fixed point (Milner, 1971), and pauses as a `Search` does. Each set shrinks at
    most once for each state of `right`, which must have an accepting state.
    """
    backwards = BitSets(reverse(right, budget), symbols, budget)
    entering = reverse(left, budget).outgoing
    places = {symbol: place for place, symbol in enumerate(symbols)}
    everything = (1 << right.size) - 1
    masks = [backwards.start if state in left.accepting else everything for state in range(left.size)]
    queue, queued = deque(range(left.size)), [True] * left.size
    while queue:
        state = queue.popleft()
        queued[state] = False
        before = backwards.successors(masks[state])
        for symbol, source in entering[state]:
            if symbol == EPSILON or symbol in places:
                mask = masks[source] & (masks[state] if symbol == EPSILON else before[places[symbol]])
                if mask != masks[source] and not queued[source]:
                    queued[source] = True
                    queue.append(source)
                masks[source] = mask
        budget.spend(1 + len(entering[state]) // 3)
        yield
    return masks
