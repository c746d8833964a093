"""Hopeless and very large files, each run as a whole `fadsl` command under a memory cap. POSIX only.

python benchmarks/limits.py [limits | scaling] [WORD…]     only the cases whose names hold a WORD
"""

import json
import os
import random
import resource
import subprocess
import sys
import tempfile
from collections.abc import Callable, Sequence
from pathlib import Path
from typing import NamedTuple

MEMORY_CAP = 4 * 10**9
CPU_CAP = 60


class Measured(NamedTuple):
    """`seconds` are CPU time. `codes` are those of the errors and warnings, or how the command died."""

    seconds: float
    megabytes: float
    codes: tuple[str, ...]


def run_command(text: str, command: Sequence[str] = ("check",)) -> Measured:
    """Runs `fadsl COMMAND[0] FILE COMMAND[1:]`, in a folder that also holds a pipe."""
    with tempfile.TemporaryDirectory() as folder, tempfile.TemporaryFile() as output:
        Path(folder, "case.auto").write_text(text, encoding="utf-8")
        os.mkfifo(Path(folder, "pipe.auto"))
        as_json = ["--format", "json"] if command[0] == "check" else []
        process = subprocess.Popen(
            [sys.executable, "-m", "fadsl", command[0], "case.auto", *command[1:], *as_json],
            cwd=folder,
            stdout=output,
            stderr=subprocess.DEVNULL,
            preexec_fn=_cap,
        )
        _, status, usage = os.wait4(process.pid, 0)
        process.returncode = os.waitstatus_to_exitcode(status)
        output.seek(0)
        codes = _codes(output.read()) if as_json and process.returncode >= 0 else ()
    peak = usage.ru_maxrss / (2**20 if sys.platform == "darwin" else 2**10)
    return Measured(usage.ru_utime + usage.ru_stime, peak, codes or (f"exit {process.returncode}",))


def _cap() -> None:
    resource.setrlimit(resource.RLIMIT_AS, (MEMORY_CAP, MEMORY_CAP))
    resource.setrlimit(resource.RLIMIT_CPU, (CPU_CAP, CPU_CAP))


def _codes(report: bytes) -> tuple[str, ...]:
    found = json.loads(report)["files"][0]["diagnostics"]
    return tuple(sorted({each["code"] for each in found if each["severity"] != "note"}))


def lines(line: Callable[[int], str], count: int) -> str:
    return "".join(f"{line(number)}\n" for number in range(count))


def doubling(first: str, step: str) -> str:
    """Sixty definitions. In `step`, `@` is the name being defined and `$` the one before."""
    steps = lines(lambda n: step.replace("@", f"D{n + 1}").replace("$", f"D{n}"), 60)
    return f"{first}\n{steps}assert D60 is finite\n"


def _states(letter: str) -> str:
    return ",".join(f"{letter}{number}" for number in range(3000))


LIMIT_CASES = {
    "50,000 nested brackets": f"regex R = {'(' * 50_000}a{')' * 50_000}",
    "((a^9999)^9999)^9999": "regex R = ((a^9999)^9999)^9999\nassert R is empty",
    "sixty regexes that double": doubling("regex D0 = a|b", "regex @ = {$}{$}"),
    "sixty lets that double": doubling('let D0 = "ab"', "let @ = $ $"),
    "sixty automata that double": doubling('let D0 = "ab"', "let @ = nfa($ $)"),
    "sixty grammars that double": doubling("grammar D0 { S -> aSb | ab }", "let @ = grammar($ $)"),
    "234 million transitions": f"nfa A {{ start p0; {_states('p')} -a..z-> {_states('q')} }}",
    "minimize of 2^40 states": "regex R = (a|b)*a(a|b)^{39}\nassert states(minimize(R)) == 1",
    "an import cycle": 'import "case.auto"',
    "an import of a device": 'import "/dev/zero"',
    "an import of a pipe": 'import "pipe.auto"',
    "a huge factorial": "let L = { a^(9999999999!) }\nassert L is empty",
    "an endless type-0 search": (
        'grammar G { variables S, A; S -> ASA | aS | b; aA -> Aa; AA -> S; SS -> S }\nassert G accepts "a"'
    ),
    "Safra's construction blows up": "assert determinize(/((a|b)*a(a|b)^{24})^ω/) is deterministic",
}


def chain(size: int) -> str:
    return f"dfa A {{\nstart 0\naccept {size}\n{lines(lambda n: f'{n} -a-> {n + 1}', size)}}}\n"


def ring_table(size: int) -> str:
    rows = lines(lambda n: f"{'' if n else '->*'} q{n} q{(n + 1) % size} q{n}", size)
    return f"dfa A {{\ntable a b\n{rows}}}\n"


def random_dfa(size: int) -> str:
    pick = random.Random(0).randrange
    moves = lines(lambda n: f"q{n} -a-> q{pick(size)}\nq{n} -b-> q{pick(size)}", size)
    return f"dfa A {{\nstart q0\n{lines(lambda n: f'accept q{2 * n}', size // 2)}{moves}}}\n"


def layered_grammar(size: int) -> str:
    return f"grammar A {{\n{lines(lambda n: f'V{n} -> a V{n + 1} b', size)}V{size} -> c\n}}\n"


def many_definitions(size: int) -> str:
    return "regex A = a\n" + lines(lambda n: f'regex R{n} = a*b\nassert R{n} accepts "ab"', size)


def long_regex(size: int) -> str:
    return f"regex A = {'(a|bc)' * size}\nassert A is finite\n"


def finite_set(size: int) -> str:
    return f"let A = {{ {', '.join(f'{n:014b}' for n in range(size))} }}\nassert A is finite\n"


SCALING_CASES = {
    "chain": (chain, 10_000),
    "ring as a table": (ring_table, 10_000),
    "random DFA": (random_dfa, 10_000),
    "grammar": (layered_grammar, 1_000),
    "definitions": (many_definitions, 1_000),
    "regex": (long_regex, 1_000),
    "finite set": (finite_set, 1_000),
}
COMMANDS = (("check",), ("show", "trim(A)"), ("fmt",), ("check", "--fix"))


def measure_scaling(name: str, command: Sequence[str]) -> tuple[Measured, Measured]:
    """The case at its size, and at ten times that."""
    make, size = SCALING_CASES[name]
    return run_command(make(size), command), run_command(make(10 * size), command)


def _cell(measured: Measured) -> str:
    return f"{measured.seconds:6.2f} s {measured.megabytes:5.0f} MB"


def main(part: str = "", *words: str) -> None:
    def is_wanted(name: str) -> bool:
        return not words or any(word in name for word in words)

    for name in filter(is_wanted, LIMIT_CASES if part != "scaling" else ()):
        measured = run_command(LIMIT_CASES[name])
        print(f"{name:32}{_cell(measured)}  {', '.join(measured.codes)}", flush=True)
    for name in filter(is_wanted, SCALING_CASES if part != "limits" else ()):
        for command in COMMANDS:
            small, large = measure_scaling(name, command)
            label, ratio = f"{name}, {' '.join(command)}", large.seconds / small.seconds
            print(f"{label:32}{_cell(small)} {_cell(large)} {ratio:5.1f}x  {large.codes[0]}", flush=True)


if __name__ == "__main__":
    main(*sys.argv[1:])
