"""Grammars for sets that weigh the letters of a word against each other: `count(a, w) == 2 count(b, w)`."""

from __future__ import annotations

from collections.abc import Iterator, Mapping

from fadsl.theory.budget import Budget
from fadsl.theory.grammars.builder import Builder
from fadsl.theory.grammars.cleaning import trim
from fadsl.theory.grammars.grammar import Form, Grammar
from fadsl.theory.sets.counting import Counts
from fadsl.theory.sets.describer import Describer
from fadsl.theory.sets.elimination import eliminated
from fadsl.theory.sets.presburger import Atom, Formula, Junction, NotLinear
from fadsl.theory.sets.tree import WrittenSet


def balance_grammar(written: WrittenSet, describer: Describer, budget: Budget) -> Grammar:
    """Raises `NotLinear` unless the set is one comparison of counts, or several joined by `or`."""
    counts = Counts(written.alphabet, describer, budget)
    formula = eliminated(counts.in_set(written, required=False), budget)
    if not counts.ignores_order:
        raise NotLinear("the order of the letters matters")
    builder = Builder(written.alphabet, budget)
    start = builder.variable("S")
    for kind, terms, constant, _ in _options(formula):
        weights: dict[Form, int] = {
            (builder.terminal(letter),): dict(terms).get(name, 0) for letter, name in counts.counters.items()
        }
        # An unseen symbol of weight -1 makes up for any excess.
        slack: dict[Form, int] = {(): -1} if kind == ">=" else {}
        builder.add(start, (_of_weight(-constant, weights | slack, builder, budget),))
    return trim(builder.build(start), budget)


def _options(formula: Formula) -> Iterator[Atom]:
    for part in formula.parts if isinstance(formula, Junction) and not formula.conjunctive else (formula,):
        if not isinstance(part, Atom) or len({factor > 0 for _, factor in part.terms}) < 2 or part.modulus:
            raise NotLinear("the set is not one comparison of counts")
        if part.kind == "!=":
            yield Atom(">=", part.terms, part.constant - 1)
            yield Atom(">=", tuple((name, -factor) for name, factor in part.terms), -part.constant - 1)
        else:
            yield part


def _of_weight(goal: int, weights: Mapping[Form, int], builder: Builder, budget: Budget) -> int:
    """A variable for the words whose weights add up to the goal.

    A light word loses its first symbol. A word heavier than any symbol splits into two lighter ones,
    where its running sum first comes within one symbol of the end.
    """
    heaviest = max(map(abs, weights.values()))
    reach = max(2 * heaviest, abs(goal))
    budget.spend(10 * reach * (heaviest + len(weights)))
    variables = {weight: builder.variable("A") for weight in sorted(range(-reach, reach + 1), key=abs)}
    builder.add(variables[0], ())
    for weight, variable in variables.items():
        if abs(weight) <= heaviest:
            for symbol, own in weights.items():
                builder.add(variable, (*symbol, variables[weight - own]))
        else:
            for last in range(1, heaviest + 1) if weight > 0 else range(-heaviest, 0):
                builder.add(variable, (variables[weight - last], variables[last]))
    return variables[goal]
