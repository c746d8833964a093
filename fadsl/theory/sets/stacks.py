"""What a grammar still has to derive after a prefix, for showing that two prefixes have the same suffixes."""

from __future__ import annotations

from collections.abc import Iterable

from fadsl.theory.budget import Budget
from fadsl.theory.grammars.analysis import alternatives, nullable
from fadsl.theory.grammars.grammar import Form, Grammar
from fadsl.theory.words import Word


def stacks_after(grammar: Grammar, prefix: Word, budget: Budget) -> frozenset[Form]:
    """Forms that derive just the suffixes which complete the prefix. Each is empty or begins with a terminal.

    These are the stacks of a top-down parser. Left recursion other than `X -> X X` uses up the budget.
    """
    rights = alternatives(grammar)
    stars = {left for left in nullable(grammar) if (left, left) in rights[left]}

    def expanded(forms: Iterable[Form]) -> frozenset[Form]:
        seen = set(forms)
        pending = sorted(seen)
        while pending:
            form = pending.pop()
            for right in rights[form[0]] if form and form[0] >= 0 else ():
                budget.spend(3 + len(form))
                # With X -> X X, the form X X needs no third X; and X alone will do if it derives ε too.
                if right == form[:2] == (form[0], form[0]):
                    continue
                is_doubled = right[-1:] == form[1:2] and bool(right) and right[-1] in stars
                new = right + form[1 + is_doubled :]
                if new not in seen:
                    seen.add(new)
                    pending.append(new)
        return frozenset(form for form in seen if not form or form[0] < 0)

    forms = expanded([(grammar.start,)])
    for symbol in prefix:
        forms = expanded(form[1:] for form in forms if form and grammar.name_of(form[0]) == symbol)
    return forms
