"""Spellings for symbols that JFLAP would misread."""

from __future__ import annotations

import string
import unicodedata
from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from itertools import chain

from fadsl.formats.auto.spelling import is_letter_or_digit
from fadsl.formats.imported import FormatError

_FIRST_BEYOND_JAVA_CHAR = 0x10000


def is_storable(character: str) -> bool:
    """Whether it is one character to JFLAP, survives XML and NFC, and is not mistaken for the empty word."""
    if not character.isprintable() or ord(character) >= _FIRST_BEYOND_JAVA_CHAR or character in "λεϵ":
        return False
    if character.isalpha() and not character.isascii():
        return (is_letter_or_digit(character) or character == "Σ") and unicodedata.is_normalized(
            "NFC", character
        )
    return not unicodedata.category(character).startswith("M")


def spellings_for(
    symbols: Sequence[str],
    allows: Callable[[str], bool],
    *,
    keeps_long: bool = False,
    fixed: Mapping[str, str] | None = None,
) -> dict[str, str]:
    """Each symbol as itself where possible, and else as one character that `allows` accepts.

    No spelling is the beginning of another, so a label splits in only one way.
    """
    spellings = dict(fixed or {})
    fitting = sorted(
        symbol
        for symbol in symbols
        if (keeps_long or len(symbol) == 1)
        and symbol not in (*spellings, *spellings.values())
        and all(is_storable(character) and allows(character) for character in symbol)
    )
    spellings |= {symbol: symbol for symbol in _without_extensions(fitting)}
    taken = {spelling[0] for spelling in spellings.values()}
    spare = _spare_characters()
    for symbol in symbols:
        if symbol not in spellings:
            candidates = chain(filter(str.isalnum, symbol + symbol.swapcase()), spare)
            free = (c for c in candidates if c not in taken and is_storable(c) and allows(c))
            if (stand_in := next(free, None)) is None:
                raise FormatError(
                    f"JFLAP needs one character for each of {len(symbols):,} names, and has too few"
                )
            spellings[symbol] = stand_in
            taken.add(stand_in)
    return {symbol: spellings[symbol] for symbol in symbols}


def _without_extensions(ordered: Iterable[str]) -> Iterator[str]:
    kept = None
    for symbol in ordered:
        if kept is None or not symbol.startswith(kept):
            kept = symbol
            yield symbol


def _spare_characters() -> Iterator[str]:
    yield from string.ascii_uppercase + string.ascii_lowercase + string.digits
    yield from filter(str.isalpha, map(chr, range(0xC0, _FIRST_BEYOND_JAVA_CHAR)))
