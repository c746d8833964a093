"""Words that may prove a language not regular, or not context-free."""

from __future__ import annotations

from collections.abc import Iterator
from fractions import Fraction
from functools import partial
from itertools import combinations, islice
from math import lcm

from fadsl import limits
from fadsl.theory.budget import Budget, OutOfBudget
from fadsl.theory.language import Language
from fadsl.theory.sets.attempts import attempt
from fadsl.theory.sets.blocks import Block, Blocks, Shape, any_word_of, length, runs, tidy
from fadsl.theory.sets.builder import (
    PUMPING_LENGTH,
    And,
    Comparison,
    Member,
    NumberVariable,
    PumpingProof,
)
from fadsl.theory.sets.describer import Describer
from fadsl.theory.sets.normal import number_variables, replaced, walk, word_variables
from fadsl.theory.sets.presburger import Linear, all_of, at_least, variable
from fadsl.theory.sets.shapes import shape_of
from fadsl.theory.sets.tree import Combined, WrittenSet

_SAMPLE = 5040 * 11
"""A value of p at which a term's value tells its coefficient and its constant."""
_MOST_SHAPES = 12
_LONGEST_SHAPE = 7
_STEPS_FOR_OWN_WORDS = 60_000


def linear_words(language: Language, describer: Describer, budget: Budget) -> Iterator[Blocks]:
    """Words in p: the shortest of the language in which some chosen blocks are long."""
    seen: set[Blocks] = set()
    for shape in likely_shapes(language, describer, budget):
        word = any_word_of(shape, describer.fresh)
        member = describer.member(language, word, budget)
        for size in range(len(word), 0, -1):
            for chosen in combinations(word, size):
                lows = (at_least(block.times, _SAMPLE if block in chosen else 1) for block in word)
                wanted = [all_of(member, *lows)]
                wanted.append(all_of(member, *(at_least(block.times, _SAMPLE) for block in chosen)))
                for formula in dict.fromkeys(wanted):
                    goals = [length(word), *(block.times for block in word[:-1])]
                    model = describer.solver.least(formula, goals, budget)
                    if model is not None and (found := _in_p(word, model)) not in seen:
                        seen.add(found)
                        yield found


def _in_p(word: Blocks, model: dict[str, int]) -> Blocks:
    values = [block.times.at(model) for block in word]
    slopes = [Fraction(value, _SAMPLE).limit_denominator(12) for value in values]
    p = variable(PUMPING_LENGTH)
    scale = lcm(*(slope.denominator for slope in slopes))
    return tidy(
        Block(block.base, p * int(slope * scale) + Linear(int(value - slope * _SAMPLE)))
        for block, slope, value in zip(word, slopes, values, strict=True)
    )


def likely_shapes(language: Language, describer: Describer, budget: Budget) -> list[Shape]:
    """The language's own shape, or else the orders in which runs of letters occur in its short words."""
    if (shape := attempt(partial(shape_of, language, describer), budget.part(0.2))) is not None:
        return [shape]
    shapes: dict[Shape, None] = {tuple(zip(language.alphabet)): None}
    part = budget.part(0.2, at_most=_STEPS_FOR_OWN_WORDS)
    try:
        for size in range(limits.DEFAULT_SEARCH_BOUND):
            words = sorted(language.words_of_length(size, part))
            part.spend(size * len(words))
            shapes |= dict.fromkeys(tuple(block.base for block in runs(word)) for word in words)
    except OutOfBudget:
        budget.spend()
    fitting = (shape for shape in shapes if 1 < len(shape) <= _LONGEST_SHAPE)
    return sorted(fitting, key=lambda shape: (-len(set(shape)), len(shape), shape))[:_MOST_SHAPES]


def own_patterns(language: Language) -> Iterator[PumpingProof]:
    """A set's pattern with p for every letter; then with the least letters from p on that it allows."""
    if isinstance(language, Combined):
        for operand in islice(language.operands, _MOST_SHAPES):
            yield from own_patterns(operand)
    if not isinstance(language, WrittenSet):
        return
    pattern, condition = language.builder.pattern, language.builder.condition
    names = number_variables(pattern, condition)
    if not names or word_variables(pattern, condition):
        return
    p = NumberVariable(PUMPING_LENGTH)
    yield PumpingProof(replaced(pattern, dict.fromkeys(map(NumberVariable, names), p)))
    spare = [name for name in "qrstkjlmn" if name not in language.alphabet]
    if len(names) <= len(spare) and not any(isinstance(node, Member) for node in walk(condition)):
        letters = {NumberVariable(name): NumberVariable(new) for name, new in zip(names, spare, strict=False)}
        word = replaced(pattern, dict(letters.items()))
        large = (Comparison(">=", NumberVariable(name), p) for name in number_variables(word))
        own = condition.operands if isinstance(condition, And) else (condition,)
        where = And((*large, *(replaced(part, dict(letters.items())) for part in own)))
        yield PumpingProof(word, where, None, tuple(spare[: len(names)]))
