"""The sequences that are one slip away from another: alternatives of rules, and words on a stack."""

from collections.abc import Iterator, Sequence


def neighbours(items: tuple[int, ...], symbols: Sequence[int]) -> Iterator[tuple[int, ...]]:
    """With one item removed, changed or added, or two next to each other swapped. Some come twice."""
    for place in range(len(items)):
        before, item, after = items[:place], items[place], items[place + 1 :]
        yield before + after
        yield from ((*before, symbol, *after) for symbol in symbols if symbol != item)
        if after and after[0] != item:
            yield (*before, after[0], item, *after[1:])
    for place in range(len(items) + 1):
        yield from ((*items[:place], symbol, *items[place:]) for symbol in symbols)
