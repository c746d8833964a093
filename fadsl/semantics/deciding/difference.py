"""The one table that chooses how two languages of finite words are compared: the strongest method first."""

from __future__ import annotations

from collections.abc import Callable
from typing import NamedTuple

from fadsl.semantics.deciding.finding import Finding, Question, merged
from fadsl.semantics.outcome import Side
from fadsl.theory.budget import Budget, OutOfBudget, WordTooLong
from fadsl.theory.regular.compare import distinguish, word_outside
from fadsl.theory.regular.runs import accepts

Method = Callable[[Question, Budget], Finding | None]
"""Gives None where it does not apply, or finds nothing."""


class _Row(NamedTuple):
    """`share` is of the steps that are left. A `one_way` method is asked about each inclusion in turn."""

    method: str
    share: float
    one_way: bool = False


# The names of functions in `methods`, which is imported only for languages that are not plainly regular.
_TABLE = (
    _Row("short_search", 0.6),
    _Row("same_rules", 0.05),
    _Row("regular_superset", 0.4, one_way=True),
    _Row("finite_subset", 0.3, one_way=True),
    _Row("imitated_rules", 0.05, one_way=True),
    _Row("linear_arithmetic", 0.4, one_way=True),
    _Row("long_search", 1.0),
)
_SHARE_FOR_AUTOMATA = 0.95
_SHARE_FOR_CONVERTED_AUTOMATA = 0.3


def find_difference(question: Question, budget: Budget) -> Finding:
    """A word that only the left side has, or with `both_ways` only one side. Never runs out of budget."""
    is_regular = question.left.is_plainly_regular and question.right.is_plainly_regular
    share = _SHARE_FOR_AUTOMATA if is_regular and question.up_to is None else _SHARE_FOR_CONVERTED_AUTOMATA
    try:
        if (finding := _finite_automata(question, budget.part(share))) is not None:
            return finding
    except OutOfBudget as stop:
        if is_regular and question.up_to is None:
            # This is decidable, so a search that finds nothing must not pass for an answer.
            searched = _by_table(question, _TABLE[:1], budget)
            return searched if searched.word is not None else Finding(obstacle=str(stop))
    return _by_table(question, _TABLE, budget)


def _finite_automata(question: Question, budget: Budget) -> Finding | None:
    if (left := question.left.as_automaton(budget)) is None or (
        right := question.right.as_automaton(budget)
    ) is None:
        return None
    word = (distinguish if question.both_ways else word_outside)(left, right, budget)
    if word is None:
        return Finding(proof="both are regular, and were compared exactly")
    return Finding.shortest(word, "left" if accepts(left, word, budget.whole) else "right")


def _by_table(question: Question, rows: tuple[_Row, ...], budget: Budget) -> Finding:
    from fadsl.semantics.deciding import methods

    sides: tuple[Side, ...] = ("left", "right") if question.both_ways else ("left",)
    known = dict.fromkeys(sides, Finding())
    for row in rows:
        method: Method = getattr(methods, row.method)
        open_sides = [side for side in sides if not known[side].is_final]
        for asked in [[side] for side in open_sides] if row.one_way else [open_sides]:
            finding = _ask(method, question, asked, budget.part(row.share))
            for side in asked:
                known[side] = known[side].improved_by(finding, side)
            if (answer := merged(known.values())).settles(question.up_to):
                return answer
    return merged(known.values())


def _ask(method: Method, question: Question, sides: list[Side], budget: Budget) -> Finding:
    is_turned = sides == ["right"]
    try:
        finding = method(
            question.turned() if is_turned else question._replace(both_ways=len(sides) > 1), budget
        )
    except OutOfBudget as stop:
        return Finding(obstacle=str(stop), is_suspect=isinstance(stop, WordTooLong))
    if finding is None:
        return Finding()
    return finding._replace(side="right") if is_turned and finding.word is not None else finding
