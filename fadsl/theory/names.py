"""State names.

A name is kept as `.auto` spells it (`q0`, `7`, `[q0,q1]`, `(p,q)`, `"the end"`), so names made from
other names cannot collide: the subset of `"p,q"` is not the subset of `p` and `q`.
"""

from __future__ import annotations

import re
from collections.abc import Callable, Container, Iterable, Sequence
from functools import lru_cache
from typing import overload

_SUBSCRIPTS_AS_DIGITS = str.maketrans("₀₁₂₃₄₅₆₇₈₉", "0123456789")
_DIGITS = re.compile(r"([0-9]+)")
_ESCAPES = str.maketrans({"\\": "\\\\", '"': '\\"', "\n": "\\n", "\r": "\\r"})


def is_identifier(text: str) -> bool:
    """A Unicode identifier, which may hold subscript digits and end in primes."""
    return text.rstrip("'").translate(_SUBSCRIPTS_AS_DIGITS).isidentifier()


def state_named(text: str) -> str:
    """The name of the state that is called `text`, quoted where it has to be."""
    if is_identifier(text) or _DIGITS.fullmatch(text):
        return text
    return f'"{text.translate(_ESCAPES)}"'


@lru_cache(maxsize=4096)
def natural_order(name: str) -> tuple[tuple[str | tuple[int, str], ...], str]:
    """A sort key that puts q2 before q10. Naming subsets asks for the same few again and again."""
    parts = _DIGITS.split(name)
    return tuple((len(part), part) if index % 2 else part for index, part in enumerate(parts)), name


def subset_name(members: Iterable[str]) -> str:
    return f"[{','.join(sorted(set(members), key=natural_order))}]"


def tuple_name(*parts: str) -> str:
    return f"({','.join(parts)})"


def fresh_name(wanted: str, taken: Container[str]) -> str:
    """`wanted`, which must be an identifier, or else the first of `wanted1`, `wanted2`… that is free."""
    name, stem, number = wanted, wanted.rstrip("'"), 0
    while name in taken:
        number += 1
        name = f"{stem}{number}"
    return name


class LazyNames(Sequence[str]):
    """Names worked out when asked for: most states of a large construction are never shown."""

    def __init__(self, count: int, name_of: Callable[[int], str]) -> None:
        self._indices = range(count)
        self._name_of = name_of

    def __len__(self) -> int:
        return len(self._indices)

    @overload
    def __getitem__(self, index: int) -> str: ...
    @overload
    def __getitem__(self, index: slice) -> list[str]: ...
    def __getitem__(self, index: int | slice) -> str | list[str]:
        if isinstance(index, slice):
            return [self._name_of(state) for state in self._indices[index]]
        return self._name_of(self._indices[index])


def numbered_names(count: int) -> LazyNames:
    return LazyNames(count, "q{}".format)
