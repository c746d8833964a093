"""Whether a context-free grammar is LR(1), which shows that it is unambiguous."""

from __future__ import annotations

from collections import deque

from fadsl.theory.budget import Budget
from fadsl.theory.grammars.analysis import first_sets, nullable
from fadsl.theory.grammars.cleaning import trim
from fadsl.theory.grammars.grammar import Form, Grammar

_Items = dict[int, int]
"""For each dot, which numbers a place in a rule, its lookaheads as a bit set."""


def is_lr1(grammar: Grammar, budget: Budget) -> bool:
    """Useless and repeated rules do not count.

    Knuth's canonical construction (1965), exponential at worst. The far smaller LALR(1) one is tried first.
    """
    dots = _Dots(trim(grammar, budget), budget)
    return _is_free_of_conflicts(dots, True, budget) or _is_free_of_conflicts(dots, False, budget)


class _Dots:
    def __init__(self, grammar: Grammar, budget: Budget) -> None:
        budget.spend(sum(4 + 2 * len(rule.right) for rule in grammar.rules))
        bit = {name: 1 << index for index, name in enumerate(grammar.alphabet)}
        self._first = [sum(bit[name] for name in names) for names in first_sets(grammar)]
        self._nullable = nullable(grammar)
        self.end_of_word = 1 << len(grammar.alphabet)
        self.next: list[int | None] = []
        # For the symbols after the next one: what they can begin with, and whether they can vanish.
        self._beyond: list[tuple[int, bool]] = []
        self._beginnings: list[list[int]] = [[] for _ in grammar.variables]
        self._add((grammar.start,))
        for (variable,), right in dict.fromkeys(grammar.rules):
            self._beginnings[variable].append(len(self.next))
            self._add(right)

    def _add(self, right: Form) -> None:
        first, vanishes = 0, True
        backwards = [(first, vanishes)]
        for symbol in reversed(right):
            backwards.append((first, vanishes))
            if symbol not in self._nullable:
                first, vanishes = 0, False
            first |= self._first[symbol] if symbol >= 0 else 1 << ~symbol
        self.next += (*right, None)
        self._beyond += reversed(backwards)

    def closure(self, kernel: _Items, budget: Budget) -> _Items:
        items = dict(kernel)
        wanted: dict[int, int] = {}
        pending = list(kernel)
        for dot in pending:
            symbol = self.next[dot]
            if symbol is None or symbol < 0:
                continue
            first, vanishes = self._beyond[dot]
            known = wanted.get(symbol, 0)
            lookaheads = known | first | (items[dot] if vanishes else 0)
            if lookaheads != known:
                budget.spend(1 + len(self._beginnings[symbol]) // 2)
                wanted[symbol] = lookaheads
                items.update(dict.fromkeys(self._beginnings[symbol], lookaheads))
                pending += self._beginnings[symbol]
        return items


def _is_free_of_conflicts(dots: _Dots, merge_cores: bool, budget: Budget) -> bool:
    states: dict[frozenset[object], _Items] = {}
    pending = deque([{0: dots.end_of_word}])
    while pending:
        successors = _successors(dots, dots.closure(pending.popleft(), budget))
        if successors is None:
            return False
        budget.spend(3 + sum(1 + len(kernel) for kernel in successors))
        for kernel in successors:
            known = states.setdefault(frozenset(kernel if merge_cores else kernel.items()), kernel)
            if known is kernel or any(lookaheads & ~known[dot] for dot, lookaheads in kernel.items()):
                known.update({dot: known[dot] | lookaheads for dot, lookaheads in kernel.items()})
                pending.append(known)
    return True


def _successors(dots: _Dots, items: _Items) -> list[_Items] | None:
    """The kernels of the next states; None if this one has a conflict."""
    kernels: dict[int, _Items] = {}
    shifts = reductions = 0
    for dot, lookaheads in items.items():
        symbol = dots.next[dot]
        if symbol is None:
            if reductions & lookaheads:
                return None
            reductions |= lookaheads
        else:
            kernels.setdefault(symbol, {})[dot + 1] = lookaheads
            if symbol < 0:
                shifts |= 1 << ~symbol
    return None if shifts & reductions else list(kernels.values())
