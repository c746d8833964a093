"""Grammars without self-embedding, as finite automata."""

from __future__ import annotations

from contextlib import suppress

from fadsl.theory.budget import Budget, OutOfBudget, require_states
from fadsl.theory.grammars.grammar import Grammar
from fadsl.theory.grammars.skeleton import EMPTY, Skeleton, skeleton_of
from fadsl.theory.grammars.unary import unary_automaton
from fadsl.theory.names import numbered_names
from fadsl.theory.regular.automaton import EPSILON, Edge, Nfa

_SHARE_FOR_ONE_SYMBOL = 0.1


def as_automaton(grammar: Grammar, budget: Budget) -> Nfa | None:
    """An automaton for the language; None if a useful variable A derives uAv with u and v not empty.

    After Nederhof (2000), sharing the copies of a part that start or end in the same state. Linear for
    right-linear and left-linear grammars, exponential at worst. Every finite language has an automaton,
    and one of a single symbol gets one in spite of self-embedding, if that comes cheap.
    """
    skeleton = skeleton_of(grammar, budget)
    leftward = _leftward_parts(skeleton)
    if leftward is not None:
        return _Unfolding(grammar, skeleton, leftward).automaton(budget)
    with suppress(OutOfBudget):
        return unary_automaton(skeleton, grammar.alphabet, budget.part(_SHARE_FOR_ONE_SYMBOL))
    return None


def _leftward_parts(skeleton: Skeleton) -> set[int] | None:
    """The parts to unfold as left-linear rules are; None if some part can be unfolded in neither way."""
    leftward: set[int] = set()
    height = [0] * len(skeleton.alternatives)
    for group in skeleton.groups:
        if group[0] not in skeleton.useful:
            continue
        members = set(group)
        pairs = [pair for part in group for pair in skeleton.alternatives[part]]
        grows_right = any(left in members and skeleton.longest[right] != 0 for left, right in pairs)
        grows_left = any(right in members and skeleton.longest[left] != 0 for left, right in pairs)
        if grows_left and grows_right:
            return None
        # Where either way is right, share the copies of the deeper halves.
        leaning = sum(height[left] - height[right] for left, right in pairs)
        if grows_right or (not grows_left and leaning > 0):
            leftward |= members
        highest = max((height[half] for pair in pairs for half in pair), default=0)
        for part in group:
            height[part] = highest + 1
    return leftward


class _Unfolding:
    """Lays each part between two states, until only terminals are left."""

    def __init__(self, grammar: Grammar, skeleton: Skeleton, leftward: set[int]) -> None:
        self._alphabet = grammar.alphabet
        self._skeleton = skeleton
        self._leftward = leftward
        index = {name: symbol for symbol, name in enumerate(grammar.alphabet)}
        self._labels = {EMPTY: EPSILON} | {part: index[name] for part, name in skeleton.terminals.items()}
        self._edges: list[Edge] = []
        # (part, state, True) is the state that the part leads to from `state`; with False, the other way.
        self._states: dict[tuple[int, int, bool], int] = {}
        self._pending: list[tuple[int, int, bool]] = []

    def automaton(self, budget: Budget) -> Nfa:
        skeleton = self._skeleton
        if skeleton.alternatives[skeleton.start]:
            self._lay(skeleton.start, 0, 1)
        while self._pending:
            part, anchor, after = key = self._pending.pop()
            state = self._states[key]
            budget.spend(8 + 4 * len(skeleton.alternatives[part]))
            require_states(len(self._states))
            if part in self._labels or after != (part in self._leftward):
                self._lay(part, *((anchor, state) if after else (state, anchor)))
                continue
            for left, right in skeleton.alternatives[part]:
                if after:
                    self._lay(right, self._beside(left, anchor, True), state)
                else:
                    self._lay(left, state, self._beside(right, anchor, False))
        count = len(self._states) + 2
        budget.spend(count * len(self._alphabet) // 16)
        return Nfa.from_edges(self._alphabet, numbered_names(count), [0], [1], self._edges)

    def _lay(self, part: int, source: int, target: int) -> None:
        if part in self._labels:
            self._edges.append((source, self._labels[part], target))
        elif part in self._leftward:
            self._edges.append((self._beside(part, source, True), EPSILON, target))
        else:
            self._edges.append((source, EPSILON, self._beside(part, target, False)))

    def _beside(self, part: int, anchor: int, after: bool) -> int:
        if self._skeleton.longest[part] == 0:
            return anchor
        key = part, anchor, after
        if key not in self._states:
            self._states[key] = len(self._states) + 2
            self._pending.append(key)
        return self._states[key]
