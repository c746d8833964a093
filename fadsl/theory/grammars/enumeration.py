"""The words of a context-free grammar, by length."""

from __future__ import annotations

from itertools import islice, product

from fadsl.theory.budget import Budget
from fadsl.theory.grammars.grammar import Grammar
from fadsl.theory.grammars.length_table import LengthTable
from fadsl.theory.grammars.skeleton import skeleton_of
from fadsl.theory.grammars.word_sets import WordSets
from fadsl.theory.words import Word


class Lister:
    """Keep one and ask it again: it shares work between words and lengths, also after `OutOfBudget`."""

    def __init__(self, grammar: Grammar, sets: WordSets | None = None) -> None:
        self._grammar = grammar
        self._sets = sets or WordSets()
        self._table: LengthTable[int] | None = None

    def set_of_length(self, length: int, budget: Budget) -> int:
        """The words of this length, as a set of the lister's `WordSets`."""
        if self._table is None:
            self._table = LengthTable(skeleton_of(self._grammar, budget), self._sets)
        return self._table.value(self._table.skeleton.start, length, budget)

    def words_of_length(self, length: int, budget: Budget) -> frozenset[Word]:
        return frozenset(self._sets.members(self.set_of_length(length, budget), budget))


class _FirstWords:
    """The alphabetically first few words of a set. Those of a product come from those of its factors."""

    nothing: tuple[Word, ...] = ()
    empty_word: tuple[Word, ...] = ((),)

    def __init__(self, limit: int) -> None:
        self._limit = limit

    def symbol(self, name: str) -> tuple[Word, ...]:
        return ((name,),)

    def union(self, first: tuple[Word, ...], second: tuple[Word, ...], budget: Budget) -> tuple[Word, ...]:
        if not first or not second:
            return first or second
        budget.spend((len(first) + len(second)) * (1 + len(first[0]) // 16) // 2)
        return tuple(sorted(dict.fromkeys(first + second))[: self._limit])

    def concatenation(
        self, first: tuple[Word, ...], second: tuple[Word, ...], budget: Budget
    ) -> tuple[Word, ...]:
        count = min(len(first) * len(second), self._limit)
        budget.spend(1 + count * (4 + len(first[0]) + len(second[0])) // 16)
        return tuple(head + tail for head, tail in islice(product(first, second), count))


def first_words(grammar: Grammar, limit: int, budget: Budget) -> list[Word]:
    """The first `limit` words, shortest first and then alphabetically; fewer only if there are no more."""
    return first_words_of(grammar, grammar.start, limit, budget)


def first_words_of(grammar: Grammar, variable: int, limit: int, budget: Budget) -> list[Word]:
    """`first_words` of one variable. Polynomial in the grammar, the limit and the length of the words."""
    if limit <= 0:
        return []
    table = LengthTable(skeleton_of(grammar, budget), _FirstWords(limit))
    part = table.skeleton.part_of_variable[variable]
    words: list[Word] = []
    for length in table.lengths.of(part, budget):
        words += table.value(part, length, budget)
        if len(words) >= limit:
            break
    return words[:limit]
