"""Regular expressions, with intersection, complement, counting and `^ω`."""

from __future__ import annotations

from dataclasses import dataclass


@dataclass(frozen=True)
class OneOf:
    """Any one of these symbols, which are sorted. With none it is ∅."""

    symbols: tuple[str, ...]


@dataclass(frozen=True)
class Concat:
    """With no parts it is ε."""

    parts: tuple[Regex, ...]


@dataclass(frozen=True)
class Union:
    parts: tuple[Regex, ...]


@dataclass(frozen=True)
class Intersection:
    parts: tuple[Regex, ...]


@dataclass(frozen=True)
class Repeat:
    """From `least` to `most` copies; `most` is None for no limit."""

    operand: Regex
    least: int
    most: int | None


@dataclass(frozen=True)
class Complement:
    """The words over `alphabet` that `operand` lacks."""

    operand: Regex
    alphabet: tuple[str, ...]


@dataclass(frozen=True)
class OmegaPower:
    """Infinitely many non-empty words of `operand`. Only `theory.omega` gives it a meaning."""

    operand: Regex


Regex = OneOf | Concat | Union | Intersection | Repeat | Complement | OmegaPower

NOTHING = OneOf(())
EMPTY_WORD = Concat(())
