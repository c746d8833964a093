import random
import shutil
import subprocess
import sys

import pytest

from fadsl.formats.code import c_recogniser, python_recogniser
from fadsl.formats.imported import FormatError
from fadsl.theory.budget import Budget
from fadsl.theory.regular.automaton import Dfa
from fadsl.theory.regular.runs import accepts
from tests.formats.awkward import STATE_NAMES, SYMBOLS
from tests.theory.grammars.generators import all_words

COMPILER = shutil.which("cc") or shutil.which("gcc") or shutil.which("clang")
NAME = 'É*/"""\\\n??/'
ALPHABETS = {
    "empty": (),
    "characters": tuple(sorted(symbol for symbol in SYMBOLS if len(symbol) == 1)),
    "long": tuple(sorted(symbol for symbol in SYMBOLS if " " not in symbol)),
}


def case(kind):
    """A DFA, and words with their texts and verdicts."""
    rng, alphabet, size = random.Random(kind), ALPHABETS[kind], len(STATE_NAMES)
    table = [[rng.randrange(-1, size) for _ in range(size)] for _ in alphabet]
    dfa = Dfa(alphabet, STATE_NAMES, 2, frozenset(range(0, size, 2)), table)
    words = [(), ("x",), *(rng.choices([*alphabet, "x"], k=rng.randint(1, 6)) for _ in range(300))]
    separator = " " if kind == "long" else ""
    return dfa, [(word, separator.join(word), accepts(dfa, tuple(word), Budget())) for word in words]


@pytest.mark.parametrize("kind", ALPHABETS)
def test_python_agrees_with_the_automaton(kind):
    dfa, words = case(kind)
    module = {"__name__": "recogniser"}
    exec(python_recogniser(NAME, dfa).encode("ascii"), module)
    for word, text, verdict in words:
        assert module["accepts"](word) == module["accepts"](text) == verdict


def test_python_runs_as_a_program(tmp_path):
    even = Dfa(("a",), ["even", "odd"], 0, frozenset({0}), [[1, 0]])
    (tmp_path / "even.py").write_text(python_recogniser("Even", even))
    texts = ["".join(word) for word in all_words("a", 2)]
    run = subprocess.run([sys.executable, tmp_path / "even.py", *texts], capture_output=True, text=True)
    assert (run.stdout.split(), run.returncode) == (["accept", "reject", "accept"], 1)


def compiled(tmp_path, source, *options):
    (tmp_path / "r.c").write_text(source, encoding="ascii")
    strict = ["-std=c99", "-pedantic", "-Wall", "-Wextra", "-Werror"]
    subprocess.run([COMPILER, *strict, *options, "r.c", "-o", "r"], cwd=tmp_path, check=True)
    return tmp_path / "r"


@pytest.mark.skipif(COMPILER is None, reason="needs a C compiler")
@pytest.mark.parametrize("kind", ALPHABETS)
def test_c_agrees_with_the_automaton(tmp_path, kind):
    dfa, words = case(kind)
    program = compiled(tmp_path, c_recogniser(NAME, dfa), "-DFADSL_MAIN")
    run = subprocess.run([program, *(text for _, text, _ in words)], capture_output=True, text=True)
    assert run.stdout.split() == ["accept" if verdict else "reject" for _, _, verdict in words]


@pytest.mark.skipif(COMPILER is None, reason="needs a C compiler")
def test_c_takes_symbols_that_hold_spaces_and_many_states(tmp_path):
    ring = Dfa(("a b",), [f"q{n}" for n in range(129)], 127, frozenset({0}), [[*range(1, 129), 0]])
    driver = """int main(void) {
        const char *word[] = {"a b", "a b"};
        return Ring_accepts_symbols(word, 1) || !Ring_accepts_symbols(word, 2);
    }\n"""
    assert subprocess.run([compiled(tmp_path, c_recogniser("Ring", ring) + driver)]).returncode == 0


def test_c_refuses_a_symbol_that_would_end_its_string():
    with pytest.raises(FormatError, match="NUL"):
        c_recogniser("A", Dfa(("\0",), ["q"], 0, frozenset(), [[0]]))
