from types import SimpleNamespace

from fadsl import limits
from fadsl_server.workers.messages import NO_FILE
from fadsl_server.workers.searching import Scope, find_symbols


def names_in(scope):
    found = find_symbols(SimpleNamespace(document=NO_FILE.read()), scope, "")
    return sorted(hit.item[0].name for hit in found.hits), found.is_complete


def test_a_search_prefers_open_text_skips_what_it_cannot_read_and_admits_its_limit(tmp_path, monkeypatch):
    (tmp_path / ".hidden").mkdir()
    for name in ("A", "B", "C", ".hidden/D"):
        (tmp_path / f"{name}.auto").write_text(f"regex {name[-1]} = a")
    (tmp_path / "binary.auto").write_bytes(bytes(range(256)))
    scope = Scope([tmp_path], {(tmp_path / "C.auto").resolve(): "regex Unsaved = a"})
    assert names_in(scope) == (["A", "B", "Unsaved"], True)
    monkeypatch.setattr(limits, "MAX_WORKSPACE_FILES", 2)
    assert names_in(scope) == (["A", "Unsaved"], False)
