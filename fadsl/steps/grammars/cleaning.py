"""Nullable variables, unit pairs and useless variables, and the grammars without them."""

from collections.abc import Iterator, Sequence, Set
from functools import partial
from itertools import islice, product

from fadsl import limits
from fadsl.steps.grammars.notation import ARROW, RuleWriter, write_grammar
from fadsl.steps.notation import EMPTY
from fadsl.steps.rounds import Additions, rounds_table
from fadsl.steps.sheet import Grid, Sheet
from fadsl.steps.text import name
from fadsl.theory.grammars import analysis, cleaning
from fadsl.theory.grammars.grammar import Form, Grammar, Rule
from fadsl.theory.names import tuple_name


def _finishing_rounds(sheet: Sheet, writer: RuleWriter, rules: Sequence[Rule]) -> Grid:
    """A left side is added once all the variables on the right side of one of `rules` have been."""
    sheet.budget.spend(4 * len(rules))
    used_in, counts = analysis.occurrences(rules, len(writer.grammar.variables))

    def following(variable: int, known: Set[int]) -> Additions:
        for rule in map(rules.__getitem__, used_in[variable]):
            if analysis.only_uses(rule.right, known):
                yield rule.left[0], partial(writer.rule, rule)

    first = (
        (rule.left[0], partial(writer.rule, rule))
        for rule, count in zip(rules, counts, strict=True)
        if not count
    )
    return rounds_table(first, following, writer.grammar.variables.__getitem__, sheet.budget)


def remove_epsilon(sheet: Sheet, grammar: Grammar) -> Grammar:
    writer, nullable = RuleWriter(grammar), analysis.nullable(grammar)
    result = cleaning.remove_epsilon(grammar, sheet.budget)
    if not nullable:
        sheet.add("Remove ε-rules", f"No rule has {EMPTY} as its right side, so there is nothing to do.")
        return result
    sheet.add(
        "Nullable variables",
        f"A variable is nullable if it derives {EMPTY}. Begin with those that have an ε-rule, and in each "
        "round add those with a right side made only of variables found so far.",
        table=_finishing_rounds(sheet, writer, [r for r in grammar.rules if min(r.right, default=0) >= 0]),
        remarks=[f"The nullable variables are {writer.variables(nullable)}."],
    )
    variants = (
        (writer.rule(rule), writer.forms(_shorter(rule, nullable)) or "nothing")
        for rule in grammar.rules
        if not nullable.isdisjoint(rule.right)
    )
    return write_grammar(
        sheet,
        result,
        "Remove ε-rules",
        "Add each rule in every variant that leaves out some of its nullable variables. "
        "Then the ε-rules are no longer needed.",
        *_side_effects(grammar, result, nullable),
        table=Grid(("rule", "adds"), variants),
    )


def _shorter(rule: Rule, nullable: Set[int]) -> list[Form]:
    choices = [((symbol,), ()) if symbol in nullable else ((symbol,),) for symbol in rule.right]
    variants = islice(product(*choices), 1, limits.MAX_CELL_LENGTH)
    forms = dict.fromkeys(tuple(symbol for part in variant for symbol in part) for variant in variants)
    return [form for form in forms if form and form != rule.left]


def _side_effects(grammar: Grammar, result: Grammar, nullable: Set[int]) -> Iterator[str]:
    start, old_start = result.variables[result.start], grammar.variables[grammar.start]
    if start != old_start:
        yield (
            f"The language has {EMPTY}, and {name(old_start)} is on a right side. So a new start variable "
            f"{name(start)} takes the one ε-rule that stays."
        )
    elif grammar.start in nullable:
        yield (
            f"The language has {EMPTY}, so {name(start)}{ARROW}{EMPTY} stays. {name(start)} is on no right "
            "side."
        )
    if set(result.variables) - {start, *grammar.variables}:
        yield "A rule with many nullable variables is first cut into pieces, each with a new variable."
    yield from _lost(grammar, result)


def _lost(grammar: Grammar, result: Grammar) -> Iterator[str]:
    kept = set(result.variables)
    if lost := [variable for variable, text in enumerate(grammar.variables) if text not in kept]:
        yield f"No rule is left for {RuleWriter(grammar).variables(lost)}, so the rules that use them go too."


