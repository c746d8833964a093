"""Every request on half-typed examples. For a long run, raise `CUTS` and `ACTIONS_TRIED`."""

import random
from collections import Counter
from pathlib import Path

import pytest
from lsprotocol import types
from pygls.exceptions import JsonRpcException

from fadsl.semantics.document import read_document
from tests.server.editor import AWKWARD, PROFILES

pytestmark = pytest.mark.asyncio(loop_scope="session")

EXAMPLES = sorted((Path(__file__).parents[2] / "examples").glob("*.auto"))
CUTS = 2
ACTIONS_TRIED = 3


async def unless_refused(request):
    """A refusal that gives its reason is an answer. An internal error is not."""
    try:
        return await request
    except JsonRpcException as refusal:
        if refusal.code != types.LSPErrorCodes.RequestFailed:
            raise
        return None


def comments(text):
    return Counter(text[start:end].rstrip() for start, end in read_document(text).module.comments)


def require_comments_kept(file, edits, what):
    after = file.edited(edits)
    lost = [each for each, count in comments(file.text).items() if after.count(each) < count]
    assert not lost, (what, file.text, after)


async def ask_everything(file, rng):
    editor, here = file.editor, types.Range(file.cursor, file.cursor)
    for method in ("hover", "completion", "signatureHelp", "definition", "documentHighlight"):
        await file.ask(f"textDocument/{method}")
    for method in ("documentSymbol", "foldingRange", "semanticTokens/full"):
        await file.ask(f"textDocument/{method}")
    await file.ask(types.TEXT_DOCUMENT_INLAY_HINT, range=file.everything)
    await file.ask(types.TEXT_DOCUMENT_REFERENCES, context=types.ReferenceContext(True))
    await editor.ask(types.WORKSPACE_SYMBOL, types.WorkspaceSymbolParams("a"))
    place = {"line": file.cursor.line, "character": file.cursor.character}
    subject = {"textDocument": {"uri": file.uri}, "position": place}
    await editor.ask("fadsl/preview", subject | {"word": rng.choice([None, "ab", "a(b)^omega", '"'])})
    await unless_refused(editor.ask("fadsl/export", subject | {"format": "mermaid"}))
    edits = await file.ask(types.TEXT_DOCUMENT_FORMATTING, options=types.FormattingOptions(2, True))
    require_comments_kept(file, edits or [], "formatting")
    await unless_refused(file.ask(types.TEXT_DOCUMENT_PREPARE_RENAME))
    if edits := await unless_refused(file.ask(types.TEXT_DOCUMENT_RENAME, new_name=rng.choice("zZ+"))):
        require_comments_kept(file, edits, "rename")
    actions = await file.ask(types.TEXT_DOCUMENT_CODE_ACTION, range=here, context=types.CodeActionContext([]))
    actions = [action for action in actions if action.command is None]
    for listed in rng.sample(actions, min(len(actions), ACTIONS_TRIED)):
        action = (
            listed if listed.edit else await unless_refused(editor.ask(types.CODE_ACTION_RESOLVE, listed))
        )
        if action is not None:
            require_comments_kept(file, action.edit, action.title)


@pytest.mark.sampled
async def test_no_request_fails_and_no_edit_loses_a_comment(editor):
    rng = random.Random(list(PROFILES).index(editor.profile))
    file = editor.open("")
    for example in rng.sample(EXAMPLES, 3):
        text = AWKWARD + example.read_text(encoding="utf-8")
        for cut in rng.sample(range(len(text)), CUTS):
            line_break = rng.choice(["\n", "\r\n"])
            typed = text[:cut].replace("\n", line_break)
            file.splice(0, len(file.text), typed)
            names = [each.name_span.start for each in read_document(typed).definitions]
            for offset in (len(typed), *rng.sample(names, min(len(names), 1))):
                file.cursor = file.position(offset)
                await ask_everything(file, rng)
