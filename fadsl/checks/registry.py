"""All findings, and running them over a document."""

from collections.abc import Iterator

from fadsl.checks.finding import Finding
from fadsl.checks.findings import (
    ambiguous_grammar,
    duplicate_rule,
    duplicate_transition,
    empty_language,
    equivalent_states,
    missing_transition,
    nondeterministic,
    transient_acceptance,
    unproductive_state,
    unproductive_variable,
    unreachable_state,
    unreachable_variable,
    useless_acceptance,
)
from fadsl.checks.silencing import without_allowed
from fadsl.checks.subject import Subject
from fadsl.diagnostics import Diagnostic, Severity
from fadsl.semantics.model import Definition, Document

FINDINGS = (
    nondeterministic.FINDING,
    empty_language.FINDING,
    unreachable_state.FINDING,
    duplicate_transition.FINDING,
    useless_acceptance.FINDING,
    unproductive_state.FINDING,
    transient_acceptance.FINDING,
    equivalent_states.FINDING,
    missing_transition.FINDING,
    duplicate_rule.FINDING,
    unproductive_variable.FINDING,
    unreachable_variable.FINDING,
    ambiguous_grammar.FINDING,
)
"""In the order in which they are run, and fixed. An empty language hides all that come after it."""


def find_all(document: Document) -> Iterator[Diagnostic]:
    """The findings about each block that is not broken, silenced ones included. Never raises."""
    doubts = [each for each in document.diagnostics if each.code == "likely-mistake"]
    doubts = without_allowed(document, doubts) if doubts else []
    for definition in document.definitions:
        if definition.written is None or definition.body is None:
            continue
        subject = Subject(document, definition)
        for finding in FINDINGS:
            found = _run(finding, subject) if definition.kind in finding.kinds else []
            yield from (each for each in found if not _follows_from(doubts, definition, each))
            if found and finding is empty_language.FINDING:
                break


def _follows_from(doubts: list[Diagnostic], definition: Definition, found: Diagnostic) -> bool:
    """One cause gives one diagnostic, and a likely mistake is the one that says what to change."""
    if found.code == "empty-language":
        return any(definition.span.touches(doubt.span.start) for doubt in doubts)
    is_about_variable = found.code in ("unreachable-variable", "unproductive-variable")
    return is_about_variable and any(doubt.span.touches(found.span.start) for doubt in doubts)


def _run(finding: Finding, subject: Subject) -> list[Diagnostic]:
    try:
        return list(finding.find(subject))
    except Exception as fault:
        # The checker imports this module.
        from fadsl.checks.checker import crashed, describe_fault

        crash = crashed(f"while looking for {finding.page.code}, {describe_fault(fault)}")
        span = subject.definition.name_span
        return [Diagnostic("internal-error", Severity.ERROR, span, crash.message, crash.notes)]
