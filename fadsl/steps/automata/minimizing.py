"""The minimal DFA: by splitting blocks (Moore), by marking pairs, and from quotients (Brzozowski)."""

from collections.abc import Iterator, Sequence
from itertools import chain, combinations, islice
from typing import NamedTuple

from fadsl import limits
from fadsl.semantics.values.regular import RegexValue
from fadsl.steps.given import Input, conclude, given_automaton, made_complete, made_deterministic
from fadsl.steps.notation import (
    EMPTY,
    derived_regex,
    states_of,
    symbol_of,
    symbols_in,
    transition_table,
    word_of,
)
from fadsl.steps.sheet import CutShort, Grid, Sheet
from fadsl.steps.text import formula, name
from fadsl.theory.budget import OutOfBudget
from fadsl.theory.names import LazyNames, numbered_names, subset_name, tuple_name
from fadsl.theory.regular import quotients
from fadsl.theory.regular.automaton import Automaton, Dfa
from fadsl.theory.regular.building import pay_for_table
from fadsl.theory.regular.minimize import equivalence_classes
from fadsl.theory.regular.regex import Regex
from fadsl.theory.regular.structure import as_dfa, reachable, restrict
from fadsl.theory.words import Word
from fadsl.wording import counted, listed

Blocks = Sequence[Sequence[int]]
Pair = tuple[int, int]
_BLOCKS_LISTED = 12


def _prepared(sheet: Sheet, given: Input) -> Dfa:
    """Deterministic, complete, and with every state reachable."""
    dfa = made_deterministic(sheet, given_automaton(sheet, given), given.label)
    pay_for_table(dfa.size, len(dfa.alphabet), sheet.budget)
    if lost := set(range(dfa.size)) - (kept := reachable(dfa)):
        said = f"No word leads to {states_of(dfa, lost)}, so the language does not depend on these states."
        dfa = as_dfa(conclude(sheet, restrict(dfa, kept), said, title="Drop the unreachable states")) or dfa
    return made_complete(sheet, dfa, given.label)


def _numbers(blocks: Blocks) -> dict[int, int]:
    return {state: number for number, block in enumerate(blocks) for state in block}


def _merged(sheet: Sheet, dfa: Dfa, blocks: Blocks) -> Automaton:
    pay_for_table(dfa.size, len(dfa.alphabet), sheet.budget)
    numbers = _numbers(blocks)
    names: Sequence[str] = [
        subset_name(dfa.names[state] for state in block) if len(block) > 1 else dfa.names[block[0]]
        for block in blocks
    ]
    if len(set(names)) < len(names):
        names = numbered_names(len(blocks))
    table = [[numbers[row[block[0]]] for block in blocks] for row in dfa.table]
    result = Dfa(dfa.alphabet, names, numbers[dfa.start], frozenset(numbers[s] for s in dfa.accepting), table)
    said = (
        "No two states accept the same words, so this DFA was minimal already."
        if result.size == dfa.size
        else "Merge the states that no word tells apart. Their transitions agree, so any of them "
        f"gives the new row. This leaves {counted(result.size, 'state')} of {dfa.size:,}."
    )
    return conclude(sheet, result, said, title="The minimal DFA")


def _cut_short(sheet: Sheet, dfa: Dfa, reason: str) -> Automaton:
    sheet.add(
        "The remaining rounds", f"{reason} The rest of the working is cut, and only its result follows."
    )
    return _merged(sheet, dfa, equivalence_classes(dfa, sheet.budget))


