"""The ways to compare languages that are not both regular. `table` holds their order."""

from __future__ import annotations

from contextlib import suppress
from typing import TYPE_CHECKING

from fadsl import limits
from fadsl.semantics.deciding.finding import Finding, Question
from fadsl.semantics.deciding.search import search
from fadsl.theory.budget import Budget, OutOfBudget
from fadsl.theory.grammars import compare, inclusion, isomorphism
from fadsl.theory.regular.counting import first_words, language_size
from fadsl.theory.regular.operations import complement

if TYPE_CHECKING:
    from fadsl.theory.grammars.grammar import Grammar

_STEPS_FOR_A_SHORT_SEARCH = 30_000
_SHARE_FOR_A_LONG_SEARCH = 0.2
_SHARE_FOR_CONVERSION = 0.3
_MOST_WORDS_TRIED = 100_000


def short_search(question: Question, budget: Budget) -> Finding:
    """Most wrong answers fail on a short word, which is found sooner than any proof."""
    bound = question.bound if question.up_to is None else question.up_to
    steps = _STEPS_FOR_A_SHORT_SEARCH if question.up_to is None else None
    if (grammars := _grammars(question, budget)) is None:
        return search(question, bound, budget.part(at_most=steps))
    method = compare.search_difference if question.both_ways else compare.search_outside
    if question.up_to is not None:
        return _finding(
            compare.search_up_to(*grammars, bound, budget, equality=question.both_ways), partial=True
        )
    return _finding(method(*grammars, bound, budget.part(at_most=steps)))


def same_rules(question: Question, budget: Budget) -> Finding | None:
    grammars = _grammars(question, budget)
    is_same = grammars is not None and isomorphism.same_after_cleanup(*grammars, budget)
    return Finding(proof=compare.Proof.SAME_RULES.value) if is_same else None


def imitated_rules(question: Question, budget: Budget) -> Finding | None:
    grammars = _grammars(question, budget)
    is_included = grammars is not None and isomorphism.included_by_rules(*grammars, budget)
    return Finding(proof=compare.Proof.IMITATION.value) if is_included else None


def regular_superset(question: Question, budget: Budget) -> Finding | None:
    if (automaton := question.right.as_automaton(budget)) is None:
        return None
    if (grammar := question.left.as_grammar(budget)) is None:
        return None
    return Finding.exact(inclusion.word_outside(grammar, automaton, budget), compare.Proof.REGULAR.value)


def deterministic_superset(question: Question, budget: Budget) -> Finding | None:
    if (automaton := question.left.as_automaton(budget)) is None:
        return None
    if (rejected := question.right.complement_grammar(automaton.alphabet, budget)) is None:
        return None
    word = inclusion.word_outside(rejected, complement(automaton, automaton.alphabet, budget), budget)
    return Finding.exact(word, "inclusion of a regular language in a deterministic PDA's is decided exactly")


def finite_subset(question: Question, budget: Budget) -> Finding | None:
    automaton = question.left.as_automaton(budget)
    if automaton is None or (size := language_size(automaton, budget)) is None or size > _MOST_WORDS_TRIED:
        return None
    outside = (
        word for word in first_words(automaton, size, budget) if not question.right.accepts(word, budget)
    )
    return Finding.exact(next(outside, None), compare.Proof.ALL_WORDS.value)


def linear_arithmetic(question: Question, budget: Budget) -> Finding | None:
    from fadsl.theory.sets.compare import shortest_outside
    from fadsl.theory.sets.presburger import NotLinear

    try:
        word = shortest_outside(question.left.opened(), question.right.opened(), budget)
    except NotLinear:
        return None
    return Finding.exact(word, "the conditions on the numbers of letters were compared exactly")


def long_search(question: Question, budget: Budget) -> Finding:
    """An open question is asked again on every edit, so by default it gets a part of the time limit."""
    bound = question.bound if question.up_to is None else question.up_to
    wants_all = question.up_to is not None or bound > limits.DEFAULT_SEARCH_BOUND
    if (grammars := _grammars(question, budget)) is None:
        return search(question, bound, budget.part(1 if wants_all else _SHARE_FOR_A_LONG_SEARCH))
    if wants_all:
        method = compare.search_difference if question.both_ways else compare.search_outside
        return _finding(method(*grammars, bound, budget))
    return _finding(compare.decide(*grammars, budget, equality=question.both_ways, bound=bound))


def _grammars(question: Question, budget: Budget) -> tuple[Grammar, Grammar] | None:
    with suppress(OutOfBudget):
        part = budget.part(_SHARE_FOR_CONVERSION)
        if (left := question.left.as_grammar(part)) and (right := question.right.as_grammar(part)):
            return left, right
    return None


def _finding(comparison: compare.Comparison, *, partial: bool = False) -> Finding:
    """With `partial`, a proof speaks only of the lengths covered."""
    proof = None if partial or comparison.proof is None else comparison.proof.value
    return Finding(comparison.word, comparison.side or "left", comparison.covered, proof)
