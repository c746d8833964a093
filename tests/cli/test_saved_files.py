"""However a file was saved, every command treats it like the clean one, and writes it back the same way."""

import unicodedata

import pytest

from tests.cli.running import fadsl, write

CLEAN = """\
// café
alphabet é, b

nfa Déjà {
  start été
  accept été
  été -é-> été
  été -é-> été
}

assert Déjà == /é*/
assert Déjà accepts "é b"
"""
PASTED = str.maketrans({"*": "∗", "-": "−", " ": "\u00a0"})
SAVED = {
    "a byte-order mark": lambda text: text.encode("utf-8-sig"),
    "UTF-16": lambda text: text.encode("utf-16"),
    "UTF-16, big end first, with no mark": lambda text: text.encode("utf-16-be"),
    "Windows-1252 and CRLF": lambda text: text.replace("\n", "\r\n").encode("cp1252"),
    "CR": lambda text: text.replace("\n", "\r").encode(),
    "decomposed accents": lambda text: unicodedata.normalize("NFD", text).encode(),
}
TYPED = {
    "tabs": lambda text: text.replace("  ", "\t").replace(" ", "\t").encode(),
    "no final line break": lambda text: text.rstrip().encode(),
    "a paste from a PDF": lambda text: text.replace('"é b"', "“é b”").translate(PASTED).encode(),
}
EVERY_WAY = SAVED | TYPED


def findings(path, stdin=b""):
    ran = fadsl("check", "--format", "json", path, stdin=stdin)
    [entry] = ran.files
    verdicts = [(each["line"], each["verdict"], each["witness"]) for each in entry["assertions"]]
    return ran.code, verdicts, [(each["code"], each["line"]) for each in entry["diagnostics"]]


@pytest.mark.parametrize("way", EVERY_WAY)
def test_results_are_those_of_the_clean_file(way):
    expected, shown = findings(write("a.auto", CLEAN)), fadsl("show", "a.auto", "minimize(Déjà)")
    assert [verdict for _, verdict, _ in expected[1]] == ["proved", "refuted"]
    assert findings(write("a.auto", EVERY_WAY[way](CLEAN))) == expected
    assert fadsl("show", "a.auto", "minimize(Déjà)").out.splitlines() == shown.out.splitlines()
    assert fadsl("check", write("b.auto", 'import "a.auto"\nassert Déjà == /é*/')).code == 0
    assert findings("-", EVERY_WAY[way](CLEAN)) == expected
    assert fadsl("fmt", "a.auto").code == 0
    assert fadsl("show", "a.auto", "minimize(Déjà)").out.splitlines() == shown.out.splitlines()


@pytest.mark.parametrize("way", SAVED)
def test_fmt_and_fix_write_back_in_the_same_way(way):
    path = write("a.auto", SAVED[way](CLEAN.replace("  start", "     start")))
    fadsl("fmt", path)
    assert path.read_bytes() == SAVED[way](CLEAN)
    fadsl("check", "--fix", path)
    assert path.read_bytes() == SAVED[way](CLEAN.replace("  été -é-> été\n", "", 1))


def test_a_code_page_that_cannot_be_guessed_is_named():
    ran = fadsl("check", write("a.auto", "dfa Автомат { start начало }".encode("cp1251")))
    assert ran.code == 2
    assert "Windows-1251" in ran.err


@pytest.mark.parametrize(("text", "word"), [("DFA A { start p }", "dfa"), ("dfa A { Start p }", "start")])
def test_a_keyword_in_the_wrong_case_gets_a_fix(text, word):
    out = fadsl("check", write("a.auto", text)).out
    assert any("fix: " in line and word in line for line in out.splitlines())


@pytest.mark.parametrize("encoding", ["ascii", "cp1252", "cp932"])
@pytest.mark.parametrize(
    "command",
    [("check",), ("fmt", "--check"), ("show", "steps minimize(Déjà)"), ("export", "Déjà", "--to", "dot")],
)
def test_every_command_writes_to_a_console_that_is_not_utf8(command, encoding):
    arguments = command[0], write("漢é.auto", CLEAN + "\n\n"), *command[1:]
    ran = fadsl(*arguments, encoding=encoding, terminal=True)
    assert (ran.code, ran.err) == (fadsl(*arguments).code, "")
    assert ran.data.decode(encoding)
