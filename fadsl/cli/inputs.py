"""The arguments and options that commands share."""

from __future__ import annotations

import math
import os
import sys
from collections.abc import Iterable, Iterator
from pathlib import Path

import click

from fadsl import limits
from fadsl.cli.console import Refusal
from fadsl.files import Source, UnreadableFile, decode_source, read_source
from fadsl.semantics.reading.imports import FOREIGN_SUFFIXES

STDIN = "-"
_SKIPPED_FOLDERS = ("node_modules", "__pycache__", "__MACOSX")


def _seconds(context: click.Context, parameter: click.Parameter, value: float) -> float:
    if not (math.isfinite(value * limits.STEPS_PER_SECOND) and value > 0):
        raise click.BadParameter("give a positive number of seconds")
    return value


timeout_option = click.option(
    "--timeout",
    type=float,
    default=limits.DEFAULT_SECONDS,
    callback=_seconds,
    metavar="SECONDS",
    show_default=True,
    help="The time limit for each assertion and definition.",
)
search_bound_option = click.option(
    "--search-bound",
    type=click.IntRange(0, limits.MAX_WORD_LENGTH),
    default=limits.DEFAULT_SEARCH_BOUND,
    metavar="LENGTH",
    show_default=True,
    help="The longest words to try where no exact procedure applies.",
)


def files_in(paths: Iterable[str], suffixes: tuple[str, ...] = (".auto",)) -> list[str]:
    """Each file once, with folders searched to any depth."""
    found: dict[str, str] = {}
    for path in paths:
        is_folder = path != STDIN and os.path.isdir(path)
        for name in _files_under(path, suffixes) if is_folder else [path]:
            found.setdefault(os.path.abspath(name), name)
    return list(found.values())


def require_files(paths: tuple[str, ...], suffixes: tuple[str, ...] = (".auto",)) -> list[str]:
    """Finding nothing must not look like a pass."""
    if not (found := files_in(paths, suffixes)):
        raise Refusal(f"there is no {' or '.join(suffixes)} file in {', '.join(paths)}")
    return found


def _files_under(folder: str, suffixes: tuple[str, ...]) -> Iterator[str]:
    unlisted: list[OSError] = []
    for root, folders, names in os.walk(folder, onerror=unlisted.append):
        folders[:] = sorted(name for name in folders if name[0] != "." and name not in _SKIPPED_FOLDERS)
        for name in sorted(names):
            if name[0] != "." and name.lower().endswith(suffixes):
                yield os.path.join(root, name).removeprefix(os.curdir + os.sep)
    # Trying to read a folder that cannot be listed reports it.
    yield from (error.filename for error in unlisted)


def read_input(name: str) -> Source:
    """The text of a `.auto` file or of standard input. Raises `UnreadableFile`."""
    if name == STDIN:
        return decode_source(sys.stdin.buffer.read(limits.MAX_FILE_BYTES + 1))
    if name.lower().endswith(FOREIGN_SUFFIXES) and os.path.isfile(name):
        raise UnreadableFile("it is not a .auto file; `fadsl import` turns it into one")
    return read_source(name)


def require_input(name: str) -> Source:
    try:
        return read_input(name)
    except UnreadableFile as cause:
        raise Refusal(f"cannot read {shown_name(name)}: {cause}") from None


def path_of(name: str) -> Path | None:
    return None if name == STDIN else Path(name)


def shown_name(name: str) -> str:
    return "<stdin>" if name == STDIN else name
