"""Random blocks in the styles that people write, and their languages by brute force."""

from itertools import count, product

from fadsl.semantics.document import read_document
from fadsl.theory.budget import Budget
from fadsl.theory.grammars.grammar import Grammar
from fadsl.theory.grammars.pda import Pda
from fadsl.theory.omega.automaton import OmegaAutomaton
from fadsl.theory.omega.membership import accepts
from fadsl.theory.omega.regexes import compile_regex as compile_omega
from fadsl.theory.regular.compile import compile_regex
from fadsl.theory.regular.regex import Regex
from fadsl.theory.words import Lasso
from tests.generators import all_words, automaton_words
from tests.theory.grammars.generators import brute_words, pda_words

NAMES = ["p", "q", "r", "s0", "7", "[p,q]", '"two words"', "trap"]
LONGEST = 4


def random_file(rng):
    kind = rng.choice(
        ["dfa", "dfa", "dfa", "nfa", "nfa", "grammar", "grammar", "pda", "dpda", "buchi", "rabin", "omega"]
    )
    declared = rng.choice(["", "", "", "outside", "inside"])
    lines = ["alphabet a, b, c"] * (declared == "inside")
    lines += _rules(rng) if kind == "grammar" else _machine(rng, kind)
    text = "alphabet a, b, c\n" * (declared == "outside") + _laid_out(rng, f"{kind} X {{", lines)
    text += rng.choice(["", "\n", "\nlet Later = X // last\n"])
    return text.replace("\n", rng.choice(["\n", "\n", "\n", "\r\n", "\r"]))


def _laid_out(rng, header, lines):
    if rng.random() < 0.2:
        return f"{header} {'; '.join(lines)} }}" + rng.choice(["", " // end"])
    indent, numbers, text = rng.choice(["  ", "    ", "\t"]), count(), header

    def line_break():
        beside = f" // beside {next(numbers)}." * (rng.random() < 0.2)
        above = f"\n{indent}// above {next(numbers)}." * (rng.random() < 0.1)
        return f"{beside}{above}\n"

    for index, line in enumerate(lines):
        text += ("; " if index else " ") + line if rng.random() < 0.15 else line_break() + indent + line
    return text + (" }" if rng.random() < 0.2 else line_break() + "}")


def _machine(rng, kind):
    states = rng.sample(NAMES, rng.randint(2, 5))

    def some(most=2):
        return ", ".join(rng.sample(states, min(len(states), rng.choice([1, 1, most]))))

    lines = [f"states {', '.join(states)}"] * (rng.random() < 0.25)
    lines.append(f"start {states[0] if kind in ('dfa', 'dpda') else some()}")
    for _ in range(rng.randint(1, 2)):
        lines.append(
            f"accept fin {{{some()}}} & inf {{{some(3)}}}"
            if kind in ("rabin", "omega")
            else f"accept {some(3)}"
        )
    if kind == "omega":
        lines[-1:] = [f"accept inf {{{some()}}} & (fin {{{some()}}} | inf {{{some(3)}}})"]
    if kind in ("pda", "dpda"):
        lines += rng.choice([[], [], ["by empty stack"], ["by both"], ["bottom A"]])
    elif kind in ("dfa", "nfa") and rng.random() < 0.2:
        lines.append(f"invariant {states[0]}: ε")
    if kind not in ("pda", "dpda") and rng.random() < 0.3:
        return lines + _table(rng, kind, states)
    if kind == "dfa" and rng.random() < 0.7:
        labels = rng.choice([["a", "b"], ["a", "else"], ["a..b", "c"]])
        pairs = (pair for pair in product(states, labels) if rng.random() < 0.85)
        return lines + [f"{state} -{label}-> {rng.choice(states)}" for state, label in pairs]
    for _ in range(rng.randint(2, 7)):
        lines.append(
            some() + "".join(f" -{_label(rng, kind)}-> {some()}" for _ in range(rng.choice([1, 1, 2, 3])))
        )
    return lines


def _label(rng, kind):
    if kind in ("pda", "dpda"):
        pop, push = rng.choices(["eps", "A"], k=2)
        return f"{rng.choice(['a', 'b', 'eps', 'a..b'])}, {pop} / {push}"
    return rng.choice(["a", "b", "c", "a,b", "b, a", "a..c", "else", *["eps"] * (kind in ("dfa", "nfa"))])


def _table(rng, kind, states):
    def cell():
        if kind != "dfa" and rng.random() < 0.3:
            return f"{{{rng.choice(states)}, {rng.choice(states)}}}"
        return rng.choice([*states, "-"])

    marks = ["  ", "  ", "  " if kind in ("rabin", "omega") else " *"]
    return [
        "table  a  b",
        *(f"{rng.choice(marks)} {s}  {cell()}  {cell()}" for s in states if rng.random() < 0.9),
    ]


def _rules(rng):
    variables = rng.choice(["SABC", ["S", "A1", "expr", "<b c>"]])[: rng.randint(2, 4)]

    def alternatives():
        sides = (rng.choices([*variables, *"aabbc"], k=rng.randint(0, 3)) for _ in range(rng.randint(1, 3)))
        return " | ".join(" ".join(side) or "ε" for side in sides)

    lines = [f"variables {', '.join(variables)}"] * (rng.random() < 0.2)
    for left in [*variables, *rng.choices(variables, k=rng.randint(0, 2))]:
        lines.append(f"{left} -> {alternatives()}")
        lines += [f"  | {alternatives()}"] * (rng.random() < 0.2)
    return lines


def short_words(definition):
    """The short words, finite or not, of a block or a regex."""
    structure = definition.body.structure
    if isinstance(structure, Regex) and definition.body.sort.name == "INFINITE":
        structure = compile_omega(structure, definition.alphabet, Budget())
    if isinstance(structure, OmegaAutomaton):
        lassos = (Lasso(u, v) for u in all_words("abc", 1) for v in all_words("abc", 2) if v)
        return {lasso for lasso in lassos if accepts(structure, lasso, Budget())}
    if isinstance(structure, Grammar):
        return set(brute_words(structure, LONGEST))
    if isinstance(structure, Pda):
        return set(pda_words(structure, LONGEST - 1, 6))
    if isinstance(structure, Regex):
        structure = compile_regex(structure, definition.alphabet, Budget())
    return set(automaton_words(structure, LONGEST))


def comments(text):
    return sorted(text[start:end] for start, end in read_document(text).module.comments)
