"""A context-free grammar run through a finite automaton, or through a transducer."""

from collections.abc import Callable, Collection, Iterable, Iterator, Sequence
from typing import NamedTuple

from fadsl.theory.budget import Budget
from fadsl.theory.grammars.analysis import alternatives
from fadsl.theory.grammars.builder import identifier
from fadsl.theory.grammars.cleaning import trim
from fadsl.theory.grammars.grammar import Grammar
from fadsl.theory.grammars.triples import Naming, Option, Triples
from fadsl.theory.regular.automaton import EPSILON, Automaton, Nfa
from fadsl.theory.words import Alphabet, alphabet_of

_DONE = -1


class Arc(NamedTuple):
    """A transition that reads one symbol or none, and writes one or none."""

    source: int
    read: str | None
    write: str | None
    target: int


class Transducer(NamedTuple):
    """`alphabet` holds what is written."""

    alphabet: Alphabet
    name_of: Callable[[int], str]
    starts: Sequence[int]
    accepting: Collection[int]
    arcs: Iterable[Arc]


def labelled_edges(nfa: Nfa) -> Iterator[tuple[int, str | None, int]]:
    for source, symbol, target in nfa.edges():
        yield source, None if symbol == EPSILON else nfa.alphabet[symbol], target


def intersect_regular(grammar: Grammar, automaton: Automaton, budget: Budget) -> Grammar:
    """Bar-Hillel, Perles and Shamir (1961), with only the useful triples: `A_p_q` leads from p to q."""
    nfa = automaton.nfa
    arcs = (Arc(source, symbol, symbol, target) for source, symbol, target in labelled_edges(nfa))
    alphabet = alphabet_of(grammar.alphabet, nfa.alphabet)
    return transduce(
        grammar, Transducer(alphabet, nfa.names.__getitem__, nfa.starts, nfa.accepting, arcs), budget
    )


def transduce(grammar: Grammar, transducer: Transducer, budget: Budget) -> Grammar:
    """What the transducer writes while it reads a word of the grammar. The result is trim."""
    grammar = trim(grammar, budget)
    rights = alternatives(grammar)
    written = {name: (~index,) for index, name in enumerate(transducer.alphabet)}
    leaving: dict[tuple[int, str | None], list[Option]] = {}
    for source, read, write, target in transducer.arcs:
        budget.spend(2)
        leaving.setdefault((source, read), []).append(
            Option(() if write is None else written[write], target, ())
        )
    # A mark under the start variable, on which the transducer makes its last ε-moves.
    end = ~len(grammar.alphabet)

    def options(state: int, symbol: int) -> list[Option]:
        if symbol >= 0:
            return [Option((), state, right) for right in rights[symbol]]
        found = [Option(output, target, (symbol,)) for output, target, _ in leaving.get((state, None), ())]
        if symbol != end:
            return [*leaving.get((state, grammar.name_of(symbol)), ()), *found]
        return [Option((), _DONE, ()), *found] if state in transducer.accepting else found

    def symbol_name(symbol: int) -> str:
        if symbol >= 0:
            return grammar.variables[symbol]
        return "End" if symbol == end else identifier("T", grammar.name_of(symbol))

    naming = Naming(
        start=grammar.variables[grammar.start],
        state=lambda state: "" if state == _DONE else transducer.name_of(state),
        symbol=symbol_name,
        essential=lambda symbol: symbol >= 0,
    )
    roots = [Option((), state, (grammar.start, end)) for state in transducer.starts]
    return Triples(options, roots, budget).grammar(_DONE, transducer.alphabet, naming)
