"""Reading a set that lists its words, and the doubts that any set's elements can raise."""

from collections.abc import Container
from itertools import pairwise

from fadsl.diagnostics import Span
from fadsl.semantics.reading.context import Context
from fadsl.semantics.reading.operators import finite_term, joined, word_regex
from fadsl.semantics.reading.reporter import replace_by
from fadsl.semantics.terms import Operator, Term
from fadsl.syntax import expressions as ex
from fadsl.syntax.node import Node

_OPERATORS = "*+?&~"
_USUAL_NUMBER_LETTERS = "ijkmnp"


def _is_number(node: Node) -> bool:
    return isinstance(node, ex.Run) and node.text.isascii() and node.text.isdigit() and len(node.text) < 100


def is_finite_set(node: ex.SetLiteral) -> bool:
    """Whether it only lists words. Other finite sets are read as set-builders."""
    if node.domain is not None or node.condition is not None:
        return False
    return not any(
        isinstance(part, ex.Call | ex.Arithmetic | ex.Factorial)
        or (isinstance(part, ex.Power) and not _is_number(part.exponent))
        for part in node.walk()
    )


def read_finite_set(context: Context, node: ex.SetLiteral) -> Term:
    doubt_elements(context, node, (), ())
    words = [joined(context, each, Operator.CONCAT, _factors(context, each)) for each in node.elements]
    if len(words) == 1:
        return joined(context, node, Operator.CONCAT, [*words, finite_term(context, node, word_regex(()))])
    return joined(context, node, Operator.UNION, words)


def _factors(context: Context, node: ex.Expression) -> list[Term]:
    match node:
        case ex.Run() | ex.Quoted():
            return [finite_term(context, node, word_regex((symbol,))) for symbol in context.word((node,))]
        case ex.Concat():
            return [factor for part in node.parts for factor in _factors(context, part)]
        case ex.Group():
            return [joined(context, node, Operator.CONCAT, _factors(context, node.inner))]
        case ex.Reversed():
            *rest, last = _factors(context, node.operand)
            return [*rest, joined(context, node, Operator.REVERSE, [last])]
        case ex.Power(exponent=ex.Run(text=digits)):
            *rest, last = _factors(context, node.base)
            context.require_clear_digits(digits, context.locate(node.exponent))
            return [*rest, joined(context, node, Operator.REPEAT, [last], int(digits), int(digits))]
    pieces = node.pieces if isinstance(node, ex.WordLiteral) else ()
    return [finite_term(context, node, word_regex(context.word(pieces)))]


def doubt_elements(
    context: Context, node: ex.SetLiteral, words: Container[str], numbers: Container[str]
) -> None:
    """`words` and `numbers` are the set's variables."""
    for element in node.elements:
        if isinstance(element, ex.Run) and element.text not in words:
            context.doubt_definition_name(element, node)
        doubt_pattern(context, element, words, numbers)


def doubt_pattern(
    context: Context, pattern: ex.Expression, words: Container[str], numbers: Container[str]
) -> None:
    in_quotes = {
        id(run) for word in pattern.walk() if isinstance(word, ex.WordLiteral) for run in word.pieces
    }
    for part in pattern.walk():
        if (isinstance(part, ex.Run) and id(part) not in in_quotes and part is not pattern) or _is_long(
            part, pattern
        ):
            assert isinstance(part, ex.Run)
            _doubt_operator(context, part)
        elif isinstance(part, ex.Reversed) and isinstance(part.operand, ex.Run):
            _doubt_reversal(context, part, part.operand.text, words)
        elif isinstance(part, ex.Concat):
            for before, after in pairwise(part.parts):
                _doubt_coefficient(context, before, after, numbers)


def _is_long(part: Node, pattern: Node) -> bool:
    """A sign that is a whole element, as in `{+, *}`, can only be a symbol."""
    return part is pattern and isinstance(part, ex.Run) and len(part.text) > 1


def _doubt_operator(context: Context, run: ex.Run) -> None:
    sign = next((sign for sign in run.text if sign in _OPERATORS), None)
    if sign is None or context.is_declared(sign) or run.text in context.inherited:
        return
    span = next(span for symbol, span in context.split(run) if sign in symbol)
    context.reporter.likely_mistake(
        span,
        f"`{sign}` is read as a symbol here, not as an operator",
        "a set lists words; write a regex as `/a*|b/`, and arithmetic in brackets, as `a^(n + 1)`",
        fixes=(replace_by(span, f" '{sign}'", f"Keep it as the symbol '{sign}'"),),
    )


def _doubt_reversal(context: Context, node: ex.Reversed, run: str, words: Container[str]) -> None:
    if any(run[start:] in words for start in range(len(run))) or context.is_declared(run[-1]):
        return
    end = context.locate(node.operand).end
    context.reporter.likely_mistake(
        Span(end - 1, context.locate(node).end),
        f"{run[-1]} is read as a symbol here, so `^R` changes nothing",
        f"to let it range over words, add the condition `{run[-1]} in Sigma*`",
    )


def _doubt_coefficient(
    context: Context, before: ex.Expression, after: ex.Expression, numbers: Container[str]
) -> None:
    if not isinstance(before, ex.Power) or not _is_number(before.exponent):
        return
    run = next((part for part in after.walk() if isinstance(part, ex.Run)), None)
    if run is None or run.span.start != before.span.end or run.text[0] in context.inherited:
        return
    if run.text[0] in numbers or run.text[0] in _USUAL_NUMBER_LETTERS:
        start = context.locate(before.exponent).start
        span, number = Span(start, context.locate(run).start + 1), context.text_of(before.exponent)
        context.reporter.likely_mistake(
            span,
            f"`^{number}{run.text[0]}` is read as `^{number}` followed by the symbol {run.text[0]}",
            "an exponent with arithmetic needs brackets",
            fixes=(replace_by(span, f"({number}{run.text[0]})", f"Write `^({number}{run.text[0]})`"),),
        )
