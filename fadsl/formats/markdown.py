"""Writing any text into Markdown so that it stays text."""

import re

_ACTIVE = re.compile(r"[\\`*_\[\]<>&~|#$@]|:(?=//)|(?<=www)\.")
_OPENS_A_BLOCK = re.compile(r"^(\d*)((?<!\d)[-+=]|(?<=\d)[.)])")
_BACKTICKS = re.compile("`+")


def escaped(text: str) -> str:
    return _ACTIVE.sub(r"\\\g<0>", text)


def as_paragraph(inline: str) -> str:
    """With a start that opens no list and underlines no heading."""
    return _OPENS_A_BLOCK.sub(r"\1\\\2", inline)


def code_span(line: str) -> str:
    ticks, padding = _ticks_for(line, 1), " " * ("`" in line or not line)
    return f"{ticks}{padding}{line}{padding}{ticks}"


def code_block(text: str, language: str) -> str:
    fence = _ticks_for(text, 3)
    return f"{fence}{language}\n{text}\n{fence}"


def _ticks_for(text: str, least: int) -> str:
    return "`" * max([least, *(len(run) + 1 for run in _BACKTICKS.findall(text))])
