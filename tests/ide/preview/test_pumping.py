import random

import pytest

from fadsl.formats.auto.definitions import definition_text
from fadsl.ide.preview.previewing import preview
from tests.generators import random_nfa
from tests.ide.preview.looking import PAIRS, check_promises, lit, look, named, request_for
from tests.theory.grammars.generators import random_grammar

LOOP = "dfa A { start p; accept s; p -a-> q -b-> r -a-> q; q -c-> s }\n"


def parts(answer):
    symbols = iter(answer.run.symbols)
    return tuple(tuple(next(symbols) for _ in range(part.length)) for part in answer.run.parts)


@pytest.mark.parametrize("line", ["show pumping(A)", "assert A is infinite", "assert A is finite"])
def test_x_y_and_z_are_coloured_on_the_diagram(line):
    answer = look(f"{LOOP}‸{line}")
    assert parts(answer) == (("a",), ("b", "a"), ("c",))
    assert [sorted(named(answer, part.ids)) for part in answer.run.parts] == [["p"], ["q", "r"], ["s"]]
    assert answer.sources


def test_a_given_or_typed_word_is_split_if_it_can_be():
    assert parts(look(LOOP + '‸show pumping(A, "ababac")'))[2] == tuple("bac")
    assert parts(look(LOOP + "‸show pumping(A)", word="ababac"))[2] == tuple("bac")
    assert look(LOOP + "‸show pumping(A)", word="ac").run.parts == ()


def test_the_repeated_variable_is_lit_on_the_tree():
    answer = look(PAIRS + '‸show pumping(G, "aabb")')
    assert lit(answer)[0] == ["S", "S"]
    assert [part.name for part in answer.run.parts] == list("uvxyz")


@pytest.mark.parametrize("seed", range(24))
def test_the_picture_shows_the_split_that_the_message_names(seed):
    rng = random.Random(seed)
    structure = random_grammar(rng) if seed % 2 else random_nfa(rng)
    request = request_for(definition_text("L", structure) + "\n‸show pumping(L)")
    answer = preview(request)
    check_promises(answer)
    witness = request.checker.outcome(request.document.displays[0]).witness
    assert (parts(answer) if answer.run else ()) == (witness.parts if witness else ())
    if witness and len(witness.parts) == 5:
        leaves = [
            [name for name in named(answer, part.ids) if name in structure.alphabet]
            for part in answer.run.parts
        ]
        assert tuple(map(tuple, leaves)) == witness.parts
