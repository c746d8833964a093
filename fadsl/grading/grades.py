"""What a submission earned."""

from __future__ import annotations

from math import fsum
from typing import NamedTuple

from fadsl.checks.results import Assertion, Diagnostic, Report


class Mark(NamedTuple):
    """One assertion of the specification. `title` and the result's message are fit for students."""

    title: str
    worth: float
    result: Assertion

    @property
    def has_passed(self) -> bool:
        return self.result.verdict in ("proved", "bounded")

    @property
    def score(self) -> float:
        return self.worth if self.has_passed else 0


class Grade(NamedTuple):
    """`diagnostics` are the submission's own. Those about the file as a whole stand on its first line."""

    path: str
    marks: tuple[Mark, ...]
    diagnostics: tuple[Diagnostic, ...] = ()

    @property
    def score(self) -> float:
        return points(fsum(mark.score for mark in self.marks))

    @property
    def max_score(self) -> float:
        return points(fsum(mark.worth for mark in self.marks))

    @property
    def needs_review(self) -> bool:
        return any(mark.result.verdict == "unknown" for mark in self.marks)

    @property
    def report(self) -> Report:
        results = tuple(mark.result for mark in self.marks)
        return Report(path=self.path, diagnostics=self.diagnostics, assertions=results)


def points(number: float) -> float:
    """3 rather than 3.0, and 0.3 rather than 0.30000000000000004."""
    rounded = round(number, 9)
    return int(rounded) if rounded == int(rounded) else rounded
