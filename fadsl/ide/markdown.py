"""Markdown in which users' text stays text."""

import re
from collections.abc import Iterable

from fadsl import limits

_ACTIVE = re.compile(r"[\\`*_\[\]<>&~|#$@]|^[-+=]|:(?=//)|(?<=www)\.")
_LIST_NUMBER = re.compile(r"^(\d+)([.)])")
_BACKTICKS = re.compile("`+")
_CODE_SPAN = re.compile(r"(?<!`)`([^`]+)`(?!`)")


def _one_line(text: str) -> str:
    return " ".join(text.splitlines())


def plain(text: str) -> str:
    return _LIST_NUMBER.sub(r"\1\\\2", _ACTIVE.sub(r"\\\g<0>", _one_line(text).lstrip()))


def _longer_run(text: str, least: int) -> str:
    return "`" * max([least, *(len(run) + 1 for run in _BACKTICKS.findall(text))])


def code(text: str) -> str:
    ticks = _longer_run(text, 1)
    padding = " " if "`" in text or not text else ""
    return f"{ticks}{padding}{_one_line(text)}{padding}{ticks}"


def fenced(text: str, language: str = "auto") -> str:
    if len(text) > limits.MAX_HOVER_TEXT:
        text = f"{text[: limits.MAX_HOVER_TEXT]}\n…"
    fence = _longer_run(text, 3)
    return f"{fence}{language}\n{text.rstrip()}\n{fence}"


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
