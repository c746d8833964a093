"""One step of Safra's construction, and the deterministic parity automaton that it gives on demand.

Safra, "On the complexity of ω-automata" (1988). Ranking the nodes by age in place of naming them follows
Piterman (2006) and Schewe (2009). There are up to 2^O(n log n) trees.
"""

from __future__ import annotations

from typing import NamedTuple

from fadsl.theory.budget import Budget
from fadsl.theory.omega.automaton import FALSE, Condition, Fin, Inf
from fadsl.theory.omega.bit_automaton import BitAutomaton
from fadsl.theory.omega.conditions import NO_STATES, all_of, any_of

NO_PARENT = -1
_PRIORITIES_NESTED = 40

Tree = tuple[tuple[int, int], ...]
"""Each node's parent and set of states, oldest first. With no node, every run has got stuck."""


class Step(NamedTuple):
    """The first nodes of `tree` had the places `kept` before. `marked` holds such old places too."""

    tree: Tree
    kept: list[int]
    marked: list[int]


def first_tree(automaton: BitAutomaton) -> Tree:
    return ((NO_PARENT, automaton.starts),)


def advance(tree: Tree, automaton: BitAutomaton, symbol: int, budget: Budget) -> Step:
    """Moves each set on, gives its accepting states a youngest child, and leaves a state in the oldest
    branch that has it. Empty nodes go; a node whose children hold all its states loses them, and is marked.
    """
    budget.spend(2 + len(tree) * automaton.weight * 3 // 2)
    after, accepting = automaton.after[symbol], automaton.accepting
    labels, unclaimed = [], [0] * len(tree) + [automaton.states]
    for place, (parent, states) in enumerate(tree):
        unclaimed[place] = label = after[states] & unclaimed[parent]
        unclaimed[parent] ^= label
        labels.append(label)
    nodes: list[tuple[int, int]] = []
    children, kept, marked = [], [], []
    still_parents = {NO_PARENT: NO_PARENT}
    for place, (parent, _) in enumerate(tree):
        if not labels[place] or parent not in still_parents:
            continue
        own = unclaimed[place]
        if own & accepting == own:
            marked.append(place)
        else:
            still_parents[place] = len(nodes)
            if own & accepting:
                children.append((len(nodes), own & accepting))
        nodes.append((still_parents[parent], labels[place]))
        kept.append(place)
    return Step((*nodes, *children), kept, marked)


class LazyParity:
    """A complete deterministic automaton for the same words. State 0 starts; others appear as they are met.

    A state is a tree, and the priority of the step into it. A run accepts when the least priority that it
    sees infinitely often is even.
    """

    def __init__(self, automaton: BitAutomaton, budget: Budget) -> None:
        self._automaton = automaton
        self._budget = budget
        self._uneventful = 2 * automaton.nfa.size + 1
        self._trees = [first_tree(automaton)]
        self._tree_numbers = {self._trees[0]: 0}
        self._states = [(0, self._uneventful)]
        self._numbers = {self._states[0]: 0}
        self._targets: list[dict[int, int]] = [{} for _ in automaton.after]

    def reached(self, state: int) -> int:
        """Where the runs of the Büchi automaton are."""
        tree = self._trees[self._states[state][0]]
        return tree[0][1] if tree else 0

    def target(self, state: int, symbol: int) -> int:
        number = self._states[state][0]
        known = self._targets[self._automaton.first_alike[symbol]]
        if number not in known:
            known[number] = self._state_after(self._trees[number], symbol)
        return known[number]

    def _state_after(self, tree: Tree, symbol: int) -> int:
        step = advance(tree, self._automaton, symbol, self._budget)
        lost = next((new for new, old in enumerate(step.kept) if new != old), len(step.kept))
        if step.marked and step.marked[0] < lost:
            priority = 2 * step.marked[0] + 2
        else:
            priority = 2 * lost + 1 if lost < len(tree) else self._uneventful
        number = self._tree_numbers.setdefault(step.tree, len(self._trees))
        if number == len(self._trees):
            self._trees.append(step.tree)
        state = self._numbers.setdefault((number, priority), len(self._states))
        if state == len(self._states):
            self._states.append((number, priority))
        return state

    def rejection(self) -> Condition:
        """The condition, on the states met so far, that the rejecting runs satisfy."""
        groups: dict[int, list[int]] = {}
        for state, (_, priority) in enumerate(self._states):
            groups.setdefault(priority, []).append(state)
        ranked = sorted(groups.items())
        ways: list[Condition] = []
        earlier = NO_STATES
        # Nesting shares work between priorities; starting afresh now and then keeps it shallow.
        for first in range(0, len(ranked), _PRIORITIES_NESTED):
            self._budget.spend(len(self._states) // 2)
            batch = ranked[first : first + _PRIORITIES_NESTED]
            way: Condition = FALSE
            for priority, states in reversed(batch):
                chosen = frozenset(states)
                way = any_of([Inf(chosen), way]) if priority % 2 else all_of([Fin(chosen), way])
            ways.append(all_of([Fin(earlier), way]))
            earlier = earlier.union(*(states for _, states in batch))
        return any_of(ways)
