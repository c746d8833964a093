"""The grammar of a pushdown automaton."""

from collections.abc import Iterator

from fadsl.theory.budget import Budget
from fadsl.theory.grammars.grammar import Grammar
from fadsl.theory.grammars.pda import Acceptance, Pda
from fadsl.theory.grammars.triples import Naming, Option, Triples
from fadsl.theory.regular.automaton import EPSILON

DONE = -1
"""The state that empties the stack once the automaton has accepted."""


class SinglePops:
    """A PDA as a machine whose every step pops one symbol, and which accepts with an empty stack in `DONE`.

    `floor` lies under the stack, so that there is a symbol to pop when that is empty. A longer pop passes
    through states of its own. The last step of a move has the move's number as its output.
    """

    def __init__(self, pda: Pda, budget: Budget) -> None:
        self.pda = pda
        self.floor = len(pda.stack_symbols)
        self.size = len(pda.names)
        self._popping: dict[tuple[int, int], list[Option]] = {}
        self._not_popping: dict[int, list[Option]] = {}
        for index, (state, _, pop, push, target) in enumerate(pda.moves):
            budget.spend(2 + len(pop))
            for symbol in pop[:-1]:
                self._popping.setdefault((state, symbol), []).append(Option((), self.size, ()))
                state, self.size = self.size, self.size + 1
            steps = (
                self._popping.setdefault((state, pop[-1]), [])
                if pop
                else self._not_popping.setdefault(state, [])
            )
            steps.append(Option((index,), target, push))

    def roots(self) -> list[Option]:
        return [Option((), state, (*self.pda.bottom, self.floor)) for state in self.pda.starts]

    def steps(self, state: int, top: int) -> Iterator[Option]:
        yield from self._popping.get((state, top), ())
        for output, target, push in self._not_popping.get(state, ()):
            yield Option(output, target, (*push, top))

    def accepts(self, state: int, top: int) -> bool:
        """Whether the machine may go to `DONE` from here."""
        pda = self.pda
        if pda.acceptance is Acceptance.EMPTY_STACK:
            return top == self.floor and state < len(pda.names)
        return state in pda.accepting and (top == self.floor or pda.acceptance is Acceptance.FINAL_STATE)


def pda_to_grammar(pda: Pda, budget: Budget) -> Grammar:
    """The triple construction, trimmed: `X_p_q` derives what is read from p to q while X is worked off."""
    machine = SinglePops(pda, budget)

    def options(state: int, top: int) -> Iterator[Option]:
        if state == DONE or machine.accepts(state, top):
            yield Option((), DONE, ())
        for moves, target, push in machine.steps(state, top):
            reads = (pda.moves[move].read for move in moves)
            yield Option(tuple(~read for read in reads if read != EPSILON), target, push)

    def state_name(state: int) -> str:
        if state == DONE:
            return "end"
        return pda.names[state] if state < len(pda.names) else f"pop{state - len(pda.names) + 1}"

    naming = Naming(
        start="S",
        state=state_name,
        symbol=(*pda.stack_symbols, "Empty").__getitem__,
        essential=lambda symbol: symbol != machine.floor,
    )
    return Triples(options, machine.roots(), budget).grammar(DONE, pda.alphabet, naming)
