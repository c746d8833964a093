"""The strict forms of the Chomsky types."""

from itertools import compress

from fadsl.theory.budget import Budget
from fadsl.theory.grammars.analysis import shared_length
from fadsl.theory.grammars.builder import Builder, StandIns
from fadsl.theory.grammars.chomsky import binarize, cleaning_stages
from fadsl.theory.grammars.cleaning import remove_epsilon
from fadsl.theory.grammars.forms import chomsky_type
from fadsl.theory.grammars.grammar import Grammar, Rule


def strict(grammar: Grammar, budget: Budget) -> Grammar:
    """`A -> aB | a`, `A -> γ` or `αAβ -> αγβ` with γ not empty, by the highest type. Type 0 stays."""
    match chomsky_type(grammar):
        case 3:
            return cleaning_stages(_one_terminal_a_rule(grammar, budget), budget)[-1][1]
        case 2:
            return remove_epsilon(grammar, budget)
        case 1:
            return _context_sensitive(grammar, budget)
    return grammar


def _one_terminal_a_rule(grammar: Grammar, budget: Budget) -> Grammar:
    """A right-linear rule that ends in a variable splits into pairs, so each is given one that vanishes."""
    builder = Builder.like(grammar, budget)
    end = builder.variable("End")
    builder.add(end, ())
    for (variable,), right in grammar.rules:
        builder.add(variable, right if right and right[-1] >= 0 else (*right, end))
    return binarize(builder.build(grammar.start), budget)


def _rewrites_one_variable(rule: Rule) -> bool:
    """Whether a non-contracting rule has the form `αAβ -> αγβ`."""
    left, right = rule
    before, after = shared_length(left, right), shared_length(left[::-1], right[::-1])
    return any(symbol >= 0 for symbol in left[max(len(left) - 1 - after, 0) : before + 1])


def _context_sensitive(grammar: Grammar, budget: Budget) -> Grammar:
    """Révész's construction: a rule marks its left side a symbol at a time, then replaces the marks."""
    builder = Builder.like(grammar, budget)
    stand_ins = StandIns(builder)
    loose = [len(rule.left) > 1 and not _rewrites_one_variable(rule) for rule in grammar.rules]
    # Only a variable can be marked.
    rewritten = {symbol for rule in compress(grammar.rules, loose) for symbol in rule.left}
    for rule, is_loose in zip(grammar.rules, loose, strict=True):
        left, right = (stand_ins.within(side, rewritten) for side in rule)
        if not is_loose:
            builder.add_rule(left, right)
            continue
        marks = tuple(builder.numbered(builder.variables[symbol]) for symbol in left)
        for at in range(len(left)):
            builder.add_rule(marks[:at] + left[at:], marks[: at + 1] + left[at + 1 :])
        for at in range(len(left) - 1):
            builder.add_rule(right[:at] + marks[at:], right[: at + 1] + marks[at + 1 :])
        builder.add_rule(right[: len(left) - 1] + marks[-1:], right)
    return builder.build(grammar.start)
