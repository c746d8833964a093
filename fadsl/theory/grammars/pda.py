"""Pushdown automata."""

from collections.abc import Sequence
from dataclasses import dataclass
from enum import Enum
from typing import NamedTuple

from fadsl.theory.words import Alphabet

Stack = tuple[int, ...]
"""Indices into `Pda.stack_symbols`, the top first."""


class Acceptance(Enum):
    FINAL_STATE = "final state"
    EMPTY_STACK = "empty stack"
    BOTH = "both"


class Move(NamedTuple):
    """`read` indexes the alphabet, or is `EPSILON`. A move that pops nothing fits an empty stack too."""

    source: int
    read: int
    pop: Stack
    push: Stack
    target: int


@dataclass(frozen=True, eq=False)
class Pda:
    """The stack starts as `bottom`, which holds one symbol or none."""

    alphabet: Alphabet
    stack_symbols: tuple[str, ...]
    names: Sequence[str]
    starts: tuple[int, ...]
    accepting: frozenset[int]
    bottom: Stack
    moves: tuple[Move, ...]
    acceptance: Acceptance
