"""Finite automata as right-linear grammars, and right- or left-linear grammars as automata."""

from fadsl.theory.budget import Budget, require_states
from fadsl.theory.grammars.analysis import is_context_free
from fadsl.theory.grammars.builder import Builder, identifier
from fadsl.theory.grammars.cleaning import without_dead_ends
from fadsl.theory.grammars.forms import type_violation
from fadsl.theory.grammars.grammar import Grammar
from fadsl.theory.grammars.operations import mirror
from fadsl.theory.names import fresh_name, is_identifier, state_named
from fadsl.theory.regular.automaton import EPSILON, Automaton, Edge, Nfa


def from_automaton(automaton: Automaton, budget: Budget) -> Grammar:
    """A variable for each state: `p -> a q` for a transition, and `p -> ε` where p accepts."""
    nfa = automaton.nfa
    builder = Builder(nfa.alphabet, budget)
    for name in nfa.names:
        builder.variable(name if is_identifier(name) else identifier("Q", name))
    for source, symbol, target in nfa.edges():
        builder.add(source, (target,) if symbol == EPSILON else (~symbol, target))
    for state in sorted(nfa.accepting):
        builder.add(state, ())
    start = nfa.starts[0]
    if len(nfa.starts) > 1:
        start = builder.variable("S")
        for state in nfa.starts:
            builder.add(start, (state,))
    return without_dead_ends(builder.build(start))


def to_automaton(grammar: Grammar, budget: Budget) -> Nfa | None:
    """A state for each variable, under its name. None unless the grammar is right-linear or left-linear."""
    if not is_context_free(grammar):
        return None
    if type_violation(grammar, 3) is None:
        names, ends, edges = _paths(grammar, "final", budget)
        return Nfa.from_edges(grammar.alphabet, names, [grammar.start], ends, edges)
    if type_violation(mirrored := mirror(grammar), 3) is None:
        names, ends, edges = _paths(mirrored, "initial", budget)
        backwards = [(target, symbol, source) for source, symbol, target in edges]
        return Nfa.from_edges(grammar.alphabet, names, ends, [grammar.start], backwards)
    return None


def _paths(grammar: Grammar, end_name: str, budget: Budget) -> tuple[list[str], list[int], list[Edge]]:
    """The states of a right-linear grammar, those where a derivation ends (one at least), and its edges."""
    names = [state_named(name) for name in grammar.variables]
    taken = set(names)

    def new_state(wanted: str) -> int:
        names.append(fresh_name(wanted, taken))
        taken.add(names[-1])
        require_states(len(names))
        return len(names) - 1

    ends = [left[0] for left, right in grammar.rules if not right]
    if not ends or any(right and right[-1] < 0 for _, right in grammar.rules):
        ends.append(new_state(end_name))
    edges: list[Edge] = []
    inner_states = [0] * len(grammar.variables)
    for (variable,), right in grammar.rules:
        budget.spend(2 + 3 * len(right))
        if not right:
            continue
        symbols = [~symbol for symbol in right if symbol < 0] or [EPSILON]
        state = variable
        for symbol in symbols[:-1]:
            inner_states[variable] += 1
            inner = new_state(identifier(grammar.variables[variable], str(inner_states[variable])))
            edges.append((state, symbol, inner))
            state = inner
        edges.append((state, symbols[-1], right[-1] if right[-1] >= 0 else ends[-1]))
    return names, ends, edges
