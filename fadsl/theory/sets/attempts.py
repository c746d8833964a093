"""Trying one method among several."""

from __future__ import annotations

from collections.abc import Callable
from typing import TypeVar

from fadsl.theory.budget import Budget, OutOfBudget

_T = TypeVar("_T")


def attempt(method: Callable[[Budget], _T], part: Budget) -> _T | None:
    """None if the method does not apply, or if it uses up its part of the budget."""
    try:
        return method(part)
    except OutOfBudget:
        return None
