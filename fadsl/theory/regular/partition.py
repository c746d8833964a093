"""Which states of a complete DFA accept the same words."""

from __future__ import annotations

from collections.abc import Sequence
from itertools import count
from operator import itemgetter

from fadsl.theory.budget import Budget

_SLOW_ROUNDS_ALLOWED = 2


def coarsest_partition(
    rows: Sequence[Sequence[int]], accepting: Sequence[bool], sink: int, budget: Budget
) -> list[int]:
    """A block number for each state. There are at least two states, and `sink` rejects and is never left.

    Moore's rounds (1956) run at the speed of the built-ins but need n of them on a chain, so Hopcroft's
    algorithm (1971) takes over once they make little progress. O(kn log n) in all.
    """
    size = len(accepting)
    successors = [itemgetter(*row) for row in rows]
    blocks: list[int] = list(accepting)
    block_count, slow_rounds = len(set(blocks)), 0
    while slow_rounds < _SLOW_ROUNDS_ALLOWED:
        budget.spend(1 + size * (len(rows) + 2) // (8 if len(rows) < 8 else 32))
        firsts: dict[tuple[int, ...], int] = {}
        signatures = zip(blocks, *[of(blocks) for of in successors], strict=True)
        blocks = list(map(firsts.setdefault, signatures, count()))
        gained, block_count = len(firsts) - block_count, len(firsts)
        if not gained or block_count == size:
            return blocks
        slow_rounds += 3 * gained < min(block_count + 3, size - block_count)
    return _hopcroft(rows, blocks, sink, budget)


def _hopcroft(rows: Sequence[Sequence[int]], blocks: list[int], sink: int, budget: Budget) -> list[int]:
    """The sink's block is never a splitter, so the many moves into it cost nothing (Valmari and Lehtinen)."""
    incoming = _incoming(rows, sink, budget)
    groups: dict[int, set[int]] = {block: set() for block in set(blocks)}
    for state, block in enumerate(blocks):
        groups[block].add(state)
    dead, fresh, work = blocks[sink], len(blocks), 0
    splitters = [block for block in groups if block != dead]
    while splitters:
        by_symbol: dict[int, list[int]] = {}
        for state in groups[splitters.pop()]:
            for symbol, source in incoming[state]:
                if symbol in by_symbol:
                    by_symbol[symbol].append(source)
                else:
                    by_symbol[symbol] = [source]
        for sources in by_symbol.values():
            work += 4 + len(sources)
            for block, moved in _by_block(sources, blocks):
                group = groups[block]
                if len(moved) == len(group):
                    continue
                group -= moved
                if len(moved) > len(group) and block != dead:
                    groups[block], moved = moved, group
                groups[fresh] = moved
                for state in moved:
                    blocks[state] = fresh
                splitters.append(fresh)
                fresh += 1
        if work > 4000:
            budget.spend(work // 2)
            work = 0
    return blocks


def _by_block(states: list[int], blocks: list[int]) -> Sequence[tuple[int, set[int]]]:
    if len(states) == 1:
        return ((blocks[states[0]], {states[0]}),)
    found: dict[int, set[int]] = {}
    for state in states:
        found.setdefault(blocks[state], set()).add(state)
    return list(found.items())


def _incoming(rows: Sequence[Sequence[int]], sink: int, budget: Budget) -> list[list[tuple[int, int]]]:
    incoming: list[list[tuple[int, int]]] = [[] for _ in rows[0]]
    for symbol, row in enumerate(rows):
        budget.spend(1 + len(row) // 32 + (len(row) - row.count(sink)) // 3)
        for source, target in enumerate(row):
            if target != sink:
                incoming[target].append((symbol, source))
    return incoming
