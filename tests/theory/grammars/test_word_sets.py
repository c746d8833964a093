from itertools import product
from random import Random

from fadsl.theory.budget import Budget
from fadsl.theory.grammars.word_sets import EMPTY_WORD, NOTHING, WordSets


def stored(sets, words, budget):
    total = NOTHING
    for word in words:
        node = EMPTY_WORD
        for symbol in word:
            node = sets.concatenation(node, sets.symbol(symbol), budget)
        total = sets.union(total, node, budget)
    return total


def test_operations_agree_with_plain_sets():
    rng, sets, budget = Random(0), WordSets(), Budget()
    for _ in range(150):
        words = list(product("abc", repeat=rng.randint(0, 3)))
        x, y = (set(rng.sample(words, rng.randint(0, min(9, len(words))))) for _ in "xy")
        one, other = stored(sets, x, budget), stored(sets, y, budget)
        assert list(sets.members(one, budget)) == sorted(x)
        assert sets.size(one, budget) == len(x)
        assert sets.union(one, other, budget) == stored(sets, x | y, budget)
        assert sets.intersection(one, other, budget) == stored(sets, x & y, budget)
        assert sets.concatenation(one, other, budget) == stored(sets, [u + v for u in x for v in y], budget)
        assert sets.first_outside(one, other, budget) == min(x - y, default=None)