def remove_units(sheet: Sheet, grammar: Grammar) -> Grammar:
    writer, rights = RuleWriter(grammar), analysis.alternatives(grammar)
    units = [[right[0] for right in group if cleaning.is_unit(right)] for group in rights]
    result = cleaning.remove_units(grammar, sheet.budget)
    a, b, c = map(name, "ABC")
    if not any(units):
        sheet.add("Remove unit rules", f"No rule has the form {a}{ARROW}{b}, so there is nothing to do.")
        return result

    def pair(first: int, second: int) -> str:
        return name(tuple_name(grammar.variables[first], grammar.variables[second]))

    found = (
        (str(number), pair(first, last), pair(first, middle), writer.rule(Rule((middle,), (last,))))
        for number, first, middle, last in _unit_pairs(sheet, units)
    )
    sheet.add(
        "Unit pairs",
        f"{name('(A,B)')} is a unit pair if {a} derives {b} by unit rules alone. Round 0 has "
        f"{name('(A,A)')} for every variable. In each round, a pair {name('(A,B)')} and a rule "
        f"{b}{ARROW}{c} add {name('(A,C)')}.",
        table=Grid(("round", "adds", "from the pair", "and the rule"), found),
    )
    taken = (
        (pair(first, last), writer.variable(first) + ARROW + writer.forms(forms) if forms else "nothing")
        for _, first, _, last in _unit_pairs(sheet, units)
        for forms in [[right for right in rights[last] if not cleaning.is_unit(right)]]
    )
    return write_grammar(
        sheet,
        result,
        "Remove unit rules",
        f"For each unit pair {name('(A,B)')}, give {a} the rules of {b} that are not unit rules. "
        "Then the unit rules are no longer needed.",
        *_lost(grammar, result),
        table=Grid(("pair", "adds"), taken),
    )


def _unit_pairs(sheet: Sheet, units: list[list[int]]) -> Iterator[tuple[int, int, int, int]]:
    """The round, and A, B and C, for each pair (A,C) that (A,B) and B -> C add."""
    pairs = [(0, variable, variable) for variable in range(len(units))]
    known = {pair[1:] for pair in pairs}
    for number, first, middle in pairs:
        sheet.budget.spend(1 + len(units[middle]))
        for last in units[middle]:
            if (first, last) not in known:
                known.add((first, last))
                pairs.append((number + 1, first, last))
                yield number + 1, first, middle, last


def trim(sheet: Sheet, grammar: Grammar) -> Grammar:
    writer, productive = RuleWriter(grammar), analysis.productive(grammar)
    sheet.add(
        "Productive variables",
        "A variable is productive if it derives some word. Begin with those that have a right side without "
        "variables, and in each round add those with a right side whose variables have all been found.",
        table=_finishing_rounds(sheet, writer, grammar.rules),
        remarks=[f"The productive variables are {writer.variables(productive)}."],
    )
    if grammar.start in productive:
        _reachable(sheet, writer, productive)
    useless = set(range(len(grammar.variables))) - analysis.useful(grammar)
    result = cleaning.trim(grammar, sheet.budget)
    said = (
        f"Drop {writer.variables(useless)}, and every rule that mentions one of them."
        if useless
        else "Every variable is productive and reachable, so nothing changes."
    )
    return write_grammar(sheet, result, "Remove useless variables", said)


def _reachable(sheet: Sheet, writer: RuleWriter, productive: Set[int]) -> None:
    grammar, rights = writer.grammar, analysis.alternatives(writer.grammar)

    def onwards(variable: int, _: Set[int]) -> Additions:
        for right in rights[variable]:
            if analysis.only_uses(right, productive):
                yield from ((s, partial(writer.rule, Rule((variable,), right))) for s in right if s >= 0)

    first = [(grammar.start, lambda: "being the start variable")]
    sheet.add(
        "Reachable variables",
        "Now use only the rules whose variables are all productive; in the other order, useless variables "
        "could remain. Begin with the start variable, and in each round add the variables on the right "
        "sides of those found so far.",
        table=rounds_table(first, onwards, grammar.variables.__getitem__, sheet.budget),
        remarks=[
            "The variables that are productive and reachable are "
            f"{writer.variables(analysis.useful(grammar))}."
        ],
    )
