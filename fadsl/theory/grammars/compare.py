"""Comparing two context-free grammars as sets of words. Running out of budget is a result here."""

from __future__ import annotations

from collections.abc import Iterable
from contextlib import suppress
from dataclasses import dataclass
from enum import Enum
from functools import partial
from typing import Literal

from fadsl import limits
from fadsl.theory.budget import Budget, OutOfBudget
from fadsl.theory.grammars.earley import recognize
from fadsl.theory.grammars.enumeration import Lister
from fadsl.theory.grammars.grammar import Grammar
from fadsl.theory.grammars.inclusion import word_outside
from fadsl.theory.grammars.isomorphism import included_by_rules, same_after_cleanup
from fadsl.theory.grammars.sampling import sample_outside
from fadsl.theory.grammars.self_embedding import as_automaton
from fadsl.theory.grammars.skeleton import skeleton_of
from fadsl.theory.grammars.word_sets import WordSets
from fadsl.theory.words import Word

Side = Literal["left", "right"]

# Each is a share of what is left of the budget at that point.
_SHARE_FOR_RULES = 0.1
_SHARE_FOR_EXACT = 0.4
_SHARE_FOR_SHORT_WORDS = 0.2
_SHARE_FOR_SAMPLES = 0.5
# A search that finds nothing spends all it has, and the writer of a small grammar should not wait for that.
_LEAST_SHARE_FOR_SEARCH = 0.1
_SHARE_FOR_SEARCH_PER_RULE = 0.002


class Proof(Enum):
    """Why a comparison holds, as a clause for users."""

    SAME_RULES = "they have the same rules, up to names and clean-up"
    IMITATION = "each rule of one is a derivation in the other"
    REGULAR = "inclusion in a regular language is decided exactly"
    ALL_WORDS = "every word in question was compared"


@dataclass(frozen=True)
class Comparison:
    """With neither a word nor a proof, the question is open beyond `covered`."""

    covered: int
    """There is no counterexample of at most this length. It is -1 where not even ε was compared."""
    word: Word | None = None
    side: Side | None = None
    """The grammar that has the word."""
    proof: Proof | None = None

    @property
    def shortest(self) -> bool:
        """Whether the word is established to be a shortest counterexample."""
        return self.word is not None and len(self.word) == self.covered + 1


def decide(
    left: Grammar, right: Grammar, budget: Budget, *, equality: bool, bound: int = limits.DEFAULT_SEARCH_BOUND
) -> Comparison:
    """Whether left = right, or left ⊆ right: the exact methods first, then a search."""
    inquiry = _Inquiry(left, right, equality)
    inquiry.try_exact_methods(budget)
    share = max(_LEAST_SHARE_FOR_SEARCH, _SHARE_FOR_SEARCH_PER_RULE * (len(left.rules) + len(right.rules)))
    inquiry.search(bound, budget.part(min(share, 1)))
    inquiry.finish(budget)
    return inquiry.result(bound)


def search_up_to(left: Grammar, right: Grammar, bound: int, budget: Budget, *, equality: bool) -> Comparison:
    """`decide` for the words of at most `bound` symbols alone: a proof and a word speak only of those."""
    inquiry = _Inquiry(left, right, equality)
    inquiry.try_exact_methods(budget.part(_SHARE_FOR_EXACT))
    inquiry.compare_lengths(bound, budget.part(1 - _SHARE_FOR_RULES))
    if inquiry.covered < bound:
        inquiry.sample(budget)
    result = inquiry.result(bound)
    if result.covered >= bound:
        return Comparison(bound, proof=result.proof or Proof.ALL_WORDS)
    return result if len(result.word or ()) <= bound else Comparison(result.covered)


def search_outside(left: Grammar, right: Grammar, bound: int, budget: Budget) -> Comparison:
    """Looks for a word that only `left` has: by length up to `bound`, then among longer samples."""
    return _search(_Inquiry(left, right, equality=False), bound, budget)


def search_difference(left: Grammar, right: Grammar, bound: int, budget: Budget) -> Comparison:
    """`search_outside` from both sides at once."""
    return _search(_Inquiry(left, right, equality=True), bound, budget)


