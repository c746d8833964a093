"""Which states of a complete DFA accept the same words."""

from __future__ import annotations

from collections.abc import Collection, Iterable, Sequence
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
        if 3 * gained < min(block_count + 3, size - block_count):
            slow_rounds += 1
    return _hopcroft(rows, blocks, sink, budget)


def _hopcroft(rows: Sequence[Sequence[int]], blocks: list[int], sink: int, budget: Budget) -> list[int]:
    """The sink's block is never a splitter, so the many moves into it cost nothing (Valmari and Lehtinen).

    The transition from state s on row r is the number r·n + s, which is far cheaper than a pair.
    """
    size = len(blocks)
    incoming = _incoming(rows, size, sink, budget)
    # A new block of one state cannot split, and gets no set.
    groups: dict[int, set[int]] = {block: set() for block in set(blocks)}
    for state, block in enumerate(blocks):
        groups[block].add(state)
    dead, fresh, work = blocks[sink], size, 0
    splitters: list[Collection[int]] = [group for block, group in groups.items() if block != dead]
    while splitters:
        # The sources of the moves into the splitter, by row.
        touched: dict[int, list[int]] = {}
        for state in splitters.pop():
            work += 4 + len(incoming[state])
            for transition in incoming[state]:
                source = transition % size
                if blocks[source] in groups:
                    touched.setdefault(transition - source, []).append(source)
        for sources in touched.values():
            for block, moved in _by_block(sources, blocks):
                group = groups.get(block)
                if group is None or len(moved) == len(group):
                    continue
                group.difference_update(moved)
                if len(moved) > len(group) and block != dead:
                    moved, rest = list(group), moved
                    group.clear()
                    group.update(rest)
                if len(moved) > 1:
                    groups[fresh] = set(moved)
                for state in moved:
                    blocks[state] = fresh
                splitters.append(groups.get(fresh, moved))
                fresh += 1
        if work > 4000:
            budget.spend(work // 2)
            work = 0
    return blocks


def _by_block(states: list[int], blocks: list[int]) -> Iterable[tuple[int, list[int]]]:
    if len(states) == 1:
        return ((blocks[states[0]], states),)
    found: dict[int, list[int]] = {}
    for state in states:
        found.setdefault(blocks[state], []).append(state)
    return found.items()


def _incoming(rows: Sequence[Sequence[int]], size: int, sink: int, budget: Budget) -> list[list[int]]:
    incoming: list[list[int]] = [[] for _ in range(size)]
    for number, row in enumerate(rows):
        budget.spend(1 + size // 32 + (size - row.count(sink)) // 4)
        for transition, target in enumerate(row, number * size):
            if target != sink:
                incoming[target].append(transition)
    return incoming
