"""Carrying out a `show`."""

from collections.abc import Collection
from typing import Literal, NamedTuple

from fadsl.semantics.display import display as display_term
from fadsl.semantics.evaluation import Evaluator
from fadsl.semantics.model import Display
from fadsl.semantics.outcome import Outcome
from fadsl.semantics.terms import Term
from fadsl.wording import counted, shortened


class Style(NamedTuple):
    """`name` is for a printed definition, and `names` are those that its regex must not spell. `format` is
    for worked solutions. Without `whole`, a very large result is only summed up."""

    name: str = "Result"
    names: Collection[str] = ()
    format: Literal["text", "markdown", "latex"] = "text"
    whole: bool = True


_IN_PASSING = Style(whole=False)


def show(display: Display, evaluator: Evaluator, style: Style = _IN_PASSING) -> Outcome:
    """Raises as `Evaluator.evaluate` does."""
    if display.steps:
        return _show_steps(display, evaluator, style)
    assert isinstance(display.subject, Term)
    return display_term(display.subject, evaluator, style.name, style.names, whole=style.whole)


def _show_steps(display: Display, evaluator: Evaluator, style: Style) -> Outcome:
    # Few files have steps, and only LaTeX needs pictures, so the imports wait.
    from fadsl.steps.solving import solve

    assert display.subject is not None
    solution = solve(display.subject, display.method, evaluator)
    if style.format == "latex":
        from fadsl.steps.rendering.latex import latex_text

        text = latex_text(solution)
    else:
        from fadsl.steps.rendering.markdown import markdown_text
        from fadsl.steps.rendering.plain import plain_text

        text = (markdown_text if style.format == "markdown" else plain_text)(solution)
    summary = f"{counted(len(solution.stages), 'stage')}, ending in: {shortened(solution.stages[-1].title)}"
    return Outcome(None, summary, text=text)
