"""A context-free grammar cut into parts whose alternatives have two halves each.

This is the binary normal form of Lange and Leiß (2009). It is as large as the grammar, and keeps ε-rules
and unit rules, so its derivations match the grammar's one for one, except where `looping` says otherwise.
"""

from __future__ import annotations

from collections.abc import Sequence, Set
from dataclasses import dataclass
from functools import cached_property

from fadsl.theory.budget import Budget
from fadsl.theory.grammars.analysis import nullable, productive
from fadsl.theory.grammars.grammar import Grammar
from fadsl.theory.graphs import components

Halves = tuple[int, int]

EMPTY = 0
"""The part whose only word is ε. It fills up an alternative of fewer than two symbols."""


@dataclass(frozen=True, eq=False)
class Skeleton:
    """A part is `EMPTY`, a terminal, a variable, or the tail of a right side. Every half has a word."""

    alternatives: Sequence[Sequence[Halves]]
    terminals: dict[int, str]
    part_of_variable: Sequence[int]
    start: int
    nullable: Set[int]
    looping: Set[int]
    """The parts that derive themselves. Those that derive each other have been made one."""

    @cached_property
    def groups(self) -> Sequence[Sequence[int]]:
        """The sets of mutually recursive parts, each after those that it uses."""
        return components([[half for pair in pairs for half in pair] for pairs in self.alternatives])

    @cached_property
    def uses(self) -> Sequence[Sequence[tuple[int, int]]]:
        """For each part, where it is a half: the whole, and the other half."""
        uses: list[list[tuple[int, int]]] = [[] for _ in self.alternatives]
        for whole, pairs in enumerate(self.alternatives):
            for left, right in pairs:
                uses[left].append((whole, right))
                uses[right].append((whole, left))
        return uses

    @cached_property
    def longest(self) -> Sequence[int | None]:
        """The length of each part's longest word: None where it has infinitely many, 0 where none."""
        longest: list[int | None] = [0] * len(self.alternatives)
        for group in self.groups:
            length = 1 if group[0] in self.terminals else self._longest_in(set(group), longest)
            for part in group:
                longest[part] = length
        return longest

    def _longest_in(self, group: Set[int], longest: Sequence[int | None]) -> int | None:
        most, doubles = 0, False
        for part in group:
            for pair in self.alternatives[part]:
                outside = [longest[half] for half in pair if half not in group]
                if None in outside or (len(outside) == 1 and outside[0]):
                    return None
                doubles = doubles or not outside
                most = max(most, sum(filter(None, outside)))
        return None if doubles and most else most

    @cached_property
    def useful(self) -> Set[int]:
        """The parts that the start reaches."""
        reached = {self.start}
        for group in reversed(self.groups):
            if not reached.isdisjoint(group):
                reached.update(half for part in group for pair in self.alternatives[part] for half in pair)
        return reached


def skeleton_of(grammar: Grammar, budget: Budget) -> Skeleton:
    budget.spend(sum(4 + 3 * len(rule.right) for rule in grammar.rules) + len(grammar.alphabet))
    # Adding this to a symbol of a rule gives its part: terminals come first, backwards.
    shift = 1 + len(grammar.alphabet)
    alternatives: list[list[Halves]] = [[] for _ in range(shift + len(grammar.variables))]
    has_words = productive(grammar)
    erasable = {EMPTY, *(variable + shift for variable in nullable(grammar))}
    tails: dict[Halves, int] = {}
    for (variable,), right in grammar.rules:
        if any(symbol >= 0 and symbol not in has_words for symbol in right):
            continue
        parts = [symbol + shift for symbol in right] + [EMPTY] * (2 - len(right))
        tail = parts[-1]
        for head in parts[-2:0:-1]:
            pair = head, tail
            tail = tails.setdefault(pair, len(alternatives))
            if tail == len(alternatives):
                alternatives.append([pair])
                if erasable.issuperset(pair):
                    erasable.add(tail)
        alternatives[variable + shift].append((parts[0], tail))

    leader, looping = _unit_cycles(alternatives, erasable)
    merged: list[dict[Halves, None]] = [{} for _ in alternatives]
    for part, pairs in enumerate(alternatives):
        merged[leader[part]].update(((leader[left], leader[right]), None) for left, right in pairs)
    return Skeleton(
        alternatives=[tuple(pairs) for pairs in merged],
        terminals={~index + shift: name for index, name in enumerate(grammar.alphabet)},
        part_of_variable=leader[shift : shift + len(grammar.variables)],
        start=leader[grammar.start + shift],
        nullable={leader[part] for part in erasable},
        looping=looping,
    )


def _unit_cycles(alternatives: list[list[Halves]], erasable: Set[int]) -> tuple[list[int], set[int]]:
    """For each part, the first of those that it derives and that derive it; and which of these loop."""
    alone = [
        [half for pair in pairs for half, other in (pair, pair[::-1]) if other in erasable]
        for pairs in alternatives
    ]
    leader, looping = [0] * len(alternatives), set()
    for group in components(alone):
        first = min(group)
        for part in group:
            leader[part] = first
        if len(group) > 1 or first in alone[first]:
            looping.add(first)
    return leader, looping
