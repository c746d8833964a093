"""What is reported to users, and the edits offered with it. Offsets count code points."""

from __future__ import annotations

from collections.abc import Iterable
from dataclasses import dataclass
from enum import Enum
from typing import NamedTuple


class Span(NamedTuple):
    start: int
    end: int

    def touches(self, offset: int) -> bool:
        return self.start <= offset <= self.end

    def shifted(self, by: int) -> Span:
        return Span(self.start + by, self.end + by)


class Severity(Enum):
    ERROR = "error"
    WARNING = "warning"
    NOTE = "note"


class Edit(NamedTuple):
    """Replace `span` by `text`. Line breaks in `text` are `\\n`; `apply_edits` adapts them to the file."""

    span: Span
    text: str


@dataclass(frozen=True)
class Fix:
    """`safe` promises that every definition keeps its language and no comment is lost: `--fix` applies it."""

    title: str
    edits: tuple[Edit, ...]
    safe: bool = False


class Label(NamedTuple):
    """A related place, in the file at `path`, or with none in the diagnostic's own file."""

    span: Span
    message: str
    path: str | None = None


@dataclass(frozen=True)
class Diagnostic:
    """`message` says what is wrong in one line; `notes` give the evidence and the next step."""

    code: str
    severity: Severity
    span: Span
    message: str
    notes: tuple[str, ...] = ()
    labels: tuple[Label, ...] = ()
    fixes: tuple[Fix, ...] = ()
    unnecessary: bool = False


def line_break_of(text: str) -> str:
    """The first line break of `text`."""
    feed, carriage = text.find("\n"), text.find("\r")
    if carriage < 0 or 0 <= feed < carriage:
        return "\n"
    return "\r\n" if feed == carriage + 1 else "\r"


def apply_edits(text: str, edits: Iterable[Edit]) -> str:
    line_break = line_break_of(text)
    pieces, done = [], 0
    for (start, end), replacement in sorted(edits, key=lambda edit: edit.span):
        if start < done:
            raise ValueError("edits overlap")
        pieces += [text[done:start], with_line_break(replacement, line_break)]
        done = end
    return "".join([*pieces, text[done:]])


def with_line_break(text: str, line_break: str) -> str:
    return text.replace("\r\n", "\n").replace("\r", "\n").replace("\n", line_break)
