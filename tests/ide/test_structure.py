from fadsl.ide.folding import folds
from fadsl.ide.outline import document_symbols, workspace_symbols
from fadsl.ide.tokens import TOKEN_MODIFIERS, TOKEN_TYPES, semantic_tokens
from fadsl.semantics.document import read_document

TEXT = "dfa Even { start p; accept q }\ngrammar G { S -> T; T -> a }\nlet Evens = Even*\nregex Half ="


def coloured(text):
    return [
        (
            text[slice(*span)],
            TOKEN_TYPES[kind],
            *(m for bit, m in enumerate(TOKEN_MODIFIERS) if bits >> bit & 1),
        )
        for span, kind, bits in semantic_tokens(read_document(text))
        if TOKEN_TYPES[kind] != "operator"
    ]


def test_the_outline_has_definitions_with_their_parts():
    outline = [
        (item.name, item.detail, [(child.name, child.detail) for child in item.children])
        for item in document_symbols(read_document(TEXT))
    ]
    assert outline == [
        ("Even", "dfa", [("p", "start"), ("q", "accepting")]),
        ("G", "grammar", [("S", "start"), ("T", "")]),
        ("Evens", "let", []),
        ("Half", "regex", []),
    ]


def test_workspace_symbols_match_letters_in_order():
    found = workspace_symbols([read_document(TEXT)], "s")
    assert [(each.item.name, each.container) for each in found] == [("Evens", None), ("S", "G")]


def test_folds():
    text = "// a\r\n// b\r\ngrammar G {\r\n  S -> a // c\r\n | b\r\n}\r\n// d\r\nshow (G\r\n | G)"
    assert [(text[slice(*span)], is_comment) for span, is_comment in folds(read_document(text))] == [
        ("// a\r\n// b", True),
        ("grammar G {\r\n  S -> a // c\r\n | b", False),
        ("S -> a // c\r\n | b", False),
        ("show (G\r\n | G)", False),
    ]


def test_tokens_follow_the_meaning():
    assert coloured("nfa N { start start; accept q; start -a,eps-> q } // hi") == [
        ("nfa", "keyword"),
        ("N", "class", "declaration"),
        ("start", "keyword"),
        ("start", "enumMember", "start"),
        ("accept", "keyword"),
        ("q", "enumMember", "accepting"),
        ("start", "enumMember", "start"),
        ("a", "string"),
        ("eps", "keyword"),
        ("q", "enumMember", "accepting"),
        ("// hi", "comment"),
    ]
    assert coloured("grammar G { S -> aSb }")[2:] == [
        ("S", "variable", "declaration"),
        ("a", "string"),
        ("S", "variable"),
        ("b", "string"),
    ]
    assert coloured("assert trim({ a^n }) is not finite")[1:] == [
        ("trim", "function"),
        ("a", "string"),
        ("n", "parameter"),
        ("is", "keyword"),
        ("not", "keyword"),
        ("finite", "property"),
    ]


def test_a_broken_line_keeps_its_colours():
    assert coloured("dfa A {\n start p\n p -\n}")[-1] == ("p", "enumMember", "start")
    assert coloured("grammar G {\n S -> a\n S -> bS |\n}")[-1] == ("S", "variable")
