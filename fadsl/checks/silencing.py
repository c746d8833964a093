"""`// allow CODE` comments."""

import re

from fadsl.diagnostics import Diagnostic, Severity, Span
from fadsl.semantics.model import Document
from fadsl.syntax.tree import Block

_ALLOW = re.compile(r"//\s*allow\s+([a-z-]+(?:[\s,]+[a-z]+-[a-z-]+)*)")


def without_allowed(document: Document, diagnostics: list[Diagnostic]) -> list[Diagnostic]:
    """Errors cannot be silenced."""
    allowed: dict[str, list[Span]] = {}
    for comment in document.module.comments:
        for match in _ALLOW.finditer(document.text, *comment):
            for code in match[1].replace(",", " ").split():
                allowed.setdefault(code, []).extend(_reach(document, comment))
    return [
        diagnostic
        for diagnostic in diagnostics
        if diagnostic.severity is Severity.ERROR
        or not any(span.touches(diagnostic.span.start) for span in allowed.get(diagnostic.code, ()))
    ]


def _reach(document: Document, comment: Span) -> list[Span]:
    """The comment's line, a statement that ends on it, and a block that starts on it."""
    text = document.text
    line_start = text.rfind("\n", 0, comment.start) + 1
    line = Span(max(line_start, text.rfind("\r", line_start, comment.start) + 1), comment.end)
    return [line] + [
        item.span
        for item in document.module.items
        if line.touches(item.span.start if isinstance(item, Block) else item.span.end)
    ]
