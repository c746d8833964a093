from itertools import combinations, product
from random import Random

from fadsl.theory.budget import Budget
from fadsl.theory.grammars import closures
from fadsl.theory.grammars.analysis import is_empty
from fadsl.theory.grammars.earley import recognize, viable_prefix
from fadsl.theory.grammars.forms import useless_variable
from fadsl.theory.grammars.intersection import intersect_regular
from fadsl.theory.grammars.operations import concatenate, mirror
from fadsl.theory.grammars.regular import from_automaton, to_automaton
from fadsl.theory.regular.automaton import Dfa
from tests.theory.grammars.generators import (
    all_words,
    brute_words,
    check_names,
    grammar,
    nfa_words,
    random_grammar,
    random_nfa,
    text_of,
)

SHORT = all_words("ab", 3)
ANYTHING = grammar("S -> aS | bS | ε")


def cases(count):
    for seed in range(count):
        rng = Random(seed)
        yield seed, random_grammar(rng, 3), random_nfa(rng, alphabet=rng.choice(["ab", "ab", "bc"]))


def literal(word):
    return grammar("S -> ε" + "".join(word))


def meets(g, *factors):
    """Whether the grammar has a word in the concatenation of some right-linear grammars."""
    automaton = to_automaton(concatenate(factors, Budget()), Budget())
    return not is_empty(intersect_regular(g, automaton, Budget()))


def words(g, longest=3):
    check_names(g)
    return brute_words(g, longest)


def test_intersection_agrees_with_brute_force_and_is_trim():
    for seed, g, nfa in cases(200):
        result = intersect_regular(g, nfa, Budget())
        assert words(result, 4) == brute_words(g, 4) & nfa_words(nfa, 4), seed
        assert useless_variable(result) is None, seed


def test_intersection_reads_like_the_textbook():
    even = Dfa(("a", "b"), ["e", "o"], 0, frozenset({0}), [[1, 0], [0, 1]])
    result = intersect_regular(grammar("S -> aSb | ε"), even, Budget())
    assert text_of(result) == "S -> S_e_e; S_e_e -> a S_o_e b | ε; S_o_e -> a S_e_e b"


def test_intersection_with_a_long_chain():
    chain = to_automaton(literal("a" * 500 + "b" * 500), Budget())
    result = intersect_regular(grammar("S -> aSb | ε"), chain, Budget(steps=200_000))
    assert len(result.rules) == 502


def test_prefixes_suffixes_and_infixes():
    for seed, g, _ in cases(40):
        viable = {w for w in SHORT if not is_empty(g) and viable_prefix(g, w, Budget()).length == len(w)}
        assert words(closures.prefixes(g, Budget())) == viable, seed
        assert words(closures.suffixes(mirror(g), Budget())) == {word[::-1] for word in viable}, seed
        inside = {word for word in all_words("ab", 2) if meets(g, ANYTHING, literal(word), ANYTHING)}
        assert words(closures.infixes(g, Budget()), 2) == inside, seed


def test_prefixes_of_a_long_rule_are_linear():
    result = closures.prefixes(literal("ab" * 500), Budget())
    assert sum(len(rule.right) for rule in result.rules) < 10_000
    assert recognize(result, tuple("aba"), Budget())


def test_subsequences():
    for seed, g, _ in cases(40):
        scattered = {
            word
            for word in all_words("ab", 2)
            if meets(g, ANYTHING, *(part for letter in word for part in (literal(letter), ANYTHING)))
        }
        assert words(closures.subsequences(g, Budget()), 2) == scattered, seed


def test_quotients():
    for seed, g, nfa in cases(30):
        removed = from_automaton(nfa, Budget())
        left = {word for word in SHORT if meets(g, removed, literal(word))}
        right = {word for word in SHORT if meets(g, literal(word), removed)}
        assert words(closures.left_quotient(nfa, g, Budget())) == left, seed
        assert words(closures.right_quotient(g, nfa, Budget())) == right, seed


def test_substitution():
    for seed, g, _ in cases(60):
        image = grammar(Random(seed).choice(["S -> bS | c", "S -> ba", "S -> cS"]))
        options = {"a": brute_words(image, 4), "b": {("b",)}}
        expected = {
            sum(parts, ()) for word in brute_words(g, 4) for parts in product(*map(options.get, word))
        }
        result = closures.substitute(g, {"a": image}, Budget())
        assert words(result, 4) == {word for word in expected if len(word) <= 4}, seed
    erased = closures.substitute(grammar("S -> aSb | ε"), {"a": literal("")}, Budget())
    assert text_of(erased) == "S -> S b | ε"


def test_preimage():
    for seed, g, _ in cases(60):
        rng = Random(seed)
        images = {symbol: tuple(rng.choices("aabbc", k=rng.randint(0, 3))) for symbol in "ax"}
        expected = {w for w in all_words("ax", 3) if recognize(g, sum(map(images.get, w), ()), Budget())}
        assert words(closures.preimage(g, images, Budget())) == expected, seed


def test_shuffle():
    for seed, g, nfa in cases(60):
        ours, theirs = brute_words(g, 3), nfa_words(nfa, 3)
        expected = {
            word
            for word in all_words("abc", 3)
            for count in range(len(word) + 1)
            for chosen in combinations(range(len(word)), count)
            if tuple(word[at] for at in chosen) in ours
            and tuple(letter for at, letter in enumerate(word) if at not in chosen) in theirs
        }
        assert words(closures.shuffle(g, nfa, Budget())) == expected, seed


def test_sort_letters():
    for seed, _, nfa in cases(60):
        expected = {tuple(sorted(word)) for word in nfa_words(nfa, 5)}
        assert words(closures.sort_letters(nfa, Budget()), 5) == expected, seed
    assert closures.sort_letters(to_automaton(literal("abc"), Budget()), Budget()) is None
