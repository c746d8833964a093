"""Sets of words of one length, as nodes of one shared minimal acyclic automaton.

These are the reduced decision diagrams of Bryant (1986) with a branch for each symbol. Equal sets are the
same number, and a set of 2^n words often takes a few times n nodes. An operation costs at most the product
of its operands' sizes, and is remembered. Running out of budget leaves everything usable.
"""

from collections.abc import Iterator

from fadsl.theory.budget import Budget
from fadsl.theory.words import Word

NOTHING = 0
"""The set with no word, at any length."""
EMPTY_WORD = 1
"""The set {ε}."""

_Branches = tuple[tuple[str, int], ...]
_Pair = tuple[int, int]
_STEPS_PER_NODE = 3


class WordSets:
    """The store. Union and intersection need sets of the same length."""

    nothing = NOTHING
    empty_word = EMPTY_WORD

    def __init__(self) -> None:
        self._branches: list[_Branches] = [(), ()]
        self._nodes: dict[_Branches, int] = {(): NOTHING}
        self._unions: dict[_Pair, int] = {}
        self._intersections: dict[_Pair, int] = {}
        self._products: dict[int, dict[int, int]] = {}

    def _node(self, branches: _Branches) -> int:
        node = self._nodes.setdefault(branches, len(self._branches))
        if node == len(self._branches):
            self._branches.append(branches)
        return node

    def symbol(self, name: str) -> int:
        return self._node(((name, EMPTY_WORD),))

    def union(self, first: int, second: int, budget: Budget) -> int:
        if first == second or not first or not second:
            return first or second
        return self._combine(first, second, True, budget)

    def intersection(self, first: int, second: int, budget: Budget) -> int:
        if first == second or not first or not second:
            return first and second
        return self._combine(first, second, False, budget)

    def _combine(self, first: int, second: int, unite: bool, budget: Budget) -> int:
        known = self._unions if unite else self._intersections
        branches = self._branches
        goal = (first, second) if first < second else (second, first)
        pending = [goal]
        while pending:
            pair = pending[-1]
            if pair in known:
                pending.pop()
                continue
            ours = dict(branches[pair[0]])
            result = ours if unite else {}
            depth = len(pending)
            for symbol, theirs in branches[pair[1]]:
                mine = ours.get(symbol)
                if mine == theirs or (unite and mine is None):
                    result[symbol] = theirs
                elif mine is not None:
                    below = (mine, theirs) if mine < theirs else (theirs, mine)
                    node = known.get(below)
                    if node is None:
                        pending.append(below)
                    elif node:
                        result[symbol] = node
            if len(pending) == depth:
                budget.spend(_STEPS_PER_NODE + len(ours) // 2)
                known[pending.pop()] = self._node(tuple(sorted(result.items())))
        return known[goal]

    def concatenation(self, first: int, second: int, budget: Budget) -> int:
        if not first or not second:
            return NOTHING
        if second == EMPTY_WORD:
            return first
        known = self._products.setdefault(second, {EMPTY_WORD: second})
        pending = [first]
        while pending:
            node = pending[-1]
            if node in known:
                pending.pop()
                continue
            branches = self._branches[node]
            if missing := [below for _, below in branches if below not in known]:
                pending += missing
            else:
                budget.spend(_STEPS_PER_NODE + len(branches) // 3)
                known[pending.pop()] = self._node(tuple([(name, known[below]) for name, below in branches]))
        return known[first]

    def size(self, words: int, budget: Budget) -> int:
        paths = {words: 1} if words else {}
        while paths and EMPTY_WORD not in paths:
            following: dict[int, int] = {}
            for node, count in paths.items():
                budget.spend(1 + len(self._branches[node]) // 4 + count.bit_length() // 4096)
                for _, below in self._branches[node]:
                    following[below] = following.get(below, 0) + count
            paths = following
        return paths.get(EMPTY_WORD, 0)

    def members(self, words: int, budget: Budget) -> Iterator[Word]:
        """In alphabetical order."""
        if words == EMPTY_WORD:
            yield ()
        word: list[str] = []
        path = [iter(self._branches[words])]
        while path:
            branch = next(path[-1], None)
            if branch is None:
                path.pop()
                del word[-1:]
            elif branch[1] == EMPTY_WORD:
                budget.spend(1 + len(word) // 8)
                yield (*word, branch[0])
            else:
                budget.spend()
                word.append(branch[0])
                path.append(iter(self._branches[branch[1]]))

    def first_outside(self, words: int, others: int, budget: Budget) -> Word | None:
        """The alphabetically first of `words` that `others` lacks."""
        if self.union(words, others, budget) == others:
            return None
        word = []
        while words != EMPTY_WORD:
            theirs = dict(self._branches[others])
            for symbol, rest in self._branches[words]:
                others = theirs.get(symbol, NOTHING)
                if self.union(rest, others, budget) != others:
                    word.append(symbol)
                    words = rest
                    break
        return tuple(word)
