"""Whether a pushdown automaton is deterministic."""

from fadsl.theory.grammars.pda import Move, Pda, Stack
from fadsl.theory.regular.automaton import EPSILON

_ANY = EPSILON - 1
_Key = tuple[int, int, Stack]


def conflicts(pda: Pda) -> list[tuple[int, int]]:
    """Each move that could apply to one configuration with an earlier move, as (the first such, itself).

    That is so when they leave one state, read the same or one reads nothing, and the pop of one begins the
    pop of the other. A move that is written twice is one move. Linear in the number of moves.
    """
    popping_exactly: dict[_Key, int] = {}
    popping_at_least: dict[_Key, int] = {}
    seen: set[Move] = set()
    found = []
    for index, move in enumerate(pda.moves):
        if move in seen:
            continue
        seen.add(move)
        tops = [move.pop[:length] for length in range(len(move.pop) + 1)]
        rivals = []
        for read in (_ANY,) if move.read == EPSILON else (move.read, EPSILON):
            rivals.append(popping_at_least.get((move.source, read, move.pop), index))
            rivals += [popping_exactly.get((move.source, read, top), index) for top in tops]
        if min(rivals) < index:
            found.append((min(rivals), index))
        for read in (move.read, _ANY):
            popping_exactly.setdefault((move.source, read, move.pop), index)
            for top in tops:
                popping_at_least.setdefault((move.source, read, top), index)
    return found


def is_deterministic(pda: Pda) -> bool:
    return len(set(pda.starts)) <= 1 and not conflicts(pda)
