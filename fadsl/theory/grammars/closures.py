"""Operations under which the context-free languages are closed. Every grammar here is context-free."""

from collections.abc import Iterable, Mapping
from dataclasses import replace
from itertools import chain

from fadsl.theory.budget import Budget
from fadsl.theory.grammars.analysis import nonempty_rules
from fadsl.theory.grammars.builder import Builder, identifier, primed
from fadsl.theory.grammars.chomsky import binarize
from fadsl.theory.grammars.cleaning import trim, without_dead_ends
from fadsl.theory.grammars.grammar import Form, Grammar, Rule
from fadsl.theory.grammars.intersection import Arc, Transducer, labelled_edges, transduce
from fadsl.theory.grammars.operations import mirror
from fadsl.theory.grammars.regular import from_automaton
from fadsl.theory.regular.automaton import Automaton, Nfa
from fadsl.theory.words import Word, alphabet_of

_LONGEST_RULE_CUT_EVERYWHERE = 16


def prefixes(grammar: Grammar, budget: Budget) -> Grammar:
    return _cut_short(grammar, "prefix", budget)


def suffixes(grammar: Grammar, budget: Budget) -> Grammar:
    return mirror(_cut_short(mirror(grammar), "suffix", budget))


def infixes(grammar: Grammar, budget: Budget) -> Grammar:
    return prefixes(suffixes(grammar, budget), budget)


def _cut_short(grammar: Grammar, label: str, budget: Budget) -> Grammar:
    """`A_prefix` derives the non-empty prefixes of the words of A: each rule, stopped inside some symbol."""
    grammar = trim(grammar, budget)
    if not grammar.rules:
        return grammar
    if any(len(rule.right) > _LONGEST_RULE_CUT_EVERYWHERE for rule in grammar.rules):
        grammar = binarize(grammar, budget)
    builder = Builder.like(grammar, budget)
    cut = [builder.variable(identifier(name, label)) for name in grammar.variables]
    for (variable,), right in grammar.rules:
        builder.add(variable, right)
        for at, symbol in enumerate(right):
            if at or symbol != variable:
                builder.add(cut[variable], (*right[:at], cut[symbol] if symbol >= 0 else symbol))
    start = builder.variable(primed(grammar.variables[grammar.start]))
    builder.add(start, (cut[grammar.start],))
    builder.add(start, ())
    return trim(builder.build(start), budget)


def subsequences(grammar: Grammar, budget: Budget) -> Grammar:
    rules = (Rule((0,), (~0,)), Rule((0,), ()))
    optional = {name: Grammar((name,), (identifier("T", name),), 0, rules) for name in grammar.alphabet}
    return substitute(grammar, optional, budget)


