"""What kind of thing a definition is, as far as its text or a short trial shows."""

from __future__ import annotations

from contextlib import suppress
from enum import Enum, auto

from fadsl import limits
from fadsl.checks.editing.results import evaluator_within, explained
from fadsl.diagnostics import CannotEdit
from fadsl.ide.actions.action import Request
from fadsl.semantics.model import Definition
from fadsl.semantics.terms import Application, Given, Named, Operation, Operator, SetTerm, Sort, Term
from fadsl.semantics.values.base import Value
from fadsl.theory.budget import Budget
from fadsl.theory.grammars.analysis import is_context_free
from fadsl.theory.grammars.grammar import Grammar
from fadsl.theory.grammars.pda import Pda

_BOOLEAN = (Operator.INTERSECTION, Operator.DIFFERENCE, Operator.COMPLEMENT)
_GIVING_RULES = frozenset(
    {"grammar", "pda", "cnf", "gnf", "strict", "remove_units", "remove_left_recursion"}
    | {"by_empty_stack", "by_final_state", "sort_letters"}
)


class Form(Enum):
    AUTOMATON = auto()
    REGULAR_EXPRESSION = auto()
    GRAMMAR = auto()
    GRAMMAR_BEYOND_CONTEXT_FREE = auto()
    PDA = auto()
    CONTEXT_FREE_EXPRESSION = auto()
    REGULAR_SET = auto()
    CONTEXT_FREE_SET = auto()
    OMEGA_AUTOMATON = auto()
    OMEGA_EXPRESSION = auto()


def definition_here(request: Request) -> tuple[Definition, Form] | None:
    """The definition in which the selection starts, unless it is broken or nothing is known of it."""
    definition = request.document.definition_at(request.span.start)
    form = None if definition is None else form_of(definition)
    return None if definition is None or form is None else (definition, form)


def form_of(definition: Definition) -> Form | None:
    if (body := definition.body) is None or definition.kind in ("import", "submitted"):
        return None
    structure = None if definition.written is None else definition.written.structure
    if body.sort is Sort.INFINITE:
        return Form.OMEGA_EXPRESSION if structure is None else Form.OMEGA_AUTOMATON
    if structure is None:
        return (_form_of_expression(body) or _form_by_trial(body)) if body.sort is Sort.FINITE else None
    if isinstance(structure, Grammar):
        return Form.GRAMMAR if is_context_free(structure) else Form.GRAMMAR_BEYOND_CONTEXT_FREE
    return Form.PDA if isinstance(structure, Pda) else Form.AUTOMATON


def _form_of_expression(body: Term) -> Form | None:
    has_rules = has_boolean = False
    pending, seen = [body], set[str]()
    while pending:
        term = pending.pop()
        pending += term.children
        match term:
            case Named() if term.key not in seen:
                seen.add(term.key)
                pending.append(term.body)
            case SetTerm():
                return None
            case Given(structure=Grammar() as grammar) if not is_context_free(grammar):
                return None
            case Given(structure=Grammar() | Pda()):
                has_rules = True
            case Application():
                has_rules |= term.function in _GIVING_RULES
            case Operation():
                has_boolean |= term.operator in _BOOLEAN
    if not has_rules:
        return Form.REGULAR_EXPRESSION
    return None if has_boolean else Form.CONTEXT_FREE_EXPRESSION


def _form_by_trial(body: Term) -> Form | None:
    """For a set, and whatever else may or may not have an automaton or a grammar."""
    for form, convert in ((Form.REGULAR_SET, Value.as_automaton), (Form.CONTEXT_FREE_SET, Value.as_grammar)):
        budget = Budget(steps=limits.LISTING_STEPS)
        with suppress(CannotEdit), explained():
            if convert(evaluator_within(budget).language(body, budget), budget) is not None:
                return form
    return None
