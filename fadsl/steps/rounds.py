"""Sets that grow round by round until nothing is added."""

from collections.abc import Callable, Iterable, Iterator, Set

from fadsl.steps.notation import set_of
from fadsl.steps.sheet import Grid
from fadsl.steps.text import name
from fadsl.theory.budget import Budget

Reason = Callable[[], str]
"""Spelled only for what is shown."""
Additions = Iterable[tuple[int, Reason]]


def rounds_table(
    first: Additions,
    following: Callable[[int, Set[int]], Additions],
    name_of: Callable[[int], str],
    budget: Budget,
) -> Grid:
    """A row for each member. `following` gives what a new member adds, with all that earlier rounds found."""

    def rows() -> Iterator[list[str]]:
        found: set[int] = set()
        offered, number = first, 0
        while True:
            added = []
            for member, reason in offered:
                budget.spend(2)
                if member not in found:
                    found.add(member)
                    added.append(member)
                    yield [str(number), name(name_of(member)), reason(), set_of(found, name_of)]
            if not added:
                return
            offered, number = after(added, frozenset(found)), number + 1

    def after(added: list[int], known: Set[int]) -> Additions:
        return (addition for member in added for addition in following(member, known))

    return Grid(("round", "adds", "because of", "so far"), rows())
