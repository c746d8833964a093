import pytest

from fadsl.ide.navigation import definitions_of, highlights, references
from fadsl.semantics.document import read_document
from tests.ide.marked import CURSOR, at_cursor, bracketed


def without_brackets(text):
    return at_cursor(text.replace("«", "").replace("»", ""))


@pytest.mark.parametrize(
    "expected",
    [
        "regex «R» = a\nregex S = {«R»}R\nassert «‸R» <= S\nshow trim(«R»",
        'dfa A { start «p»; «‸p» -p-> «"p"»; invariant «p»: A }\ndfa B { start p }',
        "nfa A {\n table a\n -> «q» {«q‸», r}\n r [q,r]\n}",
        "rabin R { start «1»; accept fin {«‸1»} & inf {2} }",
        "dfa A {\n start «‸p»\n «p» -a->\n}",
        "grammar G { «S» -> a«‸S»b | 'S' }\ngrammar H { S -> a }",
        "pda P { bottom «Z»; start Z; Z -Z, «‸Z» / A«Z»-> Z }",
        "let L = { a^«n» b^(2«‸n») | «n» > 0 } | { a^n }",
        "let L = { «w»«w» | «‸w» in { w | w in /a/ } }",
        'alphabet «a..c»\ndfa A { start a; a -«‸b»-> a }\nassert A accepts "a«b»"\nalphabet b\nregex R = b',
        "dfa A { alphabet «a»; start p; p -«‸a»-> p }\ndfa B { alphabet a; start p }\nshow A | /«a»/",
        "regex R = «‸a»b\ngrammar G { S -> «a» }",
    ],
)
def test_references_keep_to_their_scope(expected):
    document, offset = without_brackets(expected)
    spans = [location.span for location in references(document, offset)]
    assert bracketed(document.text, spans) == expected.replace(CURSOR, "")
    assert [each.span for each in highlights(document, offset)] == spans


@pytest.mark.parametrize(
    "expected",
    [
        "show ‸R\nregex «R» = a",
        "dfa A { start «p»; q -a-> ‸p }",
        "dfa A { start ‸p; states q, «p» }",
        "dfa A {\n table a\n -> p ‸q\n «q» q\n}",
        "grammar G { S -> a‸T; «T» -> b; T -> c }",
        "alphabet a\nregex Q = a\nalphabet «a»\nregex R = {Q}‸a",
        "let L = { a^«n» b^‸n }",
        "‸show ∅",
    ],
)
def test_definition(expected):
    document, offset = without_brackets(expected)
    spans = [location.span for location in definitions_of(document, offset)]
    assert bracketed(document.text, spans) == expected.replace(CURSOR, "")


def test_across_imports(tmp_path):
    buffers = {tmp_path / "lib.auto": "regex R = a"}
    document, offset = at_cursor('import "lib.auto"\nshow ‸R', tmp_path / "main.auto", buffers)
    user = read_document('import "lib.auto"\nlet L = R R', tmp_path / "user.auto", buffers=buffers)
    stranger = read_document("regex R = b", tmp_path / "stranger.auto")
    assert [(each.document.path.name, each.span) for each in definitions_of(document, offset)] == [
        ("lib.auto", (6, 7))
    ]
    assert [each.document.path.name for each in definitions_of(document, 10)] == ["lib.auto"]
    found = references(document, offset, [user, stranger], include_declaration=False)
    assert [each.document.path.name for each in found] == ["main.auto", "user.auto", "user.auto"]
