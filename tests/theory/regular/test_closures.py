from dataclasses import replace
from itertools import combinations, product

from fadsl.theory.regular import closures
from fadsl.theory.regular.compile import from_words
from fadsl.theory.regular.runs import accepts
from tests.generators import all_words, automaton_words, joined_words, random_automaton, random_nfa
from tests.theory.regular.cases import budget, seeds, well_formed


def words(a, longest=3):
    return automaton_words(well_formed(a), longest)


def short(found):
    return {word for word in found if len(word) <= 3}


def subwords(word):
    return {part for length in range(4) for part in combinations(word, length)}


def test_parts_of_words():
    for rng in seeds(50):
        a = random_nfa(rng, 3, density=0.9)
        long = automaton_words(a, 7)
        assert words(closures.prefixes(a, budget())) == {w[:n] for w in long for n in range(4)}
        assert words(closures.suffixes(a, budget())) == short(w[n:] for w in long for n in range(8))
        infixes = {w[at : at + n] for w in long for at in range(5) for n in range(4)}
        assert words(closures.infixes(a, budget())) == infixes


def test_subsequences():
    for rng in seeds(40):
        finite = rng.sample(all_words("ab", 5), 3)
        result = closures.subsequences(from_words(finite, ()), budget())
        assert words(result) == set().union(*map(subwords, finite))


def test_quotients():
    for rng in seeds(100):
        a = random_automaton(rng)
        divisors = rng.sample(all_words("abc", 2), rng.randint(0, 3))
        u, long = from_words(divisors, ()), automaton_words(a, 5)
        pairs = list(product(all_words("ab", 3), divisors))
        assert words(closures.left_quotient(u, a, budget())) == {w for w, x in pairs if x + w in long}
        assert words(closures.right_quotient(a, u, budget())) == {w for w, x in pairs if w + x in long}


def test_quotients_by_infinite_languages_with_epsilon_moves():
    for rng in seeds(40):
        a, u = random_nfa(rng, 3, density=0.9), random_nfa(rng, 2)
        long, pairs = automaton_words(a, 7), list(product(all_words("ab", 2), automaton_words(u, 5)))
        assert words(closures.left_quotient(u, a, budget()), 2) == {w for w, x in pairs if x + w in long}
        assert words(closures.right_quotient(a, u, budget()), 2) == {w for w, x in pairs if w + x in long}


def test_substitute():
    for rng in seeds(80):
        a, image = random_automaton(rng), random_automaton(rng, ("b", "c"))
        if () in words(image):
            a = from_words(words(a), a.alphabet)
        expected = set()
        for word in words(a):
            images = {()}
            for symbol in word:
                images = joined_words(images, words(image) if symbol == "a" else {(symbol,)}, 3)
            expected |= images
        assert words(closures.substitute(a, {"a": image}, budget())) == expected


def test_preimage():
    for rng in seeds(80):
        a = random_automaton(rng)
        images = {symbol: rng.choice([*all_words("ab", 2), ("z",)]) for symbol in "xy"}
        long = automaton_words(a, 6)
        expected = {w for w in all_words("xy", 3) if sum((images[symbol] for symbol in w), ()) in long}
        assert words(closures.preimage(a, images, budget())) == expected


def test_shuffle_mix_same_length_and_root():
    for rng in seeds(80):
        a, b = random_automaton(rng), random_automaton(rng, ("b", "c"))
        x, y = words(a), words(b)
        shuffled = {
            w
            for w in all_words("abc", 3)
            for sides in product([0, 1], repeat=len(w))
            if tuple(s for s, side in zip(w, sides, strict=True) if side) in x
            and tuple(s for s, side in zip(w, sides, strict=True) if not side) in y
        }
        assert words(closures.shuffle(a, b, budget())) == shuffled
        mixed = {w for w in all_words("abc", 4) if len(w) % 2 == 0 and w[::2] in x and w[1::2] in y}
        assert words(closures.mix(a, b, budget()), 4) == mixed
        lengths = set(map(len, x))
        same = {w for w in all_words("abc", 3) if len(w) in lengths}
        assert words(closures.same_length(a, ("a", "b", "c"), budget())) == same
        for c in (a, from_words(automaton_words(a, 4), ()), replace(a, accepting=frozenset())):
            roots = {w for w in all_words("ab", 3) if accepts(c, w + w, budget())}
            assert words(closures.root(c, budget())) == roots
