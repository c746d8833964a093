"""Reads a top-level line without a keyword again, as what it was probably meant to be.

Then the rest of a `DFA` block, or of a block of no known kind, does not cost an error for each line.
"""

from __future__ import annotations

import re

from fadsl.syntax.expressions import Name
from fadsl.syntax.lexing.keywords import scan_after
from fadsl.syntax.lexing.scanner import Scanner
from fadsl.syntax.lexing.vocabulary import (
    A_NAME,
    BLOCK_KINDS,
    NAME,
    STARTS_BLOCK,
    STARTS_STATEMENT,
    TOP_KEYWORDS,
    Pattern,
)
from fadsl.syntax.problem import Problem, replacing, shown
from fadsl.syntax.repairs import keyword_meant, keyword_message
from fadsl.wording import listed

_HEADER = Pattern(rf"(?:({NAME}(?:-{NAME})?) +)?(?:{NAME} +)?({NAME}) *(\{{|//|$)")
_LINE_OF_BLOCK = Pattern(
    r"(?:states|start|accept|table|invariant|variables|stack|bottom)\b|[^(]*(?:->|→|::=)"
)


def reread_top_line(scanner: Scanner) -> Problem | None:
    """If it can tell what is wrong, it leaves the new tokens in `scanner`, which has just read the line."""
    text, start = scanner.text, scanner.first_column
    word = A_NAME.match(text, start)
    if word is None or scanner.tokens[0].kind in TOP_KEYWORDS + BLOCK_KINDS:
        return None
    header = _HEADER.match(text, start)
    if header and header[3] != "{" and not scanner.next_line_with_code()[1].startswith("{"):
        header = None
    keyword = keyword_meant(word.group(), TOP_KEYWORDS + BLOCK_KINDS)
    is_defined = text[word.end() :].lstrip().startswith("=") and keyword != "alphabet"
    if keyword and not is_defined and (header or keyword in TOP_KEYWORDS or STARTS_BLOCK.match(text)):
        return _misspelt(scanner, word, keyword)
    if header:
        return _unknown_block(scanner, header)
    if _LINE_OF_BLOCK.match(text, start):
        note = "put it between the braces of a block, as in `nfa Name { … }` or `grammar Name { … }`"
        return Problem(scanner.tokens[0].span, "this line belongs inside a block", (note,))
    return None


def _misspelt(scanner: Scanner, word: re.Match[str], keyword: str) -> Problem:
    scanner.start_over()
    scan_after(scanner, keyword, word.end())
    span = scanner.tokens[0].span
    fix = replacing(f"Write `{keyword}`", span, keyword, safe=word.group().lower() == keyword)
    return Problem(span, keyword_message(word.group(), keyword), (), (fix,))


def _unknown_block(scanner: Scanner, header: re.Match[str]) -> Problem:
    scanner.start_over()
    scanner.emit("UNKNOWN_BLOCK", header.start() + len(header[1] or ""))
    scanner.at = header.start(2)
    scanner.leaf("NAME", header.end(2), Name, header[2])
    _skip_block(scanner)
    kind, name = (token.span for token in scanner.tokens[:2])
    note = f"the kinds are {listed([f'`{each}`' for each in BLOCK_KINDS])}"
    fixes = tuple(
        replacing(f"Write `{each}`", (0, name.start), f"{each} ") for each in ("dfa", "nfa", "grammar")
    )
    if header[1]:
        return Problem(kind, f"{shown(header[1])} is not a kind of block", (note,), fixes)
    return Problem(name, "a block starts with its kind and then its name", (note,), fixes)


def _skip_block(scanner: Scanner) -> None:
    depth = 0
    while True:
        code = scanner.text[scanner.at :].partition("//")[0].rstrip(" ")
        depth += code.count("{") - code.count("}")
        if code:
            scanner.emit("STRAY", scanner.at + len(code))
        scanner.skip_spaces()
        row, below = scanner.next_line_with_code()
        if (
            ("}" in code and depth <= 0)
            or not below
            or STARTS_STATEMENT.match(below)
            or STARTS_BLOCK.match(below)
        ):
            return
        scanner.move_down_to(row)
