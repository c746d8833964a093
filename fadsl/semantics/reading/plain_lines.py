"""Lines like `p -a-> q`. A long block is mostly these, and is read at every keystroke.

Its trees do not fit in a processor's cache, and visiting them is most of the cost of reading. So the names
on such a line are kept by its text, and its places are looked up only when they are asked for.
"""

from __future__ import annotations

from collections.abc import Callable, Iterator, Sequence
from sys import intern
from typing import Generic, TypeVar, overload

from fadsl.semantics.written import Place, WrittenEdge
from fadsl.syntax.cache import TextCache
from fadsl.syntax.expressions import Run
from fadsl.syntax.lexing.scanner import Context
from fadsl.syntax.node import Node, Statement
from fadsl.syntax.tree import Arrow, Transition
from fadsl.theory.words import Alphabet

Plain = tuple[str, str, str]
"""The source, the symbol and the target."""
PlainEdge = tuple[int, int, int, Statement[Node]]
"""The first fields of a `WrittenEdge`."""
PlainMention = tuple[Statement[Node], int]
"""A line, and 0 for its source or 1 for its target."""

_Item = TypeVar("_Item")
_Full = TypeVar("_Full")
_ASCII = frozenset(map(chr, range(128)))
_ANY_BLOCK = Context()
_known: TextCache[Plain] = TextCache()


def plain_names(lines: Sequence[Statement[Node]], declared: Alphabet | None) -> list[Plain | None]:
    """For each line, None unless it is one transition on a symbol about which there is nothing to report."""
    _known.make_room("\n" * len(lines))
    known, symbols = _known.known_in(_ANY_BLOCK).get, _ASCII if declared is None else frozenset(declared)
    found = [
        (known(text) or _names(text, node)) if type(node) is Transition else None for _, text, node in lines
    ]
    return [names if names and names[1] in symbols else None for names in found]


def _names(text: str, node: Transition) -> Plain | None:
    match node.stops, node.arrows:
        case ((source,), (target,)), (Arrow(labels=(Run() as label,)),):
            names = intern(source.name), label.text, intern(target.name)
            _known.put(_ANY_BLOCK, text, names)
            return names
    return None


def full_edge(edge: WrittenEdge | PlainEdge) -> WrittenEdge:
    if isinstance(edge, WrittenEdge):
        return edge
    node = edge[3].node
    assert isinstance(node, Transition)
    ((source,), (target,)), (arrow,) = node.stops, node.arrows
    assert isinstance(arrow, Arrow)
    return WrittenEdge(*edge, source, arrow, arrow.labels[0], target)


def full_place(mention: Place | PlainMention) -> Place:
    if isinstance(mention, Place):
        return mention
    line, stop = mention
    assert isinstance(line.node, Transition)
    return Place(line, line.node.stops[stop][0])


class OnDemand(Sequence[_Full], Generic[_Item, _Full]):
    """The items, each completed when it is asked for."""

    def __init__(self, items: Sequence[_Item], complete: Callable[[_Item], _Full]) -> None:
        self._items, self._complete = items, complete

    def __len__(self) -> int:
        return len(self._items)

    def __iter__(self) -> Iterator[_Full]:
        return map(self._complete, self._items)

    @overload
    def __getitem__(self, index: int) -> _Full: ...
    @overload
    def __getitem__(self, index: slice) -> list[_Full]: ...
    def __getitem__(self, index: int | slice) -> _Full | list[_Full]:
        if isinstance(index, slice):
            return list(map(self._complete, self._items[index]))
        return self._complete(self._items[index])
