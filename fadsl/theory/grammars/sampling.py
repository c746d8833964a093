"""Samples of a context-free grammar's words, for differences that lie beyond a search by length.

The samples are seeded, so they are the same on every run. They first use each rule once (as Purdom's, 1972),
then each rule under each other rule, in turn with random words that grow longer.
"""

from __future__ import annotations

from collections.abc import Callable, Iterable, Iterator
from contextlib import suppress
from heapq import heappop, heappush
from itertools import chain, count, cycle, islice, zip_longest
from random import Random

from fadsl.theory.budget import Budget, OutOfBudget
from fadsl.theory.grammars.analysis import alternatives, shortest_words
from fadsl.theory.grammars.cleaning import trim
from fadsl.theory.grammars.earley import parse
from fadsl.theory.grammars.grammar import Form, Grammar, Rule
from fadsl.theory.words import Word

Accepts = Callable[[Word, Budget], bool]
"""The membership test of the other side, such as `Language.accepts`."""

_LEAST_TRIES = 300
_TRIES_PER_RULE = 30
_MOST_RANDOM_STEPS = 40


def sample_outside(grammar: Grammar, accepts: Accepts, budget: Budget) -> Word | None:
    """A sampled and shrunk word of the grammar that `accepts` refuses; None also if the budget ran out."""
    with suppress(OutOfBudget):
        for word in samples(grammar, budget):
            if not accepts(word, budget):
                return shrink(grammar, word, accepts, budget)
    return None


def samples(grammar: Grammar, budget: Budget, seed: int = 0) -> Iterator[Word]:
    """Different words, short ones first on the whole. Their number grows with the grammar."""
    grammar = trim(grammar, budget)
    if not grammar.rules:
        return
    sampler = _Sampler(grammar, Random(seed), budget)
    mixed = chain.from_iterable(zip_longest(sampler.rule_pairs(), sampler.random_words()))
    tries = _LEAST_TRIES + _TRIES_PER_RULE * len(grammar.rules)
    seen: set[Word] = set()
    for word in chain(sampler.single_rules(), islice((word for word in mixed if word is not None), tries)):
        if word not in seen:
            seen.add(word)
            yield word


class _Sampler:
    """The grammar must be trim, and have a word."""

    def __init__(self, grammar: Grammar, random: Random, budget: Budget) -> None:
        self._grammar = grammar
        self._random = random
        self._budget = budget
        self._rights = alternatives(grammar)
        self._shortest = shortest_words(grammar, budget)
        self._shortest.update({~index: (name,) for index, name in enumerate(grammar.alphabet)})
        self._places: list[list[tuple[Rule, int]]] = [[] for _ in grammar.variables]
        for rule in grammar.rules:
            for at, symbol in enumerate(rule.right):
                if symbol >= 0:
                    self._places[symbol].append((rule, at))
        self._contexts = self._shortest_contexts()
        self._rules = sorted(grammar.rules, key=lambda rule: len(self._in_context(rule.left[0], rule.right)))

    def _spelled(self, form: Iterable[int]) -> Word:
        word = tuple(chain.from_iterable(map(self._shortest.__getitem__, form)))
        self._budget.spend(2 + len(word) // 8)
        return word

    def _shortest_contexts(self) -> dict[int, tuple[Word, Word]]:
        """For each variable A, the shortest u and v such that the start derives uAv. Dijkstra's algorithm."""
        contexts: dict[int, tuple[Word, Word]] = {}
        heap: list[tuple[int, int, Word, Word]] = [(0, self._grammar.start, (), ())]
        while heap:
            _, variable, before, after = heappop(heap)
            if variable in contexts:
                continue
            contexts[variable] = before, after
            for right in self._rights[variable]:
                for at, symbol in enumerate(right):
                    if symbol >= 0 and symbol not in contexts:
                        self._budget.spend((len(before) + len(after) + len(right)) // 8)
                        around = before + self._spelled(right[:at]), self._spelled(right[at + 1 :]) + after
                        heappush(heap, (sum(map(len, around)), symbol, *around))
        return contexts

    def _in_context(self, variable: int, form: Iterable[int]) -> Word:
        before, after = self._contexts[variable]
        self._budget.spend((len(before) + len(after)) // 16)
        return before + self._spelled(form) + after

    def single_rules(self) -> Iterator[Word]:
        return (self._in_context(variable, right) for (variable,), right in self._rules)

    def rule_pairs(self) -> Iterator[Word]:
        for (variable,), right in self._rules:
            for at, symbol in enumerate(right):
                for inner in self._rights[symbol] if symbol >= 0 else ():
                    yield self._in_context(variable, _replaced(right, at, inner))

    def random_words(self) -> Iterator[Word]:
        """Each rule in turn, grown at random both upwards and downwards."""
        random = self._random
        for turn, ((variable,), form) in zip(count(), cycle(self._rules)):
            rounds = turn // len(self._rules)
            for _ in range(random.randint(1, min(4 + 2 * rounds, _MOST_RANDOM_STEPS))):
                self._budget.spend(3 + len(form) // 8)
                if self._places[variable] and random.random() < 1 / 3:
                    ((variable,), right), at = random.choice(self._places[variable])
                    form = _replaced(right, at, form)
                elif open_places := [at for at, symbol in enumerate(form) if symbol >= 0]:
                    at = random.choice(open_places)
                    form = _replaced(form, at, random.choice(self._rights[form[at]]))
            yield self._in_context(variable, form)


def _replaced(form: Form, at: int, inner: Form) -> Form:
    return form[:at] + inner + form[at + 1 :]


def shrink(grammar: Grammar, word: Word, accepts: Accepts, budget: Budget) -> Word:
    """Makes a word of the grammar that `accepts` refuses shorter, while it stays so and the budget lasts."""
    with suppress(OutOfBudget):
        shortest = shortest_words(grammar, budget)
        tried: set[Word] = set()
        while True:
            for smaller in _smaller_words(grammar, word, shortest, budget):
                if smaller not in tried and not accepts(smaller, budget):
                    word = smaller
                    break
                tried.add(smaller)
            else:
                break
    return word


def _smaller_words(grammar: Grammar, word: Word, shortest: dict[int, Word], budget: Budget) -> Iterator[Word]:
    """The word with a subtree replaced by the shortest word or another subtree of its variable."""
    tree = parse(grammar, word, budget)
    nodes = [node for node in tree.nodes if node.symbol >= 0] if tree else []
    budget.spend(len(nodes) * (1 + len(word) // 16))
    pieces = {node.symbol: {shortest[node.symbol]: None} for node in nodes}
    for node in sorted(nodes, key=lambda node: node.end - node.start):
        pieces[node.symbol][word[node.start : node.end]] = None
    for node in nodes:
        for piece in pieces[node.symbol]:
            if len(piece) >= node.end - node.start:
                break
            budget.spend(1 + len(word) // 16)
            yield word[: node.start] + piece + word[node.end :]
