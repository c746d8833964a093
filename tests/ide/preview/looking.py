"""Previews of snippets, in which ‸ marks the cursor. Every answer is held to the protocol's promises."""

import json
import pickle
from pathlib import Path
from xml.etree import ElementTree

from fadsl.checks.checker import Checker, quick_diagnostics
from fadsl.ide.preview.payload import as_json
from fadsl.ide.preview.previewing import preview
from fadsl.ide.preview.request import Request
from fadsl.semantics.document import read_document

CLIENT = Path(__file__).parents[3] / "vscode-client"
EXAMPLES = sorted((CLIENT / "examples").glob("*.auto"))
ENDS = """alphabet a, b
nfa Ends {
  start q0
  accept q2
  q0 -a,b-> q0
  q0 -a-> q1
  q1 -b-> q2
}
"""
PAIRS = "grammar G {\n  S -> aSb | ε\n}\n"


def request_for(marked, *, path=None, checked=True, **fields):
    """Without `checked`, the request is as one that comes before any assertion is decided."""
    document, checker = read_document(marked.replace("‸", ""), path), Checker()
    diagnostics = checker.check(document).diagnostics if checked else quick_diagnostics(document)
    return Request(document, max(marked.find("‸"), 0), checker, diagnostics=diagnostics, **fields)


def look(marked, **fields):
    answer = preview(request_for(marked, **fields))
    if answer is not None:
        check_promises(answer)
    return answer


def check_promises(answer):
    assert pickle.loads(pickle.dumps(answer)) == answer
    json.dumps(as_json(answer, lambda span, path: {"range": span}))
    assert answer.svg or answer.message or answer.stages
    used = [source.id for source in answer.sources] + [id for each in answer.findings for id in each.ids]
    if run := answer.run:
        coloured = [id for part in run.parts for id in part.ids]
        assert len(coloured) == len(set(coloured))
        assert not run.parts or sum(part.length for part in run.parts) == len(run.symbols)
        assert run.frames
        assert all(0 <= frame.read <= len(run.symbols) for frame in run.frames)
        used += coloured + [id for frame in run.frames for id in frame.lit]
    assert set(used) <= set(labels(answer))


def labels(answer):
    """The name of each node of the picture by its id, and the empty text for every other element."""
    elements = ElementTree.fromstring(answer.svg).iter() if answer.svg else ()
    return {each.get("id"): each.findtext("{*}title", "") for each in elements if each.get("id")}


def named(answer, ids):
    """The names of the nodes among `ids`."""
    names = labels(answer)
    return [names[id] for id in ids if names[id]]


def lit(answer):
    return [sorted(named(answer, frame.lit)) for frame in answer.run.frames]


def captions(answer):
    return [frame.caption for frame in answer.run.frames]
