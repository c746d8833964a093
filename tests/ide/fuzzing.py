"""Asks everything of a document, and checks that the answers stay within its text."""

from contextlib import suppress
from itertools import pairwise

from fadsl.checks.checker import report_on
from fadsl.ide.completion import completions
from fadsl.ide.folding import folds
from fadsl.ide.hints import inlay_hints
from fadsl.ide.hover import hover
from fadsl.ide.navigation import definitions_of, highlights, references
from fadsl.ide.outline import document_symbols, workspace_symbols
from fadsl.ide.rename import Refused, prepare_rename, rename
from fadsl.ide.signatures import signature_help
from fadsl.ide.tokens import semantic_tokens


def _require_inside(document, *spans):
    for start, end in spans:
        assert 0 <= start <= end <= len(document.text)


def _is_one_line(document, span):
    return {"\n", "\r"}.isdisjoint(document.text[span.start : span.end])


def ask_about_file(document):
    tokens = [token.span for token in semantic_tokens(document)]
    assert all(first.end <= second.start for first, second in pairwise(tokens))
    assert all(span.start < span.end and _is_one_line(document, span) for span in tokens)
    _require_inside(document, *tokens, *(fold.span for fold in folds(document)))
    for item in document_symbols(document):
        _require_inside(document, item.span)
        for inner in (item, *item.children):
            assert item.span.start <= inner.name_span.start <= inner.name_span.end <= item.span.end
    _require_inside(document, *(symbol.item.span for symbol in workspace_symbols([document], "q")))
    assert all(0 <= hint.offset <= len(document.text) for hint in inlay_hints(report_on(document, [], {})))


def ask_at(document, offset, new_name):
    for each in completions(document, offset):
        assert 0 <= each.span.start <= each.span.end == offset
        assert _is_one_line(document, each.span)
    if signature := signature_help(document, offset):
        assert 0 <= signature.active < len(signature.parameters)
    if found := hover(document, offset, {}):
        _require_inside(document, found.span)
        assert found.span.touches(offset)
    _require_inside(document, *(each.span for each in highlights(document, offset)))
    for location in (*definitions_of(document, offset), *references(document, offset)):
        _require_inside(*location)
    with suppress(Refused):
        _require_inside(document, prepare_rename(document, offset).span)
        for edited, edits in rename(document, offset, new_name):
            _require_inside(edited, *(edit.span for edit in edits))
