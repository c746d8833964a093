"""The postfix operators of regexes and expressions."""

from __future__ import annotations

from typing import NamedTuple
from unicodedata import normalize

from fadsl.syntax.lexing.scanner import Scanner
from fadsl.syntax.lexing.symbols import number
from fadsl.syntax.lexing.vocabulary import SUPERSCRIPT_DIGITS, Pattern


class Count(NamedTuple):
    least: int
    most: int | None
    bare_digits: str = ""


STAR, PLUS, OPTIONAL = Count(0, None), Count(1, None), Count(0, 1)
POSTFIX_SIGNS = f"*?^⁺ᴿ{SUPERSCRIPT_DIGITS}"

_COUNT_OF = {"*": STAR, "+": PLUS, "⁺": PLUS, "?": OPTIONAL}
_EXPONENT = Pattern(
    rf"\^ *(?:\{{([^{{}}]*)\}}|\(([^()]*)\)|(?P<bare>[0-9]+)|(omega|[ω+*R]))"
    rf"|([{SUPERSCRIPT_DIGITS}]+|ᴿ)"
)
_BOUNDS = Pattern(r" *+(?=,? *+[0-9])([0-9]*+) *+(,?) *+([0-9]*+) *+$")
_MISTAKEN_EXPONENT = Pattern(r"\^ *\w?")


def postfix(scanner: Scanner) -> None:
    if scanner.char in _COUNT_OF:
        scanner.emit("COUNT", scanner.at + 1, _COUNT_OF[scanner.char])
        return
    found = scanner.match(_EXPONENT)
    if found is None:
        _bad_exponent(scanner)
        return
    text, end = normalize("NFKC", found[found.lastindex or 0]).strip(), found.end()
    if text in ("ω", "omega"):
        scanner.emit("^ω", end)
    elif text == "R":
        scanner.emit("^R", end)
    elif text in _COUNT_OF:
        scanner.emit("COUNT", end, _COUNT_OF[text])
    elif found["bare"]:
        times = number(scanner, text, end)
        scanner.emit("COUNT", end, Count(times, times, text))
    else:
        counted(scanner, text, end)


def is_count(bounds: str) -> bool:
    found = _BOUNDS.match(bounds)
    return found is not None and bool(found[2] or not found[3])


def counted(scanner: Scanner, bounds: str, end: int) -> None:
    """Emit the count that `bounds` spells: `3`, `2,5`, `2,` or `,5`."""
    if not is_count(bounds):
        _not_a_count(scanner, end)
        return
    first, comma, last = bounds.replace(" ", "").partition(",")
    least = number(scanner, first or "0", end)
    most = number(scanner, last, end) if last else None if comma else least
    if most is not None and most < least:
        scanner.reject(end, "the smaller count comes first", write=(f"^{{{last},{first}}}",))
    else:
        scanner.emit("COUNT", end, Count(least, most))


def _bad_exponent(scanner: Scanner) -> None:
    found = scanner.match(_MISTAKEN_EXPONENT)
    written = found.group().rstrip() if found else "^"
    end = scanner.at + len(written)
    if written.endswith("w"):
        scanner.reject(end, "infinite repetition is written `^ω` or `^omega`", write=("^ω",))
    else:
        _not_a_count(scanner, end)


def _not_a_count(scanner: Scanner, end: int) -> None:
    scanner.reject(
        end,
        "expected a count such as `^3`, `^{2,5}`, `^{2,}`, `^+` or `^ω`",
        "an exponent can have letters only in a set, as in `{ a^n b^n }`",
    )
