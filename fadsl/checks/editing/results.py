"""Evaluating a construction on a definition."""

from __future__ import annotations

from collections.abc import Iterator
from contextlib import contextmanager

from fadsl import limits
from fadsl.checks.subject import Subject
from fadsl.diagnostics import CannotEdit, Fix, Offer
from fadsl.semantics.evaluation import Blocked, Evaluator, Settings
from fadsl.semantics.model import Definition
from fadsl.semantics.terms import Application, Operation, Operator, Structure, Term
from fadsl.semantics.values.base import Inapplicable
from fadsl.theory.budget import Budget, OutOfBudget

COMPLEMENT = "~"


@contextmanager
def explained() -> Iterator[None]:
    """Turns each way in which evaluation can stop into `CannotEdit`."""
    try:
        yield
    except (Blocked, Inapplicable) as refusal:
        raise CannotEdit(f"This cannot be done: {refusal.args[0]}.") from refusal
    except OutOfBudget as stop:
        raise CannotEdit(f"This is too much work for an edit: {stop}.") from stop


class _Within(Settings):
    """Settings whose every budget is a part of one."""

    whole: Budget

    def budget(self) -> Budget:
        return self.whole.part()


def evaluator_within(budget: Budget) -> Evaluator:
    """An evaluator that spends nothing but `budget`, also on the definitions that a term names."""
    settings = _Within(budget.seconds)
    settings.whole = budget
    return Evaluator(settings)


def applied(function: str, definition: Definition) -> Term:
    """`function(definition)`, or its complement."""
    operand = definition.term
    assert operand is not None
    if function == COMPLEMENT:
        return Operation(operand.sort, f"~{operand.text}", operand.alphabet, (operand,), Operator.COMPLEMENT)
    return Application(operand.sort, f"{function}({operand.text})", operand.alphabet, (operand,), function)


def structure_of(term: Term, budget: Budget) -> Structure:
    with explained():
        value = evaluator_within(budget).evaluate(term, budget)
        if isinstance(value, int) or (structure := value.structure(budget)) is None:
            raise CannotEdit(f"No automaton or grammar is known for {term.text}.")
    return structure


def construction_offer(title: str, subject: Subject, function: str) -> Offer:
    """Replaces the block by the result. `--fix` leaves so large a change to the author."""

    def build() -> Fix:
        from fadsl.checks.editing.definitions import replacement

        structure = structure_of(applied(function, subject.definition), Budget(steps=limits.QUICK_FIX_STEPS))
        return Fix(title, replacement(subject.document, subject.definition, structure))

    return Offer(title, build)
