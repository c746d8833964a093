"""Runs the Graphviz that comes inside pygraphviz, so none has to be installed."""

import os
from collections.abc import Iterator
from contextlib import contextmanager
from threading import Lock

from fadsl.formats.imported import FormatError

_STANDARD_ERROR = 2
# Graphviz keeps its state in globals.
_ONE_AT_A_TIME = Lock()


def run_graphviz(source: str, engine: str, output_format: str, **graph_attributes: str) -> bytes:
    import pygraphviz

    with _ONE_AT_A_TIME, _silence():
        try:
            graph = pygraphviz.AGraph(string=source)
            graph.graph_attr.update(graph_attributes)
            return bytes(graph.draw(format=output_format, prog=engine))
        except ValueError as error:
            raise FormatError(f"Graphviz could not draw this picture: {error}") from error


@contextmanager
def _silence() -> Iterator[None]:
    """The bundled font library warns about the system's newer configuration, which users cannot act on."""
    saved = os.dup(_STANDARD_ERROR)
    try:
        with open(os.devnull, "wb") as nowhere:
            os.dup2(nowhere.fileno(), _STANDARD_ERROR)
        yield
    finally:
        os.dup2(saved, _STANDARD_ERROR)
        os.close(saved)
