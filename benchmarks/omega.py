"""Inclusion between random Büchi automata: fadsl against Spot, by CPU time, on the same pairs.

The automata follow Tabakov and Vardi (2005): for each of two symbols, `density` transitions a state.
"""

from __future__ import annotations

import argparse
import random
from collections.abc import Callable, Iterator
from itertools import product
from statistics import median
from time import process_time
from typing import Any, NamedTuple

from fadsl.formats.hoa.writer import write_hoa
from fadsl.theory.budget import Budget, OutOfBudget
from fadsl.theory.names import numbered_names
from fadsl.theory.omega.automaton import OmegaAutomaton
from fadsl.theory.omega.conditions import buchi
from fadsl.theory.omega.inclusion import lasso_outside
from fadsl.theory.regular.automaton import Nfa

STATES = 20
DENSITIES = (1.25, 1.5, 2.0, 2.5, 3.0)
ACCEPTING_SHARES = (0.1, 0.3, 0.5)
# The valuations of one proposition, so that both tools see exactly two letters.
ALPHABET = ("!p", "p")


class Timing(NamedTuple):
    """`included` is None where the budget ran out."""

    included: bool | None
    seconds: float


def random_buchi(rng: random.Random, density: float, accepting_share: float) -> OmegaAutomaton:
    """The start state can read each symbol, so that few pairs are decided by their first step."""
    edges = []
    for symbol in range(len(ALPHABET)):
        cells = [rng.randrange(STATES), *rng.sample(range(STATES**2), round(density * STATES) - 1)]
        edges += [(cell // STATES, symbol, cell % STATES) for cell in cells]
    graph = Nfa.from_edges(ALPHABET, numbered_names(STATES), [0], (), edges)
    return buchi(graph, rng.sample(range(STATES), round(accepting_share * STATES)))


def random_pairs(seed: int, each: int) -> Iterator[tuple[float, OmegaAutomaton, OmegaAutomaton]]:
    """`each` pairs for every density and share of accepting states, with their density."""
    rng = random.Random(seed)
    for density, share, _ in product(DENSITIES, ACCEPTING_SHARES, range(each)):
        yield density, random_buchi(rng, density, share), random_buchi(rng, density, share)


def _timed(decide: Callable[[], bool]) -> Timing:
    began = process_time()
    try:
        included = decide()
    except OutOfBudget:
        included = None
    return Timing(included, process_time() - began)


def time_ours(left: OmegaAutomaton, right: OmegaAutomaton) -> Timing:
    """Includes finding a short counterexample, which Spot is not asked for."""
    return _timed(lambda: lasso_outside(left, right, Budget()) is None)


def time_spot(left: OmegaAutomaton, right: OmegaAutomaton) -> Timing:
    import spot

    def parsed(automaton: OmegaAutomaton) -> Any:
        return spot.automaton(write_hoa(automaton, "random", Budget()))

    smaller, larger = parsed(left), parsed(right)
    return _timed(lambda: spot.contains(larger, smaller))


def _row(label: str, results: list[tuple[Timing, Timing]]) -> str:
    ours, spots = ([1000 * pair[side].seconds for pair in results] for side in (0, 1))
    unknown = sum(timing.included is None for timing, _ in results)
    return (
        f"{label:<14}{len(results):>6}{unknown:>9}{median(ours):>10.2f}{median(spots):>10.2f}"
        f"{median(ours) / median(spots):>8.2f}{max(ours):>10.0f}{max(spots):>10.0f}"
    )


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--seed", type=int, default=1)
    parser.add_argument("--each", type=int, default=10, help="pairs for each density and accepting share")
    options = parser.parse_args()
    groups: dict[str, list[tuple[Timing, Timing]]] = {}
    for density, left, right in random_pairs(options.seed, options.each):
        ours, spots = time_ours(left, right), time_spot(left, right)
        if ours.included not in (None, spots.included):
            raise SystemExit(f"fadsl and Spot disagree on a pair of density {density}")
        for label in (f"density {density}", "included" if spots.included else "not included", "total"):
            groups.setdefault(label, []).append((ours, spots))
    print(f"{'times in ms':<14} pairs  unknown    median    Spot's   ratio     worst    Spot's")
    for label in sorted(groups):
        print(_row(label, groups[label]))


if __name__ == "__main__":
    main()
