"""The least of an editor: one open text, over the server's pipes."""

from __future__ import annotations

import json
import subprocess
from collections.abc import Callable
from itertools import count
from typing import Any

from benchmarks.measuring import Failure

URI = "untitled:benchmark"

Message = dict[str, Any]


class Client:
    """Plain JSON, so that the client's own time is negligible."""

    def __init__(self, server: subprocess.Popen[bytes]) -> None:
        assert server.stdin
        assert server.stdout
        self.process_id, self._to, self._from = server.pid, server.stdin, server.stdout
        self._numbers = count(1)

    def send(self, method: str, params: object, **more: object) -> None:
        body = json.dumps({"jsonrpc": "2.0", "method": method, "params": params, **more}).encode()
        self._to.write(b"Content-Length: %d\r\n\r\n%s" % (len(body), body))
        self._to.flush()

    def receive(self, is_wanted: Callable[[Message], bool]) -> Message:
        while True:
            if not (header := self._from.readline()):
                raise Failure("the server ended early")
            length = int(header.split()[1])
            while self._from.readline().strip():
                pass
            message: Message = json.loads(self._from.read(length))
            if is_wanted(message):
                return message

    def ask(self, method: str, params: object) -> Any:
        number = next(self._numbers)
        self.send(method, params, id=number)
        return self.receive(lambda message: message.get("id") == number)["result"]

    def ask_at(self, method: str, line: int, column: int) -> Any:
        return self.ask(method, {"textDocument": {"uri": URI}, "position": position(line, column)})

    def edit(self, line: int, start: int, end: int, new: str) -> list[str]:
        """The codes of the first diagnostics for the edited text."""
        version = next(self._numbers)
        change = {"range": {"start": position(line, start), "end": position(line, end)}, "text": new}
        document = {"uri": URI, "version": version}
        self.send("textDocument/didChange", {"textDocument": document, "contentChanges": [change]})
        published = self.receive(lambda message: message.get("params", {}).get("version") == version)
        return [each["code"] for each in published["params"]["diagnostics"]]


def position(line: int, column: int) -> Message:
    return {"line": line, "character": column}