def by_splitting(sheet: Sheet, given: Input) -> Automaton:
    dfa = _prepared(sheet, given)
    blocks = _grouped([state in dfa.accepting for state in range(dfa.size)])
    sheet.add(
        "The first blocks",
        "States stay in one block for as long as no word is known to tell them apart. The empty word tells "
        "accepting states from the others" + ("." if len(blocks) > 1 else ", but here all are of one kind."),
        lines=_block_lines(dfa, blocks),
    )
    rounds = limits.MAX_ROUNDS if dfa.size <= limits.MAX_WORKED_SIZE else 1
    for number in range(1, rounds + 1):
        blocks, before = _split(sheet, dfa, blocks, number), blocks
        if len(blocks) == len(before):
            return _merged(sheet, dfa, blocks)
    return _cut_short(sheet, dfa, f"Blocks still split after {counted(rounds, 'round')}.")


def _grouped(signatures: Sequence[object]) -> Blocks:
    groups: dict[object, list[int]] = {}
    for state, signature in enumerate(signatures):
        groups.setdefault(signature, []).append(state)
    return list(groups.values())


def _block(number: int) -> str:
    return name(f"B{number + 1}")


def _block_lines(dfa: Dfa, blocks: Blocks) -> Iterator[str]:
    return (f"{_block(number)} = {states_of(dfa, block)}" for number, block in enumerate(blocks))


