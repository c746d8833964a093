"""Running the command in this process, on streams like those of a pipe or a terminal."""

import io
import json
import sys
from pathlib import Path
from typing import NamedTuple
from unittest.mock import patch

from fadsl.cli.main import run

EVEN = "dfa Even {\n  start e\n  accept e\n  e -a-> o\n  o -a-> e\n}\n"


class Ran(NamedTuple):
    code: int
    data: bytes
    err: str

    @property
    def out(self):
        return self.data.decode()

    @property
    def files(self):
        return json.loads(self.data)["files"]


def stream(encoding="utf-8", terminal=False, data=b""):
    made = io.TextIOWrapper(io.BytesIO(data), encoding, newline="", write_through=True)
    made.isatty = lambda: terminal
    return made


def fadsl(*arguments, stdin=b"", encoding="utf-8", terminal=False):
    out, err = stream(encoding, terminal), stream(encoding, terminal)
    with patch.multiple(sys, stdin=stream(data=stdin), stdout=out, stderr=err):
        code = run(list(map(str, arguments)))
    return Ran(code, out.buffer.getvalue(), err.buffer.getvalue().decode(encoding))


def write(name, content):
    path = Path(name)
    path.parent.mkdir(parents=True, exist_ok=True)
    path.write_bytes(content if isinstance(content, bytes) else content.encode())
    return path
