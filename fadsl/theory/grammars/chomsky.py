"""The Chomsky normal form of a context-free grammar."""

from fadsl.theory.budget import Budget
from fadsl.theory.grammars.builder import Builder, StandIns
from fadsl.theory.grammars.cleaning import remove_epsilon, remove_units, trim
from fadsl.theory.grammars.grammar import Grammar

Stage = tuple[str, Grammar]
"""What was done, and the grammar after it."""


def cnf(grammar: Grammar, budget: Budget) -> Grammar:
    return cnf_stages(grammar, budget)[-1][1]


def cnf_stages(grammar: Grammar, budget: Budget) -> list[Stage]:
    """The stages in the order of Hopcroft and Ullman (1979). Quadratic at worst."""
    stages = cleaning_stages(grammar, budget)
    separated = separate_terminals(stages[-1][1], budget)
    return [
        *stages,
        ("Give terminals their own variables", separated),
        ("Split long rules", binarize(separated, budget)),
    ]


def cleaning_stages(grammar: Grammar, budget: Budget) -> list[Stage]:
    """The stages with which both normal forms begin."""
    without_epsilon = remove_epsilon(grammar, budget)
    without_units = remove_units(without_epsilon, budget)
    return [
        ("Remove ε-rules", without_epsilon),
        ("Remove unit rules", without_units),
        ("Remove useless variables", trim(without_units, budget)),
    ]


def separate_terminals(grammar: Grammar, budget: Budget, *, keep_first: bool = False) -> Grammar:
    """Terminals occur only alone, or with `keep_first` only first."""
    builder = Builder.like(grammar, budget)
    stand_ins = StandIns(builder)
    for (variable,), right in grammar.rules:
        kept = int(keep_first or len(right) == 1)
        builder.add(variable, (*right[:kept], *[stand_ins[symbol] for symbol in right[kept:]]))
    return builder.build(grammar.start)


def binarize(grammar: Grammar, budget: Budget) -> Grammar:
    """No right side is longer than two. Rules that end alike share their new variables. Linear."""
    builder = Builder.like(grammar, budget)
    pairs: dict[tuple[int, int], int] = {}
    for (variable,), right in grammar.rules:
        rest = list(right)
        while len(rest) > 2 and (known := pairs.get((rest[-2], rest[-1]))) is not None:
            rest[-2:] = [known]
        # Made from the left, so that the numbers rise along the rule.
        helpers = [builder.numbered(grammar.variables[variable]) for _ in rest[2:]]
        for helper in reversed(helpers):
            pairs[rest[-2], rest[-1]] = helper
            builder.add(helper, rest[-2:])
            rest[-2:] = [helper]
        builder.add(variable, rest)
    return builder.build(grammar.start)