def _split(sheet: Sheet, dfa: Dfa, blocks: Blocks, number: int) -> Blocks:
    sheet.budget.spend(dfa.size * (2 + len(dfa.alphabet) // 4))
    numbers = _numbers(blocks)
    finer = _grouped([(numbers[s], *(numbers[row[s]] for row in dfa.table)) for s in range(dfa.size)])
    new_numbers = _numbers(finer)
    splitting = [_block(at) for at, block in enumerate(blocks) if len({new_numbers[s] for s in block}) > 1]

    def row(state: int) -> Iterator[str]:
        yield _block(numbers[state]) if blocks[numbers[state]][0] == state else ""
        yield name(dfa.names[state])
        yield from (f"{name(dfa.names[each[state]])} ∈ {_block(numbers[each[state]])}" for each in dfa.table)

    if splitting:
        new_blocks = islice(_block_lines(dfa, finer), _BLOCKS_LISTED)
        more = f", and {len(finer) - _BLOCKS_LISTED:,} more" * (len(finer) > _BLOCKS_LISTED)
        found = f"This splits {listed(splitting)}. The new blocks are {', '.join(new_blocks)}{more}."
    else:
        found = "No block splits, so the states of a block accept the same words."
    sheet.add(
        f"Round {number}",
        "Note the block into which each transition leads. Two states of a block part if these differ on some "
        "symbol, since a word that starts with it then tells them apart." * (number == 1),
        "Do the same with the new blocks." * (number > 1),
        table=Grid(
            chain(["block", "state"], symbols_in(dfa.alphabet)), map(row, chain.from_iterable(blocks))
        ),
        remarks=[found],
    )
    return finer


class _Mark(NamedTuple):
    pair: Pair
    symbol: int
    target: Pair


def by_marking(sheet: Sheet, given: Input) -> Automaton:
    dfa = _prepared(sheet, given)
    if dfa.size > limits.MAX_TABLE_ROWS:
        return _cut_short(
            sheet, dfa, f"The table of pairs would have more than {limits.MAX_TABLE_ROWS} rows."
        )
    pairs = list(combinations(range(dfa.size), 2))
    words: dict[Pair, Word] = {(p, q): () for p, q in pairs if (p in dfa.accepting) != (q in dfa.accepting)}
    sheet.add(
        "Round 0",
        "Mark a pair of states with a word that is accepted from one of them and not from the other. "
        f"{EMPTY} does so for each pair of an accepting state and one that is not.",
        table=_triangle(dfa, words, "·"),
    )
    number = 1
    while marks := _next_marks(sheet, dfa, pairs, words):
        words |= {pair: (dfa.alphabet[symbol], *words[target]) for pair, symbol, target in marks}
        if number <= limits.MAX_ROUNDS:
            _write_marks(sheet, dfa, marks, words, number)
        number += 1
    sheet.add(
        "The finished table",
        f"The rounds after round {limits.MAX_ROUNDS} are cut." * (number > limits.MAX_ROUNDS + 1),
        f"Round {number} marks nothing. Each entry is a shortest word that tells its two states apart, and "
        f"{formula('≡')} stands where no word does.",
        table=_triangle(dfa, words, "≡"),
    )
    leaders = [next(p for p in range(q + 1) if (p, q) not in words) for q in range(dfa.size)]
    return _merged(sheet, dfa, _grouped(leaders))


def _next_marks(sheet: Sheet, dfa: Dfa, pairs: list[Pair], words: dict[Pair, Word]) -> list[_Mark]:
    marks = []
    for p, q in (pair for pair in pairs if pair not in words):
        sheet.budget.spend(1 + len(dfa.table))
        for symbol, row in enumerate(dfa.table):
            if (target := (min(row[p], row[q]), max(row[p], row[q]))) in words:
                marks.append(_Mark((p, q), symbol, target))
                break
    return marks


def _write_marks(sheet: Sheet, dfa: Dfa, marks: list[_Mark], words: dict[Pair, Word], number: int) -> None:
    def row(mark: _Mark) -> list[str]:
        return [
            name(tuple_name(*(dfa.names[state] for state in mark.pair))),
            symbol_of(dfa.alphabet, mark.symbol),
            name(tuple_name(*(dfa.names[dfa.table[mark.symbol][state]] for state in mark.pair))),
            word_of(words[mark.target], dfa.alphabet),
            word_of(words[mark.pair], dfa.alphabet),
        ]

    sheet.add(
        f"Round {number}",
        f"Mark each pair that some symbol takes to a pair marked in round {number - 1}."
        + " Its word is that symbol, followed by the word of that pair." * (number == 1),
        table=Grid(("pair", "on", "goes to", "marked with", "so mark with"), map(row, marks)),
    )


def _triangle(dfa: Dfa, words: dict[Pair, Word], unmarked: str) -> Grid:
    def row(q: int) -> Iterator[str]:
        yield name(dfa.names[q])
        for p in range(dfa.size - 1):
            yield word_of(words[p, q], dfa.alphabet) if (p, q) in words else formula(unmarked) * (p < q)

    return Grid(["", *map(name, dfa.names[:-1])], map(row, range(1, dfa.size)))


def brzozowski(sheet: Sheet, given: Input) -> Automaton:
    value, alphabet = given.value, given.value.alphabet
    source: Regex | Automaton = (
        value.regex if isinstance(value, RegexValue) else given_automaton(sheet, given)
    )
    found, regexes = quotients.brzozowski(source, alphabet, sheet.budget)
    dfa = Dfa(found.alphabet, LazyNames(found.size, "L{}".format), found.start, found.accepting, found.table)

    def language(state: int) -> str:
        try:
            return derived_regex(regexes[state], alphabet)
        except OutOfBudget as stop:
            raise CutShort(f"the regex of a quotient could not be written: {stop}") from stop

    def rows() -> Iterator[list[str]]:
        known = 1
        for state in range(dfa.size):
            for symbol, row in enumerate(dfa.table):
                is_new, known = row[state] == known, max(known, row[state] + 1)
                yield [
                    name(dfa.names[state]),
                    symbol_of(dfa.alphabet, symbol),
                    language(row[state]),
                    name(dfa.names[row[state]]) + ", new" * is_new,
                ]

    sheet.add(
        "The quotients",
        "The quotient of a language by a symbol holds what is left of its words that start with that "
        f"symbol. Begin with {name('L0')} = {language(0)}, and take quotients until "
        "no new language appears. Equal languages count as one, however they are written.",
        table=Grid(("quotient of", "by", "is", "which is"), rows()),
    )
    sheet.add(
        "The minimal DFA",
        f"Each quotient is a state, which accepts if it has {EMPTY}. Different states have different "
        "languages, so none can be merged.",
        table=transition_table(dfa, ("language", language)),
        picture=dfa,
    )
    return dfa
