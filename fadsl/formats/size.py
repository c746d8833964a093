"""Whether a structure is small enough to write out. Writing takes no budget, so this is asked first."""

from collections.abc import Sequence

from fadsl import limits
from fadsl.theory.budget import TooLarge
from fadsl.theory.grammars.pda import Pda
from fadsl.theory.omega.automaton import OmegaAutomaton
from fadsl.theory.regular.automaton import Automaton, Dfa

_NAMES_SAMPLED = 50
_BYTES_FOR_AN_ARROW = 10


def require_writable(structure: object) -> None:
    """Refuses a machine whose text could not be read back. Limits of their own hold regexes and grammars."""
    if isinstance(structure, OmegaAutomaton):
        structure = structure.graph
    if not isinstance(structure, Automaton | Pda):
        return
    size = _arrows(structure) * (2 * _usual_length(structure.names) + _BYTES_FOR_AN_ARROW)
    if size > limits.MAX_FILE_BYTES:
        raise TooLarge(
            f"its {len(structure.names):,} states would take about {size // 2**20:,} MB to write, "
            f"and a file can have {limits.MAX_FILE_BYTES // 2**20} MB"
        )


def _arrows(machine: Automaton | Pda) -> int:
    """Transitions between the same two states share an arrow."""
    if isinstance(machine, Pda):
        return len(machine.moves)
    states = _sample(machine.size)
    if isinstance(machine, Dfa):
        targets = [{row[state] for row in machine.table if row[state] >= 0} for state in states]
    else:
        rows = (*machine.moves, machine.epsilon)
        targets = [{target for row in rows for target in row[state]} for state in states]
    return machine.size * sum(map(len, targets)) // len(states)


def _usual_length(names: Sequence[str]) -> int:
    states = _sample(len(names))
    return sum(len(names[state]) for state in states) // len(states)


def _sample(count: int) -> range:
    return range(0, count, max(count // _NAMES_SAMPLED, 1))
