"""How many words a context-free grammar has. Words are counted, not derivations."""

from __future__ import annotations

from collections.abc import Callable

from fadsl.theory.budget import Budget
from fadsl.theory.grammars.ambiguity import prove_unambiguous
from fadsl.theory.grammars.grammar import Grammar
from fadsl.theory.grammars.length_table import LengthTable
from fadsl.theory.grammars.skeleton import Skeleton, skeleton_of
from fadsl.theory.grammars.word_sets import WordSets

_SHARE_FOR_UNAMBIGUITY = 0.2


class _Derivations:
    """The number of derivations."""

    nothing = 0
    empty_word = 1

    def symbol(self, name: str) -> int:
        return 1

    def union(self, first: int, second: int, budget: Budget) -> int:
        return first + second

    def concatenation(self, first: int, second: int, budget: Budget) -> int:
        budget.spend((1 + first.bit_length() // 512) * (1 + second.bit_length() // 512))
        return first * second


def is_finite(grammar: Grammar, budget: Budget) -> bool:
    skeleton = skeleton_of(grammar, budget)
    return skeleton.longest[skeleton.start] is not None


def language_size(grammar: Grammar, budget: Budget) -> int | None:
    """None for an infinite language."""
    skeleton = skeleton_of(grammar, budget)
    if skeleton.longest[skeleton.start] is None:
        return None
    table, size_of = _counter(grammar, skeleton, budget)
    lengths = table.lengths.of(skeleton.start, budget)
    return sum(size_of(table.value(skeleton.start, length, budget)) for length in lengths)


def count_words(grammar: Grammar, length: int, budget: Budget) -> int:
    """O(|G| n²) multiplications where the grammar is shown to be unambiguous; else exponential at worst."""
    skeleton = skeleton_of(grammar, budget)
    table, size_of = _counter(grammar, skeleton, budget)
    return size_of(table.value(skeleton.start, length, budget))


def _counter(
    grammar: Grammar, skeleton: Skeleton, budget: Budget
) -> tuple[LengthTable[int], Callable[[int], int]]:
    """A table, and how to get a number of words from one of its values."""
    if prove_unambiguous(grammar, budget.part(_SHARE_FOR_UNAMBIGUITY)):
        return LengthTable(skeleton, _Derivations()), int
    sets = WordSets()
    return LengthTable(skeleton, sets), lambda words: sets.size(words, budget)
