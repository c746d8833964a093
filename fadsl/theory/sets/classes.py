"""Whether a language is known to be regular or context-free, so that no proof of the opposite can work."""

from __future__ import annotations

from functools import partial

from fadsl.theory.budget import Budget
from fadsl.theory.language import Language
from fadsl.theory.regular.automaton import Automaton
from fadsl.theory.regular.minimize import minimize
from fadsl.theory.sets.attempts import attempt
from fadsl.theory.sets.describer import Describer
from fadsl.theory.sets.outcomes import InClass, Kind
from fadsl.theory.sets.periodic import periodic_automaton

_STEPS_FOR_PERIODS = 300_000


def known_class(language: Language, kind: Kind, budget: Budget) -> InClass | None:
    """A language that is plainly regular comes with an automaton, whichever kind was asked for."""
    automaton = attempt(language.as_automaton, budget.part(0.3))
    if (
        automaton is None
        and kind == "context_free"
        and (found := attempt(language.as_grammar, budget.part(0.3)))
    ):
        return InClass(found)
    if (automaton := automaton or automaton_by_periods(language, budget.part(0.1))) is None:
        return None
    return InClass(attempt(partial(minimize, automaton), budget.part(0.2)) or automaton)


def automaton_by_periods(language: Language, budget: Budget) -> Automaton | None:
    """A last resort, for a language that is regular although its parts are not."""
    part = budget.part(at_most=_STEPS_FOR_PERIODS)
    return attempt(partial(periodic_automaton, language, Describer()), part)
