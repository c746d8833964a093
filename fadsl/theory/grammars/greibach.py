"""The Greibach normal form of a context-free grammar."""

from fadsl.theory.budget import Budget, OutOfBudget
from fadsl.theory.grammars.analysis import alternatives
from fadsl.theory.grammars.builder import Builder
from fadsl.theory.grammars.chomsky import Stage, cleaning_stages, separate_terminals
from fadsl.theory.grammars.cleaning import trim
from fadsl.theory.grammars.grammar import Grammar
from fadsl.theory.grammars.left_recursion import (
    by_left_corners,
    by_substitution,
    expand_leading,
    left_corner_graph,
    textbook_allowance,
)
from fadsl.theory.graphs import components


def gnf(grammar: Grammar, budget: Budget) -> Grammar:
    return gnf_stages(grammar, budget)[-1][1]


def gnf_stages(grammar: Grammar, budget: Budget) -> list[Stage]:
    """Substitution as in Hopcroft and Ullman (1979), or where that explodes Rosenkrantz's cubic method."""
    stages = cleaning_stages(grammar, budget)
    proper = stages[-1][1]
    try:
        allowance = textbook_allowance(proper, budget)
        title, ordered = "Remove left recursion", by_substitution(proper, allowance, epsilon_rules=False)
        substituted = _terminals_first(ordered, allowance)
    except OutOfBudget:
        title = "Rewrite each variable by its left corners"
        ordered = by_left_corners(proper, [range(len(proper.variables))], budget)
        substituted = _terminals_first(ordered, budget)
    return [
        *stages,
        (title, ordered),
        ("Substitute for leading variables", substituted),
        (
            "Give later terminals their own variables",
            separate_terminals(substituted, budget, keep_first=True),
        ),
    ]


def _terminals_first(grammar: Grammar, budget: Budget) -> Grammar:
    """The grammar must have no left recursion."""
    rights = alternatives(grammar)
    builder = Builder.like(grammar, budget)
    for (variable,) in components(left_corner_graph(grammar)):
        rights[variable] = expand_leading(rights[variable], range(len(rights)), rights, budget)
        for right in rights[variable]:
            builder.add(variable, right)
    return trim(builder.build(grammar.start), budget)
