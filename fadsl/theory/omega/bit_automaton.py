"""A Büchi automaton whose sets of states are the bits of an integer."""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Sequence
from functools import cached_property

from fadsl.theory.budget import Budget
from fadsl.theory.omega.automaton import OmegaAutomaton
from fadsl.theory.omega.conditions import atoms
from fadsl.theory.regular.structure import symbol_classes

# Work on a set, and the memory that it takes, grow by a step for each so many states of the automaton.
_STATES_PER_STEP = 512


def members(bits: int) -> Iterator[int]:
    """In rising order, and in linear time however wide the set is."""
    digits, place = f"{bits:b}"[::-1], -1
    while (place := digits.find("1", place + 1)) >= 0:
        yield place


def bits_of(states: Iterable[int]) -> int:
    bits = 0
    for state in states:
        bits |= 1 << state
    return bits


class Images(dict[int, int]):
    """Maps a set to its successors under one symbol, each worked out when first asked for."""

    def __init__(self, row: Sequence[Sequence[int]], budget: Budget) -> None:
        self._row = row
        self._single: dict[int, int] = {}
        self._budget = budget
        self._weight = 1 + len(row) // _STATES_PER_STEP

    def __missing__(self, bits: int) -> int:
        self._budget.spend((1 + bits.bit_count() // 4) * self._weight)
        image, rest, single = 0, bits, self._single
        while rest:
            state = rest.bit_length() - 1
            rest ^= 1 << state
            if state not in single:
                self._budget.spend((1 + len(self._row[state]) // 8) * self._weight)
                single[state] = bits_of(self._row[state])
            image |= single[state]
        self[bits] = image
        return image


class BitAutomaton:
    """`after[symbol][states]` and `before[symbol][states]`, for an automaton in Büchi style."""

    def __init__(self, automaton: OmegaAutomaton, budget: Budget) -> None:
        self.nfa = nfa = automaton.graph
        self.weight = 1 + nfa.size // _STATES_PER_STEP
        budget.spend(nfa.size * (len(nfa.moves) + self.weight // 8) // 16)
        self.starts = bits_of(nfa.starts)
        self.states = (1 << nfa.size) - 1
        self.accepting = bits_of(s for way in automaton.ways for atom in atoms(way) for s in atom.states)
        self.after = [Images(row, budget) for row in nfa.moves]
        self._budget = budget

    @cached_property
    def first_alike(self) -> list[int]:
        """For each symbol, the first that has the same transitions."""
        firsts, classes = symbol_classes(self.nfa)
        return [firsts[number] for number in classes]

    @cached_property
    def sources(self) -> list[list[list[int]]]:
        """`sources[symbol][state]` holds the states that go to it."""
        rows = []
        for row in self.nfa.moves:
            self._budget.spend((len(row) + sum(map(len, row))) // 4)
            sources: list[list[int]] = [[] for _ in row]
            for source, targets in enumerate(row):
                for target in targets:
                    sources[target].append(source)
            rows.append(sources)
        return rows

    @cached_property
    def before(self) -> list[Images]:
        return [Images(row, self._budget) for row in self.sources]
