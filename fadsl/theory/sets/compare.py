"""Exact inclusion, emptiness and finiteness by linear arithmetic.

They apply where the language (for inclusion, the left one) lies inside some `u1* … uk*`, or where
all depends on counts of letters and on regular languages. Elsewhere they raise `NotLinear`.
"""

from __future__ import annotations

from collections.abc import Sequence

from fadsl.theory.budget import Budget
from fadsl.theory.language import Language
from fadsl.theory.sets.blocks import any_word_of, length, word_at
from fadsl.theory.sets.counting import Counts, Image
from fadsl.theory.sets.describer import Describer
from fadsl.theory.sets.presburger import FAR, all_of, at_least, exists, free_variables, negation, variable
from fadsl.theory.sets.shapes import shape_of
from fadsl.theory.words import Word, alphabet_of


def shortest_outside(left: Language, right: Language, budget: Budget) -> Word | None:
    """A shortest word of `left` that `right` lacks, or None if there is none."""
    return _shortest(left, [right], budget)


def shortest_word(language: Language, budget: Budget) -> Word | None:
    """None if the language is empty."""
    return _shortest(language, [], budget)


def is_finite(language: Language, budget: Budget) -> bool:
    describer = Describer()
    image = _image(language, [], describer, budget)
    solver = describer.solver
    if not solver.possible(all_of(image.formula, at_least(image.length, FAR)), budget):
        return True
    bound = describer.fresh()
    longer = all_of(image.formula, at_least(image.length, variable(bound)))
    return solver.possible(
        negation(exists((n for n in free_variables(longer) if n != bound), longer)), budget
    )


def _shortest(language: Language, excluded: Sequence[Language], budget: Budget) -> Word | None:
    describer = Describer()
    image = _image(language, excluded, describer, budget)
    model = describer.solver.least(image.formula, [image.length], budget)
    return None if model is None else image.spell(model)


def _image(language: Language, excluded: Sequence[Language], describer: Describer, budget: Budget) -> Image:
    if (shape := shape_of(language, describer, budget)) is not None:
        word = any_word_of(shape, describer.fresh)
        outside = (negation(describer.member(other, word, budget)) for other in excluded)
        formula = all_of(describer.member(language, word, budget), *outside)
        return Image(formula, length(word), lambda model: word_at(word, model))
    counts = Counts(
        alphabet_of(language.alphabet, *(other.alphabet for other in excluded)), describer, budget
    )
    outside = (negation(counts.member(other)) for other in excluded)
    return counts.image(all_of(*outside, counts.member(language, required=True)))
