"""Guesses what a broken statement was meant to be."""

from __future__ import annotations

from fadsl.syntax.lexing.scanner import Context, Scanner
from fadsl.syntax.problem import Problem


def reread_top_line(scanner: Scanner, context: Context) -> Problem | None:
    return None


def with_repair(text: str, context: Context, problem: Problem) -> Problem:
    return problem
