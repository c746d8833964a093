"""Direct simulation between Büchi automata, which is quick to find and implies inclusion."""

from __future__ import annotations

from collections import deque
from dataclasses import replace

from fadsl.theory.budget import Budget
from fadsl.theory.omega.automaton import OmegaAutomaton
from fadsl.theory.omega.bit_automaton import BitAutomaton, Images, bits_of, members
from fadsl.theory.regular.automaton import Targets


def simulators(left: BitAutomaton, right: BitAutomaton, budget: Budget) -> list[int]:
    """For each state of `left`, the states of `right` that can match each move, accepting whenever it does.

    The greatest fixed point, as in Dill, Hu and Wong-Toi (1991). Polynomial. The alphabets must be equal.
    """
    size = left.nfa.size
    budget.spend(size // 4)
    found = [right.states] * size
    for state in members(left.accepting):
        found[state] = right.accepting
    changed, waiting = deque(reversed(range(size))), [True] * size
    rows = list(zip(left.sources, right.before, strict=True))
    while changed:
        state = changed.popleft()
        waiting[state] = False
        work = len(rows)
        for sources, before in rows:
            if not sources[state]:
                continue
            able = before[found[state]]
            work += len(sources[state]) * right.weight
            for source in sources[state]:
                if (fewer := found[source] & able) != found[source]:
                    found[source] = fewer
                    if not waiting[source]:
                        waiting[source] = True
                        changed.append(source)
        budget.spend(1 + work // 4)
    return found


def saturated(automaton: OmegaAutomaton, budget: Budget) -> OmegaAutomaton:
    """Whatever leads to a state of a Büchi automaton also leads to those that it simulates.

    No state gains a word by this, and many sets of states, and so many Safra trees, become one.
    """
    nfa, bits = automaton.graph, BitAutomaton(automaton, budget)
    simulated: list[list[int]] = [[] for _ in range(nfa.size)]
    for state, able in enumerate(simulators(bits, bits, budget)):
        budget.spend(bits.weight + able.bit_count() // 4)
        for simulator in members(able):
            simulated[simulator].append(state)
    below = Images(simulated, budget)

    def closed(states: Targets) -> Targets:
        found = tuple(members(below[bits_of(states)]))
        budget.spend(bits.weight + len(found) // 4)
        return found

    moves = [[closed(targets) for targets in row] for row in nfa.moves]
    return replace(automaton, graph=replace(nfa, starts=closed(nfa.starts), moves=moves))
