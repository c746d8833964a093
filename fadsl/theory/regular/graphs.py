"""Searches in a directed graph on 0, 1, 2…, given as each node's successors. All take linear time."""

from __future__ import annotations

from collections.abc import Iterable, Sequence

from fadsl.theory.graphs import components

Graph = Sequence[Sequence[int]]


def reach(graph: Graph, sources: Iterable[int]) -> set[int]:
    seen = set(sources)
    pending = list(seen)
    for node in pending:
        for target in graph[node]:
            if target not in seen:
                seen.add(target)
                pending.append(target)
    return seen


def transposed(graph: Graph) -> list[list[int]]:
    sources: list[list[int]] = [[] for _ in graph]
    for source, targets in enumerate(graph):
        for target in targets:
            sources[target].append(source)
    return sources


def topological_order(graph: Graph) -> list[int]:
    """The nodes that no cycle leads to, each before its successors (Kahn)."""
    waiting = [0] * len(graph)
    for targets in graph:
        for target in targets:
            waiting[target] += 1
    order = [node for node, count in enumerate(waiting) if not count]
    for node in order:
        for target in graph[node]:
            waiting[target] -= 1
            if not waiting[target]:
                order.append(target)
    return order


def component_numbers(graph: Graph) -> list[int]:
    """For each node, the number of its strongly connected component. No edge leads to a higher number."""
    numbers = [0] * len(graph)
    for number, members in enumerate(components(graph)):
        for node in members:
            numbers[node] = number
    return numbers