def _search(inquiry: _Inquiry, bound: int, budget: Budget) -> Comparison:
    inquiry.search(bound, budget)
    return inquiry.result(bound)


class _Inquiry:
    """What is known so far. No method raises `OutOfBudget`, and each goes on from where the last stopped."""

    def __init__(self, left: Grammar, right: Grammar, equality: bool) -> None:
        self._pairs: dict[Side, tuple[Grammar, Grammar]] = {"left": (left, right), "right": (right, left)}
        self._sets = WordSets()
        self._listers = {grammar: Lister(grammar, self._sets) for grammar in (left, right)}
        # The sides that may have a counterexample shorter than the best one so far.
        self._open: list[Side] = ["left", "right"] if equality else ["left"]
        self._best: tuple[Word, Side] | None = None
        self._proofs: list[Proof] = []
        self.covered = -1

    def result(self, bound: int) -> Comparison:
        if self._best is not None:
            word, side = self._best
            return Comparison(self.covered if self._open else len(word) - 1, word, side)
        if self._open:
            return Comparison(self.covered)
        return Comparison(max(bound, self.covered), proof=self._proofs[-1])

    def _offer(self, word: Word | None, side: Side) -> None:
        if word is not None and (self._best is None or len(word) < len(self._best[0])):
            self._best = word, side

    def _close(self, sides: Iterable[Side], proof: Proof) -> None:
        self._open = [side for side in self._open if side not in sides]
        self._proofs.append(proof)

    def try_exact_methods(self, budget: Budget) -> None:
        with suppress(OutOfBudget):
            if same_after_cleanup(*self._pairs["left"], budget.part(_SHARE_FOR_RULES)):
                self._close(self._open, Proof.SAME_RULES)
        for side in self._open:
            with suppress(OutOfBudget):
                if included_by_rules(*self._pairs[side], budget.part(_SHARE_FOR_RULES)):
                    self._close([side], Proof.IMITATION)
        for side in self._open:
            inner, outer = self._pairs[side]
            with suppress(OutOfBudget):
                part = budget.part(_SHARE_FOR_EXACT)
                if (automaton := as_automaton(outer, part)) is not None:
                    self._offer(word_outside(inner, automaton, part), side)
                    self._close([side], Proof.REGULAR)

    def search(self, bound: int, budget: Budget) -> None:
        self.compare_lengths(bound, budget.part(_SHARE_FOR_SHORT_WORDS))
        self.sample(budget.part(_SHARE_FOR_SAMPLES))
        self.compare_lengths(bound if self._best is None else len(self._best[0]), budget)

    def finish(self, budget: Budget) -> None:
        """Goes on by length where that has an end: below a counterexample, or through a finite language."""
        with suppress(OutOfBudget):
            for side in self._open if self._best is None else ():
                skeleton = skeleton_of(self._pairs[side][0], budget)
                if (longest := skeleton.longest[skeleton.start]) is not None:
                    self.compare_lengths(longest, budget)
                    if self.covered >= longest:
                        self._close([side], Proof.ALL_WORDS)
        if self._best is not None:
            self.compare_lengths(len(self._best[0]), budget.part(_SHARE_FOR_EXACT))

    def _is_settled(self) -> bool:
        return not self._open or (self._best is not None and len(self._best[0]) == self.covered + 1)

    def compare_lengths(self, bound: int, budget: Budget) -> None:
        with suppress(OutOfBudget):
            while self.covered < bound and not self._is_settled():
                budget.spend(5)
                length = self.covered + 1
                for side in self._open:
                    inner, outer = (self._listers[grammar] for grammar in self._pairs[side])
                    if words := inner.set_of_length(length, budget):
                        others = outer.set_of_length(length, budget)
                        self._offer(self._sets.first_outside(words, others, budget), side)
                if not self._is_settled():
                    self.covered = length

    def sample(self, budget: Budget) -> None:
        for done, side in enumerate(self._open):
            if self._best is None:
                inner, outer = self._pairs[side]
                part = budget.part(1 / (len(self._open) - done))
                self._offer(sample_outside(inner, partial(recognize, outer), part), side)
