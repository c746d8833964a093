"""What the editor can do, and whether it is still running."""

from __future__ import annotations

import os
import re
import sys
import time
from collections.abc import Callable
from threading import Thread
from typing import Any

from lsprotocol import types
from pygls.capabilities import get_capability

from fadsl_server.text import displayable

_SECONDS_BETWEEN_LOOKS = 1.0
_MARKS = re.compile(
    r"^(?P<fence>`{3,})\w*\n(?P<block>.*?)\n(?P=fence)$"
    r"|(?P<ticks>`+)(?P<pad> ?)(?P<code>.+?)(?P=pad)(?P=ticks)(?!`)"
    r"|\\(?P<escaped>\S)|\*\*",
    re.MULTILINE | re.DOTALL,
)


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

    def markup(self, markdown: str, formats_path: str) -> types.MarkupContent | str:
        """As plain text, unless Markdown is among the formats that the capability lists."""
        if types.MarkupKind.Markdown in (self.capability(formats_path) or ()):
            return types.MarkupContent(types.MarkupKind.Markdown, displayable(markdown))
        return displayable(_unmarked(markdown))


def _unmarked(markdown: str) -> str:
    return _MARKS.sub(lambda mark: mark["block"] or mark["code"] or mark["escaped"] or "", markdown)


def watch_process(process_id: int, on_end: Callable[[], None]) -> None:
    """Calls `on_end` from another thread. A process unseen from here (a container) is not watched."""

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
