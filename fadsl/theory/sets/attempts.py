"""Trying one method among several."""

from __future__ import annotations

from collections.abc import Callable
from functools import partial
from typing import TypeVar

from fadsl.theory.budget import Budget, OutOfBudget
from fadsl.theory.language import Language
from fadsl.theory.regular.minimize import minimize
from fadsl.theory.sets.outcomes import InClass, Kind

_T = TypeVar("_T")


def attempt(method: Callable[[Budget], _T], part: Budget) -> _T | None:
    """None if the method does not apply, or if it uses up its part of the budget."""
    try:
        return method(part)
    except OutOfBudget:
        return None


def known_class(language: Language, kind: Kind, budget: Budget) -> InClass | None:
    """A regular language comes with an automaton, whichever kind was asked for."""
    automaton = attempt(language.as_automaton, budget.part(0.3))
    if automaton is not None:
        return InClass(attempt(partial(minimize, automaton), budget.part(0.2)) or automaton)
    grammar = attempt(language.as_grammar, budget.part(0.3)) if kind == "context_free" else None
    return None if grammar is None else InClass(grammar)
