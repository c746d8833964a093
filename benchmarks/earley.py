"""Membership of a long word in an expression grammar: our Earley recogniser against lark's parser."""

from collections.abc import Callable
from random import Random
from statistics import median
from time import process_time

from lark import Lark

from fadsl.theory.budget import Budget
from fadsl.theory.grammars.earley import parse, recognize
from fadsl.theory.grammars.grammar import Grammar, Rule

LARK_GRAMMAR = """
e: e "+" t | t
t: t "*" f | f
f: "(" e ")" | "a"
"""


def expression_grammar() -> Grammar:
    variables, alphabet = "ETF", "()*+a"
    rules = ["E E+T", "E T", "T T*F", "T F", "F (E)", "F a"]

    def form(text: str) -> tuple[int, ...]:
        return tuple(variables.index(name) if name in variables else ~alphabet.index(name) for name in text)

    return Grammar(tuple(alphabet), tuple(variables), 0, tuple(Rule(*map(form, r.split())) for r in rules))


def expression(length: int = 2000, seed: int = 0) -> str:
    """A random expression of at least this many symbols."""
    rng = Random(seed)
    text, depth = "", 0
    while True:
        opened = rng.choice((0, 0, 0, 1, 2))
        closed = min(depth + opened, rng.choice((0, 0, 0, 1, 2)))
        depth += opened - closed
        text += "(" * opened + "a" + ")" * closed
        if len(text) + depth >= length:
            return text + ")" * depth
        text += rng.choice("+*")


def ours(text: str) -> bool:
    """With a new grammar each time, so that building its tables is timed too."""
    return recognize(expression_grammar(), tuple(text), Budget())


def ours_with_tree(text: str) -> bool:
    return parse(expression_grammar(), tuple(text), Budget()) is not None


def lark_parser(ambiguity: str) -> Callable[[str], object]:
    """lark always builds a forest. With "forest" it stops there, which is its nearest to recognising."""
    return Lark(LARK_GRAMMAR, start="e", parser="earley", lexer="basic", ambiguity=ambiguity).parse


def cpu_seconds(run: Callable[[str], object], text: str, repeats: int = 7) -> float:
    times = []
    for _ in range(repeats):
        start = process_time()
        if not run(text):
            raise AssertionError("the expression was rejected")
        times.append(process_time() - start)
    return median(times)


def main() -> None:
    text = expression()
    for job, mine, ambiguity in (("membership", ours, "forest"), ("parse tree", ours_with_tree, "resolve")):
        here, there = cpu_seconds(mine, text), cpu_seconds(lark_parser(ambiguity), text)
        print(
            f"{job}, {len(text)} symbols: {here * 1e3:.1f} ms, lark {there * 1e3:.1f} ms, {there / here:.1f}x"
        )


if __name__ == "__main__":
    main()
