"""`fadsl fmt`."""

from __future__ import annotations

import sys

import click

from fadsl.checks.results import Lines
from fadsl.cli import inputs
from fadsl.cli.console import Console, Exit
from fadsl.files import UnreadableFile, UnwritableFile, encode_source, write_source
from fadsl.syntax.formatter import format_text
from fadsl.syntax.parser import parse


@click.command("fmt", short_help="Format files in place.")
@click.argument("paths", nargs=-1, required=True, metavar="PATH...")
@click.option(
    "--check", "only_check", is_flag=True, help="Change nothing, and exit 1 if a file would change."
)
def command(paths: tuple[str, ...], only_check: bool) -> Exit:
    """Format .auto files, or the .auto files in folders. Standard input (-) goes to standard output."""
    codes = [Exit.OK]
    for name in inputs.require_files(paths):
        try:
            codes.append(_format(name, only_check))
        except (UnreadableFile, UnwritableFile) as cause:
            Console(sys.stderr).complain(f"cannot format {inputs.shown_name(name)}: {cause}")
            codes.append(Exit.WRONG_CALL)
    return max(codes)


def _format(name: str, only_check: bool) -> Exit:
    console, shown = Console(sys.stdout), inputs.shown_name(name)
    source = inputs.read_input(name)
    text = format_text(source.text)
    is_changed = text != source.text
    if errors := parse(written := source.text if only_check else text).errors:
        line, _ = Lines(written).position(errors[0].span.start)
        message = f"{shown}:{line}: left as it is, since it does not parse: {errors[0].message}"
        Console(sys.stderr).complain(message, severity="warning")
    if only_check:
        if is_changed:
            console.write(console.plain(f"would reformat {shown}"))
        return Exit.ERROR if is_changed else Exit.OK
    if name == inputs.STDIN and console.is_terminal:
        console.deliver(text)
    elif name == inputs.STDIN:
        console.deliver_bytes(encode_source(source._replace(text=text)))
    elif is_changed:
        write_source(name, source, text)
        console.write(console.plain(f"reformatted {shown}"))
    return Exit.OK
