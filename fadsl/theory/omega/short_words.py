"""Looking through the short lassos in order, which settles most false inclusions at once."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from itertools import product

from fadsl.theory.budget import Budget
from fadsl.theory.omega.bit_automaton import BitAutomaton
from fadsl.theory.words import Lasso

_Symbols = tuple[int, ...]
_Reached = tuple[int, int]
"""Where the runs of each side are."""


def shortest_outside(left: BitAutomaton, right: BitAutomaton, longest: int, budget: Budget) -> Lasso | None:
    """A shortest lasso of at most `longest` symbols that only `left` accepts. The alphabets must be equal."""
    alphabet = left.nfa.alphabet
    layers = _stem_layers(left, right, budget)
    stems: list[dict[_Reached, _Symbols]] = []
    cycles: list[tuple[_Symbols, int, int]] = []
    for length in range(1, longest + 1):
        stems.append(next(layers))
        for cycle, good, bad in _then_longer(cycles, length, left, right, budget):
            layer = stems[length - len(cycle)]
            budget.spend(1 + len(layer) * (left.weight + right.weight) // 16)
            for (ours, theirs), stem in layer.items():
                if ours & good and not theirs & bad:
                    return Lasso(*(tuple(alphabet[symbol] for symbol in part) for part in (stem, cycle)))
    return None


def _then_longer(
    cycles: list[tuple[_Symbols, int, int]],
    length: int,
    left: BitAutomaton,
    right: BitAutomaton,
    budget: Budget,
) -> Iterator[tuple[_Symbols, int, int]]:
    """The known cycles, then those of this length, each with the states of each side that accept it."""
    yield from cycles
    for cycle in product(range(len(left.after)), repeat=length):
        budget.spend(length)
        if good := _accepting_from(left, cycle, budget):
            cycles.append((cycle, good, _accepting_from(right, cycle, budget)))
            yield cycles[-1]


def _stem_layers(
    left: BitAutomaton, right: BitAutomaton, budget: Budget
) -> Iterator[dict[_Reached, _Symbols]]:
    """For each length, the words that lead somewhere new."""
    layer: dict[_Reached, _Symbols] = {(left.starts, right.starts): ()}
    seen = set(layer)
    while True:
        yield layer
        budget.spend(1 + len(layer) * len(left.after))
        previous, layer = layer, {}
        for (ours, theirs), stem in previous.items():
            for symbol, after in enumerate(left.after):
                if after[ours] and (reached := (after[ours], right.after[symbol][theirs])) not in seen:
                    seen.add(reached)
                    layer[reached] = (*stem, symbol)


def _accepting_from(automaton: BitAutomaton, cycle: Sequence[int], budget: Budget) -> int:
    """The states that accept `cycle` repeated for ever: the Emerson-Lei fixed point."""
    backwards = [automaton.before[symbol] for symbol in reversed(cycle)]
    candidates, cost = automaton.states, len(cycle) * automaton.weight
    while True:
        plain, found = candidates, 0
        for before in backwards:
            plain = before[plain]
            found = before[found] | plain & automaton.accepting
        known = 0
        while found != known:
            budget.spend(cost)
            known = found
            for before in backwards:
                found = before[found]
            found |= known
        if found in (candidates, 0):
            return found
        candidates = found
