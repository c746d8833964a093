"""A quick proof of unambiguity that also fits palindromes, which no LR parser reads.

After Brabrand, Giegerich and Møller (2007): a grammar is unambiguous if no two rules of a variable share a
word, and no rule can split a word in two ways. Both are judged by first symbols, last symbols and lengths.
"""

from __future__ import annotations

from collections.abc import Iterable, Sequence, Set
from itertools import combinations
from math import inf
from typing import NamedTuple

from fadsl import limits
from fadsl.theory.budget import Budget
from fadsl.theory.grammars.analysis import alternatives, first_sets, leading, nullable, shortest_derivations
from fadsl.theory.grammars.cleaning import trim
from fadsl.theory.grammars.grammar import Grammar
from fadsl.theory.grammars.operations import mirror
from fadsl.theory.grammars.skeleton import skeleton_of


class _Outline(NamedTuple):
    """What is known of the words of a right side."""

    first: Set[str]
    last: Set[str]
    shortest: int
    longest: float

    def may_meet(self, other: _Outline) -> bool:
        if self.shortest == other.shortest == 0:
            return True
        lengths_meet = max(self.shortest, other.shortest) <= min(self.longest, other.longest)
        return lengths_meet and bool(self.first & other.first) and bool(self.last & other.last)


def rules_never_overlap(grammar: Grammar, budget: Budget) -> bool:
    """True shows that the grammar is unambiguous, and False nothing. Quadratic in a variable's rules."""
    grammar = trim(grammar, budget)
    skeleton = skeleton_of(grammar, budget)
    shortest = {variable: entry.length for variable, entry in shortest_derivations(grammar).items()}
    most = [skeleton.longest[part] for part in skeleton.part_of_variable]
    if any(sum(s >= 0 and shortest[s] != most[s] for s in rule.right) > 1 for rule in grammar.rules):
        return False
    longest = [inf if length is None or length > limits.MAX_WORD_LENGTH else length for length in most]
    vanishing = nullable(grammar)
    first, last = first_sets(grammar), first_sets(mirror(grammar))

    def ends(form: Iterable[int], of_variable: Sequence[Sequence[str]]) -> set[str]:
        symbols = leading(form, vanishing)
        return {name for s in symbols for name in (of_variable[s] if s >= 0 else [grammar.name_of(s)])}

    for rights in alternatives(grammar):
        budget.spend(len(rights) * (10 + len(rights)))
        outlines = [
            _Outline(
                ends(right, first),
                ends(reversed(right), last),
                sum(shortest[symbol] if symbol >= 0 else 1 for symbol in right),
                sum(longest[symbol] if symbol >= 0 else 1 for symbol in right),
            )
            for right in dict.fromkeys(rights)
        ]
        if any(one.may_meet(other) for one, other in combinations(outlines, 2)):
            return False
    return True
