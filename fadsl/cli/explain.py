"""`fadsl explain`."""

from __future__ import annotations

import sys

import click

from fadsl.checks.pages import CODES, page
from fadsl.cli.console import Console, Refusal
from fadsl.wording import nearest


@click.command("explain", short_help="Print the page of a diagnostic code.")
@click.argument("code", required=False)
def command(code: str | None) -> None:
    """Say what the diagnostic CODE means and how to mend it. Without CODE, list the codes."""
    console = Console(sys.stdout)
    if code is None:
        console.say("\n".join(CODES))
        return
    # People paste the whole of `error[syntax]`.
    name = code.rpartition("[")[2].partition("]")[0].lower().replace("_", "-")
    if name not in CODES:
        meant = nearest(name, CODES) or next((each for each in CODES if name and name in each), None)
        notes = [f"did you mean {meant}?"] if meant else []
        raise Refusal(f"there is no diagnostic called {code}", *notes, "`fadsl explain` lists them all")
    console.say(page(name).rstrip("\n"))
