"""Exact inclusion, emptiness and finiteness by linear arithmetic.

They apply to a language inside some `u1* … uk*`, whatever linear description the other side has; to
counts of letters mixed with regular languages; and to any grammar on the left of one of these.
Elsewhere they raise `NotLinear`.
"""

from __future__ import annotations

from collections.abc import Sequence
from functools import partial

from fadsl.theory.budget import Budget
from fadsl.theory.language import Language
from fadsl.theory.regular.compile import compile_regex
from fadsl.theory.regular.minimize import minimize
from fadsl.theory.regular.regex import Concat, OneOf, Repeat
from fadsl.theory.sets.blocks import Shape, any_word_of, length, word_at
from fadsl.theory.sets.candidates import likely_shapes
from fadsl.theory.sets.counting import Counts, Image
from fadsl.theory.sets.describer import Describer
from fadsl.theory.sets.presburger import (
    NotLinear,
    all_of,
    at_least,
    exists,
    far_beyond,
    free_variables,
    negation,
    variable,
)
from fadsl.theory.sets.shapes import shape_of
from fadsl.theory.words import Word, alphabet_of


def shortest_outside(left: Language, right: Language, budget: Budget) -> Word | None:
    """A shortest word of `left` that `right` lacks, or None if there is none."""
    describer = Describer()
    try:
        images = [_image(left, [right], describer, budget)]
    except NotLinear:
        if (shape := shape_of(right, describer, budget)) is None:
            raise
        images = [
            _beyond_shape(left, shape, describer, budget),
            _in_shape(left, [right], shape, describer, budget),
        ]
    return _shortest(images, describer, budget)


def shortest_word(language: Language, budget: Budget) -> Word | None:
    """None if the language is empty."""
    describer = Describer()
    return _shortest([_image(language, [], describer, budget)], describer, budget)


def is_finite(language: Language, budget: Budget) -> bool:
    describer = Describer()
    try:
        return _is_finite(_image(language, [], describer, budget), describer, budget)
    except NotLinear:
        # Infinitely many words of one shape are enough.
        for shape in likely_shapes(language, describer, budget):
            if not _is_finite(_in_shape(language, [], shape, describer, budget), describer, budget):
                return False
        raise


def _is_finite(image: Image, describer: Describer, budget: Budget) -> bool:
    if not describer.solver.possible(
        all_of(image.formula, at_least(image.length, far_beyond(image.formula))), budget
    ):
        return True
    bound = describer.fresh()
    longer = all_of(image.formula, at_least(image.length, variable(bound)))
    others = (name for name in free_variables(longer) if name != bound)
    return describer.solver.possible(negation(exists(others, longer)), budget)


def _shortest(images: Sequence[Image], describer: Describer, budget: Budget) -> Word | None:
    models = ((image, describer.solver.least(image.formula, [image.length], budget)) for image in images)
    found = [(image, model) for image, model in models if model is not None]
    if not found:
        return None
    image, model = min(found, key=lambda pair: pair[0].length.at(pair[1]))
    word = image.spell(model)
    budget.spend(len(word) // 8)
    return word


def _image(language: Language, excluded: Sequence[Language], describer: Describer, budget: Budget) -> Image:
    if (shape := shape_of(language, describer, budget)) is not None:
        return _in_shape(language, excluded, shape, describer, budget)
    counts = Counts(
        alphabet_of(language.alphabet, *(other.alphabet for other in excluded)), describer, budget
    )
    outside = (negation(counts.member(other)) for other in excluded)
    return counts.image(all_of(*outside, counts.member(language, required=True)))


def _in_shape(
    language: Language, excluded: Sequence[Language], shape: Shape, describer: Describer, budget: Budget
) -> Image:
    word = any_word_of(shape, describer.fresh)
    outside = (negation(describer.member(other, word, budget)) for other in excluded)
    return Image(
        all_of(describer.member(language, word, budget), *outside), length(word), partial(word_at, word)
    )


def _beyond_shape(language: Language, shape: Shape, describer: Describer, budget: Budget) -> Image:
    stars = Concat(tuple(Repeat(Concat(tuple(OneOf((s,)) for s in base)), 0, None) for base in shape))
    dfa = minimize(compile_regex(stars, language.alphabet, budget), budget)
    counts = Counts(language.alphabet, describer, budget)
    return counts.image(all_of(negation(counts.in_dfa(dfa)), counts.member(language, required=True)))
