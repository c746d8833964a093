import os
import random
import stat

import pytest

from fadsl import limits
from fadsl.files import (
    Source,
    UnreadableFile,
    UnwritableFile,
    decode_source,
    encode_source,
    read_source,
    write_atomically,
    write_source,
)

TEXT = "grammar Café {\r\n  S -> aSb | ε\r}\n"
UNICODE = ["utf-8", "utf-16-le", "utf-16-be", "utf-32-le", "utf-32-be"]
on_posix = pytest.mark.skipif(os.name != "posix", reason="needs POSIX files")


@pytest.mark.parametrize("encoding", UNICODE)
@pytest.mark.parametrize("has_bom", [False, True])
def test_unicode_is_read_and_written_back_as_it_was_saved(tmp_path, encoding, has_bom):
    path = tmp_path / "a.auto"
    path.write_bytes(("\ufeff" * has_bom + TEXT).encode(encoding))
    source = read_source(path)
    assert source == Source(TEXT, encoding, has_bom)
    write_source(path, source, TEXT + "Σ")
    assert path.read_bytes() == ("\ufeff" * has_bom + TEXT + "Σ").encode(encoding)
    assert os.listdir(tmp_path) == ["a.auto"]


@pytest.mark.parametrize(
    "text",
    [
        "alphabet café, thé",
        "assert A accepts “ab”, ‘c’",
        "let L = ¬A · B\xa0C",
        "dfa Tür { start geöffnet; geöffnet -a-> Größe }",
        "alphabet é, è // déjà vu",
        "alphabet '€', '£'",
        "dfa A { start Zoë } // ½ × ¿",
    ],
)
def test_western_text_is_read(text):
    assert decode_source(text.encode("cp1252")) == Source(text, "windows-1252")


@pytest.mark.parametrize(
    ("comment", "encoding"),
    [("λέξη", "cp1253"), ("слово", "cp1251"), ("、あ表", "cp932"), ("été", "mac_roman")],
)
def test_a_comment_in_any_code_page_is_read_and_kept(comment, encoding):
    data = f"regex R = a // {comment}\n".encode(encoding)
    source = decode_source(data)
    assert source.text.startswith("regex R = a // ")
    assert encode_source(source) == data


@pytest.mark.parametrize(
    ("line", "encoding", "named"),
    [
        ("S -> aSb | ε", "cp1253", "Greek"),
        ("regex R = Σ*abb", "cp1253", "Greek"),
        ("regex R = ΣabΣ", "cp1253", "Greek"),
        ("regex R = aλ", "cp1253", "Greek"),
        ("alphabet '//', ε, 'a'", "cp1253", "Greek"),
        ("start начало", "cp1251", "Windows-1251"),
        ("start состояние", "koi8_r", "KOI8"),
        ("start はじめ", "cp932", "Shift-JIS"),
        ("S → ε", "cp932", "Shift-JIS"),
        ("start 开始状态", "gbk", "GBK"),
        ("alphabet café", "mac_roman", "Mac Roman"),
        ("assert A accepts “ab”", "mac_roman", ""),
        ("start país", "mac_roman", ""),
        ("start żółty", "cp1250", "Central European"),
    ],
)
def test_an_unsafe_guess_is_refused_with_the_encoding_and_the_line(line, encoding, named):
    with pytest.raises(UnreadableFile, match=f"{named}.*line 2; save it as UTF-8"):
        decode_source(f"// first\r{line}\r".encode(encoding))


def test_utf8_with_a_stray_byte_is_not_read_as_western():
    with pytest.raises(UnreadableFile, match=r"mix of UTF-8.*line 1"):
        decode_source("regex R = λ\n".encode() + "// café".encode("cp1252"))


def test_damage_after_a_mark_is_placed():
    with pytest.raises(UnreadableFile, match="UTF-8, but line 2"):
        decode_source(b"\xef\xbb\xbfa\n\xff")


@pytest.mark.parametrize(
    "data", [b"\0" * 64, b"\x89PNG\r\n\x1a\n\0\0\0\rIHDR", bytes(range(256)), b"\x01\xff"]
)
def test_binary_data_is_refused(data):
    with pytest.raises(UnreadableFile, match="binary"):
        decode_source(data)


def test_whatever_is_read_is_written_back_byte_for_byte():
    rng = random.Random(1)
    read = 0
    for _ in range(2000):
        data = bytearray(rng.choice([TEXT, "\ufeff" + TEXT, "a // b"]).encode(rng.choice(UNICODE)))
        for _ in range(rng.randint(1, 2)):
            data[rng.randrange(len(data))] = rng.randrange(256)
        try:
            source = decode_source(bytes(data))
        except UnreadableFile:
            continue
        read += 1
        assert encode_source(source) == data
    assert read > 200


def test_what_is_no_readable_file_is_named(tmp_path, monkeypatch):
    monkeypatch.setattr(limits, "MAX_FILE_BYTES", 4)
    (tmp_path / "large").write_text("12345")
    for name, cause in [("gone", "no such file"), (".", "folder"), ("large", "larger"), ("a\0", "name")]:
        with pytest.raises(UnreadableFile, match=cause):
            read_source(tmp_path / name)


@on_posix
def test_pipes_and_devices_are_refused_without_waiting(tmp_path):
    os.mkfifo(tmp_path / "pipe")
    for path, cause in [(tmp_path / "pipe", "pipe"), (os.devnull, "device")]:
        with pytest.raises(UnreadableFile, match=cause):
            read_source(path)


@on_posix
def test_writing_keeps_links_and_permissions(tmp_path):
    target, link = tmp_path / "target", tmp_path / "link"
    target.write_text("old")
    target.chmod(0o760)
    link.symlink_to(target)
    write_source(link, read_source(link), "new")
    assert link.is_symlink()
    assert (target.read_text(), stat.S_IMODE(target.stat().st_mode)) == ("new", 0o760)


@pytest.mark.parametrize(
    ("on_disk", "new_text", "cause"),
    [(b"other", "new", "changed"), (b"caf\xe9", "ε", "has no 'ε'"), (b"caf\xe9", "å", "not read back")],
)
def test_a_refused_write_loses_nothing(tmp_path, on_disk, new_text, cause):
    path = tmp_path / "a.auto"
    path.write_bytes(on_disk)
    with pytest.raises(UnwritableFile, match=cause):
        write_source(path, Source("café", "windows-1252"), new_text)
    assert path.read_bytes() == on_disk


def test_an_interrupted_write_leaves_the_old_file_alone(tmp_path, monkeypatch):
    def interrupt(_):
        raise KeyboardInterrupt

    (tmp_path / "a").write_text("old")
    monkeypatch.setattr(os, "fsync", interrupt)
    with pytest.raises(KeyboardInterrupt):
        write_atomically(tmp_path / "a", b"new")
    assert [path.read_text() for path in tmp_path.iterdir()] == ["old"]


def test_writing_where_no_file_can_be_is_explained(tmp_path):
    with pytest.raises(UnwritableFile, match="folder does not exist"):
        write_atomically(tmp_path / "gone" / "a", b"")
    with pytest.raises(UnwritableFile):
        write_atomically(tmp_path, b"")
