"""Union, concatenation and repetition of automata, with ε-moves or without."""

from collections.abc import Sequence
from itertools import chain

from fadsl import limits
from fadsl.semantics.terms import Operation, Operator
from fadsl.steps.given import Input, conclude, given_automaton, made_epsilon_free
from fadsl.steps.notation import EMPTY, states_of, symbol_of
from fadsl.steps.sheet import CutShort, Grid, Sheet
from fadsl.steps.text import name
from fadsl.theory.regular import operations
from fadsl.theory.regular.automaton import Automaton
from fadsl.theory.regular.building import Assembly, pay_for_pass
from fadsl.theory.regular.constructions import remove_epsilon


def join(sheet: Sheet, term: Operation, operands: Sequence[Input], *, epsilon_moves: bool) -> Automaton:
    budget, parts = sheet.budget, []
    for given in operands:
        part = given_automaton(sheet, given)
        parts.append(part if epsilon_moves else made_epsilon_free(sheet, part, given.label))
    if term.operator is Operator.REPEAT:
        copies = max(term.least, 1) if term.most is None else term.most
        if copies > limits.MAX_WORKED_SIZE:
            raise CutShort(f"it takes more than {limits.MAX_WORKED_SIZE:,} copies")
        result, parts = operations.repeat(parts[0], term.least, term.most, budget), parts * copies
    else:
        result = (operations.union if term.operator is Operator.UNION else operations.concatenate)(
            parts, budget
        )
    if not epsilon_moves:
        # With no ε-move inside a part, this puts a copy of the transitions in the place of each new one.
        result = remove_epsilon(result, budget)
    _new_transitions(sheet, parts, result, _plan(term, len(parts), result, epsilon_moves))
    return conclude(sheet, result, f"The accepting states are {states_of(result, result.accepting)}.")


def _plan(term: Operation, parts: int, result: Automaton, epsilon_moves: bool) -> list[str]:
    def link(place: str) -> str:
        if epsilon_moves:
            return f"an ε-move to the start of {place}"
        return f"a copy of each transition that leaves the start of {place}"

    new_start = f"Add a start state {name(result.names[-1])}"
    inherits = "" if epsilon_moves else " A state that takes over from an accepting start state accepts too."
    if term.operator is Operator.UNION:
        return [f"{new_start} with {link('each part')}, so that a run can choose its part.{inherits}"]
    if term.operator is Operator.CONCAT:
        return [
            f"Give each accepting state of a part {link('the next')}, so that a run can go on there. "
            f"Of the old accepting states, those of the last part still accept.{inherits}"
        ]
    if not parts:
        return [f"With no copy at all, the only word is {EMPTY}."]
    plan = []
    if parts > 1:
        plan.append(
            f"Put {parts:,} copies in a row, and give each accepting state {link('the next copy')}. "
            f"Accepting states count from copy {max(term.least, 1):,} on.{inherits}"
        )
    if term.most is None:
        whose = "of the last copy " * (parts > 1)
        plan.append(
            f"Give each accepting state {whose}{link('that copy' if parts > 1 else 'the automaton')}, "
            "so that another word can follow."
        )
    if term.least == 0:
        plan.append(
            f"{new_start} that accepts, for {EMPTY}, with "
            f"{link('the first copy' if parts > 1 else 'the automaton')}. Making the old start state accept "
            "would be wrong, since a run may come back to it."
        )
    return plan or ["One copy is the automaton itself."]


def _new_transitions(sheet: Sheet, parts: Sequence[Automaton], result: Automaton, plan: list[str]) -> None:
    pay_for_pass(result, sheet.budget)
    copies = Assembly(result.alphabet, sheet.budget)
    for part in parts:
        copies.add_copy(part)
    old_edges = set(copies.edges)
    old_names = chain.from_iterable(part.names for part in parts)
    is_renamed = any(old != new for old, new in zip(old_names, result.names, strict=False))
    rows = (
        (name(result.names[edge[0]]), symbol_of(result.alphabet, edge[1]), name(result.names[edge[2]]))
        for edge in result.nfa.edges()
        if edge not in old_edges
    )
    sheet.add(
        "New transitions",
        "A state whose name is taken already gets the number of its part." * is_renamed,
        *plan,
        table=Grid(("from", "on", "to"), rows),
    )
