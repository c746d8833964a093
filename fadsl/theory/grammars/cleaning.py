"""Removing useless variables, ε-rules and unit rules from a context-free grammar. All keep the language."""

from collections import Counter
from collections.abc import Iterator, Set
from itertools import chain, pairwise, product

from fadsl.theory.budget import Budget
from fadsl.theory.grammars.analysis import (
    alternatives,
    nullable,
    occurrences,
    only_uses,
    start_is_used,
    useful,
)
from fadsl.theory.grammars.builder import Builder, primed, with_rules
from fadsl.theory.grammars.grammar import Form, Grammar, form_key
from fadsl.theory.graphs import components

_MOST_NULLABLE_IN_A_RULE = 5
_NULLABLE_IN_A_PIECE = 3


def trim(grammar: Grammar, budget: Budget) -> Grammar:
    """Without useless variables. Of an empty language, the start variable is left, with no rules."""
    budget.spend(4 * len(grammar.rules))
    kept = useful(grammar)
    return with_rules(grammar, (rule for rule in grammar.rules if only_uses(rule.left + rule.right, kept)))


def remove_epsilon(grammar: Grammar, budget: Budget) -> Grammar:
    """Each rule in every variant that leaves out nullable variables (Hopcroft and Ullman, 1979).

    ε stays as a rule of a start variable that is on no right side. Linear, since a rule with many nullable
    variables is first cut into pieces.
    """
    grammar = _cut_nullable_rules(grammar, budget)
    vanishing = nullable(grammar)
    builder = Builder.like(grammar, budget)
    for left, right in grammar.rules:
        for variant in _variants(right, vanishing):
            if variant and variant != left:
                builder.add_rule(left, variant)
    start = grammar.start
    if start in vanishing:
        if start_is_used(grammar):
            start = builder.variable(primed(grammar.variables[start]))
            builder.add(start, (grammar.start,))
        builder.add(start, ())
    return without_dead_ends(builder.build(start))


def _variants(right: Form, vanishing: Set[int]) -> Iterator[Form]:
    choices = [((symbol,), ()) if symbol in vanishing else ((symbol,),) for symbol in right]
    return (tuple(chain.from_iterable(choice)) for choice in product(*choices))


def _cut_nullable_rules(grammar: Grammar, budget: Budget) -> Grammar:
    """The pieces form a balanced tree, so that removing unit rules afterwards stays cheap too."""
    vanishing = set(nullable(grammar))
    builder = Builder.like(grammar, budget)
    names: dict[bytes, int] = {}

    def name(piece: Form, owner: int) -> int:
        if len(piece) == 1:
            return piece[0]
        key = form_key(piece)
        if key not in names:
            names[key] = builder.numbered(grammar.variables[owner])
            builder.add(names[key], piece)
            if vanishing.issuperset(piece):
                vanishing.add(names[key])
        return names[key]

    for (variable,), right in grammar.rules:
        while len(places := [at for at, s in enumerate(right) if s in vanishing]) > _MOST_NULLABLE_IN_A_RULE:
            cuts = [0, *places[_NULLABLE_IN_A_PIECE::_NULLABLE_IN_A_PIECE], len(right)]
            right = tuple(name(right[begin:end], variable) for begin, end in pairwise(cuts))
        builder.add(variable, right)
    return builder.build(grammar.start)


def is_unit(right: Form) -> bool:
    return len(right) == 1 and right[0] >= 0


def remove_units(grammar: Grammar, budget: Budget) -> Grammar:
    """Each variable takes the other rules of those that it reaches by unit rules. Quadratic at worst."""
    rights = alternatives(grammar)
    units = [[right[0] for right in group if is_unit(right)] for group in rights]
    builder = Builder.like(grammar, budget)
    gathered: dict[int, dict[bytes, Form]] = {}
    for cycle in components(units):
        shared: dict[bytes, Form] = {}
        for right in chain.from_iterable(rights[variable] for variable in sorted(cycle)):
            found = gathered.get(right[0], {}) if is_unit(right) else {form_key(right): right}
            budget.spend(1 + len(found) // 8)
            shared |= found
        for variable in cycle:
            gathered[variable] = shared
            for right in shared.values():
                builder.add(variable, right)
    return without_dead_ends(builder.build(grammar.start))


def without_dead_ends(grammar: Grammar) -> Grammar:
    """Without the rules that use a variable which has no rule left, and would read as undefined."""
    rules = grammar.rules
    remaining = Counter(rule.left[0] for rule in rules)
    dead = [variable for variable in range(len(grammar.variables)) if not remaining[variable]]
    if not dead:
        return grammar
    used_in, _ = occurrences(rules, len(grammar.variables))
    dropped: set[int] = set()
    for variable in dead:
        for index in used_in[variable]:
            if index not in dropped:
                dropped.add(index)
                owner = rules[index].left[0]
                remaining[owner] -= 1
                if not remaining[owner]:
                    dead.append(owner)
    return with_rules(grammar, (rule for index, rule in enumerate(rules) if index not in dropped))
