"""From the tokens of one statement to its node, or to the one problem that it is reported with."""

from __future__ import annotations

import re

from fadsl.syntax.expressions import Run
from fadsl.syntax.lalr import Stuck, build_tree
from fadsl.syntax.lexing.keywords import scan_statement
from fadsl.syntax.lexing.scanner import Context, Scanner
from fadsl.syntax.lexing.vocabulary import SIGMA_WORDS
from fadsl.syntax.messages import ambiguity, unexpected
from fadsl.syntax.node import LocalSpan, Node, Statement
from fadsl.syntax.problem import Problem, Rejected
from fadsl.syntax.tree import Arrow, State, Transition

_STATE = "([A-Za-z_][A-Za-z0-9_]*|[0-9]+)"
_PLAIN_TRANSITION = re.compile(rf"[ \t]*{_STATE} +(-([A-Za-z0-9_]+)->) +{_STATE}[ \t\r\n]*")
_NOT_PLAIN_LABELS = ("eps", "epsilon", "else", *SIGMA_WORDS)


def interpret(scanner: Scanner, start: str) -> Node | Problem:
    """The statement that `scanner` has just read."""
    if scanner.problem:
        return scanner.problem
    try:
        tree = build_tree(start, scanner.tokens)
    except Rejected as rejection:
        return rejection.problem
    if isinstance(tree, Stuck):
        return unexpected(scanner.statement_text(), start, scanner.tokens, tree, scanner.context)
    return ambiguity(scanner.statement_text(), scanner.ambiguous) if scanner.ambiguous else tree


def scan_alone(text: str, context: Context) -> tuple[Scanner, str]:
    """Scan the first statement of `text`, which starts with it."""
    scanner = Scanner(text)
    return scanner, scan_statement(scanner, context)


def plain_transition(line: str) -> Statement[Transition] | None:
    """A short cut, ten times as fast, for a line `p -a-> q`: the bulk of every large file."""
    found = _PLAIN_TRANSITION.fullmatch(line)
    if found is None or found[3] in _NOT_PLAIN_LABELS:
        return None
    _, (origin, source_end), (arrow_start, arrow_end), _, (target_start, end) = found.regs
    source = State(LocalSpan(0, source_end - origin), found[1])
    target = State(LocalSpan(target_start - origin, end - origin), found[4])
    label = Run(LocalSpan(arrow_start - origin + 1, arrow_end - origin - 2), found[3])
    arrow = Arrow(LocalSpan(arrow_start - origin, arrow_end - origin), (label,))
    node = Transition(LocalSpan(0, end - origin), ((source,), (target,)), (arrow,))
    return Statement(origin, line[origin:end], node)