def substitute(grammar: Grammar, images: Mapping[str, Grammar], budget: Budget) -> Grammar:
    """Each symbol becomes any word of its image. A symbol without one stays."""
    staying = [name for name in grammar.alphabet if name not in images]
    builder = Builder(alphabet_of(staying, *(image.alphabet for image in images.values())), budget)
    variables = [builder.variable(name) for name in grammar.variables]
    forms: dict[int, Form] = {}

    def form_of(symbol: int) -> Form:
        if symbol >= 0:
            return (variables[symbol],)
        image = images.get(grammar.name_of(symbol))
        if image is None:
            return (builder.terminal(grammar.name_of(symbol)),)
        match image.rules:
            case [Rule((image.start,), word)] if all(letter < 0 for letter in word):
                return tuple(builder.terminal(image.name_of(letter)) for letter in word)
        return (builder.include(image),)

    for (variable,), right in grammar.rules:
        forms |= {symbol: form_of(symbol) for symbol in dict.fromkeys(right) if symbol not in forms}
        budget.spend(sum(len(forms[symbol]) for symbol in right) // 8)
        builder.add(variables[variable], (part for symbol in right for part in forms[symbol]))
    return without_dead_ends(builder.build(variables[grammar.start]))


def preimage(grammar: Grammar, images: Mapping[str, Word], budget: Budget) -> Grammar:
    """The words over the listed symbols whose image is in the language."""
    arcs: list[Arc] = []
    states = 1
    for symbol, word in sorted(images.items()):
        source = 0
        for letter in word[:-1]:
            arcs.append(Arc(source, letter, None, states))
            source, states = states, states + 1
        arcs.append(Arc(source, word[-1] if word else None, symbol, 0))
    return _rewrite(grammar, Transducer(alphabet_of(images), str, [0], {0}, arcs), budget)


def left_quotient(removed: Automaton, grammar: Grammar, budget: Budget) -> Grammar:
    """The words that complete some word of `removed` to a word of the grammar."""
    nfa = removed.nfa
    links = [Arc(state, None, None, nfa.size) for state in sorted(nfa.accepting)]
    return _rewrite(grammar, _eraser(grammar, nfa, links)._replace(accepting={nfa.size}), budget)


def right_quotient(grammar: Grammar, removed: Automaton, budget: Budget) -> Grammar:
    """The words that some word of `removed` completes to a word of the grammar."""
    nfa = removed.nfa
    links = [Arc(nfa.size, None, None, state) for state in nfa.starts]
    return _rewrite(grammar, _eraser(grammar, nfa, links)._replace(starts=[nfa.size]), budget)


def _eraser(grammar: Grammar, nfa: Nfa, links: Iterable[Arc]) -> Transducer:
    """Erases what the automaton reads, and copies in one more state, which `links` join to the others."""
    arcs = [
        *(Arc(source, symbol, None, target) for source, symbol, target in labelled_edges(nfa)),
        *(Arc(nfa.size, symbol, symbol, nfa.size) for symbol in grammar.alphabet),
        *links,
    ]
    return Transducer(
        alphabet_of(grammar.alphabet, nfa.alphabet),
        lambda state: nfa.names[state] if state < nfa.size else "kept",
        nfa.starts,
        nfa.accepting,
        arcs,
    )


def shuffle(grammar: Grammar, automaton: Automaton, budget: Budget) -> Grammar:
    """All interleavings of a word of the grammar with a word of the automaton."""
    nfa = automaton.nfa
    arcs = chain(
        (Arc(source, None, symbol, target) for source, symbol, target in labelled_edges(nfa)),
        (Arc(state, symbol, symbol, state) for state in range(nfa.size) for symbol in grammar.alphabet),
    )
    alphabet = alphabet_of(grammar.alphabet, nfa.alphabet)
    return _rewrite(
        grammar, Transducer(alphabet, nfa.names.__getitem__, nfa.starts, nfa.accepting, arcs), budget
    )


def _rewrite(grammar: Grammar, transducer: Transducer, budget: Budget) -> Grammar:
    """The transduction, without the variables that derive only ε, of which erasing leaves many."""
    result = transduce(grammar, transducer, budget)
    solid = nonempty_rules(result)
    builder = Builder.like(result, budget)
    for left, right in result.rules:
        kept = tuple(symbol for symbol in right if symbol < 0 or symbol in solid)
        if kept != left:
            builder.add_rule(left, kept)
    return trim(builder.build(result.start), budget)


def sort_letters(automaton: Automaton, budget: Budget) -> Grammar | None:
    """Each word with its letters sorted. None if the words use more than two symbols.

    The first symbol is written on the left of the automaton's state, and the second on its right.
    """
    linear = trim(from_automaton(automaton, budget), budget)
    used = sorted({~symbol for rule in linear.rules for symbol in rule.right if symbol < 0})
    if len(used) > 2:
        return None
    second = [~symbol for symbol in used[1:]]
    rules = (
        Rule(left, right[::-1] if right and right[0] in second else right) for left, right in linear.rules
    )
    return replace(linear, rules=tuple(rules))
