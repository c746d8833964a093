"""What any language of finite words can be asked, however it was written."""

from __future__ import annotations

from collections.abc import Set
from typing import TYPE_CHECKING, Protocol

if TYPE_CHECKING:
    from fadsl.theory.budget import Budget
    from fadsl.theory.grammars.grammar import Grammar
    from fadsl.theory.regular.automaton import Automaton
    from fadsl.theory.words import Alphabet, Word


class Language(Protocol):
    """Every answer is exact. Where none can be had, the method raises `OutOfBudget`."""

    @property
    def alphabet(self) -> Alphabet: ...

    def accepts(self, word: Word, budget: Budget) -> bool: ...

    def words_of_length(self, length: int, budget: Budget) -> Set[Word]: ...

    def as_automaton(self, budget: Budget) -> Automaton | None:
        """None means that no automaton is known, not that there is none."""

    def as_grammar(self, budget: Budget) -> Grammar | None:
        """A context-free grammar. None means that none is known, not that there is none."""
