"""The operators on languages, by brute force on their words up to some length."""

from itertools import product


class ShortWords:
    def __init__(self, letters, longest):
        self.longest = longest
        self.all = frozenset("".join(word) for n in range(longest + 1) for word in product(letters, repeat=n))

    def where(self, test):
        return frozenset(filter(test, self.all))

    def concat(self, left, right):
        return frozenset(u + v for u in left for v in right if len(u + v) <= self.longest)

    def star(self, words):
        result = frozenset({""})
        while (longer := result | self.concat(result, words)) != result:
            result = longer
        return result
