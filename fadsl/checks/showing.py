"""Carrying out a `show`."""

from collections.abc import Collection
from typing import Literal, NamedTuple

from fadsl.semantics.display import display as display_term
from fadsl.semantics.evaluation import Evaluator
from fadsl.semantics.model import Display
from fadsl.semantics.outcome import Outcome
from fadsl.semantics.terms import Term


class Style(NamedTuple):
    """`name` is for a printed definition, and `names` are those that its regex must not spell. `format` is for
    worked solutions. Without `whole`, a very large result is only summed up."""

    name: str = "Result"
    names: Collection[str] = ()
    format: Literal["text", "markdown", "latex"] = "text"
    whole: bool = True


_IN_PASSING = Style(whole=False)


def show(display: Display, evaluator: Evaluator, style: Style = _IN_PASSING) -> Outcome:
    """Raises as `Evaluator.evaluate` does."""
    assert isinstance(display.subject, Term)
    return display_term(display.subject, evaluator, style.name, style.names, whole=style.whole)
