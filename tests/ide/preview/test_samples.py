"""The examples and snippets that the VS Code extension offers must not greet a newcomer with a complaint."""

import json
import re

import pytest

from fadsl.checks.checker import Checker
from fadsl.semantics.document import read_document
from fadsl.semantics.outcome import Verdict
from tests.ide.preview.looking import CLIENT, EXAMPLES

SNIPPETS = json.loads((CLIENT / "snippets.json").read_text(encoding="utf-8"))
SUBJECTS = """let L = { a^n b^n | n >= 0 }
let M = { a^n b^n c^n | n >= 0 }
nfa N { start p; accept q; p -a-> p, q }
"""


def expanded(name):
    body = "\n".join(SNIPPETS[name]["body"])
    defaults = dict(re.findall(r"\$\{(\d):([^}]*)\}", body))
    return re.sub(r"\$\{?(\d)(?::[^}]*\})?", lambda field: defaults.get(field[1], ""), body)


def complaints(text):
    report = Checker().check(read_document(text))
    assert all(outcome.verdict is Verdict.PROVED for _, outcome in report.assertions)
    return {each.code for each in report.diagnostics}


@pytest.mark.parametrize("example", EXAMPLES, ids=lambda path: path.stem)
def test_examples(example):
    assert complaints(example.read_text(encoding="utf-8")) <= {"pumping-witness"}


@pytest.mark.parametrize("name", SNIPPETS)
def test_snippets(name):
    assert complaints(SUBJECTS + expanded(name)) == set()
