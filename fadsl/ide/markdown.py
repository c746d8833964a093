"""The pieces of a hover, in Markdown."""

import re
from collections.abc import Iterable

from fadsl import limits
from fadsl.formats.markdown import as_paragraph, code_block, code_span, escaped

_CODE_SPAN = re.compile(r"(?<!`)`([^`]+)`(?!`)")


def _one_line(text: str) -> str:
    return " ".join(text.splitlines())


def plain(text: str) -> str:
    return as_paragraph(escaped(_one_line(text).lstrip()))


def code(text: str) -> str:
    return code_span(_one_line(text))


def fenced(text: str, language: str = "auto") -> str:
    if len(text) > limits.MAX_HOVER_TEXT:
        text = f"{text[: limits.MAX_HOVER_TEXT]}\n…"
    return code_block(text.rstrip(), language)


def prose(message: str) -> str:
    """A message of ours, which marks code with backticks and may quote anything."""
    pieces = _CODE_SPAN.split(_one_line(message).lstrip())
    return "".join(
        code(piece) if index % 2 else " " * piece.startswith(" ") + plain(piece)
        for index, piece in enumerate(pieces)
    )


def bullets(items: Iterable[str]) -> str:
    return "\n".join(f"- {item}" for item in items)


def paragraphs(*parts: str | None) -> str:
    return "\n\n".join(filter(None, parts))
