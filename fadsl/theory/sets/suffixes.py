"""Suffixes that tell the words of a linear family apart, for all n at once."""

from __future__ import annotations

from collections.abc import Sequence
from itertools import combinations

from fadsl.theory.budget import Budget
from fadsl.theory.language import Language
from fadsl.theory.sets.blocks import Block, Blocks, Shape, any_word_of, as_pattern, length, tidy
from fadsl.theory.sets.builder import Pattern
from fadsl.theory.sets.describer import Describer
from fadsl.theory.sets.outcomes import Separator
from fadsl.theory.sets.presburger import (
    Formula,
    Linear,
    NotLinear,
    all_of,
    at_least,
    differ,
    exists,
    far_beyond,
    negation,
    variable,
)
from fadsl.theory.sets.translation import Translation

# At these two values, a term's value tells its coefficients; and they have all small divisors.
_SAMPLES = (5040, 5040 * 1001)


class Separation:
    def __init__(
        self,
        language: Language,
        pattern: Pattern,
        letters: tuple[str, str],
        describer: Describer,
        budget: Budget,
    ) -> None:
        self._language = language
        self._describer = describer
        self._solver = describer.solver
        self._budget = budget
        self._letters = letters
        self._numbers = n, m = variable(letters[0]), variable(letters[1])
        cases = [Translation(budget, {letters[0]: number}).word(pattern) for number in (n, m)]
        if len(cases[0]) != 1:
            raise NotLinear("the pattern is not one linear word")
        [(first_guard, self._first)], [(second_guard, self._second)] = cases
        if self._solver.possible(all_of(at_least(n, far_beyond(first_guard)), negation(first_guard)), budget):
            raise NotLinear("the pattern gives no word for some large n")
        self._pairs = all_of(at_least(m, n + 1), first_guard, second_guard)

    def _member(self, word: Blocks) -> Formula:
        return self._describer.member(self._language, word, self._budget)

    def _separates(self, first: Blocks, second: Blocks, suffix: Blocks) -> Formula:
        natural = (at_least(block.times, 0) for block in suffix)
        return all_of(*natural, self._member(first + suffix), negation(self._member(second + suffix)))

    def separators(self, shape: Shape) -> tuple[Separator, ...]:
        """One or two suffixes that serve for all pairs, guessed from one large pair; or none."""
        values = dict(zip(self._letters, _SAMPLES, strict=True))
        found = []
        for accepts_first in (True, False):
            words = (self._first, self._second) if accepts_first else (self._second, self._first)
            one, other = (tuple(Block(b.base, Linear(b.times.at(values))) for b in word) for word in words)
            unknown = any_word_of(shape, self._describer.fresh)
            model = self._solver.least(self._separates(one, other, unknown), [length(unknown)], self._budget)
            if model is not None:
                suffix = tidy(Block(block.base, self._term(block.times.at(model))) for block in unknown)
                found.append((Separator(as_pattern(suffix), accepts_first), self._separates(*words, suffix)))
                for chosen in (found[-1:], *combinations(found, 2)):
                    missed = all_of(self._pairs, *(negation(works) for _, works in chosen))
                    if not self._solver.possible(missed, self._budget):
                        return tuple(separator for separator, _ in chosen)
        return ()

    def _term(self, value: int) -> Linear:
        term = Linear()
        for sample, number in reversed(list(zip(_SAMPLES, self._numbers, strict=True))):
            factor = (value + sample // 2) // sample
            term, value = term + number * factor, value - factor * sample
        return term + value

    def unseparated(self, shapes: Sequence[Shape]) -> tuple[int, int] | None:
        """The least pair that no suffix of these shapes tells apart."""
        missed = self._pairs
        for shape in shapes:
            suffix = any_word_of(shape, self._describer.fresh)
            apart = differ(self._member(self._first + suffix), self._member(self._second + suffix))
            missed = all_of(missed, negation(exists((b.times.terms[0][0] for b in suffix), apart)))
            if not self._solver.possible(missed, self._budget):
                return None
        n, m = self._numbers
        model = self._solver.least(missed, [m, n], self._budget)
        return None if model is None else (n.at(model), m.at(model))
