"""Pushdown automata from grammars, from finite automata, and from those that accept in another way."""

from collections.abc import Iterable
from dataclasses import replace

from fadsl.theory.budget import Budget
from fadsl.theory.grammars.builder import Builder
from fadsl.theory.grammars.grammar import Grammar
from fadsl.theory.grammars.pda import Acceptance, Move, Pda
from fadsl.theory.names import fresh_name
from fadsl.theory.regular.automaton import EPSILON, Automaton

_BOTTOM_MARKS = "ZXYW"


def pda_from_grammar(grammar: Grammar, budget: Budget) -> Pda:
    """One state, which expands the variable on top or matches the terminal, and accepts by empty stack."""
    # The copy renames a variable that is spelled like a terminal: both become stack symbols.
    builder = Builder(grammar.alphabet, budget)
    grammar = builder.build(builder.include(grammar))
    first_terminal = len(grammar.variables)
    moves = [
        Move(
            0,
            EPSILON,
            left,
            tuple(symbol if symbol >= 0 else first_terminal + ~symbol for symbol in right),
            0,
        )
        for left, right in grammar.rules
    ]
    moves += [Move(0, read, (first_terminal + read,), (), 0) for read in range(len(grammar.alphabet))]
    return Pda(
        alphabet=grammar.alphabet,
        stack_symbols=grammar.variables + grammar.alphabet,
        names=("q",),
        starts=(0,),
        accepting=frozenset(),
        bottom=(grammar.start,),
        moves=tuple(moves),
        acceptance=Acceptance.EMPTY_STACK,
    )


def pda_from_automaton(automaton: Automaton, budget: Budget) -> Pda:
    """The same states and transitions, with the stack left alone."""
    nfa = automaton.nfa
    budget.spend(nfa.size * (1 + len(nfa.alphabet)))
    moves = tuple(Move(source, symbol, (), (), target) for source, symbol, target in nfa.edges())
    return Pda(nfa.alphabet, (), nfa.names, nfa.starts, nfa.accepting, (), moves, Acceptance.FINAL_STATE)


def by_empty_stack(pda: Pda, budget: Budget) -> Pda:
    """Where the automaton would accept, it goes to a new state that empties the stack."""
    if pda.acceptance is Acceptance.EMPTY_STACK:
        return pda
    mark, drain = len(pda.stack_symbols), len(pda.names) + 1
    if pda.acceptance is Acceptance.BOTH:
        moves = [Move(state, EPSILON, (mark,), (), drain) for state in sorted(pda.accepting)]
    else:
        moves = [Move(state, EPSILON, (), (), drain) for state in sorted(pda.accepting)]
        moves += [Move(drain, EPSILON, (symbol,), (), drain) for symbol in range(mark + 1)]
    marked = _with_mark(pda, "drain", moves, budget)
    return replace(marked, accepting=frozenset(), acceptance=Acceptance.EMPTY_STACK)


def by_final_state(pda: Pda, budget: Budget) -> Pda:
    """When the mark shows that the stack would be empty, the automaton goes to a new accepting state."""
    if pda.acceptance is Acceptance.FINAL_STATE:
        return pda
    mark, final = len(pda.stack_symbols), len(pda.names) + 1
    sources = sorted(pda.accepting) if pda.acceptance is Acceptance.BOTH else range(len(pda.names))
    marked = _with_mark(pda, "final", [Move(state, EPSILON, (mark,), (), final) for state in sources], budget)
    return replace(marked, accepting=frozenset({final}), acceptance=Acceptance.FINAL_STATE)


def _with_mark(pda: Pda, last_state: str, last_moves: Iterable[Move], budget: Budget) -> Pda:
    """Adds a mark under the stack, a start state that puts the old bottom on it, and one more state."""
    budget.spend(len(pda.names) + len(pda.moves) // 8)
    mark, start, names = len(pda.stack_symbols), len(pda.names), set(pda.names)
    free = (name for name in _BOTTOM_MARKS if not any(name in symbol for symbol in pda.stack_symbols))
    first_moves = [Move(start, EPSILON, (mark,), (*pda.bottom, mark), state) for state in pda.starts]
    return replace(
        pda,
        stack_symbols=(*pda.stack_symbols, next(free, None) or fresh_name("Bottom", pda.stack_symbols)),
        names=(*pda.names, fresh_name("initial", names), fresh_name(last_state, names)),
        starts=(start,),
        bottom=(mark,),
        moves=(*first_moves, *pda.moves, *last_moves),
    )
