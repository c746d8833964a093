from itertools import product

from fadsl.theory.grammars.grammar import form_key


def test_forms_over_two_terminals_do_not_collide():
    assert len({hash(form_key(form)) for form in product((~0, ~1), repeat=8)}) == 256
