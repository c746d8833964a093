"""Infinite words that repeat in the end."""

from __future__ import annotations

from fadsl.theory.budget import Budget, require_states
from fadsl.theory.names import numbered_names
from fadsl.theory.omega.automaton import OmegaAutomaton
from fadsl.theory.omega.conditions import buchi
from fadsl.theory.omega.graphs import Graph, nfa_of
from fadsl.theory.words import Lasso, Word, alphabet_of


def length_of(lasso: Lasso) -> int:
    return len(lasso.stem) + len(lasso.cycle)


def simplest(lasso: Lasso) -> Lasso:
    """The spelling with the shortest stem and cycle. Two lassos are one word just if these are equal."""
    stem, cycle = lasso.stem, _primitive_root(lasso.cycle)
    rolled = 0
    while rolled < len(stem) and stem[-1 - rolled] == cycle[(-1 - rolled) % len(cycle)]:
        rolled += 1
    cut = -rolled % len(cycle)
    return Lasso(stem[: len(stem) - rolled], cycle[cut:] + cycle[:cut])


def _primitive_root(word: Word) -> Word:
    length = len(word)
    periods = (period for period in range(1, length + 1) if length % period == 0)
    return next(word[:period] for period in periods if word[period:] == word[: length - period])


def next_position(lasso: Lasso, position: int) -> int:
    """The position in `stem + cycle` that follows this one."""
    return position + 1 if position + 1 < length_of(lasso) else len(lasso.stem)


def lasso_automaton(lasso: Lasso, budget: Budget) -> OmegaAutomaton:
    """The deterministic Büchi automaton of this one word."""
    word = lasso.stem + lasso.cycle
    require_states(len(word))
    budget.spend(len(word))
    alphabet = alphabet_of(word)
    numbers = {symbol: number for number, symbol in enumerate(alphabet)}
    out = [[(numbers[symbol], next_position(lasso, position))] for position, symbol in enumerate(word)]
    return buchi(nfa_of(Graph((0,), out), alphabet, numbered_names(len(word)), budget), [len(lasso.stem)])
