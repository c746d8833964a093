"""The functions that take or give grammars and pushdown automata."""

from __future__ import annotations

from collections.abc import Callable, Sequence

from fadsl.semantics.terms import Application
from fadsl.semantics.values.base import Inapplicable, Value
from fadsl.semantics.values.functions import image_words
from fadsl.semantics.values.grammars import PdaValue, grammar_value
from fadsl.semantics.values.needs import need_automaton, need_grammar
from fadsl.theory.budget import Budget
from fadsl.theory.grammars import cleaning, closures, pda_conversions
from fadsl.theory.grammars.chomsky import cnf
from fadsl.theory.grammars.grammar import Grammar
from fadsl.theory.grammars.greibach import gnf
from fadsl.theory.grammars.left_recursion import remove_left_recursion
from fadsl.theory.grammars.pda import Pda
from fadsl.theory.grammars.strict import strict
from fadsl.theory.regular.automaton import Automaton

_ON_ONE_GRAMMAR: dict[str, Callable[[Grammar, Budget], Grammar]] = {
    "trim": cleaning.trim,
    "remove_epsilon": cleaning.remove_epsilon,
    "remove_units": cleaning.remove_units,
    "remove_left_recursion": remove_left_recursion,
    "cnf": cnf,
    "gnf": gnf,
    "prefixes": closures.prefixes,
    "suffixes": closures.suffixes,
    "infixes": closures.infixes,
    "subsequences": closures.subsequences,
}
_ON_ONE_PDA: dict[str, Callable[[Pda, Budget], Pda]] = {
    "pda": lambda pda, budget: pda,
    "by_empty_stack": pda_conversions.by_empty_stack,
    "by_final_state": pda_conversions.by_final_state,
}


def apply_to_grammars(term: Application, operands: Sequence[Value], budget: Budget) -> Value:
    call = _Call(term, operands, budget)
    if term.function in _ON_ONE_PDA:
        return PdaValue(_ON_ONE_PDA[term.function](call.pda(), budget))
    if term.function in _ON_ONE_GRAMMAR:
        return grammar_value(_ON_ONE_GRAMMAR[term.function](call.grammar(0), budget))
    return grammar_value(call.result())


class _Call:
    def __init__(self, term: Application, operands: Sequence[Value], budget: Budget) -> None:
        self._term, self._operands, self._budget = term, operands, budget

    def grammar(self, index: int) -> Grammar:
        user = f"`{self._term.function}`"
        return need_grammar(self._term.operands[index], self._operands[index], user, self._budget)

    def automaton(self, index: int) -> Automaton:
        user = f"`{self._term.function}`"
        return need_automaton(self._term.operands[index], self._operands[index], user, self._budget)

    def pda(self) -> Pda:
        value = self._operands[0]
        if isinstance(value, PdaValue):
            return value.pda
        if value.is_plainly_regular:
            return pda_conversions.pda_from_automaton(self.automaton(0), self._budget)
        return pda_conversions.pda_from_grammar(self.grammar(0), self._budget)

    def _grammar_of_any_type(self) -> Grammar:
        written = self._operands[0].structure(self._budget)
        return written if isinstance(written, Grammar) else self.grammar(0)

    def result(self) -> Grammar:
        term, budget = self._term, self._budget
        match term.function:
            case "strict":
                return strict(self._grammar_of_any_type(), budget)
            case "left_quotient":
                return closures.left_quotient(self.automaton(0), self.grammar(1), budget)
            case "right_quotient":
                return closures.right_quotient(self.grammar(0), self.automaton(1), budget)
            case "substitute":
                images = {symbol: self.grammar(index) for index, symbol in enumerate(term.symbols, 1)}
                return closures.substitute(self.grammar(0), images, budget)
            case "preimage":
                return closures.preimage(
                    self.grammar(0), image_words(term, self._operands[1:], budget), budget
                )
            case "shuffle":
                regular = 0 if self._operands[1].as_automaton(budget) is None else 1
                return closures.shuffle(self.grammar(1 - regular), self.automaton(regular), budget)
            case "sort_letters":
                return self._sorted_letters()
        return self._grammar_of_any_type()

    def _sorted_letters(self) -> Grammar:
        if (grammar := closures.sort_letters(self.automaton(0), self._budget)) is None:
            raise Inapplicable(
                "`sort_letters` takes a language over two symbols, "
                f"but {self._term.operands[0].text} uses more",
                "with three symbols the result need not be context-free: think of (abc)*",
            )
        return grammar
