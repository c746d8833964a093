"""`fadsl check --watch`."""

from __future__ import annotations

import os
import sys
from collections.abc import Callable, Iterable, Set
from contextlib import closing
from pathlib import Path
from time import sleep
from typing import NoReturn

import click
import watchfiles

from fadsl.cli import inputs
from fadsl.cli.console import Console

_LONGEST_WAIT_SECONDS = 1

_Stamp = tuple[int, int, int, int] | None


def watch_files(
    paths: tuple[str, ...], check: Callable[[list[str]], object], imports: Set[Path], *, clear: bool
) -> NoReturn:
    """Runs `check`, which keeps `imports` up to date, until Ctrl-C.

    The system's notices only say when to look, and the files' stamps decide. So nothing is missed that comes
    without a notice: a save during a check, a new folder, a network drive.
    """
    inputs.require_files(paths)
    while True:
        names = inputs.files_in(paths)
        before = _stamps([*names, *imports])
        if clear:
            click.clear()
        check(names)
        sys.stdout.flush()
        Console(sys.stderr).say("watching for changes; Ctrl-C stops")
        seen = {path: before.get(path, stamp) for path, stamp in _stamps([*names, *imports]).items()}
        folders = {*paths, *(os.path.dirname(os.path.realpath(path)) for path in seen)}
        while _stamps([*inputs.files_in(paths), *imports]) == seen:
            wait_for_notice(folders)


def wait_for_notice(folders: Iterable[str]) -> None:
    notices = watchfiles.watch(
        *sorted(filter(os.path.isdir, folders)),
        watch_filter=None,
        recursive=False,
        rust_timeout=1000 * _LONGEST_WAIT_SECONDS,
        yield_on_timeout=True,
    )
    try:
        with closing(notices):
            next(notices)
    except (OSError, RuntimeError):
        # A folder went away, or the system has no watches left.
        sleep(_LONGEST_WAIT_SECONDS)


def _stamps(paths: Iterable[str | Path]) -> dict[str, _Stamp]:
    return {str(path): _stamp(path) for path in paths}


def _stamp(path: str | Path) -> _Stamp:
    try:
        status = os.stat(path)
    except (OSError, ValueError):
        return None
    return status.st_mtime_ns, status.st_ctime_ns, status.st_size, status.st_ino
