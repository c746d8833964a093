"""All the timing. Each side of a comparison runs in a fresh process, so that its peak memory is its own."""

from __future__ import annotations

import gc
import json
import os
import pickle
import signal
import subprocess
import sys
from collections.abc import Callable, Iterable, Iterator, Sequence
from contextlib import contextmanager
from functools import partial
from pathlib import Path
from statistics import median
from tempfile import TemporaryDirectory, TemporaryFile
from time import perf_counter, thread_time
from typing import Any, NamedTuple

from fadsl.theory.budget import OutOfBudget

ROOT = Path(__file__).parent.parent
MEMORY_CAP = 4 * 10**9
CPU_CAP = 120
ROUNDS = 3
SERVE = "from benchmarks.measuring import serve; serve()"
_IMPORT_EVERYTHING = """
import contextlib, importlib, pkgutil, fadsl, fadsl_server
names = [m.name for p in (fadsl, fadsl_server) for m in pkgutil.walk_packages(p.__path__, p.__name__ + ".")]
for name in [*names, "z3", "lark", "automata.fa.nfa"]:
    if not name.endswith("__main__"):
        with contextlib.suppress(ImportError):
            importlib.import_module(name)
"""

Problems = Sequence[Callable[[], object]]
Job = Callable[[], Problems]
"""Builds the input, untimed, and returns the calls to time. It must pickle, as a `partial` does."""


class Failure(Exception):
    """The figures would mean nothing: two sides disagree, or one crashed."""


class Timing(NamedTuple):
    """`answer` is None if the call passed its cap or its budget."""

    seconds: float
    answer: Any


class Side(NamedTuple):
    """A timing for each problem, and the peak memory of the process."""

    timings: Sequence[Timing]
    megabytes: float

    @property
    def seconds(self) -> float:
        return sum(timing.seconds for timing in self.timings)

    @property
    def finished(self) -> bool:
        return all(timing.answer is not None for timing in self.timings)


class Process(NamedTuple):
    seconds: float
    cpu_seconds: float
    megabytes: float
    exit_code: int
    output: bytes

    def files(self) -> list[dict[str, Any]]:
        """The entries of a report in `--format json`."""
        if not self.output:
            raise Failure(f"fadsl ended with code {self.exit_code} and no report")
        entries: list[dict[str, Any]] = json.loads(self.output)["files"]
        return entries

    def verdicts(self) -> list[str]:
        return [assertion["verdict"] for assertion in self.files()[0]["assertions"]]

    def as_side(self, answer: object) -> Side:
        return Side([Timing(self.seconds, answer)], self.megabytes)


@contextmanager
def cached_bytecode() -> Iterator[None]:
    """Gives every child process compiled modules, as an installed package has, whatever the shell says."""
    from unittest.mock import patch  # Too heavy for the measured processes, which import this module.

    with TemporaryDirectory() as cache, patch.dict(os.environ, PYTHONPYCACHEPREFIX=cache):
        os.environ.pop("PYTHONDONTWRITEBYTECODE", None)
        output_of(run_python(["-c", _IMPORT_EVERYTHING]))
        yield


def run_python(arguments: Sequence[str], given: bytes = b"") -> Process:
    with TemporaryFile() as report:
        settings = map(str, (report.fileno(), CPU_CAP, MEMORY_CAP))
        launcher = [sys.executable, "-S", "-m", "benchmarks.launcher", *settings]
        ended = subprocess.run(
            [*launcher, sys.executable, *arguments],
            input=given,
            stdout=subprocess.PIPE,
            pass_fds=[report.fileno()],
            cwd=ROOT,
            check=True,
        )
        report.seek(0)
        seconds, cpu_seconds, peak, code = map(float, report.read().split())
    return Process(seconds, cpu_seconds, peak / 10**6, int(code), ended.stdout)


def output_of(process: Process) -> bytes:
    if process.exit_code:
        raise Failure(f"a measured process ended with code {process.exit_code}")
    return process.output


def run_fadsl(*arguments: str | Path) -> Process:
    return run_python(["-m", "fadsl", *map(str, arguments)])


def run_check(path: Path) -> Process:
    return run_fadsl("check", path, "--format", "json")


@contextmanager
def saved(text: str) -> Iterator[Path]:
    """The text as `case.auto`, alone in a folder."""
    with TemporaryDirectory() as folder:
        path = Path(folder, "case.auto")
        path.write_text(text, encoding="utf-8")
        yield path


def elapsed(call: Callable[[], object]) -> Timing:
    """By the wall clock, for work that another process does."""
    start = perf_counter()
    answer = call()
    return Timing(perf_counter() - start, answer)


class _PastCap(BaseException):
    pass


def _interrupt(*_: object) -> None:
    raise _PastCap


def timed(call: Callable[[], object], cap: float = CPU_CAP) -> Timing:
    """By CPU time, in this process. The call is interrupted after `cap` seconds."""
    before = signal.signal(signal.SIGPROF, _interrupt)
    signal.setitimer(signal.ITIMER_PROF, cap)
    # Under a CPU timer or limit, Linux counts a process's time in whole ticks, but a thread's exactly.
    start = thread_time()
    try:
        answer = call()
        return Timing(thread_time() - start, answer)
    except _PastCap:
        return Timing(cap, None)
    except OutOfBudget:
        return Timing(thread_time() - start, None)
    finally:
        signal.setitimer(signal.ITIMER_PROF, 0)
        signal.signal(signal.SIGPROF, before)


def serve() -> None:
    """The other end of `run_job`."""
    job, cap = pickle.load(sys.stdin.buffer)
    problems = job()
    gc.collect()
    pickle.dump([timed(problem, cap) for problem in problems], sys.stdout.buffer)


def run_job(job: Job, cap: float = CPU_CAP) -> Side:
    """`cap` is for each problem."""
    process = run_python(["-c", SERVE], pickle.dumps((job, cap)))
    return Side(pickle.loads(output_of(process)), process.megabytes)


def interleaved(work: str, sides: Sequence[Callable[[], Side]], rounds: int | None = None) -> list[Side]:
    """Runs the sides in turn, and gives each one's medians. A side that did not finish is not repeated.

    Raises `Failure` unless all the answers given to a problem are the same.
    """
    runs: list[list[Side]] = [[] for _ in sides]
    for _ in range(rounds or ROUNDS):
        for run, earlier in zip(sides, runs, strict=True):
            if all(side.finished for side in earlier):
                earlier.append(run())
    for number, timings in enumerate(_by_problem(side for same in runs for side in same), 1):
        answers = [timing.answer for timing in timings if timing.answer is not None]
        if any(answer != answers[0] for answer in answers):
            raise Failure(f"{work}: the answers to problem {number} differ: {answers}")
    return [_medians(same) for same in runs]


def compare(work: str, *jobs: Job, cap: float = CPU_CAP) -> list[Side]:
    return interleaved(work, [partial(run_job, job, cap) for job in jobs])


def _by_problem(runs: Iterable[Side]) -> Iterator[tuple[Timing, ...]]:
    return zip(*(side.timings for side in runs), strict=True)


def _medians(runs: Sequence[Side]) -> Side:
    timings = [
        Timing(median(timing.seconds for timing in same), same[-1].answer) for same in _by_problem(runs)
    ]
    return Side(timings, median(side.megabytes for side in runs))
