from collections import Counter
from random import Random

from fadsl.theory.budget import Budget
from fadsl.theory.grammars.chomsky import cnf
from fadsl.theory.grammars.isomorphism import included_by_rules, same_after_cleanup
from tests.theory.grammars.generators import brute_words, grammar
from tests.theory.grammars.pairs import BALANCED, OTHER_BALANCED, similar_grammars


def test_no_proof_is_wrong():
    rng, proofs = Random(5), Counter()
    for _ in range(400):
        g, h = rng.sample(similar_grammars(rng), 2)
        if same_after_cleanup(g, h, Budget()):
            proofs["same"] += 1
            assert brute_words(g, 5) == brute_words(h, 5)
        if included_by_rules(g, h, Budget()):
            proofs["included"] += 1
            assert brute_words(g, 5) <= brute_words(h, 5)
    assert proofs["same"] > 100
    assert proofs["included"] > 200


def test_names_order_and_clutter_do_not_matter():
    cluttered = grammar("X -> Y | U; Y -> ε | aZb; Z -> aYb | ε; U -> cU")
    assert same_after_cleanup(grammar("S -> aSb | ε"), cluttered, Budget())


def test_terminals_are_compared_by_name():
    g, h = grammar("S -> aSb | ε"), grammar("S -> bSc | ε")
    assert not same_after_cleanup(g, h, Budget())
    assert not included_by_rules(g, h, Budget())


def test_rules_are_imitated_by_derivations():
    assert included_by_rules(OTHER_BALANCED, BALANCED, Budget())
    g = grammar("S -> aSc | R; R -> bRc | ε")
    assert included_by_rules(g, cnf(g, Budget()), Budget())
    assert included_by_rules(cnf(g, Budget()), g, Budget())
