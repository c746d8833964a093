"""Words and alphabets. Outside a value a symbol is its name; inside, its index in the value's alphabet."""

from collections.abc import Iterable
from typing import NamedTuple

Word = tuple[str, ...]
Alphabet = tuple[str, ...]
"""Sorted and without repeats, so that the first word found is the same on every run."""


def alphabet_of(*groups: Iterable[str]) -> Alphabet:
    return tuple(sorted({symbol for group in groups for symbol in group}))


def shortlex(word: Word) -> tuple[int, Word]:
    return len(word), word


class Lasso(NamedTuple):
    """The infinite word `stem cycle cycle …`. The cycle is never empty."""

    stem: Word
    cycle: Word
