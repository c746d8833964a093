"""The Chomsky and Greibach forms, and the removal of left recursion."""

from collections.abc import Iterator
from itertools import islice
from typing import NamedTuple

from fadsl import limits
from fadsl.steps.grammars import cleaning
from fadsl.steps.grammars.notation import ARROW, RuleWriter, write_grammar
from fadsl.steps.notation import EMPTY, either
from fadsl.steps.sheet import Grid, Sheet
from fadsl.steps.text import formula, name
from fadsl.theory.budget import Budget, OutOfBudget
from fadsl.theory.grammars import left_recursion
from fadsl.theory.grammars.analysis import alternatives
from fadsl.theory.grammars.builder import Builder, primed
from fadsl.theory.grammars.chomsky import Stage, cnf_stages
from fadsl.theory.grammars.grammar import Form, Grammar
from fadsl.theory.grammars.greibach import gnf_stages

_CLEANING_STAGES = 3
_LEFT_CORNERS = (
    "Substituting would make the grammar explode, so use left corners instead. A new variable "
    f"{name('A_after_B')} derives what is left of an {name('A')} that begins with a {name('B')}."
)
_WITHOUT_LEFT_RECURSION = "Remove left recursion"
_EXPLANATIONS = {
    "Give terminals their own variables": (
        "A terminal may only stand alone. In each longer right side, replace it by a new variable that "
        "derives just that terminal."
    ),
    "Split long rules": (
        "A right side may have two variables at most. Of a longer one, keep the first, and let a new "
        "variable derive the rest. The grammar is then in Chomsky normal form."
    ),
    _WITHOUT_LEFT_RECURSION: "Now no variable derives a form that begins with itself.",
    "Rewrite each variable by its left corners": _LEFT_CORNERS,
    "Substitute for leading variables": (
        "With no left recursion, some variables have only rules that begin with a terminal. Put in their "
        "right sides wherever they come first, and go on until every rule begins with a terminal. Drop the "
        "variables that are no longer used."
    ),
    "Give later terminals their own variables": (
        "Only the first symbol may be a terminal. Replace each later one by a new variable that derives just "
        "that terminal. The grammar is then in Greibach normal form."
    ),
}
"""By the title that `theory` gives the stage."""


def _cleaned(sheet: Sheet, grammar: Grammar) -> Grammar:
    return cleaning.trim(sheet, cleaning.remove_units(sheet, cleaning.remove_epsilon(sheet, grammar)))


def cnf(sheet: Sheet, grammar: Grammar) -> Grammar:
    return _staged(sheet, _cleaned(sheet, grammar), cnf_stages(grammar, sheet.budget))


def gnf(sheet: Sheet, grammar: Grammar) -> Grammar:
    return _staged(sheet, _cleaned(sheet, grammar), gnf_stages(grammar, sheet.budget))


def _staged(sheet: Sheet, grammar: Grammar, stages: list[Stage]) -> Grammar:
    for title, result in stages[_CLEANING_STAGES:]:
        if title == _WITHOUT_LEFT_RECURSION:
            if not _find_recursion(sheet, grammar):
                continue
            _substitute(sheet, grammar, epsilon_rules=False)
        is_same = (result.variables, result.rules) == (grammar.variables, grammar.rules)
        grammar = write_grammar(sheet, result, title, _EXPLANATIONS[title], "Here nothing changes." * is_same)
    return stages[-1][1]


def remove_left_recursion(sheet: Sheet, grammar: Grammar) -> Grammar:
    result = left_recursion.remove_left_recursion(grammar, sheet.budget)
    if not _find_recursion(sheet, grammar):
        return result
    if not _substitution_works(grammar, sheet.budget):
        sheet.add(
            "Clean the grammar first",
            "Substitution does not work on this grammar as it stands: recursion hides behind ε-rules or unit "
            "rules, or the rules grow too many. So first remove those rules, and the useless variables.",
        )
        grammar = _cleaned(sheet, grammar)
        if not _substitution_works(grammar, sheet.budget):
            return write_grammar(sheet, result, "The result", _LEFT_CORNERS)
        _find_recursion(sheet, grammar)
    _substitute(sheet, grammar, epsilon_rules=True)
    return write_grammar(sheet, result, "The result", _EXPLANATIONS[_WITHOUT_LEFT_RECURSION])


