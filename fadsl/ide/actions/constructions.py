"""Constructions on a definition: in its place, as a new definition, or as a worked solution."""

from __future__ import annotations

import re
from collections.abc import Iterator, Sequence
from functools import partial

from fadsl.checks.editing.definitions import addition, replacement
from fadsl.checks.editing.offers import completion, state_removal, variable_removal
from fadsl.checks.editing.results import COMPLEMENT, applied, evaluator_within, structure_of
from fadsl.checks.editing.text import lines_below
from fadsl.checks.subject import Subject
from fadsl.diagnostics import CannotEdit, Edit, Offer
from fadsl.ide.actions.action import Action, Kind, Means, Request
from fadsl.ide.actions.catalogue import DETERMINISTIC_BUCHI, Construction, constructions_for
from fadsl.ide.actions.forms import Form, definition_here
from fadsl.semantics.model import Definition, Document
from fadsl.semantics.terms import Structure
from fadsl.steps.catalogue import topic_of
from fadsl.theory.budget import Budget
from fadsl.theory.names import fresh_name

_SHOWN_ON_AUTOMATA = frozenset({COMPLEMENT, "reverse"})
_KEEPING_KIND = frozenset({"trim", "complete", "remove_epsilon", "standardize", "reverse"})


def constructions(request: Request) -> Iterator[Action]:
    if (found := definition_here(request)) is None:
        return
    document, (definition, form) = request.document, found
    applicable = list(constructions_for(document, definition, form))
    for construction in applicable:
        build = partial(_in_place, document, definition, form, construction)
        yield Action(construction.title.format(definition.name), Kind.REWRITE, build, definition.name)
    for construction in applicable:
        title = f"{construction.title.format(definition.name)}, as a new definition"
        yield Action(
            title, Kind.EXTRACT, partial(_as_new, document, definition, construction), definition.name
        )


def steps(request: Request) -> Iterator[Action]:
    if (found := definition_here(request)) is None:
        return
    document, (definition, form) = request.document, found
    for construction in constructions_for(document, definition, form):
        term = applied(construction.function, definition)
        is_shown = form is Form.AUTOMATON or construction.function not in _SHOWN_ON_AUTOMATA
        if is_shown and topic_of(term) is not None:
            build = partial(_line_below, document, definition, f"show steps {term.text}")
            yield Action(f"Show the steps of {term.text}", Kind.EXTRACT, build, definition.name)


def _line_below(document: Document, definition: Definition, line: str, _: Means) -> Iterator[Edit]:
    yield lines_below(document.text, definition.span, line)


def _in_place(
    document: Document, definition: Definition, form: Form, construction: Construction, means: Means
) -> Sequence[Edit]:
    if definition.written and (
        small := _small_edit(Subject(document, definition), form, construction.function)
    ):
        return small.build().edits
    structure = _result(definition, construction.function, means.budget)
    return replacement(document, definition, structure, _keyword(definition, construction))


def _small_edit(subject: Subject, form: Form, function: str) -> Offer | None:
    """Trimming and completing leave most lines as they are, so they need not rewrite the block."""
    if function == "trim" and form is Form.GRAMMAR:
        from fadsl.theory.grammars.analysis import useful

        grammar = subject.grammar.structure
        kept = useful(grammar)
        useless = [variable for variable in range(len(grammar.variables)) if variable not in kept]
        return variable_removal(subject, useless, "useless") if kept and useless else None
    if function == "trim":
        kept_states = subject.reachable - subject.dead
        useless = [state for state in range(subject.machine.graph.size) if state not in kept_states]
        return state_removal(subject, useless, "useless") if subject.knows_all_dead and kept_states else None
    if function == "complete" and form is Form.AUTOMATON:
        graph = subject.machine.graph
        gaps = {
            state: missing
            for state in range(graph.size)
            if (missing := [symbol for symbol, row in enumerate(graph.moves) if not row[state]])
        }
        return completion(subject, gaps)
    return None


def _as_new(
    document: Document, definition: Definition, construction: Construction, means: Means
) -> Iterator[Edit]:
    structure = _result(definition, construction.function, means.budget)
    # A name that the text spells anywhere could change how a regex or a set is read there.
    taken = {*document.scope, *re.findall(r"\w+", document.text)}
    stem = definition.name.rstrip("'′")
    name = fresh_name(f"{stem}_{construction.suffix}", taken)
    yield addition(document, definition, name, structure, _keyword(definition, construction))


def _keyword(definition: Definition, construction: Construction) -> str | None:
    """An `nfa` does not become a `dfa` by chance."""
    return "nfa" if definition.kind == "nfa" and construction.function in _KEEPING_KIND else None


def _result(definition: Definition, function: str, budget: Budget) -> Structure:
    if function != DETERMINISTIC_BUCHI:
        return structure_of(applied(function, definition), budget)
    from fadsl.semantics.values.omega import as_omega
    from fadsl.theory.omega.recurrence import deterministic_buchi

    assert definition.term is not None
    value = as_omega(evaluator_within(budget).evaluate(definition.term, budget))
    if (automaton := deterministic_buchi(value.automaton(budget), budget)) is None:
        raise CannotEdit(
            f"No deterministic Büchi automaton has the language of {definition.name}; "
            "Safra's construction gives a deterministic Rabin automaton."
        )
    return automaton
