"""Sequences of numbers as nested tuples, so that joining two costs nothing."""

from collections.abc import Iterator

from fadsl.theory.budget import Budget

Rope = tuple["int | Rope", ...]
"""Never hash or compare one: it may be deep."""


def flattened(rope: Rope, budget: Budget) -> Iterator[int]:
    pending: list[int | Rope] = [rope]
    while pending:
        budget.spend()
        piece = pending.pop()
        if isinstance(piece, int):
            yield piece
        else:
            pending += reversed(piece)
