"""Running untrusted work in other processes, each item under a hard limit of time and memory.

The standard pools cannot do this: they cannot stop one item, and a worker that dies breaks them whole.
"""

from __future__ import annotations

import gc
import multiprocessing
import os
import signal
import sys
import threading
from collections import deque
from collections.abc import Callable, Iterable, Iterator
from contextlib import contextmanager, suppress
from enum import Enum
from multiprocessing.connection import Connection, wait
from time import monotonic
from typing import Generic, TypeVar

_Result = TypeVar("_Result")
# Longer work may leave much memory behind, which would count against the next item.
_SECONDS_BEFORE_RETIRING = 2
_LONGEST_WAIT = 3600
_ALLOCATIONS_BETWEEN_COLLECTIONS = 50_000


class Lost(Enum):
    """Why an item has no result."""

    TIME = "time"
    DEATH = "death"


def available_cores() -> int:
    return len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count() or 1


def run_all(
    work: Callable[[str], _Result], items: Iterable[str], *, jobs: int, seconds: float, memory: int
) -> Iterator[tuple[str, _Result | Lost]]:
    """Each item with its result, as they finish. `work` must be picklable, and `memory` is in bytes."""
    pending = deque(items)
    workers: list[_Worker[_Result]] = []
    try:
        while pending or workers:
            while pending and len(workers) < jobs:
                workers.append(_Worker(work, memory))
                workers[-1].begin(pending.popleft())
            first_deadline = min(worker.since for worker in workers) + seconds
            patience = min(max(first_deadline - monotonic(), 0), _LONGEST_WAIT)
            ready = wait([worker.connection for worker in workers], patience)
            for worker in list(workers):
                item, spent = worker.item, monotonic() - worker.since
                if worker.connection not in ready and spent < seconds:
                    continue
                result = worker.receive() if worker.connection in ready else Lost.TIME
                if pending and not isinstance(result, Lost) and spent < _SECONDS_BEFORE_RETIRING:
                    worker.begin(pending.popleft())
                else:
                    workers.remove(worker)
                    worker.stop()
                yield item, result
    finally:
        for worker in workers:
            worker.stop()


class _Worker(Generic[_Result]):
    def __init__(self, work: Callable[[str], _Result], memory: int) -> None:
        context = multiprocessing.get_context("spawn")
        self.connection, theirs = context.Pipe()
        self._process = context.Process(target=_serve, args=(theirs, work, memory), daemon=True)
        with _ignoring_interrupts():
            self._process.start()
        theirs.close()
        self.item, self.since = "", monotonic()

    def begin(self, item: str) -> None:
        self.item, self.since = item, monotonic()
        with suppress(OSError):  # `receive` reports a dead worker.
            self.connection.send(item)

    def receive(self) -> _Result | Lost:
        try:
            result: _Result = self.connection.recv()
        except (EOFError, OSError):
            return Lost.DEATH
        return result

    def stop(self) -> None:
        self._process.kill()
        self._process.join()
        self.connection.close()


@contextmanager
def _ignoring_interrupts() -> Iterator[None]:
    """A child inherits this, so that Ctrl-C prints no traceback even while it starts."""
    if threading.current_thread() is not threading.main_thread():
        yield
        return
    handler = signal.signal(signal.SIGINT, signal.SIG_IGN)
    try:
        yield
    finally:
        signal.signal(signal.SIGINT, handler)


def _serve(connection: Connection, work: Callable[[str], object], memory: int) -> None:
    signal.signal(signal.SIGINT, signal.SIG_IGN)
    threading.Thread(target=_end_with_parent, daemon=True).start()
    gc.set_threshold(_ALLOCATIONS_BETWEEN_COLLECTIONS)
    _limit_memory(memory)
    try:
        while True:
            connection.send(work(connection.recv()))
    finally:
        # The parent reports the loss, and a traceback could quote what students must not see.
        os._exit(1)


def _end_with_parent() -> None:
    if (parent := multiprocessing.parent_process()) is not None:
        parent.join()
        os._exit(1)


def _limit_memory(memory: int) -> None:
    if sys.platform != "win32":
        import resource

        soft, hard = resource.getrlimit(resource.RLIMIT_AS)
        if soft == resource.RLIM_INFINITY or soft > memory:
            with suppress(OSError, ValueError):  # macOS may refuse.
                resource.setrlimit(resource.RLIMIT_AS, (memory, hard))
