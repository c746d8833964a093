"""Lazy names for the states of a construction, made from the names of its operands."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from functools import cache

from fadsl.theory.names import LazyNames, fresh_name, is_identifier, numbered_names, tuple_name

# Asking for a name asks the operands for theirs, and a name built of names may double at each level.
# Past this depth nobody could read the result, so the states are numbered.
_MAX_DEPTH = 60
_DEPTH_OF_COMBINING = 9

Names = Sequence[str]


class _Derived(LazyNames):
    def __init__(self, count: int, name_of: Callable[[int], str], depth: int) -> None:
        super().__init__(count, name_of)
        self.depth = depth


def _derived(count: int, name_of: Callable[[int], str], sources: Sequence[Names], deeper: int) -> Names:
    depth = deeper + max((names.depth for names in sources if isinstance(names, _Derived)), default=0)
    return _Derived(count, name_of, depth) if depth <= _MAX_DEPTH else numbered_names(count)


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
    joined = cache(lambda: _join(groups))
    return _derived(sum(map(len, groups)), lambda state: joined()[state], groups, 1)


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
