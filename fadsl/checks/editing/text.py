"""Physical lines, comments, and lists inside a statement."""

from __future__ import annotations

import re
from bisect import bisect_left
from collections.abc import Iterable, Sequence

from fadsl.diagnostics import Edit, Span
from fadsl.syntax.node import Node, Statement
from fadsl.syntax.tree import Module
from fadsl.theory.grammars.analysis import shared_length

_BREAK = re.compile(r"\r\n?|\n|\Z")
_SPACES = re.compile(r"[^\S\r\n]*")
_FILLER = re.compile(r"(?:[^\S\r\n]|;)*")


def line_start(text: str, offset: int) -> int:
    # A search for each kind of break would run to the top of a file that has only the other kind.
    while offset and text[offset - 1] not in "\r\n":
        offset -= 1
    return offset


def line_break(text: str, offset: int) -> Span:
    """The next line break, which is empty at the end of the text."""
    return _matched(_BREAK.search(text, offset))


def past_filler(text: str, offset: int) -> int:
    """Skips spaces and semicolons."""
    return _matched(_FILLER.match(text, offset)).end


def indent_at(text: str, offset: int) -> str:
    start, end = _matched(_SPACES.match(text, line_start(text, offset)))
    return text[start:end]


def _matched(match: re.Match[str] | None) -> Span:
    assert match is not None
    return Span(*match.span())


def begins_line(text: str, offset: int) -> bool:
    while offset and text[offset - 1] not in "\r\n":
        if not text[(offset := offset - 1)].isspace():
            return False
    return True


def ends_line(text: str, offset: int) -> bool:
    """Whether at most a comment follows on the line."""
    offset = past_filler(text, offset)
    return offset == len(text) or text.startswith(("\r", "\n", "//"), offset)


def has_break(text: str) -> bool:
    return "\n" in text or "\r" in text


def comments_in(module: Module, span: Span) -> Sequence[Span]:
    comments = module.comments
    return comments[bisect_left(comments, (span.start,)) : bisect_left(comments, (span.end,))]


def as_comments(text: str) -> list[str]:
    return [f"// {line.strip()}" for line in re.split(r"[\r\n]+", text)]


def lines_above(text: str, offset: int, lines: Iterable[str]) -> Edit:
    start, indent = line_start(text, offset), indent_at(text, offset)
    return Edit(Span(start, start), "".join(f"{indent}{line}\n" for line in lines))


def lines_below(text: str, span: Span, lines: str) -> Edit:
    """Puts top-level `lines` right after the item at `span`, and after its comment."""
    indent = indent_at(text, span.start)
    inserted = "".join(f"\n{indent if line else ''}{line}" for line in lines.split("\n"))
    if not ends_line(text, span.end):
        return Edit(Span(span.end, past_filler(text, span.end)), f"{inserted}\n{indent}")
    end = line_break(text, span.end).start
    return Edit(Span(end, end), inserted)


def narrowed(text: str, span: Span, new: str) -> Edit:
    """Replaces `span` by `new`, touching only what differs."""
    old = text[span.start : span.end]
    if "\r" in old:
        return Edit(span, new)
    head = shared_length(old, new)
    tail = shared_length(old[head:][::-1], new[head:][::-1])
    return Edit(Span(span.start + head, span.end - tail), new[head : len(new) - tail])


def extent(nodes: Sequence[Node]) -> Span:
    """Where a list stands in its statement."""
    return Span(nodes[0].span.start, nodes[-1].span.end)


def relisted(line: Statement[Node], nodes: Sequence[Node], items: Sequence[str], default: str = ", ") -> str:
    """`items`, separated as `nodes` are."""
    if list(items) == [line.source(node) for node in nodes]:
        return line.text[slice(*extent(nodes))]
    between = line.text[nodes[0].span.end : nodes[1].span.start] if len(nodes) > 1 else default
    return (default if has_break(between) else between).join(items)


def spliced(text: str, changes: Iterable[tuple[Span, str]], *, keep_columns: bool = False) -> str:
    """With `keep_columns`, the spaces after a change grow or shrink so that what follows stays in place."""
    result, done = "", 0
    for (start, end), new in sorted(changes):
        result += text[done:start] + new
        done = end
        if keep_columns and text.startswith(" ", end):
            done = len(text) - len(text[end:].lstrip(" "))
            result = f"{result} ".ljust(done)
    return result + text[done:]
