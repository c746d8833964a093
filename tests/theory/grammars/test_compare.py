from random import Random

import pytest

from fadsl.theory.budget import Budget
from fadsl.theory.grammars.compare import Proof, decide, search_difference, search_outside, search_up_to
from fadsl.theory.grammars.earley import recognize
from tests.theory.grammars.generators import brute_words, grammar
from tests.theory.grammars.pairs import BALANCED, OTHER_BALANCED, PALINDROMES, doubling, similar_grammars

AN_BN = grammar("S -> aSb | ε")


def check(result, g, h, equality, longest):
    ours, theirs = brute_words(g, longest), brute_words(h, longest)
    wrong = ours ^ theirs if equality else ours - theirs
    assert all(len(word) > result.covered for word in wrong)
    assert not (result.proof and wrong)
    if result.word is not None:
        assert equality or result.side == "left"
        assert recognize(g, result.word, Budget()) == (result.side == "left")
        assert recognize(h, result.word, Budget()) == (result.side == "right")


def test_no_result_claims_too_much_under_any_budget():
    rng = Random(7)
    for _ in range(200):
        g, h = rng.sample(similar_grammars(rng), 2)
        equality, steps = rng.random() < 0.6, rng.choice((0, 300, 1000, 3000, 30_000))
        check(decide(g, h, Budget(steps=steps), equality=equality), g, h, equality, 5)
        search = search_difference if equality else search_outside
        check(search(g, h, 5, Budget(steps=steps // 5)), g, h, equality, 5)
        result = search_up_to(g, h, 3, Budget(steps=steps), equality=equality)
        check(result, g, h, equality, 3)
        assert len(result.word or ()) <= 3
        assert steps < 30_000 or result.proof or result.shortest


def test_the_bound_reached_on_an_exercise():
    result = search_difference(BALANCED, OTHER_BALANCED, 24, Budget(steps=100_000))
    assert result.covered >= 12
    assert (result.word, result.proof) == (None, None)


def test_a_sampled_word_beyond_the_bound_is_shown_to_be_shortest():
    h = grammar(f"S -> aSb | ε | <0>b; {doubling(8, 'a')}")
    result = decide(AN_BN, h, Budget(), equality=True)
    assert (result.word, result.side, result.shortest) == ((*"a" * 256, "b"), "right", True)
    assert search_up_to(AN_BN, h, 200, Budget(), equality=True).proof is Proof.ALL_WORDS


def test_a_sampled_word_may_not_be_known_to_be_shortest():
    h = grammar(f"S -> aSa | bSb | a | b | ε | <0>b; {doubling(6, 'a')}")
    result = search_difference(PALINDROMES, h, 24, Budget(steps=100_000))
    assert (result.word, result.shortest) == ((*"a" * 64, "b"), False)


@pytest.mark.parametrize(
    ("left", "right", "equality", "proof"),
    [
        ("S -> aSb | ε", "T -> ab | aTb | ε | U; U -> U", True, Proof.SAME_RULES),
        ("S -> aaSbb | ε", "S -> aSb | ε", False, Proof.IMITATION),
        ("S -> abS | a", "S -> Sba | a", True, Proof.REGULAR),
        ("S -> aSb | ε", "S -> aS | B; B -> bB | ε", False, Proof.REGULAR),
        ("S -> AB; A -> a | aab; B -> b", "S -> aSb | ε", False, Proof.ALL_WORDS),
    ],
)
def test_proofs(left, right, equality, proof):
    assert decide(grammar(left), grammar(right), Budget(), equality=equality).proof is proof
