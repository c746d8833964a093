"""Chomsky types and normal forms. A violation is the number of the first rule that breaks the form.

Every form allows `S -> ε` for a start variable that is on no right side.
"""

from collections.abc import Callable

from fadsl.theory.grammars.analysis import start_is_used, useful
from fadsl.theory.grammars.grammar import Grammar, Rule


def _is_right_linear(rule: Rule) -> bool:
    return len(rule.left) == 1 and all(symbol < 0 for symbol in rule.right[:-1])


def _is_chomsky(rule: Rule) -> bool:
    return len(rule.left) == 1 and [symbol >= 0 for symbol in rule.right] in ([False], [True, True])


def _is_greibach(rule: Rule) -> bool:
    left, right = rule
    return len(left) == 1 and bool(right) and right[0] < 0 and all(symbol >= 0 for symbol in right[1:])


_FITS_TYPE: tuple[Callable[[Rule], bool], ...] = (
    lambda rule: any(symbol >= 0 for symbol in rule.left),
    lambda rule: len(rule.left) <= len(rule.right),
    lambda rule: len(rule.left) == 1,
    _is_right_linear,
)


def _violation(grammar: Grammar, fits: Callable[[Rule], bool]) -> int | None:
    allowed = None if start_is_used(grammar) else Rule((grammar.start,), ())
    return next((at for at, rule in enumerate(grammar.rules) if not fits(rule) and rule != allowed), None)


def type_violation(grammar: Grammar, level: int) -> int | None:
    """The extended forms: non-contracting (1), one variable on the left (2), and `A -> uB | u` (3)."""
    return _violation(grammar, _FITS_TYPE[level])


def chomsky_type(grammar: Grammar) -> int:
    """The highest type that applies. A grammar of type 2 with ε-rules need not also be of type 1."""
    return next((level for level in (3, 2, 1) if type_violation(grammar, level) is None), 0)


def cnf_violation(grammar: Grammar) -> int | None:
    return _violation(grammar, _is_chomsky)


def gnf_violation(grammar: Grammar) -> int | None:
    return _violation(grammar, _is_greibach)


def useless_variable(grammar: Grammar) -> int | None:
    """The first variable that keeps a context-free grammar from being trim. One with no rules is trim."""
    kept = useful(grammar) if grammar.rules else {grammar.start}
    return next((variable for variable in range(len(grammar.variables)) if variable not in kept), None)
