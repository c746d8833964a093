"""Small pieces of English and of layout that messages share."""

from collections.abc import Iterable, Sequence
from unicodedata import category, east_asian_width

_LISTED = 8


def counted(number: int, noun: str, plural: str | None = None) -> str:
    return f"{number:,} {noun if number == 1 else plural or noun + 's'}"


def listed(items: Sequence[str], conjunction: str = "and") -> str:
    """`a, b and c`; a long list is cut, and says how many more there are."""
    if len(items) > _LISTED + 1:
        items = [*items[:_LISTED], f"{len(items) - _LISTED:,} more"]
    return "".join(items) if len(items) < 2 else f"{', '.join(items[:-1])} {conjunction} {items[-1]}"


def shortened(text: str, width: int = 60) -> str:
    return text if len(text) <= width else f"{text[: width * 2 // 3]}…{text[-(width // 3 - 1) :]}"


def nearest(name: str, candidates: Iterable[str]) -> str | None:
    """The candidate that `name` is most likely a slip for."""
    from difflib import get_close_matches

    by_lower_case = {candidate.lower(): candidate for candidate in sorted(candidates, reverse=True)}
    if len(name) > 100:
        return None
    matches = get_close_matches(name.lower(), by_lower_case, n=1, cutoff=0.5 if len(name) <= 2 else 0.6)
    return by_lower_case[matches[0]] if matches else None


def screen_width(text: str) -> int:
    """How many cells a terminal takes to draw the text."""
    return len(text) if text.isascii() else sum(map(_cells_of, text))


def _cells_of(character: str) -> int:
    is_joined_jamo = "\u1160" <= character <= "\u11ff"
    if category(character) in ("Mn", "Me", "Cf") or is_joined_jamo:
        return 0
    return 2 if east_asian_width(character) in "WF" else 1
