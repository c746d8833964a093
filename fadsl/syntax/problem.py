"""What is wrong with one statement. Like a node, it counts from the start of the statement."""

from __future__ import annotations

from typing import NamedTuple

from fadsl.diagnostics import Diagnostic, Edit, Fix, Severity, Span
from fadsl.limits import MAX_NESTING
from fadsl.syntax.node import LocalSpan
from fadsl.wording import shortened


class Problem(NamedTuple):
    span: LocalSpan
    message: str
    notes: tuple[str, ...] = ()
    fixes: tuple[Fix, ...] = ()
    code: str = "syntax"

    def placed(self, origin: int) -> Diagnostic:
        fixes = tuple(
            Fix(fix.title, tuple(Edit(span.shifted(origin), text) for span, text in fix.edits), fix.safe)
            for fix in self.fixes
        )
        span = Span(*self.span).shifted(origin)
        return Diagnostic(self.code, Severity.ERROR, span, self.message, self.notes, fixes=fixes)


class Rejected(Exception):
    """The tokens fit the grammar, but make no tree."""

    def __init__(self, problem: Problem) -> None:
        self.problem = problem


def replacing(title: str, span: tuple[int, int], text: str, *, safe: bool = False) -> Fix:
    return Fix(title, (Edit(Span(*span), text),), safe)


def too_deep(span: LocalSpan) -> Problem:
    message = f"this is nested more than {MAX_NESTING} levels deep"
    note = "brackets and operators both count; give the inner parts names of their own"
    return Problem(span, message, (note,), code="limit-exceeded")


def shown(text: str) -> str:
    """`text` as a message quotes it: short, on one line, and with nothing a terminal would act on."""
    return "`" + "".join(char if char.isprintable() else " " for char in shortened(text, 40)) + "`"
