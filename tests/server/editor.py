"""An editor for tests: pytest-lsp's client, with its own idea of text and positions."""

import asyncio
import re
import shutil
import sys
from collections import defaultdict
from contextlib import asynccontextmanager
from itertools import count, pairwise
from pathlib import Path

from lsprotocol import types
from pygls.protocol import default_converter
from pytest_lsp import LanguageClient, client_capabilities
from pytest_lsp.client import DEFAULT_CLIENT_FEATURES, register_lsp_features

PATIENCE = 60
CURSOR = "‸"
SERVER = shutil.which("fadsl-lsp", path=Path(sys.executable).parent) or "fadsl-lsp"
ENCODINGS = ("utf-16", "utf-8", "utf-32")
PROFILES = {"utf-16": "visual_studio_code", "utf-8": "neovim", "utf-32": "emacs", "bare": None}
# Characters that the three encodings count differently, and some that only Python takes for line breaks.
AWKWARD = "// 😀 ε \u2028 \x0c \x85 x\n"

_LINES = re.compile(r"[^\r\n]*(?:\r\n|\r|\n)|[^\r\n]*\Z")
_numbers = count()


def hopeless(length=60):
    """It runs for as long as it may, in little memory."""
    words = "w in {a,b}*, prime(len(w))"
    return f"assert {{ w | {words} }} == {{ w^R | {words} }} up to {length}"


def width(text, encoding):
    return (
        len(text.encode(encoding + "-le" * (encoding != "utf-8"), "surrogatepass")) * 8 // int(encoding[4:])
    )


def position_in(text, offset, encoding):
    lines = re.split(r"\r\n|\r|\n", text[:offset])
    return types.Position(len(lines) - 1, width(lines[-1], encoding))


def offset_in(text, position, encoding):
    """Fails on a position that is outside the text, or inside a character."""
    line = list(_LINES.finditer(text))[position.line]
    content = line.group().rstrip("\r\n")
    columns = [width(content[:end], encoding) for end in range(len(content) + 1)]
    return line.start() + columns.index(position.character)


async def until(condition):
    async with asyncio.timeout(PATIENCE):
        while not (result := condition()):
            await asyncio.sleep(0.01)
    return result


class Editor:
    def __init__(self, folder):
        self.folder = folder
        self.client = LanguageClient(converter_factory=default_converter)
        self.published = defaultdict(list)
        self.traces, self.registrations, self.hint_refreshes = [], [], []
        self.files = []
        features = {
            types.TEXT_DOCUMENT_PUBLISH_DIAGNOSTICS: lambda params: self.published[params.uri].append(params),
            types.LOG_TRACE: lambda params: self.traces.append(params.message),
            types.CLIENT_REGISTER_CAPABILITY: lambda params: self.registrations.extend(params.registrations),
            types.WORKSPACE_INLAY_HINT_REFRESH: lambda params: self.hint_refreshes.append(params),
        }
        register_lsp_features(self.client, DEFAULT_CLIENT_FEATURES | features)

    async def start(self, profile, options):
        await self.client.start_io(SERVER, "--stdio")
        self.profile = profile
        capabilities = (
            client_capabilities(PROFILES[profile]) if PROFILES[profile] else types.ClientCapabilities()
        )
        params = types.InitializeParams(
            capabilities,
            root_uri=self.folder.as_uri(),
            initialization_options=options,
            trace=types.TraceValue.Messages,
        )
        self.capabilities = (
            await asyncio.wait_for(self.client.initialize_session(params), PATIENCE)
        ).capabilities
        self.encoding = self.capabilities.position_encoding
        assert self.encoding == profile.replace("bare", "utf-16")

    @property
    def process_id(self):
        return self.client._server.pid

    def open(self, marked, name=None, uri=None):
        uri = uri or (self.folder / (name or f"file ε {next(_numbers)}.auto")).as_uri()
        self.files.append(File(self, uri, marked))
        return self.files[-1]

    def close_all(self):
        while self.files:
            self.files[-1].close()

    async def ask(self, method, params):
        return await asyncio.wait_for(self.client.protocol.send_request_async(method, params), PATIENCE)

    def configure(self, **values):
        self.client.workspace_did_change_configuration(types.DidChangeConfigurationParams({"fadsl": values}))


