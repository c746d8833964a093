"""Single edits to the text of a regex. They need not parse: each is read before it is judged."""

from __future__ import annotations

import re
from collections.abc import Iterator, Sequence
from itertools import combinations, pairwise
from typing import NamedTuple

from fadsl.diagnostics import Edit, Span
from fadsl.syntax import expressions as ex
from fadsl.syntax.node import Node, Statement
from fadsl.syntax.tree import NotationStyle
from fadsl.wording import shortened

_WHOLE_OPERANDS = ex.Quoted | ex.Epsilon | ex.EmptyLanguage | ex.AnySymbol | ex.SymbolClass | ex.Braces
_LONGEST_QUOTE = 20


class RegexEdit(NamedTuple):
    phrase: str
    edits: tuple[Edit, ...]


class _Atom(NamedTuple):
    """What a postfix operator applies to, with that operator's text, which is empty where there is none."""

    start: int
    end: int
    operator: str
    inner: list[_Atom] | None = None

    @property
    def stop(self) -> int:
        return self.end + len(self.operator)


class RegexEditor:
    """`symbols` are the places of the symbols in runs, and `spellings` the symbols that may be written."""

    def __init__(
        self,
        text: str,
        statement: Statement[Node],
        body: Node,
        symbols: Sequence[Span],
        spellings: Sequence[str],
        notation: NotationStyle | None,
    ) -> None:
        self._text, self._locate, self._body = text, statement.locate, body
        self._symbols, self._spellings, self._notation = symbols, spellings, notation
        self._space = " " if any(len(each) > 1 and each.isalnum() for each in spellings) else ""
        self._unions = [node for node in body.walk() if isinstance(node, ex.Union)]
        self._levels = [self._atoms(body)]
        for level in self._levels:
            self._levels += [atom.inner for atom in level if atom.inner]
        self._all = sorted(atom for level in self._levels for atom in level)

    def edits(self) -> Iterator[RegexEdit]:
        """The likelier slips come first."""
        for kind in self._operators, self._moved_operators, self._replacements, self._insertions:
            for atom in self._all:
                yield from kind(atom)
        yield from self._alternatives()
        for level in self._levels:
            yield from self._brackets(level)

    def _atoms(self, node: Node) -> list[_Atom]:
        start, end = self._locate(node)
        match node:
            case ex.Run():
                return [_Atom(*span, "") for span in self._symbols if start <= span.start < end]
            case ex.Group():
                return [_Atom(start, end, "", self._atoms(node.inner))]
            case ex.Repeat() | ex.OmegaPower():
                atoms = self._atoms(node.operand)
                return atoms[:-1] + [
                    last._replace(operator=self._text[last.end : end]) for last in atoms[-1:]
                ]
            case ex.Complement():
                return self._atoms(node.operand)
            case ex.Concat() | ex.Union() | ex.Intersection():
                return [atom for part in node.parts for atom in self._atoms(part)]
        return [_Atom(start, end, "")] if isinstance(node, _WHOLE_OPERANDS) else []

    def _quote(self, start: int, end: int) -> str:
        return f"`{shortened(' '.join(self._text[start:end].split()), _LONGEST_QUOTE)}`"

    def _plus(self, offset: int) -> str:
        """One or more, spelled so that it cannot be taken for a union."""
        if self._notation == "textbook":
            return "^+"
        is_clear = self._notation == "posix" or self._text[offset : offset + 1] in " \t\r\n)|&/;"
        return "+" if is_clear else "+ "

    def _operators(self, atom: _Atom) -> Iterator[RegexEdit]:
        span, operand, old = Span(atom.end, atom.stop), self._quote(atom.start, atom.end), atom.operator
        counts = [
            f"{old[: digits.start()]}{number}{old[digits.end() :]}"
            for digits in re.finditer("[0-9]+", old)
            for number in (int(digits[0]) + 1, abs(int(digits[0]) - 1))
        ]
        for new in "*", self._plus(atom.stop), "?", *counts:
            verb = f"change `{old.strip()}` to" if old else "add"
            yield RegexEdit(f"{verb} `{new.strip()}` after {operand}", (Edit(span, new),))
        if old:
            yield RegexEdit(f"remove `{old.strip()}` after {operand}", (Edit(span, ""),))

    def _moved_operators(self, group: _Atom) -> Iterator[RegexEdit]:
        for atom in group.inner or ():
            if bool(atom.operator) != bool(group.operator):
                where = "outside" if atom.operator else "inside"
                swap = (
                    Edit(Span(atom.end, atom.stop), group.operator),
                    Edit(Span(group.end, group.stop), atom.operator),
                )
                yield RegexEdit(
                    f"move `{(atom.operator or group.operator).strip()}` {where} the brackets", swap
                )

    def _replacements(self, atom: _Atom) -> Iterator[RegexEdit]:
        span, old = Span(atom.start, atom.end), self._quote(atom.start, atom.end)
        for new in self._spellings if atom.inner is None else ():
            yield RegexEdit(f"change {old} to `{new}`", (Edit(span, new),))
        yield RegexEdit(
            f"remove {self._quote(atom.start, atom.stop)}", (Edit(Span(atom.start, atom.stop), ""),)
        )
        if atom.inner is not None:
            brackets = Edit(Span(atom.start, atom.start + 1), ""), Edit(Span(atom.end - 1, atom.end), "")
            yield RegexEdit(f"remove the brackets of {old}", brackets)

    def _insertions(self, atom: _Atom) -> Iterator[RegexEdit]:
        near = self._quote(atom.start, atom.stop)
        for new in self._spellings:
            yield RegexEdit(f"insert `{new}` after {near}", (_insertion(atom.stop, self._space + new),))
            yield RegexEdit(f"insert `{new}` before {near}", (_insertion(atom.start, new + self._space),))

    def _alternatives(self) -> Iterator[RegexEdit]:
        bar = "+" if self._notation == "textbook" else "|"
        for union in self._unions:
            parts = [self._locate(part) for part in union.parts]
            between = self._text[parts[0].end : parts[1].start]
            bar = between if between.strip(" ") in ("|", "+", "∪") else bar
            cuts = [Span(parts[0].start, parts[1].start), *(Span(a.end, b.end) for a, b in pairwise(parts))]
            for part, cut in zip(parts, cuts, strict=True):
                yield RegexEdit(f"remove the alternative {self._quote(*part)}", (Edit(cut, ""),))
        for node in self._body, *(each.inner for each in self._body.walk() if isinstance(each, ex.Group)):
            end = self._locate(node).end
            for new in "ε", *self._spellings:
                yield RegexEdit(f"add the alternative `{new}`", (_insertion(end, bar + new),))

    def _brackets(self, level: list[_Atom]) -> Iterator[RegexEdit]:
        for first, last in combinations(level, 2):
            if self._text[first.start - 1] == "(" and self._text.startswith(")", last.stop):
                continue
            opening, stretch = _insertion(first.start, "("), self._quote(first.start, last.end)
            yield RegexEdit(f"put brackets around {stretch}", (opening, _insertion(last.end, ")")))
            whole = self._quote(first.start, last.stop)
            if last.operator:
                yield RegexEdit(f"put brackets around {whole}", (opening, _insertion(last.stop, ")")))
            yield RegexEdit(f"add `*` after {whole}", (opening, _insertion(last.stop, ")*")))


def _insertion(offset: int, text: str) -> Edit:
    return Edit(Span(offset, offset), text)
