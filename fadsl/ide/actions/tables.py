"""Switching between transitions and a table."""

from collections.abc import Iterator

from fadsl.checks.editing.definitions import has_table, replacement
from fadsl.ide.actions.action import Action, Kind, Request
from fadsl.ide.actions.forms import Form, definition_here


def table_switch(request: Request) -> Iterator[Action]:
    found = definition_here(request)
    if found is None or found[1] not in (Form.AUTOMATON, Form.OMEGA_AUTOMATON) or not found[0].alphabet:
        return
    document, definition = request.document, found[0]
    assert definition.written is not None
    structure, as_table = definition.written.structure, not has_table(definition)
    yield Action(
        f"Write {definition.name} as {'a table' if as_table else 'transitions'}",
        Kind.REWRITE,
        lambda _: replacement(document, definition, structure, definition.kind, as_table),
        definition.name,
    )
