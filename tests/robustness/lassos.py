"""Random languages of infinite words, each with a brute-force test of a stem and a cycle."""

from collections.abc import Callable
from itertools import combinations, product
from typing import NamedTuple

from tests.robustness.programs import LETTERS, ODD_STATES

LASSOS = [
    (stem, "".join(cycle)) for stem in ("", *LETTERS) for n in (1, 2) for cycle in product(LETTERS, repeat=n)
]


class Infinite(NamedTuple):
    text: str
    has: Callable[[str, str], bool]


CONSTANTS = [
    Infinite("(∅^ω)", lambda stem, cycle: False),
    Infinite("(ε^ω)", lambda stem, cycle: False),
    Infinite("(Sigma^ω)", lambda stem, cycle: True),
    Infinite("/(.* α)^ω/", lambda stem, cycle: "α" in cycle),
    Infinite("/.* (β|())^ω | ∅/", lambda stem, cycle: set(cycle) == {"β"}),
]


def _reach(nodes, step):
    """What one or more steps lead to."""
    found = set()
    while nodes := {target for node in nodes for target in step(node)} - found:
        found |= nodes
    return found


def _lasting_sets(states, edges, stem, cycle):
    """Each set of states that some run visits, exactly, for ever."""
    word = stem + cycle

    def step(node, among=states):
        after = node[1] + 1 if node[1] + 1 < len(word) else len(stem)
        return [(q, after) for p, a, q in edges if (p, a) == (node[0], word[node[1]]) and q in among]

    reached = _reach({(states[0], 0)}, step)
    for among in (each for size in range(len(states)) for each in combinations(states, size + 1)):
        onward = {node: _reach({node}, lambda node, among=among: step(node, among)) for node in reached}
        yield from ({other[0] for other in onward[node] if node in onward[other]} for node in reached)


def omega_automaton(program, name):
    rng = program.rng
    letters, states = rng.sample(LETTERS, rng.randint(1, 3)), rng.sample(ODD_STATES, rng.randint(1, 3))
    edges = [(rng.choice(states), rng.choice(letters), rng.choice(states)) for _ in range(rng.randint(0, 8))]
    p, q = rng.choice(states), rng.choice(states)
    keyword, condition, holds = rng.choice(
        [
            ("buchi", p, lambda seen: p in seen),
            ("rabin", f"fin {{{p}}} & inf {{{q}}}", lambda seen: p not in seen and q in seen),
            ("omega", f"fin {{{p}}} | inf {{{q}}}", lambda seen: p not in seen or q in seen),
            ("omega", f"inf {{{p}}} & inf {{{q}}}", lambda seen: p in seen and q in seen),
            ("omega", "true", lambda seen: True),
        ]
    )
    lines = [f"start {states[0]}", f"accept {condition}", *(f"{p} -{a}-> {q}" for p, a, q in edges)]
    program.block(keyword, name, letters, lines)
    return Infinite(name, lambda *lasso: any(map(holds, filter(None, _lasting_sets(states, edges, *lasso)))))


def omega_expression(rng, operands, depth):
    if depth == 0 or rng.random() < 0.15:
        return rng.choice(operands if rng.random() < 0.7 else CONSTANTS)
    (x, in_x), (y, in_y) = (omega_expression(rng, operands, depth - 1) for _ in "xy")
    function = rng.choice(["buchi", "determinize", "complete", "trim", "standardize", "regex"])
    return rng.choice(
        [
            Infinite(f"({x} | {y})", lambda *word: in_x(*word) or in_y(*word)),
            Infinite(f"({x} & {y})", lambda *word: in_x(*word) and in_y(*word)),
            Infinite(f"({x} \\ {y})", lambda *word: in_x(*word) and not in_y(*word)),
            Infinite(f"(~{x})", lambda *word: not in_x(*word)),
            Infinite(f'("α" {x})', lambda u, v: (u + v)[0] == "α" and in_x((u + v)[1:], v)),
            Infinite(f"(∅ | {x} & ~(∅ · {y}))", in_x),
            Infinite(f"{function}({x})", in_x),
            Infinite(f"{function}({x})", in_x),
        ]
    )
