"""How quickly `fadsl-lsp` answers while a hopeless assertion runs, and its memory over many edits.

Run `python benchmarks/editor.py`. Times go from writing the message to having read the answer.
"""

from __future__ import annotations

import json
import random
import shutil
import subprocess
import sys
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from itertools import count
from pathlib import Path
from statistics import median, quantiles
from time import perf_counter, sleep
from typing import Any, NamedTuple

URI = "untitled:benchmark"
WORDS = "w in {a,b}*, prime(len(w))"
HOPELESS = f"assert {{ w | {WORDS} }} == {{ w^R | {WORDS} }} up to 60"
# The time between two keys of a fast typist.
PAUSE = 0.06

Message = dict[str, Any]


class Timing(NamedTuple):
    work: str
    median_ms: float
    ninetieth_percentile_ms: float
    target_ms: int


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
            length = int(self._from.readline().split()[1])
            while self._from.readline().strip():
                pass
            if is_wanted(message := json.loads(self._from.read(length))):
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


def source(lines: int) -> str:
    """One random DFA, two assertions about it and a hopeless one. Line 3 is free for edits."""
    rng, states = random.Random(lines), (lines - 8) // 2
    rows = [f"  q{i} -a-> q{(i + 1) % states}\n  q{i} -b-> q{rng.randrange(states)}\n" for i in range(states)]
    claims = f'assert A accepts ""\nassert A is infinite\n{HOPELESS}\n'
    return f"dfa A {{\n  start q0\n  accept q0\n\n{''.join(rows)}}}\n{claims}"


@contextmanager
def editing(text: str) -> Iterator[Client]:
    """A server with the text open, once the hopeless assertion has begun."""
    command = shutil.which("fadsl-lsp", path=Path(sys.executable).parent) or "fadsl-lsp"
    with subprocess.Popen([command], stdin=subprocess.PIPE, stdout=subprocess.PIPE) as server:
        client = Client(server)
        options = {"timeout": 3600}
        client.ask("initialize", {"capabilities": {}, "trace": "messages", "initializationOptions": options})
        item = {"uri": URI, "languageId": "fadsl", "version": 0, "text": text}
        client.send("textDocument/didOpen", {"textDocument": item})
        client.receive(lambda message: "prime" in message.get("params", {}).get("message", ""))
        sleep(1)
        yield client
        client.ask("shutdown", None)
        client.send("exit", None)


def latencies(lines: int, rounds: int = 30) -> list[Timing]:
    """Each round adds an unreachable state, hovers over a state, and asks for completions."""
    times: dict[str, list[float]] = {"edit to diagnostic": [], "hover": [], "completion": []}

    def timed(work: str, action: Callable[..., Any], *arguments: object) -> Any:
        sleep(PAUSE)
        start = perf_counter()
        result = action(*arguments)
        times[work].append(1000 * (perf_counter() - start))
        return result

    with editing(source(lines)) as client:
        for number in range(rounds):
            codes = timed("edit to diagnostic", client.edit, 3, 0, 99, f"  lost{number} -a,b-> q0")
            assert "unreachable-state" in codes
            assert timed("hover", client.ask_at, "textDocument/hover", 4 + 2 * number, 3)
            assert timed("completion", client.ask_at, "textDocument/completion", 4, 11)["items"]
    edit_target = 30 if lines <= 200 else 200
    return [
        Timing(f"{work}, {lines:,} lines", median(found), quantiles(found, n=10)[-1], target)
        for (work, found), target in zip(times.items(), (edit_target, 30, 30), strict=True)
    ]


def resident_megabytes(process_id: int) -> float:
    """Needs `ps`."""
    return int(subprocess.check_output(["ps", "-o", "rss=", "-p", str(process_id)])) / 1024


def memory_over_edits(edits: int = 5000, samples: int = 5) -> list[float]:
    """The server's megabytes after each stretch of edits. No edit repeats an earlier one."""
    readings = []
    with editing(source(40)) as client:
        for number in range(1, edits + 1):
            client.edit(3, 0, 99, f"  lost{number} -a,b-> q{number % 16}")
            if number % (edits // samples) == 0:
                readings.append(resident_megabytes(client.process_id))
    return readings


def main() -> None:
    print("| work | median | 90th percentile | target |\n|---|---|---|---|")
    for lines in (200, 10_000):
        for work, middle, high, target in latencies(lines):
            print(f"| {work} | {middle:.1f} ms | {high:.1f} ms | {target} ms |", flush=True)
    print("\nMegabytes after each 1,000 edits:", ", ".join(f"{each:.0f}" for each in memory_over_edits()))


if __name__ == "__main__":
    main()
