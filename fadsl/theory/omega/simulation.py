"""Direct simulation between Büchi automata, which is quick to find and implies inclusion."""

from __future__ import annotations

from collections import deque

from fadsl.theory.budget import Budget
from fadsl.theory.omega.bit_automaton import BitAutomaton


def simulators(left: BitAutomaton, right: BitAutomaton, budget: Budget) -> list[int]:
    """For each state of `left`, the states of `right` that can match each move, accepting whenever it does.

    The greatest fixed point, as in Dill, Hu and Wong-Toi (1991). Polynomial. The alphabets must be equal.
    """
    size = left.nfa.size
    budget.spend(size * (left.weight + right.weight))
    found = [right.accepting if left.accepting >> state & 1 else right.states for state in range(size)]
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
