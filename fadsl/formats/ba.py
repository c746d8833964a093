"""Büchi automata in the `.ba` format of RABIT.

The start state comes first, then the transitions as `a,p->q`, then the accepting states. Without the first
line the first transition's source starts; without accepting states, all accept. `%` starts a comment line.
"""

from __future__ import annotations

import re
import unicodedata

from fadsl import limits
from fadsl.formats.imported import FormatError, Imported, Oddity
from fadsl.theory.names import state_named
from fadsl.theory.omega.conditions import buchi
from fadsl.theory.regular.automaton import Nfa
from fadsl.theory.words import alphabet_of

_TRANSITION = re.compile(r"([^,]++),([^,]+?)->([^,]++)")
_BRACKETED = re.compile(r"\[([^][]+)\]")


class _Reader:
    def __init__(self) -> None:
        self.states: dict[str, int] = {}
        self.transitions: list[tuple[int, str, int]] = []
        self.accepting: dict[str, int] = {}
        """Each name, with its line."""

    def state(self, name: str) -> int:
        return self.states.setdefault(name, len(self.states))

    def read(self, text: str, line: int) -> None:
        if "," not in text and "->" not in text:
            if self.states:
                self.accepting.setdefault(text, line)
            else:
                self.state(text)
            return
        match = _TRANSITION.fullmatch(text) if text.count(",") == text.count("->") == 1 else None
        parts = [part.strip() for part in match.groups()] if match else [""]
        if not all(parts):
            raise FormatError("expected a state, or a transition written `symbol,source->target`", line)
        if self.accepting:
            raise FormatError(
                "a transition follows an accepting state, and RABIT would ignore it; a `.ba` file has one "
                "start state, then its transitions, then its accepting states",
                line,
            )
        symbol, source, target = parts
        self.transitions.append((self.state(source), symbol, self.state(target)))


def read_ba(text: str) -> Imported:
    reader, notes = _Reader(), []
    lines = re.split(r"\r\n?|\n", unicodedata.normalize("NFC", text.removeprefix("\ufeff")))
    for line, content in enumerate(map(str.strip, lines), start=1):
        if content.startswith("%"):
            notes.append(content.lstrip("% "))
        elif not content.replace("\t", " ").isprintable():
            raise FormatError("this line holds a control character, so the file is not `.ba` text", line)
        elif content:
            reader.read(content, line)
    if not reader.states:
        raise FormatError("there is no automaton: the file names no state", 1)
    oddities = tuple(
        Oddity(f"the accepting state `{name}` is in no transition", line)
        for name, line in reader.accepting.items()
        if name not in reader.states
    )
    accepting = [reader.state(name) for name in reader.accepting] or range(len(reader.states))
    return Imported(buchi(_graph(reader), accepting), tuple(filter(None, notes)), oddities)


def _graph(reader: _Reader) -> Nfa:
    alphabet = alphabet_of(symbol for _, symbol, _ in reader.transitions)
    if len(alphabet) > limits.MAX_SYMBOLS:
        raise FormatError(f"the automaton has more than {limits.MAX_SYMBOLS:,} symbols")
    if len(reader.states) > limits.MAX_STATES:
        raise FormatError(f"the automaton has more than {limits.MAX_STATES:,} states")
    if len(reader.states) * len(alphabet) > limits.MAX_TABLE_CELLS:
        raise FormatError(f"the states times the symbols come to more than {limits.MAX_TABLE_CELLS:,}")
    # Brackets round every name are only a habit of the format.
    inner = [match[1] for name in reader.states if (match := _BRACKETED.fullmatch(name))]
    names = [state_named(name) for name in (inner if len(inner) == len(reader.states) else reader.states)]
    numbers = {symbol: number for number, symbol in enumerate(alphabet)}
    edges = ((source, numbers[symbol], target) for source, symbol, target in reader.transitions)
    return Nfa.from_edges(alphabet, names, [0], (), edges)
