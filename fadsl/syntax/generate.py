"""Has lark turn `grammar.lark` into LALR tables: `python -m fadsl.syntax.generate`.

Building them takes several times as long as all the rest of `fadsl check`, so they are shipped.
"""

from __future__ import annotations

import json
from pathlib import Path
from typing import Any

from lark import Lark
from lark.grammar import Rule
from lark.lexer import Lexer
from lark.parsers.lalr_analysis import Shift

from fadsl.syntax.lalr import END, RULE_MARK, TABLES_FILE

START_SYMBOLS = [
    "top_line",
    "header",
    "automaton_line",
    "transition",
    "move",
    "table_row",
    "accept_when",
    "variable_line",
    "rule",
]


class _GivenTokens(Lexer):
    def __init__(self, _configuration: object) -> None:
        pass

    def lex(self, tokens: Any) -> Any:  # type: ignore[override]
        return tokens


def build_parser() -> Lark:
    """A parser of lists of tokens. A conflict in the grammar is an error."""
    grammar = Path(__file__).with_name("grammar.lark").read_text(encoding="utf-8")
    return Lark(
        grammar, parser="lalr", lexer=_GivenTokens, start=START_SYMBOLS, maybe_placeholders=False, strict=True
    )


def tables_text(parser: Lark) -> str:
    """The tables as JSON, with states numbered breadth first so that the text is the same on every run."""
    table = parser.parser.parser._parse_table
    spelling = {terminal.name: terminal.pattern.value for terminal in parser.terminals} | {"$END": END}
    numbers = {table.start_states[start]: number for number, start in enumerate(START_SYMBOLS)}
    order, rules, rows = list(numbers), dict[Rule, int](), []
    for state in order:
        row = {}
        for symbol, (action, target) in sorted(table.states[state].items(), key=lambda entry: entry[0]):
            if action is Shift and target not in numbers:
                numbers[target] = len(order)
                order.append(target)
            entry = numbers[target] if action is Shift else ~rules.setdefault(target, len(rules))
            row[spelling.get(symbol) or (symbol if symbol.isupper() else f"{RULE_MARK}{symbol}")] = entry
        rows.append(row)
    starts = {
        start: [numbers[table.start_states[start]], numbers[table.end_states[start]]]
        for start in START_SYMBOLS
    }
    sections = {"starts": list(starts.items()), "rules": list(map(_described, rules)), "states": rows}
    return "{" + ",\n".join(f'"{name}":[\n{_one_a_line(items)}]' for name, items in sections.items()) + "}\n"


def _described(rule: Rule) -> list[object]:
    kept = [
        rule.options.keep_all_tokens or not getattr(symbol, "filter_out", False) for symbol in rule.expansion
    ]
    return [f"{RULE_MARK}{rule.origin.name}", rule.alias, [int(keep) for keep in kept]]


def _one_a_line(items: Any) -> str:
    return ",\n".join(json.dumps(item, ensure_ascii=False, separators=(",", ":")) for item in items)


if __name__ == "__main__":
    Path(TABLES_FILE).write_text(tables_text(build_parser()), encoding="utf-8", newline="\n")
