"""Another tool's file as a whole `.auto` file."""

from __future__ import annotations

import re
import unicodedata

from fadsl.formats.auto.definitions import definition_text
from fadsl.formats.auto.spelling import is_letter_or_digit
from fadsl.formats.imported import Imported

_LONGEST_NAME = 40
_PLAIN_NAME = "Imported"


def imported_text(name: str, imported: Imported) -> str:
    """The notes and oddities as comments, then the definition. It ends in a line break."""
    warnings = [f"Warning: {oddity.message}" for oddity in imported.oddities]
    lines = [line for text in [*imported.notes, *warnings] for line in _comment_lines(text)]
    return "\n".join([*lines, definition_text(name, imported.structure, in_force=()), ""])


def _comment_lines(text: str) -> list[str]:
    return [
        f"// {''.join(character if character.isprintable() else ' ' for character in line)}".rstrip()
        for line in text.strip().splitlines()
    ]


def name_for(stem: str) -> str:
    """A definition's name from a file's: `even-a` gives `EvenA`. No keyword starts with a capital."""
    stem = unicodedata.normalize("NFC", stem)
    words = "".join(character if is_letter_or_digit(character) else " " for character in stem).split()
    name = "".join(word[0].upper() + word[1:] for word in words)
    name = re.sub(r"^(?=\d)", _PLAIN_NAME, name)[:_LONGEST_NAME]
    is_usable = name.isidentifier() and name != "Sigma" and all(map(is_letter_or_digit, name))
    return name if is_usable else _PLAIN_NAME
