"""Regular languages: fadsl against automata-lib. Run `python -m benchmarks.regular [WORD…]` to pick rows."""

from __future__ import annotations

import multiprocessing
import random
import resource
import sys
from collections.abc import Callable
from statistics import median
from time import process_time
from typing import Any, NamedTuple

from automata.fa.dfa import DFA
from automata.fa.nfa import NFA

from fadsl.theory.budget import Budget
from fadsl.theory.regular.automaton import Dfa, Nfa
from fadsl.theory.regular.compare import distinguish, missing_word, word_outside
from fadsl.theory.regular.minimize import minimize
from fadsl.theory.regular.subsets import determinize
from tests.generators import AB, nth_from_end, peer_nfa, random_dfa

PEER_SECONDS = 30


class Row(NamedTuple):
    """`ours(build())` and `peer(for_peer(build()))` give the same answer. Only those two are timed."""

    name: str
    build: Callable[[], Any]
    ours: Callable[[Any], Any]
    for_peer: Callable[[Any], Any]
    peer: Callable[[Any], Any]


def default_steps() -> Budget:
    """The default budget's steps, without its clock, which a loaded machine would reach first."""
    return Budget(seconds=3600, steps=Budget().left)


def peer_dfa(dfa: Dfa) -> DFA:
    rows = list(zip(dfa.alphabet, dfa.table, strict=True))
    return DFA(
        states=set(range(dfa.size)),
        input_symbols=set(dfa.alphabet),
        transitions={state: {symbol: row[state] for symbol, row in rows} for state in range(dfa.size)},
        initial_state=dfa.start,
        final_states=set(dfa.accepting),
    )


def our_subsets(nfa: Nfa) -> int:
    return determinize(nfa, default_steps()).size


def peer_subsets(nfa: NFA) -> int:
    return len(DFA.from_nfa(nfa, minify=False).states)


def large_random_dfa(states: int = 100_000) -> Dfa:
    return random_dfa(random.Random(1), states, missing=0)


def complete_chain(states: int = 20_000) -> Dfa:
    """`a` moves on and `b` stays; only the last state accepts. Moore's algorithm needs a round a state."""
    table = [[*range(1, states), states - 1], list(range(states))]
    return Dfa(AB, [f"q{state}" for state in range(states)], 0, frozenset({states - 1}), table)


def our_minimal(dfa: Dfa) -> int:
    return minimize(dfa, default_steps()).size


def peer_minimal(dfa: DFA) -> int:
    return len(dfa.minify().states)


def two_nfas_for_nth_from_end(n: int = 20) -> tuple[Nfa, Nfa]:
    """The usual one, and one whose states also remember the last symbol read."""

    def state(position: int, last: int) -> int:
        return 2 * position + last

    edges = [(state(0, last), 0, state(1, 0)) for last in (0, 1)]
    for position in (0, *range(1, n)):
        following = position and position + 1
        edges += [(state(position, last), on, state(following, on)) for last in (0, 1) for on in (0, 1)]
    names = [f"q{number}" for number in range(2 * n + 2)]
    return nth_from_end(n), Nfa.from_edges(AB, names, [0], [state(n, 0), state(n, 1)], edges)


def our_equivalence(pair: tuple[Nfa, Nfa]) -> bool:
    return distinguish(*pair, default_steps()) is None


def peer_equivalence(pair: list[NFA]) -> bool:
    return bool(pair[0] == pair[1])


def peer_nfas(nfas: list[Nfa]) -> list[NFA]:
    return [peer_nfa(nfa) for nfa in nfas]


def tabakov_vardi(rng: random.Random, states: int, density: float) -> Nfa:
    """About `density` × `states` transitions on each symbol. The start and half of all states accept."""
    edges = [
        (cell // states, symbol, cell % states)
        for symbol in (0, 1)
        for cell in rng.sample(range(states * states), round(density * states))
    ]
    edges += [(0, symbol, rng.randrange(states)) for symbol in (0, 1)]
    accepting = [0, *rng.sample(range(1, states), states // 2 - 1)]
    return Nfa.from_edges(AB, [f"q{state}" for state in range(states)], [0], accepting, edges)


def random_nfa_pairs() -> list[tuple[Nfa, Nfa]]:
    rng = random.Random(1)
    return [
        (tabakov_vardi(rng, states, density), tabakov_vardi(rng, states, density))
        for states in (100, 150, 200)
        for density in (1.25, 1.5, 1.75, 2)
    ]


def our_inclusions(pairs: list[tuple[Nfa, Nfa]]) -> list[tuple[bool, bool]]:
    """For each pair: is the second universal, and is the first within the second?"""
    return [
        (missing_word(b, AB, default_steps()) is None, word_outside(a, b, default_steps()) is None)
        for a, b in pairs
    ]


def peer_inclusions(pairs: list[list[NFA]]) -> list[tuple[bool, bool]]:
    """By the peer's fastest way: its NFA equivalence works on the fly, and never builds a whole DFA."""
    everything = NFA.from_dfa(DFA.universal_language(set(AB)))
    return [(b == everything, a.union(b) == b) for a, b in pairs]


ROWS = [
    Row("subsets, 18th symbol from the end", lambda: nth_from_end(18), our_subsets, peer_nfa, peer_subsets),
    Row("minimize, random 100,000 states", large_random_dfa, our_minimal, peer_dfa, peer_minimal),
    Row("minimize, chain of 20,000 states", complete_chain, our_minimal, peer_dfa, peer_minimal),
    Row(
        "equivalence, 20th symbol from the end",
        two_nfas_for_nth_from_end,
        our_equivalence,
        peer_nfas,
        peer_equivalence,
    ),
    Row(
        "universality and inclusion, random NFAs",
        random_nfa_pairs,
        our_inclusions,
        lambda pairs: [peer_nfas(pair) for pair in pairs],
        peer_inclusions,
    ),
]


def timed(run: Callable[[Any], Any], subject: Any) -> tuple[float, Any]:
    started = process_time()
    answer = run(subject)
    return process_time() - started, answer


def _run_peer(index: int, answers: Any) -> None:
    row = ROWS[index]
    subject = row.for_peer(row.build())
    limit = int(process_time()) + 1 + PEER_SECONDS
    resource.setrlimit(resource.RLIMIT_CPU, (limit, limit))
    answers.put(timed(row.peer, subject))


def timed_peer(index: int) -> tuple[float, Any] | None:
    """Runs the peer in a process of its own. None if it passes `PEER_SECONDS`, as it does on the NFA rows."""
    context = multiprocessing.get_context("spawn")
    answers = context.SimpleQueue()
    process = context.Process(target=_run_peer, args=(index, answers))
    process.start()
    process.join()
    if process.exitcode and process.exitcode > 0:
        raise SystemExit(f"{ROWS[index].name}: automata-lib failed")
    return None if process.exitcode else answers.get()


def main(words: list[str]) -> None:
    for index, row in enumerate(ROWS):
        if words and not any(word in row.name for word in words):
            continue
        runs = [timed(row.ours, row.build()) for _ in range(5)]
        ours, answer = median(seconds for seconds, _ in runs), runs[0][1]
        finished = timed_peer(index)
        peer, peer_answer = finished or (PEER_SECONDS, answer)
        if peer_answer != answer:
            raise SystemExit(f"{row.name}: fadsl says {answer}, automata-lib says {peer_answer}")
        over = "" if finished else "over "
        print(f"{row.name}: {ours * 1000:.1f} ms; automata-lib {over}{peer:.2f} s; {over}{peer / ours:.1f}x")


if __name__ == "__main__":
    main(sys.argv[1:])
