"""pyformlang as a second opinion on context-free grammars."""

from pyformlang.cfg import CFG, Production, Terminal, Variable


def to_pyformlang(g):
    def symbol(number):
        return Variable(f"V{number}") if number >= 0 else Terminal(g.name_of(number))

    rules = {Production(symbol(left[0]), [symbol(number) for number in right]) for left, right in g.rules}
    return CFG(start_symbol=symbol(g.start), productions=rules)


def variable_numbers(symbols):
    return {int(symbol.value[1:]) for symbol in symbols if isinstance(symbol, Variable)}
