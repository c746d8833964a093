"""One line as the lexer sees it: pasted signs in their plain form, and a way back to the text as typed."""

from __future__ import annotations

import io
import re
from collections.abc import Iterator, Sequence
from typing import NamedTuple
from unicodedata import category, is_normalized, normalize

_LOOK_ALIKES = {
    " ": "\t\f\xa0\u1680\u2028\u2029\u202f\u205f\u3000" + "".join(map(chr, range(0x2000, 0x200B))),
    "*": "∗⋆＊",
    "-": "−‐‑–",
    "'": "‘’‚′",
    '"': "“”„",
    "→": "⟶",
    "ε": "ϵ𝜀𝜖",
    "λ": "𝜆",
    "ω": "𝜔",
    "Σ": "∑",
    "·": "⋅∙∘◦",
    "|": "∣",
    "~": "∼˜",
    "^": "ˆ",
    "\\": "∖",
    "≤": "⩽",
    "≥": "⩾",
}
_PLAIN_SIGNS = {ord(char): plain for plain, chars in _LOOK_ALIKES.items() for char in chars}
_RESPELLED = dict.fromkeys("\u200b\u200e\u200f\u2060\ufeff\xad", "") | {
    ligature: normalize("NFKC", ligature) for ligature in "ﬀﬁﬂﬃﬄ"
}
_NEEDS_RESPELLING = re.compile(f"[{''.join(_RESPELLED)}]")


class Line(NamedTuple):
    """`composed` is `typed` in NFC, without ligatures and invisible spaces; `clean` also has plain signs.

    Those two have the same length, and `columns` gives the place in `typed` of each place in them.
    """

    typed: str
    composed: str
    clean: str
    columns: Sequence[int]


def split_lines(text: str) -> list[str]:
    """The lines with their breaks, which are only `\\n`, `\\r\\n` and `\\r`."""
    return io.StringIO(text, newline="").readlines()


def read_line(line: str) -> Line:
    typed = line.rstrip("\r\n")
    if typed.isascii() or (is_normalized("NFC", typed) and not _NEEDS_RESPELLING.search(typed)):
        return Line(typed, typed, typed.translate(_PLAIN_SIGNS), range(len(typed) + 1))
    pieces, columns = [], []
    for start, cluster in _clusters(typed):
        piece = _RESPELLED.get(cluster, normalize("NFC", cluster))
        pieces.append(piece)
        columns += [start + min(index, len(cluster) - 1) for index in range(len(piece))]
    composed = "".join(pieces)
    return Line(typed, composed, composed.translate(_PLAIN_SIGNS), [*columns, len(typed)])


def _clusters(text: str) -> Iterator[tuple[int, str]]:
    """Each character together with the marks, or the Hangul vowel and final, that follow it."""
    start = 0
    for index in range(1, len(text)):
        char = text[index]
        joins = category(char)[0] == "M" or "\u1160" <= char <= "\u11ff"
        if not joins or text[start] in _RESPELLED:
            yield start, text[start:index]
            start = index
    yield start, text[start:]