@asynccontextmanager
async def running_editor(folder, profile="utf-16", **options):
    editor = Editor(folder)
    try:
        await editor.start(profile, options)
        yield editor
        await asyncio.wait_for(editor.client.shutdown_session(), PATIENCE)
    finally:
        if editor.client._server.returncode is None:
            editor.client._server.kill()
        await editor.client.stop()


class File:
    def __init__(self, editor, uri, marked):
        self.editor, self.uri, self.version = editor, uri, 1
        self.text = marked.replace(CURSOR, "")
        self.id = types.TextDocumentIdentifier(uri)
        self.cursor = self.position(max(marked.find(CURSOR), 0))
        editor.published.pop(uri, None)
        item = types.TextDocumentItem(uri, "fadsl", self.version, self.text)
        editor.client.text_document_did_open(types.DidOpenTextDocumentParams(item))

    def close(self):
        self.editor.files.remove(self)
        self.editor.client.text_document_did_close(types.DidCloseTextDocumentParams(self.id))

    def position(self, offset):
        return position_in(self.text, offset, self.editor.encoding)

    def offsets(self, range_):
        return tuple(offset_in(self.text, end, self.editor.encoding) for end in (range_.start, range_.end))

    def source(self, range_):
        return self.text[slice(*self.offsets(range_))]

    @property
    def everything(self):
        return types.Range(self.position(0), self.position(len(self.text)))

    def splice(self, start, end, new):
        change = types.TextDocumentContentChangePartial(
            types.Range(self.position(start), self.position(end)), new
        )
        self.text, self.version = self.text[:start] + new + self.text[end:], self.version + 1
        document = types.VersionedTextDocumentIdentifier(self.version, self.uri)
        self.editor.client.text_document_did_change(types.DidChangeTextDocumentParams(document, [change]))

    def replace(self, old, new):
        start = self.text.index(old)
        self.splice(start, start + len(old), new)

    def append(self, new):
        self.splice(len(self.text), len(self.text), new)

    def _splices(self, edits):
        """The last first."""
        if isinstance(edits, types.WorkspaceEdit):
            changes = [each for each in edits.document_changes or () if each.text_document.uri == self.uri]
            assert all(each.text_document.version == self.version for each in changes)
            edits = changes[0].edits if changes else edits.changes[self.uri]
        placed = [(*self.offsets(edit.range), order, edit.new_text) for order, edit in enumerate(edits)]
        placed.sort()
        assert all(one[1] <= other[0] for one, other in pairwise(placed)), "the edits overlap"
        return [(start, end, new) for start, end, _, new in reversed(placed)]

    def apply(self, edits):
        for splice in self._splices(edits):
            self.splice(*splice)

    def edited(self, edits):
        """The text that the edits would give."""
        text = self.text
        for start, end, new in self._splices(edits):
            text = text[:start] + new + text[end:]
        return text

    @property
    def publications(self):
        return self.editor.published[self.uri]

    async def diagnostics(self, condition=lambda found: True):
        """Waits until those published for this version meet the condition."""

        def latest():
            last = self.publications[-1] if self.publications else None
            return last if last and last.version == self.version and condition(last.diagnostics) else None

        try:
            return list((await until(latest)).diagnostics)
        except TimeoutError:
            raise AssertionError(f"the last diagnostics were {self.publications[-1:]}") from None

    async def has(self, *codes):
        """Waits for exactly these errors and warnings, and gives them."""

        def grave(found):
            return [each for each in found if each.severity <= types.DiagnosticSeverity.Warning]

        return grave(
            await self.diagnostics(lambda found: [each.code for each in grave(found)] == list(codes))
        )

    async def ask(self, method, **more):
        """A request about this file. Its position is the cursor, unless one is given."""
        params_type = types.METHOD_TO_TYPES[method][2]
        if "position" in params_type.__annotations__:
            more = {"position": self.cursor, **more}
        return await self.editor.ask(method, params_type(text_document=self.id, **more))
