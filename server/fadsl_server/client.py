"""What the editor can do, and whether it is still running."""

from __future__ import annotations

import os
import sys
import time
from collections.abc import Callable
from threading import Thread
from typing import Any

from lsprotocol import types
from pygls.capabilities import get_capability

_SECONDS_BETWEEN_LOOKS = 1.0


class Client:
    def __init__(self, params: types.InitializeParams) -> None:
        self._capabilities = params.capabilities
        options = params.initialization_options
        self.has_preview = isinstance(options, dict) and options.get("preview") is True
        self.is_tracing = params.trace not in (None, types.TraceValue.Off)
        known = [kind.value for kind in types.PositionEncodingKind]
        offered = self.capability("general.position_encodings") or ()
        self.encoding = types.PositionEncodingKind(next((one for one in offered if one in known), "utf-16"))

    def capability(self, path: str) -> Any:
        """None where the client says nothing."""
        return get_capability(self._capabilities, path)

    def reads_markdown(self, path: str) -> bool:
        return types.MarkupKind.Markdown in (self.capability(path) or ())


def watch_process(process_id: int, on_end: Callable[[], None]) -> None:
    """Calls `on_end` from another thread. A process that cannot be seen, as from a container, is not watched."""

    def watch() -> None:
        while _is_running(process_id):
            time.sleep(_SECONDS_BETWEEN_LOOKS)
        on_end()

    if process_id > 0 and _is_running(process_id):
        Thread(target=watch, daemon=True).start()


def _is_running(process_id: int) -> bool:
    try:
        if sys.platform == "win32":
            import _winapi

            handle = _winapi.OpenProcess(_winapi.SYNCHRONIZE, False, process_id)
            state = _winapi.WaitForSingleObject(handle, 0)
            _winapi.CloseHandle(handle)
            return state == _winapi.WAIT_TIMEOUT
        os.kill(process_id, 0)
    except OSError as failure:
        return isinstance(failure, PermissionError)
    return True
