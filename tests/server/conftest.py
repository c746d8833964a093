"""One server for each editor's profile, shared by all tests that leave it as they found it."""

import pytest
import pytest_asyncio
from lsprotocol import types

from tests.server.editor import PROFILES, running_editor


@pytest_asyncio.fixture(scope="session", loop_scope="session")
async def editors(tmp_path_factory):
    async with (
        running_editor(tmp_path_factory.mktemp("my files ü"), "utf-16", preview=True) as code,
        running_editor(tmp_path_factory.mktemp("my files ü"), "utf-8") as neovim,
        running_editor(tmp_path_factory.mktemp("my files ü"), "utf-32") as emacs,
        running_editor(tmp_path_factory.mktemp("my files ü"), "bare") as bare,
    ):
        yield {editor.profile: editor for editor in (code, neovim, emacs, bare)}


def lent(editor):
    editor.client.messages.clear()
    editor.traces.clear()
    yield editor
    editor.close_all()
    for path in editor.folder.rglob("*.auto"):
        path.unlink()
    assert [each for each in editor.client.messages if each.type == types.MessageType.Error] == []


@pytest.fixture(params=PROFILES)
def editor(editors, request):
    yield from lent(editors[request.param])


@pytest.fixture
def code(editors):
    yield from lent(editors["utf-16"])


@pytest.fixture
def neovim(editors):
    yield from lent(editors["utf-8"])


@pytest.fixture
def emacs(editors):
    yield from lent(editors["utf-32"])
