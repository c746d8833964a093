from fadsl.diagnostics import Span
from fadsl.syntax.highlight import highlights
from fadsl.syntax.parser import parse


def marked(text, within=None):
    return [f"{kind[0]}:{text[start:end]}" for (start, end), kind in highlights(parse(text), within)]


def test_keywords_as_states_are_not_keywords():
    assert marked("dfa A { start start; start -else→ q } // c") == [
        "k:dfa",
        "k:start",
        "o:-",
        "k:else",
        "o:→",
        "c:// c",
    ]


def test_claims_and_regexes():
    assert marked('assert /a*/ ⊆ "|" up to 3') == ["k:assert", "o:/", "o:*", "o:/", "o:⊆", "k:up to"]


def test_a_broken_line_is_marked_as_far_as_it_goes():
    assert marked('let L = A | "b') == ["k:let", "o:=", "o:|"]


def test_a_part_of_the_file():
    assert marked("show A\nlet L = A\nshow B", Span(8, 9)) == ["k:let", "o:="]
