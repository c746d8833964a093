"""Facts about a regex. Each is linear in its distinct nodes, however they are shared and nested."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from typing import Generic, TypeVar

from fadsl.theory.regular.regex import (
    Complement,
    Concat,
    Intersection,
    OmegaPower,
    OneOf,
    Regex,
    Repeat,
    Union,
)
from fadsl.theory.words import Alphabet

Fact = TypeVar("Fact")


def children(regex: Regex) -> tuple[Regex, ...]:
    if isinstance(regex, OneOf):
        return ()
    return regex.parts if isinstance(regex, Concat | Union | Intersection) else (regex.operand,)


class Fold(Generic[Fact]):
    """Works out a fact of each node from those of its children, once, and without recursion."""

    def __init__(self, combine: Callable[[Regex, Sequence[Fact]], Fact]) -> None:
        self._combine = combine
        self._facts: dict[int, Fact] = {}
        # An id is unique only while its object lives, and a root keeps its nodes alive.
        self._alive: list[Regex] = []

    def __call__(self, regex: Regex) -> Fact:
        facts, combine = self._facts, self._combine
        if id(regex) in facts:
            return facts[id(regex)]
        self._alive.append(regex)
        stack = [(regex, iter(children(regex)))]
        while stack:
            node, parts = stack[-1]
            for part in parts:
                if id(part) in facts:
                    continue
                if type(part) is not OneOf:
                    stack.append((part, iter(children(part))))
                    break
                facts[id(part)] = combine(part, ())
            else:
                facts[id(node)] = combine(node, [facts[id(part)] for part in children(node)])
                stack.pop()
        return facts[id(regex)]


def expanded_size(regex: Regex) -> int:
    """How many symbols, classes and εs it has once every count and shared part is written out."""
    return Fold(_expanded_size)(regex)


def _expanded_size(node: Regex, sizes: Sequence[int]) -> int:
    if isinstance(node, Repeat):
        return sizes[0] * max(node.least, node.most or 1)
    return sum(sizes) or 1


def depth(regex: Regex) -> int:
    """The levels of its tree: 1 for a symbol."""
    return Fold[int](lambda _, depths: 1 + max(depths, default=0))(regex)


def nullable(regex: Regex) -> bool:
    """Whether it has the empty word."""
    if isinstance(regex, OneOf):
        return False
    return (isinstance(regex, Repeat) and regex.least == 0) or Fold(_nullable)(regex)


def _nullable(node: Regex, parts: Sequence[bool]) -> bool:
    match node:
        case OneOf() | OmegaPower():
            return False
        case Union():
            return any(parts)
        case Repeat(_, least, most):
            return least == 0 or (parts[0] and (most is None or least <= most))
        case Complement():
            return not parts[0]
    return all(parts)


def symbols_of(regex: Regex) -> Alphabet:
    """The symbols that it writes, and those that its complements range over."""
    symbols: set[str] = set()

    def collect(node: Regex, _: Sequence[None]) -> None:
        if isinstance(node, OneOf):
            symbols.update(node.symbols)
        elif isinstance(node, Complement):
            symbols.update(node.alphabet)

    Fold(collect)(regex)
    return tuple(sorted(symbols))
