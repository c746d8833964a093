"""Writing down the stages of a solution. Whatever is past a limit is cut here, and never worked out."""

from __future__ import annotations

from collections.abc import Iterable, Iterator
from itertools import islice
from typing import NamedTuple, TypeVar

from fadsl import limits
from fadsl.steps.model import Picture, Stage, Table
from fadsl.steps.text import Text
from fadsl.theory.budget import Budget

_Item = TypeVar("_Item")
_STEPS_FOR_A_CELL = 8


class CutShort(Exception):
    """The working stops before its result. The message is a clause that says why."""


class Grid(NamedTuple):
    """A table before it is cut. Its rows, and their cells, may be produced as they are read."""

    header: Iterable[str]
    rows: Iterable[Iterable[str]]


class Sheet:
    def __init__(self, budget: Budget) -> None:
        self.budget = budget
        self.stages: list[Stage] = []

    def add(
        self,
        title: str,
        *paragraphs: str,
        table: Grid | None = None,
        lines: Iterable[str] = (),
        remarks: Iterable[str] = (),
        picture: Picture | None = None,
    ) -> None:
        """Empty paragraphs and remarks are left out, and so is a table without rows."""
        cuts: list[str] = []
        shown_table = None if table is None else self._table(table, cuts)
        shown_lines = self._texts(
            _first(lines, limits.MAX_TABLE_ROWS, "The list is cut after {} lines.", cuts),
            limits.MAX_WORKED_LINE_LENGTH,
            cuts,
        )
        after = _prose([*dict.fromkeys(cuts), *remarks])
        self.stages.append(
            Stage(Text.of(title), _prose(paragraphs), shown_table, shown_lines, after, picture)
        )

    def _table(self, grid: Grid, cuts: list[str]) -> Table | None:
        header = _first(grid.header, limits.MAX_TABLE_COLUMNS, "The table is cut after {} columns.", cuts)
        rows = tuple(
            self._texts(islice(row, len(header)), limits.MAX_CELL_LENGTH, cuts)
            for row in _first(grid.rows, limits.MAX_TABLE_ROWS, "The table is cut after {} rows.", cuts)
        )
        return Table(self._texts(header, limits.MAX_CELL_LENGTH, cuts), rows) if rows else None

    def _texts(self, marked: Iterable[str], longest: int, cuts: list[str]) -> tuple[Text, ...]:
        texts = tuple(Text.of(each, longest) for each in marked)
        self.budget.spend(sum(_STEPS_FOR_A_CELL + len(text.pieces) for text in texts))
        if any(len(text) > longest for text in texts):
            cuts.append(f"Entries that end in … are cut after {longest:,} characters.")
        return texts


def _first(items: Iterable[_Item], most: int, complaint: str, cuts: list[str]) -> list[_Item]:
    first = list(islice(items, most + 1))
    if len(first) > most:
        cuts.append(complaint.format(most))
    return first[:most]


def _prose(paragraphs: Iterable[str]) -> tuple[Text, ...]:
    return tuple(Text.of(paragraph) for paragraph in paragraphs if paragraph)


def limited(rounds: Iterable[_Item], noun: str = "rounds") -> Iterator[_Item]:
    """For work that takes a stage a round."""
    for number, item in enumerate(rounds):
        if number == limits.MAX_ROUNDS:
            raise CutShort(f"there are more than {limits.MAX_ROUNDS} {noun}")
        yield item
