"""Helpers for tests that read as text before and text after."""

from textwrap import dedent

from fadsl.checks.checker import Checker, quick_diagnostics
from fadsl.checks.silencing import without_allowed
from fadsl.diagnostics import Span, apply_edits
from fadsl.ide.actions.action import resolve
from fadsl.ide.actions.listing import actions_at
from fadsl.semantics.document import read_document
from fadsl.theory.budget import Budget

CURSOR = "‸"


def snippet(text):
    return dedent(text).lstrip("\n")


def findings(text):
    document = read_document(text)
    return sorted(without_allowed(document, quick_diagnostics(document)), key=lambda each: each.span)


def marked(text, notes=True):
    """Each diagnostic's code, with the text that it stands on."""
    found = (each for each in findings(text) if notes or each.severity.value != "note")
    return [(each.code, text[slice(*each.span)]) for each in found]


def actions(text):
    """The actions at the cursor, by title, and the text without the cursor."""
    offset, text = text.index(CURSOR), text.replace(CURSOR, "")
    document, checker = read_document(text), Checker()
    report = checker.check(document)
    listed = actions_at(document, Span(offset, offset), report.diagnostics, checker.outcomes)
    return {action.title: action for action in listed}, text


def applied(title, text):
    listed, text = actions(text)
    assert title in listed, list(listed)
    return apply_edits(text, resolve(listed[title], Budget()))


def check_action(title, before, after):
    assert applied(title, snippet(before)) == snippet(after)
