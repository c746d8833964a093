"""`fadsl show`."""

from __future__ import annotations

import sys
from typing import Literal

import click

from fadsl.checks.showing import Style, show
from fadsl.cli import inputs
from fadsl.cli.console import Console
from fadsl.cli.expressions import definition_name, work_on
from fadsl.semantics.evaluation import Evaluator, Settings
from fadsl.semantics.model import Display, Document
from fadsl.semantics.outcome import Outcome


@click.command("show", short_help="Print an expression, a run or a worked solution.")
@click.argument("file")
@click.argument("words", nargs=-1, required=True, metavar="EXPR")
@click.option(
    "--name",
    default="Result",
    callback=definition_name,
    show_default=True,
    help="The printed definition's name.",
)
@click.option(
    "--format",
    "output",
    type=click.Choice(["text", "markdown", "latex"]),
    default="text",
    help="How to lay out a worked solution.",
)
@inputs.timeout_option
@inputs.search_bound_option
def command(
    file: str,
    words: tuple[str, ...],
    name: str,
    output: Literal["text", "markdown", "latex"],
    timeout: float,
    search_bound: int,
) -> None:
    """Print what `show EXPR` would at the end of FILE.

    \b
      fadsl show a.auto 'minimize(N)'
      fadsl show a.auto 'run(N, "abba")'
      fadsl show a.auto 'steps determinize(N)' --format latex
    """

    def work(display: Display, document: Document) -> Outcome:
        style = Style(name=name, names=tuple(document.scope), format=output, whole=True)
        return show(display, Evaluator(Settings(timeout, search_bound)), style)

    Console(sys.stdout).deliver(work_on(file, " ".join(words), work).text.removesuffix("\n") + "\n")
