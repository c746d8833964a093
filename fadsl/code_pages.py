"""Text that is not Unicode: when it is safe to read as Windows-1252, and what else it may be.

The danger is a sign read as a letter. Greek Windows saves ε as the byte that Western Windows shows as å.
"""

from __future__ import annotations

import codecs
import re
from contextlib import suppress

WESTERN = "windows-1252"

# The five bytes that the code page lacks stand for themselves, so that any comment is written back intact.
_WESTERN_TABLE = "".join(bytes([byte]).decode("cp1252", "ignore") or chr(byte) for byte in range(256))
_WESTERN_BYTES = codecs.charmap_build(_WESTERN_TABLE)
_LETTERS = "À-ÖØ-öø-ÿŒœ"
_SIGNS = "‘’“”–—…\xa0¬·«»§°£€±"
_GREEK_SIGNS = frozenset("åëÓù")  # ε λ Σ ω
_WORD = rf"[A-Za-z{_LETTERS}]+"
_NOT_WESTERN = (
    rf"[^\x00-\x7f{_LETTERS}{_SIGNS}]"
    r"|[a-z][‘’“”–—…€][a-z]|€[A-Za-z]"  # where Mac Roman has its accented letters
    r"|[«»§°£€±·¬]{2}"  # halves of an East Asian character
)
_SAMPLE_BYTES = 20_000
_MATHEMATICS = "εΣλω→∪∩"
_CANDIDATES = (
    ("Windows-1253 (Greek)", "cp1253", _MATHEMATICS + "αάέηήιίκμνοόπρςστυ"),
    ("Windows-1252 (Western European)", "cp1252", "àáâãäçèéêíñóôõöúüßÄÉÖÜ‘’“”–—…×÷"),
    ("Windows-1251 (Cyrillic)", "cp1251", "авдеиклмнопрстуяыь"),
    ("KOI8-R (Cyrillic)", "koi8_r", "авдеиклмнопрстуяыь"),
    ("Windows-1250 (Central European)", "cp1250", "áąćčéęěíłńóőřśšůűýźżž"),
    ("Mac Roman", "mac_roman", "àáâäçèéêíñóôöúüß‘’“”¬"),
    ("DOS code page 437", "cp437", "εΣàâäçèéêñôöü"),
    ("Shift-JIS (Japanese)", "cp932", _MATHEMATICS + "\u3041-\u30ff状態開始受理"),
    ("GBK (Chinese)", "gbk", _MATHEMATICS + "的一是状态开始接受自动机"),
    ("EUC-KR (Korean)", "euc_kr", _MATHEMATICS + "이다는의상태시작"),
)


def decode_western(data: bytes) -> str:
    return codecs.charmap_decode(data, "strict", _WESTERN_TABLE)[0]


def encode_western(text: str) -> bytes:
    return codecs.charmap_encode(text, "strict", _WESTERN_BYTES)[0]


def lines_of(text: str) -> list[str]:
    return re.split(r"\r\n?|\n", text)


def first_doubtful_line(text: str) -> int | None:
    """The first line, from 1, whose meaning rests on a guess. `text` was decoded as Windows-1252."""
    lines = [(number, line) for number, line in enumerate(lines_of(text), 1) if not line.isascii()]
    words = {word for _, line in lines for word in _accented_words(line)}
    believed = set(filter(_is_western, words))
    # A letter on its own, as in an alphabet, is believed only on the evidence of whole words.
    if believed and all(len(word) == 1 for word in words - believed):
        believed = words - _GREEK_SIGNS
    for number, line in lines:
        code = _without_comment(line)
        if re.search(_NOT_WESTERN, code) or _holds_utf8(encode_western(code)):
            return number
        if not believed.issuperset(_accented_words(code)):
            return number
    return None


def _accented_words(text: str) -> list[str]:
    return [word for word in re.findall(_WORD, text) if not word.isascii()]


def _is_western(word: str) -> bool:
    plain = sum(map(str.isascii, word))
    if plain == 0 or len(word) > 3 * plain or re.search(rf"[{_LETTERS}]{{3}}|[a-z][À-Þ]|[Ò-Õ][a-z]", word):
        return False
    return _GREEK_SIGNS.isdisjoint(word) or plain >= 2


def _without_comment(line: str) -> str:
    """The line up to its `//`, or all of it where that could stand between quotes."""
    code, _, comment = line.partition("//")
    is_quoted = bool(comment) and any(
        not set(quotes).isdisjoint(code) and not set(quotes).isdisjoint(comment) for quotes in ("'‘’", '"“”')
    )
    return line if is_quoted else code


def _holds_utf8(data: bytes) -> bool:
    return not data.decode("utf-8", "ignore").isascii()


def likely_encoding(data: bytes) -> str:
    """The encoding under which most of the text is common letters and signs. It is only for a message."""
    sample = b"\n".join(line for line in data.splitlines() if not line.isascii())[:_SAMPLE_BYTES]
    mixed = sample.decode("utf-8", "replace")
    if len(re.findall(r"[\xa0-ÿΑ-ω\u2010-\u22ff]", mixed)) >= mixed.count("\ufffd"):
        return "a mix of UTF-8 and Windows-1252"
    best, best_share = "a legacy code page such as Windows-1252", 0.0
    for name, codec, common in _CANDIDATES:
        with suppress(UnicodeDecodeError):
            text = codecs.getincrementaldecoder(codec)().decode(sample)
            foreign = re.findall(r"[^\x00-\x7f]", text)
            share = len(re.findall(f"[{common}]", text)) / max(len(foreign), 1)
            # Greek and Cyrillic letters do not stand inside Latin words, nor accented ones three in a row.
            share -= len(re.findall(r"[a-z]{2}[ά-я]|[ά-я][a-z]{2}|[À-ž]{3}", text)) / max(len(foreign), 1)
            if share > best_share:
                best, best_share = name, share
    return best
