"""Markdown with GitHub's tables. Names and formulas are code spans, so no character of theirs is active."""

import re
from collections.abc import Iterable, Iterator
from itertools import groupby

from fadsl.steps.model import Solution, Stage
from fadsl.steps.text import BULLET, Kind, Text

_ACTIVE = re.compile(r"[\\`*_\[\]<>&~|#$@]|:(?=//)|(?<=www)\.")
_OPENS_A_BLOCK = re.compile(r"^(\d*)([-+=]|(?<=\d)[.)])")


def markdown_text(solution: Solution) -> str:
    blocks = [f"# {_inline(solution.title)}"]
    for number, stage in enumerate(solution.stages, 1):
        blocks += [f"## {number}. {_inline(stage.title)}", *_blocks(stage)]
    return "\n\n".join(blocks)


def _blocks(stage: Stage) -> Iterator[str]:
    yield from map(_paragraph, stage.paragraphs)
    if table := stage.table:
        yield "\n".join([_row(table.header), "|" + "---|" * len(table.header), *map(_row, table.rows)])
    if stage.lines:
        body = "\n".join(stage.lines)
        fence = _ticks_for(body, 3)
        yield f"{fence}text\n{body}\n{fence}"
    yield from map(_paragraph, stage.remarks)


def _paragraph(text: Text) -> str:
    inline = _inline(text)
    return inline if text.startswith(BULLET) else _OPENS_A_BLOCK.sub(r"\1\\\2", inline)


def _row(cells: Iterable[Text]) -> str:
    return "| " + " | ".join(_inline(cell, bar="\\|") for cell in cells) + " |"


def _inline(text: Text, bar: str = "|") -> str:
    """In a table, a bar ends the cell even inside a code span."""
    parts = []
    for is_prose, pieces in groupby(text.pieces, lambda piece: piece.kind is Kind.PROSE):
        joined = "".join(piece.text for piece in pieces)
        parts.append(
            _ACTIVE.sub(r"\\\g<0>", joined) if is_prose else _code_span(joined.strip()).replace("|", bar)
        )
    return "".join(parts).strip()


def _code_span(text: str) -> str:
    ticks, padding = _ticks_for(text, 1), " " * ("`" in text)
    return f"{ticks}{padding}{text}{padding}{ticks}" if text else " "


def _ticks_for(text: str, least: int) -> str:
    return "`" * max([least, *(len(run) + 1 for run in re.findall("`+", text))])
