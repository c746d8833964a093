"""Lazy names for the states of a construction, made from the names of its operands."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from functools import cache

from fadsl.theory.names import LazyNames, fresh_name, is_identifier, numbered_names, tuple_name

# Asking for a name asks the operands for theirs, and a name built of names may double at each level.
# Past this depth nobody could read the result, so the states are numbered.
_MAX_DEPTH = 60
_DEPTH_OF_COMBINING = 9
# One name of a join costs all the names of that join, and of those below it.
_MOST_JOINED = 500_000

Names = Sequence[str]


class _Derived(LazyNames):
    def __init__(self, count: int, name_of: Callable[[int], str], depth: int, joined: int) -> None:
        super().__init__(count, name_of)
        self.depth, self.joined = depth, joined


def _derived(
    count: int, name_of: Callable[[int], str], sources: Sequence[Names], deeper: int, joined: int = 0
) -> Names:
    derived = [names for names in sources if isinstance(names, _Derived)]
    depth = deeper + max((names.depth for names in derived), default=0)
    joined += max((names.joined for names in derived), default=0)
    if depth > _MAX_DEPTH or joined > _MOST_JOINED:
        return numbered_names(count)
    return _Derived(count, name_of, depth, joined)


def combined_names(count: int, name_of: Callable[[int], str], *sources: Names) -> Names:
    """Names that are each made of several names of `sources`."""
    return _derived(count, name_of, sources, _DEPTH_OF_COMBINING)


def selected_names(names: Names, states: Sequence[int]) -> Names:
    if isinstance(names, list | tuple):
        return [names[state] for state in states]
    return _derived(len(states), lambda state: names[states[state]], [names], 1)


def joined_names(groups: Sequence[Names]) -> Names:
    """The groups one after another. A name that an earlier group has is marked with its group's number."""
    if len(groups) == 1:
        return groups[0]
    joined, count = cache(lambda: _join(groups)), sum(map(len, groups))
    return _derived(count, lambda state: joined()[state], groups, 1, count)


def with_fresh_name(names: Names, wanted: str) -> Names:
    """`names` and then one more, as close to `wanted` as is free."""
    count = len(names)
    fresh = cache(lambda: fresh_name(wanted, set(names)))
    return _derived(count + 1, lambda state: names[state] if state < count else fresh(), [names], 1)


def _join(groups: Sequence[Names]) -> list[str]:
    spelled = [list(group) for group in groups]
    reserved = {name for group in spelled for name in group}
    joined: dict[str, None] = {}
    for number, group in enumerate(spelled, 1):
        for name in group:
            if name in joined:
                while name in reserved:
                    name = _marked(name, number)
                reserved.add(name)
            joined[name] = None
    return list(joined)


def _marked(name: str, number: int) -> str:
    if is_identifier(name) and not name.endswith("'"):
        return f"{name}_{number}"
    return tuple_name(name, str(number))