def _substitution_works(grammar: Grammar, budget: Budget) -> bool:
    allowance = left_recursion.textbook_allowance(grammar, budget)
    try:
        result = left_recursion.by_substitution(grammar, allowance, epsilon_rules=True)
    except OutOfBudget:
        return False
    return not left_recursion.left_recursive_groups(result)


def _find_recursion(sheet: Sheet, grammar: Grammar) -> bool:
    writer, groups = RuleWriter(grammar), left_recursion.left_recursive_groups(grammar)
    corners = left_recursion.left_corner_graph(grammar)
    recursive = [variable for group in groups for variable in group]
    rows = (
        (writer.variable(variable), writer.variables(set(first))) for variable, first in enumerate(corners)
    )
    sheet.add(
        "Look for left recursion",
        "A variable is left-recursive if it derives a form that begins with itself. Note which variables can "
        "come first after one rule, and look for cycles.",
        table=Grid(("variable", "can begin with"), rows),
        remarks=[
            f"The left-recursive variables are {writer.variables(recursive)}."
            if groups
            else "There is no cycle, so there is no left recursion to remove."
        ],
    )
    return bool(groups)


class _Turn(NamedTuple):
    """What became of one variable: its right sides after substituting, and then those of each variable."""

    variable: int
    is_substituted: bool
    forms: list[Form]
    rules: dict[int, list[Form]]


def _turns(grammar: Grammar, builder: Builder, budget: Budget, epsilon_rules: bool) -> Iterator[_Turn]:
    """Paull's algorithm, in the order and with the names of `left_recursion.by_substitution`."""
    rights = alternatives(grammar)
    for group in left_recursion.left_recursive_groups(grammar):
        for place, variable in enumerate(group):
            old, own = rights[variable], (variable,)
            forms = left_recursion.expand_leading(old, set(group[:place]), rights, budget)
            rules = {variable: [form for form in forms if form[:1] != own]}
            if tails := [form[1:] for form in forms if form[:1] == own and form != own]:
                rest = builder.variable(primed(grammar.variables[variable]))
                endings: list[Form] = [(rest,)] if epsilon_rules else [(), (rest,)]
                rules = {
                    left: [form + ending for ending in endings for form in beginnings]
                    for left, beginnings in ((variable, rules[variable]), (rest, tails))
                }
                rules[rest] += [()] * epsilon_rules
            rights[variable] = rules[variable]
            yield _Turn(variable, forms != old, forms, rules)


def _substitute(sheet: Sheet, grammar: Grammar, *, epsilon_rules: bool) -> None:
    builder = Builder.like(grammar, sheet.budget)
    turns = list(islice(_turns(grammar, builder, sheet.budget, epsilon_rules), limits.MAX_ROUNDS + 1))
    writer = RuleWriter(Grammar(grammar.alphabet, tuple(builder.variables), grammar.start, ()))
    for turn in turns[: limits.MAX_ROUNDS]:
        lines = [*writer.lines_of(turn.variable, turn.forms[: limits.MAX_WORKED_SIZE])]
        if turn.rules != {turn.variable: turn.forms}:
            lines.append("becomes")
            for left, forms in turn.rules.items():
                lines += writer.lines_of(left, forms[: limits.MAX_WORKED_SIZE])
        title = f"The rules of {writer.variable(turn.variable)}"
        sheet.add(title, *_explained(writer, turn, epsilon_rules), lines=lines)
    if len(turns) > limits.MAX_ROUNDS:
        sheet.add("The remaining variables", f"The working is cut after {limits.MAX_ROUNDS} variables.")


def _explained(writer: RuleWriter, turn: _Turn, epsilon_rules: bool) -> Iterator[str]:
    own, *others = map(writer.variable, turn.rules)
    if turn.is_substituted:
        yield (
            "Where a rule begins with an earlier variable of the same cycle, put in that variable's right "
            "sides."
        )
    if not others:
        yield f"No rule of {own} begins with {own} and goes on, so it needs no new variable."
        return
    rest, tail, head = others[0], formula("α"), formula("β")
    heads = [head + rest] if epsilon_rules else [head, head + rest]
    tails = [tail + rest, EMPTY] if epsilon_rules else [tail, tail + rest]
    yield (
        f"The rules {own}{ARROW}{either([own + tail, head])} derive a {head} and then any number of {tail}. "
        f"So do {own}{ARROW}{either(heads)} and {rest}{ARROW}{either(tails)}, which recurse on the right."
    )
