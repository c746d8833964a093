"""The server's handle on one worker process."""

from __future__ import annotations

import asyncio
import multiprocessing
from collections.abc import Callable
from contextlib import suppress
from multiprocessing.connection import Connection
from queue import SimpleQueue
from threading import Thread
from typing import Any

from fadsl.semantics.evaluation import Settings
from fadsl_server.workers import process
from fadsl_server.workers.messages import Finished, Job, Signal, Snapshot

_SECONDS_TO_START_AND_READ = 120.0
_SECONDS_TO_HEED_CANCEL = 1.5
_SECONDS_OF_GRACE = 5.0


class Died(Exception):
    """The process ended during a job. The message says how."""


class Overran(Exception):
    """A job went on far beyond its time limit, and the process was killed."""


class Worker:
    """Does one job at a time. A process is started for the first job, and again after one has ended."""

    def __init__(self, on_idle: Callable[[], None]) -> None:
        self._on_idle = on_idle
        self._loop = asyncio.get_running_loop()
        self._link: _Link | None = None
        self._snapshot: Snapshot | None = None
        self._result: asyncio.Future[Any] | None = None
        self._watchdog: asyncio.TimerHandle | None = None
        self._on_began: Callable[[], None] | None = None
        self._allowed_seconds = 0.0

    @property
    def is_idle(self) -> bool:
        return self._result is None

    def warm_up(self) -> _Link:
        if self._link is None:
            self._link, self._snapshot = _Link(self._loop, self._hear), None
        return self._link

    def submit(self, job: Job, on_began: Callable[[], None] = lambda: None) -> asyncio.Future[Any]:
        """Cancelling the future cancels the job; the worker is idle again once the job has stopped."""
        link = self.warm_up()
        link.send(job._replace(snapshot=None) if job.snapshot is self._snapshot else job)
        self._snapshot, self._on_began = job.snapshot, on_began
        self._allowed_seconds = _longest_run(job.settings)
        self._result = self._loop.create_future()
        self._result.add_done_callback(self._pass_on_cancel)
        self._watch(_SECONDS_TO_START_AND_READ)
        return self._result

    def stop(self) -> None:
        if self._link is not None:
            self._link.kill()
            self._link = None

    def _pass_on_cancel(self, result: asyncio.Future[Any]) -> None:
        if result is self._result and self._link is not None:
            self._link.send(Signal.CANCEL)
            # Killing a process that is still starting would only start the wait anew.
            if self._on_began is None:
                self._watch(_SECONDS_TO_HEED_CANCEL)

    def _hear(self, link: _Link, message: object) -> None:
        if link is not self._link:
            return
        if isinstance(message, Finished):
            self._finish(message)
        elif isinstance(message, Died):
            self.stop()
            self._finish(Finished(failure=message))
        elif self._result is not None:
            on_began, self._on_began = self._on_began, None
            self._watch(_SECONDS_TO_HEED_CANCEL if self._result.cancelled() else self._allowed_seconds)
            if on_began is not None and not self._result.cancelled():
                on_began()

    def _watch(self, seconds: float) -> None:
        if self._watchdog is not None:
            self._watchdog.cancel()
        self._watchdog = self._loop.call_later(seconds, self._give_up)

    def _give_up(self) -> None:
        self.stop()
        self._finish(Finished(failure=Overran()))

    def _finish(self, finished: Finished) -> None:
        result, self._result = self._result, None
        if result is None or self._watchdog is None:
            return
        self._watchdog.cancel()
        if result.cancelled():
            pass
        elif finished.failure is None:
            result.set_result(finished.result)
        else:
            result.set_exception(finished.failure)
        # After the future's own callbacks, which may have work for this worker.
        self._loop.call_soon(self._on_idle)


def _longest_run(settings: Settings) -> float:
    return 1.5 * settings.timeout + _SECONDS_OF_GRACE


class _Link:
    """A process and its pipe. Threads do all the waiting, so that the event loop never does."""

    def __init__(self, loop: asyncio.AbstractEventLoop, hear: Callable[[_Link, object], None]) -> None:
        self._loop, self._hear = loop, hear
        self._outbox: SimpleQueue[object] = SimpleQueue()
        context = multiprocessing.get_context("spawn")
        self._pipe, self._far_end = context.Pipe()
        self._process = context.Process(target=process.run, args=(self._far_end,), daemon=True)
        Thread(target=self._start_and_send, daemon=True).start()

    def send(self, message: Job | Signal) -> None:
        self._outbox.put(message)

    def kill(self) -> None:
        self._outbox.put(None)
        if self._process.pid is not None:
            self._process.kill()

    def _start_and_send(self) -> None:
        try:
            with self._far_end:
                self._process.start()
        except OSError as failure:
            self._tell(Died(f"its worker process could not start: {failure}"))
            return
        Thread(target=self._receive, args=(self._pipe,), daemon=True).start()
        with suppress(OSError):
            while (message := self._outbox.get()) is not None:
                self._pipe.send(message)
        self._process.kill()

    def _receive(self, pipe: Connection) -> None:
        with suppress(EOFError, OSError):
            while True:
                self._tell(pipe.recv())
        self._process.join()
        self._tell(Died(f"its worker process ended with the exit code {self._process.exitcode}"))

    def _tell(self, message: object) -> None:
        with suppress(RuntimeError):  # The loop has closed.
            self._loop.call_soon_threadsafe(self._hear, self, message)
