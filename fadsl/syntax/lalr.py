"""Runs the LALR tables that lark built from `grammar.lark`, and builds the tree on the way.

The shift-reduce loop of DeRemer (1969): linear in the tokens, and without recursion.
"""

from __future__ import annotations

import json
import os
from collections.abc import Callable, Sequence
from functools import cache
from typing import Any, NamedTuple

from fadsl.limits import MAX_NESTING
from fadsl.syntax import builders
from fadsl.syntax.lexing.scanner import Token
from fadsl.syntax.node import LocalSpan, Node
from fadsl.syntax.problem import Rejected, too_deep

END = "END"
RULE_MARK = "@"
TABLES_FILE = os.path.join(os.path.dirname(__file__), "tables.json")

# Brackets and unary operators weigh 2, and other nodes 1. The slack is for the statement's own nodes.
_HEAVIEST = 2 * MAX_NESTING + 10


class Stuck(NamedTuple):
    """No statement goes on with the token at `position`, which is past the last if the text ends early."""

    position: int
    expected: frozenset[str]


class _Rule(NamedTuple):
    origin: str
    build: Callable[..., object] | None
    kept: list[int]
    weight: int


class _Tables(NamedTuple):
    """An entry of `states` is the state to shift to, or the complement of the rule to reduce by."""

    starts: dict[str, list[int]]
    rules: list[_Rule]
    states: list[dict[str, int]]


@cache
def _tables() -> _Tables:
    with open(TABLES_FILE, encoding="utf-8") as file:
        data = json.load(file)
    rules = []
    for origin, alias, kept in data["rules"]:
        build = getattr(builders, alias) if alias else None
        rules.append(_Rule(origin, build, kept, 2 if build in builders.NESTING else 1 if build else 0))
    return _Tables(dict(data["starts"]), rules, data["states"])


def build_tree(start: str, tokens: Sequence[Token]) -> Node | Stuck:
    """Raises `Rejected` where a builder does, or where the tree gets too deep."""
    starts, rules, states = _tables()
    first_state, last_state = starts[start]
    # An entry is a state, the values that its symbol stands for, where it starts, and its weight.
    stack: list[tuple[int, list[Any], int, int]] = [(first_state, [], 0, 0)]
    end = 0
    for position, token in enumerate([*tokens, Token(END, LocalSpan(0, 0), None)]):
        while (action := states[stack[-1][0]].get(token.kind)) is not None and action < 0:
            origin, build, kept, added = rules[~action]
            children = stack[-len(kept) :]
            del stack[-len(kept) :]
            _, values, begin, weight = children[0]
            if not kept[0]:
                values = []
            for index in range(1, len(kept)):
                if kept[index]:
                    values += children[index][1]
                    weight = max(weight, children[index][3])
            if build:
                if weight + added > _HEAVIEST:
                    raise Rejected(too_deep(LocalSpan(begin, end)))
                values = [build(LocalSpan(begin, end), *values)]
            state = states[stack[-1][0]][origin]
            if state == last_state and token.kind == END:
                tree: Node = values[0]
                return tree
            stack.append((state, values, begin, weight + added))
        if action is None:
            return Stuck(position, _expected(start, tokens[:position]))
        stack.append((action, [token if token.value is None else token.value], token.span.start, 0))
        end = token.span.end
    raise AssertionError("the end is never shifted")


def _expected(start: str, tokens: Sequence[Token]) -> frozenset[str]:
    """The kinds that can follow `tokens`. A row of the table lists more, since LALR merges states."""
    starts, _, states = _tables()
    first_state, last_state = starts[start]
    stack = [first_state]
    for token in tokens:
        _advance(stack, token.kind, last_state)
    kinds = (kind for kind in states[stack[-1]] if not kind.startswith(RULE_MARK))
    return frozenset(kind for kind in kinds if _advance(stack.copy(), kind, last_state))


def _advance(stack: list[int], kind: str, last_state: int) -> bool:
    _, rules, states = _tables()
    while (action := states[stack[-1]].get(kind)) is not None and action < 0:
        rule = rules[~action]
        del stack[-len(rule.kept) :]
        stack.append(states[stack[-1]][rule.origin])
        if stack[-1] == last_state and kind == END:
            return True
    if action is not None:
        stack.append(action)
    return action is not None
