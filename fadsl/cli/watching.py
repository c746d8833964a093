"""`fadsl check --watch`."""

from __future__ import annotations

import os
import sys
from collections.abc import Callable, Iterable, Set
from pathlib import Path
from time import monotonic, sleep
from typing import NoReturn

import click

from fadsl.cli import inputs
from fadsl.cli.console import Console

_PAUSE_SECONDS = 0.2
_SHARE_OF_A_CORE = 0.1

_Stamp = tuple[int, int, int, int] | None


def watch_files(
    paths: tuple[str, ...], check: Callable[[list[str]], object], imports: Set[Path], *, clear: bool
) -> NoReturn:
    """Runs `check`, which keeps `imports` up to date, until Ctrl-C.

    Asking for the stamps of a few files costs next to nothing. Unlike the system's notices it also sees an
    import whose folder does not exist yet, a save during a check, and a network drive.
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
        while True:
            start = monotonic()
            if _stamps([*inputs.files_in(paths), *imports]) != seen:
                break
            sleep(max(_PAUSE_SECONDS, (monotonic() - start) / _SHARE_OF_A_CORE))


def _stamps(paths: Iterable[str | Path]) -> dict[str, _Stamp]:
    return {str(path): _stamp(path) for path in paths}


def _stamp(path: str | Path) -> _Stamp:
    try:
        status = os.stat(path)
    except (OSError, ValueError):
        return None
    return status.st_mtime_ns, status.st_ctime_ns, status.st_size, status.st_ino
