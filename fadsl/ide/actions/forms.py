"""What kind of thing a definition is, as far as that shows without evaluating it."""

from __future__ import annotations

from enum import Enum, auto

from fadsl.ide.actions.action import Request
from fadsl.semantics.model import Definition
from fadsl.semantics.terms import Application, Given, Named, Operation, Operator, SetTerm, Sort, Term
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
    OMEGA_AUTOMATON = auto()
    OMEGA_EXPRESSION = auto()


def definition_here(request: Request) -> tuple[Definition, Form] | None:
    """The definition in which the selection starts, unless it is broken or nothing is known of it."""
    definition = request.document.definition_at(request.span.start)
    if definition is None or definition.body is None or definition.kind in ("import", "submitted"):
        return None
    form = _form_of(definition, definition.body)
    return None if form is None else (definition, form)


def _form_of(definition: Definition, body: Term) -> Form | None:
    structure = None if definition.written is None else definition.written.structure
    if body.sort is Sort.INFINITE:
        return Form.OMEGA_EXPRESSION if structure is None else Form.OMEGA_AUTOMATON
    if structure is None:
        return _form_of_expression(body) if body.sort is Sort.FINITE else None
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
