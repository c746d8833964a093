"""Directed graphs, given as the successors of the nodes 0, 1, 2…"""

from collections.abc import Iterable, Sequence


def components(successors: Sequence[Iterable[int]]) -> list[list[int]]:
    """The strongly connected components, each after those that it reaches. Tarjan (1972), linear."""
    finished = len(successors) + 1
    # A node's place on the stack, from 1, lowered to that of the deepest node that it is known to reach.
    low = [0] * len(successors)
    found: list[list[int]] = []
    stack: list[int] = []
    for root in range(len(successors)):
        if low[root]:
            continue
        stack.append(root)
        low[root] = 1
        path = [(root, 1, iter(successors[root]))]
        while path:
            node, place, targets = path[-1]
            for target in targets:
                if not low[target]:
                    stack.append(target)
                    low[target] = len(stack)
                    path.append((target, len(stack), iter(successors[target])))
                    break
                low[node] = min(low[node], low[target])
            else:
                path.pop()
                if low[node] == place:
                    found.append(stack[place - 1 :])
                    del stack[place - 1 :]
                    for member in found[-1]:
                        low[member] = finished
                else:
                    low[path[-1][0]] = min(low[path[-1][0]], low[node])
    return found
