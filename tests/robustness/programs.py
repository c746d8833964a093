"""Well-formed but odd programs, with the short words of each expression found by brute force.

Here the symbols are α, β and γ; `Program.spell` writes them as the odd symbols that the program uses.
"""

from itertools import product
from typing import NamedTuple

from tests.short_words import ShortWords

LONGEST = 4
LETTERS = "αβγ"
_short = ShortWords(LETTERS, LONGEST)
WORDS, where, concat, star = _short.all, _short.where, _short.concat, _short.star
SHORT = "(Sigma?)^4"
ODD_SYMBOLS = ["if", "-", " ", "|", "*", "ω", "0", "12", "X", "é", "#", "(", "}", ";", "→", "eps", "/", "🙂"]
ODD_STATES = ["q0", "start", "accept", "0", "[]", "[p,q]", "(p,q)", '"a b"', '"->"', "A'", "sink", "table"]


class Finite(NamedTuple):
    """`words` are those of at most LONGEST symbols."""

    text: str
    words: frozenset
    is_regular: bool = True


def deals(word):
    """Every way to deal the symbols of a word to two hands."""
    for hands in product((0, 1), repeat=len(word)):
        yield ["".join(s for s, to in zip(word, hands, strict=True) if to == hand) for hand in (0, 1)]


def substituted(word, images):
    result = {""}
    for symbol in word:
        result = concat(result, images if symbol == "α" else {symbol})
    return result


def cuts(words):
    return [(word[:n], word[n:]) for word in words for n in range(len(word) + 1)]


def counts(test):
    return where(lambda w: list(w) == sorted(w) and test(*map(w.count, LETTERS)))


CONSTANTS = [
    Finite("∅", frozenset()),
    Finite("ε", frozenset({""})),
    Finite("Sigma", frozenset(LETTERS)),
    Finite('"α β"', frozenset({"αβ"})),
    Finite("{α, β β, ε}", frozenset({"α", "ββ", ""})),
    Finite("/∅*/", frozenset({""})),
    Finite("/~(.* β .*)/", where(lambda w: "β" not in w)),
    Finite("/(α|∅|())^{2,} & ~∅/", where(lambda w: set(w) <= {"α"})),
    Finite("/(α β)* γ^0/", star({"αβ"})),
    Finite("{ α^n | n < 0 }", frozenset()),
    Finite("{ α^n β^m | n % 2 == 1, m < 2 }", counts(lambda a, b, c: a % 2 == 1 and b < 2 and not c)),
    Finite("{ α^n β^n }", counts(lambda a, b, c: a == b and not c), False),
    Finite("{ α^n β^n γ^n }", counts(lambda a, b, c: a == b == c), False),
    Finite("{ α^(n - 2) γ^m | n != m }", counts(lambda a, b, c: a + 2 != c and not b), False),
    Finite("{ β^(n^2) }", frozenset({"", "β", "ββββ"}), False),
    Finite("{ w w^R | w in Sigma* }", where(lambda w: len(w) % 2 == 0 and w == w[::-1]), False),
    Finite(
        "{ w in Sigma* | count(α, w) > count(γ, w) }", where(lambda w: w.count("α") > w.count("γ")), False
    ),
]
ON_AUTOMATA = "nfa regex determinize minimize brzozowski complete standardize"
ON_ANY = (
    "grammar pda trim remove_epsilon remove_units remove_left_recursion cnf gnf strict "
    "by_empty_stack by_final_state"
)


