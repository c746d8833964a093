from random import Random

from fadsl.theory.graphs import components


def reached_from(node, successors):
    found = [node]
    for source in found:
        found += {target for target in successors[source] if target not in found}
    return set(found)


def test_components_are_the_mutually_reachable_nodes_with_sinks_first():
    for seed in range(200):
        rng = Random(seed)
        nodes = range(rng.randint(1, 9))
        successors = [rng.choices(nodes, k=rng.randint(0, 3)) for _ in nodes]
        reach = [reached_from(node, successors) for node in nodes]
        earlier = set()
        for group in components(successors):
            assert sorted(group) == [node for node in sorted(reach[group[0]]) if group[0] in reach[node]]
            earlier.update(group)
            assert reach[group[0]] <= earlier
        assert earlier == set(nodes)


def test_a_long_cycle_needs_no_recursion():
    assert len(components([[(node + 1) % 5000] for node in range(5000)])) == 1
