"""Small changes to one automaton: trimming, completing, standardizing, reversing and complementing."""

from collections.abc import Set
from dataclasses import replace
from functools import partial

from fadsl.formats.auto.spelling import alphabet_text
from fadsl.steps.given import Input, conclude, given_automaton, made_complete, made_deterministic
from fadsl.steps.notation import edge_of, states_of, symbol_of
from fadsl.steps.rounds import Additions, rounds_table
from fadsl.steps.sheet import Grid, Sheet
from fadsl.steps.text import code, name
from fadsl.theory.regular import constructions, operations, structure
from fadsl.theory.regular.automaton import Automaton, Dfa, Edge
from fadsl.theory.regular.building import pay_for_pass
from fadsl.theory.words import Alphabet
from fadsl.wording import shortened


def trim(sheet: Sheet, given: Input) -> Automaton:
    a = given_automaton(sheet, given)
    pay_for_pass(a, sheet.budget)
    _reachable(sheet, a)
    _productive(sheet, a)
    useless = set(range(a.size)) - structure.useful(a)
    if len(useless) == a.size:
        said = (
            "No state is both reachable and productive, so no word is accepted. A bare start state is left."
        )
    elif useless:
        said = f"Keep the states that are both reachable and productive. This drops {states_of(a, useless)}."
    else:
        said = "Every state is both reachable and productive, so nothing changes."
    return conclude(sheet, constructions.trim(a, sheet.budget), said)


def _reachable(sheet: Sheet, a: Automaton) -> None:
    def onwards(state: int, _: Set[int]) -> Additions:
        return ((move[1], partial(edge_of, a, (state, *move))) for move in a.nfa.outgoing[state])

    first = ((state, lambda: "being a start state") for state in a.nfa.starts)
    sheet.add(
        "Reachable states",
        "A state is reachable if some word leads to it. Begin with the start states, and in each round add "
        "the targets of the transitions that leave the states found so far.",
        table=rounds_table(first, onwards, a.names.__getitem__, sheet.budget),
        remarks=[f"The reachable states are {states_of(a, structure.reachable(a))}."],
    )


def _productive(sheet: Sheet, a: Automaton) -> None:
    entering: dict[int, list[Edge]] = {}
    for edge in a.nfa.edges():
        entering.setdefault(edge[2], []).append(edge)

    def backwards(state: int, _: Set[int]) -> Additions:
        return ((edge[0], partial(edge_of, a, edge)) for edge in entering.get(state, ()))

    first = ((state, lambda: "being accepting") for state in sorted(a.accepting))
    sheet.add(
        "Productive states",
        "A state is productive if some word leads from it to an accepting state. Begin with the accepting "
        "states, and in each round add the states with a transition into those found so far.",
        table=rounds_table(first, backwards, a.names.__getitem__, sheet.budget),
        remarks=[f"The productive states are {states_of(a, structure.productive(a))}."],
    )


def complete(sheet: Sheet, given: Input) -> Automaton:
    a = given_automaton(sheet, given)
    result = constructions.complete(a, sheet.budget)
    if result.size == a.size:
        return conclude(sheet, result, "Every state has a transition on every symbol, so nothing changes.")
    missing = (
        (name(a.names[state]), ", ".join(symbol_of(a.alphabet, symbol) for symbol in symbols))
        for state in range(a.size)
        if (symbols := [symbol for symbol, row in enumerate(a.nfa.moves) if not row[state]])
    )
    sheet.add(
        "Missing transitions",
        "A run that meets one of these gaps is stuck, and does not accept.",
        table=Grid(("state", "has no transition on"), missing),
    )
    said = (
        f"Send them all to a new state {name(result.names[-1])}. It does not accept and is never left, "
        "so the language stays the same."
    )
    return conclude(sheet, result, said)


def standardize(sheet: Sheet, given: Input) -> Automaton:
    a = given_automaton(sheet, given)
    result = constructions.standardize(a, sheet.budget)
    if result.size == a.size:
        return conclude(
            sheet, result, "There is one start state and no transition enters it, so nothing changes."
        )
    starts = states_of(a, a.nfa.starts)
    fault = (
        "There are several start states" if len(a.nfa.starts) > 1 else "A transition enters the start state"
    )
    accepts = "accepts, since one" if a.size in result.accepting else "does not accept, since none"
    said = (
        f"{fault}. Add a new start state {name(result.names[-1])} with a copy of each transition that leaves "
        f"{starts}. It {accepts} of the old start states does."
    )
    return conclude(sheet, result, said)


def reverse(sheet: Sheet, given: Input) -> Automaton:
    a = given_automaton(sheet, given)
    return conclude(
        sheet,
        operations.reverse(a, sheet.budget),
        "Turn every transition round, and let the start states and the accepting states change roles. "
        "Each accepting run, followed backwards, then reads its word backwards.",
        "" if a.accepting else "No state accepted, so a bare start state is added.",
    )


def complement(sheet: Sheet, given: Input, alphabet: Alphabet) -> Dfa:
    a = structure.with_alphabet(given_automaton(sheet, given), alphabet)
    dfa = made_complete(sheet, made_deterministic(sheet, a, given.label), given.label)
    result = replace(dfa, accepting=frozenset(range(dfa.size)) - dfa.accepting)
    sigma = code("{" + shortened(alphabet_text(alphabet, ",")) + "}")
    said = (
        f"In a complete DFA every word over {sigma} has exactly one run. So swapping the accepting states "
        "with the others swaps the accepted words with the rejected ones."
    )
    conclude(sheet, result, said, title=f"The complement of {given.label}")
    return result
