"""Taking alternatives, rules and variables out of a grammar."""

from __future__ import annotations

from collections import Counter, defaultdict
from collections.abc import Iterable, Set
from itertools import groupby

from fadsl.checks.editing.draft import Draft
from fadsl.checks.editing.text import extent, relisted, spliced
from fadsl.semantics.written import WrittenGrammar
from fadsl.syntax.tree import RuleLine, VariableList


def remove_rules(draft: Draft, grammar: WrittenGrammar, gone: Set[int]) -> None:
    """Removes the alternatives with these indices. A `|` line takes over a left side that loses its line."""
    written_heads: set[int] = set()
    for _, group in groupby(enumerate(grammar.rules), key=lambda each: each[1].line.start):
        rules = list(group)
        line, head = rules[0][1].line, rules[0][1].head.line
        sides = line.node.alternatives
        kept = [line.source(rule.side) for index, rule in rules if index not in gone]
        if not kept:
            draft.remove(line)
            continue
        model = line
        if head.start not in written_heads and head.start != line.start:
            model = head  # type: ignore[assignment]
            draft.indent_like(line, head)
        written_heads.add(head.start)
        assert isinstance(model.node, RuleLine)
        draft.rewrite(
            line, model.text[: extent(model.node.alternatives).start] + relisted(line, sides, kept, " | ")
        )
    _keep_start(draft, grammar, gone)


def _keep_start(draft: Draft, grammar: WrittenGrammar, gone: Set[int]) -> None:
    """Without a `start` line, the first left side is the start variable."""
    structure = grammar.structure
    first = next((rule for index, rule in enumerate(structure.rules) if index not in gone), None)
    is_named = any(
        isinstance(line.node, VariableList) and line.node.keyword == "start" for line in draft.lines
    )
    if not is_named and (first is None or first.left != (structure.start,)):
        draft.add_first([f"start {structure.variables[structure.start]}"])


def remove_variables(draft: Draft, grammar: WrittenGrammar, variables: Iterable[int]) -> None:
    """Also removes the alternatives that use them, and the variables that this leaves without a rule."""
    rules = grammar.structure.rules
    mentioning: dict[int, list[int]] = defaultdict(list)
    for index, rule in enumerate(rules):
        for symbol in {*rule.left, *rule.right}:
            mentioning[symbol].append(index)
    rules_left = Counter(rule.left[0] for rule in rules)
    removed, gone = list(variables), set[int]()
    for variable in removed:
        for index in set(mentioning.pop(variable, ())) - gone:
            gone.add(index)
            rules_left[rules[index].left[0]] -= 1
            if not rules_left[rules[index].left[0]]:
                removed.append(rules[index].left[0])
    remove_rules(draft, grammar, gone)
    names = {grammar.structure.variables[variable] for variable in removed}
    for line in draft.lines:
        if isinstance(line.node, VariableList) and (listed := line.node.variables):
            if kept := [line.source(each) for each in listed if each.text not in names]:
                draft.rewrite(line, spliced(line.text, [(extent(listed), relisted(line, listed, kept))]))
            else:
                draft.remove(line)
