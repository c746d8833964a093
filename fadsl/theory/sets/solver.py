"""The only module that knows z3. Every answer is exact; z3's `unknown` is `OutOfBudget`."""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from functools import cached_property
from typing import Any

from fadsl.theory.budget import Budget, OutOfBudget
from fadsl.theory.sets.elimination import STEPS_PER_ATOM, eliminated
from fadsl.theory.sets.presburger import (
    ALWAYS,
    NEVER,
    Atom,
    Formula,
    Junction,
    Linear,
    all_of,
    assigned,
    at_least,
    at_most,
    equal,
    nodes,
)

Model = dict[str, int]
"""Values of the free variables. One that is missing is 0."""

_RESOURCES_PER_STEP = 4
_STEPS_PER_QUERY = 900
_MOST_RESOURCES = 2**31 - 1
_MOST_MILLISECONDS = 2**31 - 1
_SPELLINGS = {
    ">=": "(>= {0} 0)",
    "==": "(= {0} 0)",
    "!=": "(not (= {0} 0))",
    "divides": "(= (mod {0} {1}) 0)",
    "divides not": "(not (= (mod {0} {1}) 0))",
}


class Solver:
    """Answers the questions of one task in a context of its own, so earlier tasks change nothing."""

    def __init__(self) -> None:
        self._resources_used = 0

    @cached_property
    def _context(self) -> Any:
        import z3

        return z3.Context()

    @cached_property
    def _incremental(self) -> Any:
        import z3

        return z3.SimpleSolver(ctx=self._context)

    def model(self, formula: Formula, budget: Budget) -> Model | None:
        formula = eliminated(formula, budget, keep_existential=True)
        if formula in (ALWAYS, NEVER):
            return {} if formula == ALWAYS else None
        return self._ask(_Script(formula, budget), budget)

    def possible(self, formula: Formula, budget: Budget) -> bool:
        return self.model(formula, budget) is not None

    def least(self, formula: Formula, goals: Sequence[Linear], budget: Budget) -> Model | None:
        """A model that makes the first goal least, then the second, and so on. No goal may be negative."""
        formula = eliminated(formula, budget, keep_existential=True)
        best = self.model(formula, budget)
        if best is None:
            return None
        for goal in goals:
            low, stride = 0, 1
            while low < (high := goal.at(best)):
                # A solver's first model is often least already, and otherwise the least is often small.
                limit = high - 1 if stride == 2 else min(low + stride - 1, (low + high) // 2)
                better = self.model(all_of(formula, at_most(goal, limit)), budget)
                best, low = (best, limit + 1) if better is None else (better, low)
                stride = min(stride * (2 if stride < 8 else stride), max(high, 4))
            formula = all_of(formula, equal(goal, goal.at(best)))
        return best

    def threshold(self, formula: Formula, value: Linear, known: int, budget: Budget) -> int:
        """The least bound such that every model has `value` below it. `known` must be such a bound."""
        formula = eliminated(formula, budget, keep_existential=True)
        low, high = 0, known
        while low < high:
            middle = min(2 * low + 1, (low + high) // 2)
            if self.possible(all_of(formula, at_least(value, middle)), budget):
                low = middle + 1
            else:
                high = middle
        return low

    def holds(self, formula: Formula, values: Model, budget: Budget) -> bool:
        return self.possible(assigned(formula, values), budget)

    def _ask(self, script: _Script, budget: Budget) -> Model | None:
        import z3

        budget.spend(_STEPS_PER_QUERY)
        facts = z3.parse_smt2_string(script.text, ctx=self._context)
        if script.quantified:
            solver = z3.Then("simplify", "qsat", ctx=self._context).solver()
            solver.add(facts)
            return self._check(solver, script, budget)
        # Setting a solver up costs more than most questions do.
        self._incremental.push()
        try:
            self._incremental.add(facts)
            return self._check(self._incremental, script, budget)
        finally:
            self._incremental.pop()

    def _check(self, solver: Any, script: _Script, budget: Budget) -> Model | None:
        import z3

        # z3 counts only a part of the work that it does on quantifiers.
        rate = 1 if script.quantified else _RESOURCES_PER_STEP
        solver.set("rlimit", min(max(budget.left, 1) * rate, _MOST_RESOURCES))
        solver.set("timeout", int(min(max(budget.seconds_left * 1000, 1), _MOST_MILLISECONDS)))
        solver.set("ctrl_c", False)
        answer = solver.check()
        statistics = solver.statistics()
        if "rlimit count" in statistics.keys():  # noqa: SIM118 (not a mapping)
            before, self._resources_used = self._resources_used, statistics.get_key_value("rlimit count")
            budget.spend(max(self._resources_used - before, 0) // rate)
        if answer == z3.unsat:
            return None
        if answer != z3.sat:
            raise OutOfBudget("the arithmetic solver gave up")
        found = solver.model()
        values = {declared.name(): found[declared] for declared in found.decls()}
        return {name: values[code].as_long() for name, code in script.free.items() if code in values}


class _Script:
    """A formula in SMT-LIB. Variables get codes, so no name of the user's reaches the solver's parser."""

    def __init__(self, formula: Formula, budget: Budget) -> None:
        for _ in nodes(formula):
            budget.spend(3 * STEPS_PER_ATOM)
        self.free: dict[str, str] = {}
        self.quantified = False
        self._constants: list[str] = []
        self._codes = 0
        body = self._spell(formula, {}, outermost=True)
        declared = "".join(f"(declare-const {code} Int)" for code in self._constants)
        natural = "".join(f"(>= {code} 0)" for code in self._constants)
        self.text = f"{declared}(assert (and true {natural} {body}))"

    def _new_codes(self, names: Iterable[str]) -> dict[str, str]:
        codes = {name: f"v{self._codes + index}" for index, name in enumerate(names)}
        self._codes += len(codes)
        return codes

    def _code(self, name: str, bound: dict[str, str]) -> str:
        if name in bound:
            return bound[name]
        if name not in self.free:
            self.free |= self._new_codes([name])
            self._constants.append(self.free[name])
        return self.free[name]

    def _spell(self, formula: Formula, bound: dict[str, str], *, outermost: bool) -> str:
        if isinstance(formula, Atom):
            terms = " ".join(f"(* {_integer(f)} {self._code(name, bound)})" for name, f in formula.terms)
            return _SPELLINGS[formula.kind].format(
                f"(+ {terms} {_integer(formula.constant)})", formula.modulus
            )
        if isinstance(formula, Junction):
            parts = " ".join(self._spell(part, bound, outermost=outermost) for part in formula.parts)
            return f"(and true {parts})" if formula.conjunctive else f"(or false {parts})"
        codes = self._new_codes(formula.names)
        if outermost and not formula.universal:
            self._constants += codes.values()
            return self._spell(formula.body, bound | codes, outermost=True)
        self.quantified = True
        body = self._spell(formula.body, bound | codes, outermost=False)
        declared = "".join(f"({code} Int)" for code in codes.values())
        natural = "".join(f"(>= {code} 0)" for code in codes.values())
        if formula.universal:
            return f"(forall ({declared}) (=> (and true {natural}) {body}))"
        return f"(exists ({declared}) (and {natural} {body}))"


def _integer(value: int) -> str:
    return str(value) if value >= 0 else f"(- {-value})"