class Program:
    def __init__(self, rng):
        self.rng = rng
        symbols = "abc" if rng.random() < 0.5 else rng.sample(ODD_SYMBOLS, 3)
        self.symbols = dict(zip(LETTERS, symbols, strict=True))
        self.lines = ["alphabet α, β, γ"]
        self.operands = [self._automaton("A"), self._automaton("B"), self._grammar("G"), self._pda("P")]

    def spell(self, text):
        spellings = {ord(key): each if each in "abc" else f"'{each}'" for key, each in self.symbols.items()}
        return text.translate(spellings)

    def unspell(self, word):
        letters = {symbol: letter for letter, symbol in self.symbols.items()}
        return "".join(letters[symbol] for symbol in word)

    @property
    def text(self):
        return self.spell("\n".join(self.lines))

    def block(self, keyword, name, letters, lines):
        own = [f"alphabet {', '.join(letters)}"] if letters else []
        self.lines += [f"{keyword} {name} {{", *own, *lines, "}"]

    def _letters(self):
        return self.rng.sample(LETTERS, self.rng.choice([0, 1, 2, 2, 2, 3]))

    def _automaton(self, name):
        rng, letters = self.rng, self._letters()
        states = rng.sample(ODD_STATES, rng.randint(1, 3))
        edges = [
            (rng.choice(states), rng.choice([*letters, *letters, ""]), rng.choice(states))
            for _ in range(rng.randint(0, 7))
        ]
        starts, accepting = states[: rng.randint(1, 2)], [each for each in states if rng.random() < 0.6]
        reached = {(state, "") for state in starts}
        while (
            more := {(q, w + a) for s, w in reached for p, a, q in edges if p == s and w + a in WORDS}
            - reached
        ):
            reached |= more
        lines = [f"start {', '.join(starts)}", *(f"accept {state}" for state in accepting)]
        self.block("nfa", name, letters, lines + [f"{p} -{a or 'eps'}-> {q}" for p, a, q in edges])
        return Finite(name, frozenset(word for state, word in reached if state in accepting))

    def _grammar(self, name):
        rng, letters = self.rng, self._letters()
        variables = rng.sample(["S", "T", "S'", "<x y>", "S0", "Z"], 2)
        rules = [
            (left, rng.choices([*letters, *letters, *variables], k=rng.randint(0, 3)))
            for left in variables
            for _ in range(rng.randint(1, 3))
        ]
        words, before = {a: {a} for a in LETTERS} | dict.fromkeys(variables, frozenset()), None
        while words != before:
            before = dict(words)
            for left, right in rules:
                made = {""}
                for symbol in right:
                    made = concat(made, words[symbol])
                words[left] |= made
        self.block("grammar", name, letters, [f"{left} -> {' '.join(right) or 'ε'}" for left, right in rules])
        return Finite(name, words[variables[0]], False)

    def _pda(self, name):
        """Its ε-moves never grow the stack, so that brute force ends."""
        rng, letters = self.rng, self._letters()
        moves = []
        for _ in range(rng.randint(0, 6)):
            read, pop = rng.choice([*letters, *letters, ""]), rng.choice(["", "", "Y", "Z", "YZ"])
            push = "".join(rng.choices("YZ", k=rng.randint(0, 2 if read else len(pop))))
            moves.append((rng.choice("pq"), read, pop, push, rng.choice("pq")))
        bottom, way = rng.choice(["", "Z"]), rng.choice(["final state", "empty stack", "both"])
        reached = {("p", "", bottom)}
        while (
            more := {
                (q, word + read, push + stack[len(pop) :])
                for state, word, stack in reached
                for p, read, pop, push, q in moves
                if p == state and stack.startswith(pop) and word + read in WORDS
            }
            - reached
        ):
            reached |= more
        lines = ["start p", "accept q" * (way != "empty stack"), f"by {way}", "bottom Z" * bool(bottom)]
        lines += [f"{p} -{a or 'ε'}, {pop or 'ε'} / {push or 'ε'}-> {q}" for p, a, pop, push, q in moves]
        self.block("pda", name, letters, lines)
        words = frozenset(
            word
            for state, word, stack in reached
            if (state == "q" or way == "empty stack") and (not stack or way == "final state")
        )
        return Finite(name, words, False)

    def expression(self, depth):
        rng = self.rng
        if depth == 0 or rng.random() < 0.15:
            return rng.choice(self.operands if rng.random() < 0.6 else CONSTANTS)
        left, right = self.expression(depth - 1), self.expression(depth - 1)
        text, words = rng.choice(rng.choice([_operators, _functions, _constructions])(left, right))
        is_regular = left.is_regular and (right.is_regular or "$2" not in text) and "sort" not in text
        return Finite(text.replace("$1", left.text).replace("$2", right.text), frozenset(words()), is_regular)


def _constructions(left, right):
    names = ON_ANY.split() + ON_AUTOMATA.split() * left.is_regular
    return [(f"{name}($1)", lambda: left.words) for name in names]


def _operators(left, right):
    xs, ys = left.words, right.words
    return [
        ("($1 | $2)", lambda: xs | ys),
        ("($1 & $2)", lambda: xs & ys),
        ("($1 \\ $2)", lambda: xs - ys),
        ("($1 · $2)", lambda: concat(xs, ys)),
        ("(~$1)", lambda: WORDS - xs),
        ("($1*)", lambda: star(xs)),
        ("($1+)", lambda: concat(xs, star(xs))),
        ("($1?)", lambda: xs | {""}),
        ("($1^0)", lambda: {""}),
        ("($1^2)", lambda: concat(xs, xs)),
        ("($1^R)", lambda: {word[::-1] for word in xs}),
        ("{ u v^R | u in $1, v in $2 }", lambda: concat(xs, {word[::-1] for word in ys})),
        ("{ w in $1 | len(w) % 2 == 0, not w in $2 }", lambda: {w for w in xs - ys if len(w) % 2 == 0}),
    ]


def _functions(left, right):
    """Where long words of an operand would bear on short ones of the result, the operand is cut short."""
    xs, ys, short = left.words, right.words, f"$1 & {SHORT}"
    return [
        ("reverse($1)", lambda: {word[::-1] for word in xs}),
        (f"prefixes({short})", lambda: {u for u, _ in cuts(xs)}),
        (f"suffixes({short})", lambda: {v for _, v in cuts(xs)}),
        (f"infixes({short})", lambda: {v for _, v in cuts(u for u, _ in cuts(xs))}),
        (f"subsequences({short})", lambda: {u for word in xs for u, _ in deals(word)}),
        (f"left_quotient($2, {short})", lambda: {v for u, v in cuts(xs) if u in ys}),
        (f"right_quotient({short}, $2)", lambda: {u for u, v in cuts(xs) if v in ys}),
        (f"root({short})", lambda: where(lambda w: w + w in xs)),
        (f"substitute({short}, α -> $2)", lambda: {v for w in xs for v in substituted(w, ys)}),
        ('substitute($1, α -> $2 · "γ")', lambda: {v for w in xs for v in substituted(w, concat(ys, "γ"))}),
        (
            'preimage($1, α -> "β", β -> ε, γ -> "α")',
            lambda: where(lambda w: w.translate(str.maketrans("αγ", "βα", "β")) in xs),
        ),
        ("shuffle($1, $2)", lambda: where(lambda w: any(u in xs and v in ys for u, v in deals(w)))),
        ("mix($1, $2)", lambda: where(lambda w: len(w) % 2 == 0 and w[::2] in xs and w[1::2] in ys)),
        ("same_length($1)", lambda: where(lambda w: len(w) in set(map(len, xs)))),
    ]
