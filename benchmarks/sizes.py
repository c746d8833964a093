"""Hopeless and very large files, each through a whole `fadsl check` under the memory cap."""

import os
from collections.abc import Callable
from statistics import median

from benchmarks.limits import LIMIT_CASES, SCALING_CASES
from benchmarks.measuring import Failure, Process, run_check, saved
from benchmarks.tables import Row, duration, memory, met, table
from fadsl.limits import DEFAULT_SECONDS

MOST_GROWTH = 12
ROUNDS_OF_SMALL_FILES = 3


def _hopeless(name: str, text: str) -> Row:
    with saved(text) as path:
        os.mkfifo(path.with_name("pipe.auto"))
        process = run_check(path)
    found = process.files()[0]["diagnostics"]
    codes = sorted({each["code"] for each in found if each["severity"] != "note"})
    ends_well = "internal-error" not in codes and process.seconds <= DEFAULT_SECONDS
    ending = ", ".join(f"`{code}`" for code in codes or sorted(set(process.verdicts())))
    label = f"`{name}`" if " " not in name else name
    return (label, ending, duration(process.seconds), memory(process.megabytes), met(ends_well))


def hopeless_files() -> str:
    header = ("File", "Ends as", "Time", "Memory", f"Within {DEFAULT_SECONDS:g} s")
    return table(header, (_hopeless(*case) for case in LIMIT_CASES.items()))


def _cost(text: str, rounds: int) -> tuple[float, float]:
    """The median CPU seconds and megabytes of a check that must pass."""
    with saved(text) as path:
        runs: list[Process] = [run_check(path) for _ in range(rounds)]
    if runs[0].exit_code:
        raise Failure(
            f"the check of a file that starts with {text[:40]!r} ended with code {runs[0].exit_code}"
        )
    return median(run.cpu_seconds for run in runs), median(run.megabytes for run in runs)


def _growth(name: str, make: Callable[[int], str], size: int) -> Row:
    """Start-up would flatter the ratios, so the cost of the same file at size 2 is taken off."""
    least, small = (_cost(make(n), ROUNDS_OF_SMALL_FILES) for n in (2, size))
    large = _cost(make(10 * size), 1)
    ratios = [(c - a) / (b - a) if b > a else None for a, b, c in zip(least, small, large, strict=True)]
    return (
        name,
        f"{size:,}",
        *(f"{duration(seconds)}, {memory(megabytes)}" for seconds, megabytes in (small, large)),
        *("too small to tell" if ratio is None else f"{ratio:.1f}×" for ratio in ratios),
        met(all(ratio is not None and ratio <= MOST_GROWTH for ratio in ratios)),
    )


def scaling() -> str:
    header = (
        "File",
        "Size",
        "At that size",
        "At ten times",
        "Time grows",
        "Memory grows",
        f"At most {MOST_GROWTH}×",
    )
    return table(header, (_growth(name, make, size) for name, (make, size) in SCALING_CASES.items()))
