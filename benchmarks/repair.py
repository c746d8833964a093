"""How long the repairs of a ten-state automaton take, from the read document to the checked edits."""

import random
from statistics import median
from time import process_time

from fadsl.formats.auto.definitions import definition_text
from fadsl.ide.repair.listing import repairs
from fadsl.semantics.document import read_document
from fadsl.semantics.evaluation import Evaluator, Settings
from fadsl.theory.budget import Budget
from fadsl.theory.regular.automaton import Nfa
from fadsl.theory.regular.compare import distinguish
from fadsl.theory.regular.repair import Freedom, changed, single_changes

STATES = 10
CASES = 20


def random_automaton(rng: random.Random, symbols: str, *, is_dfa: bool) -> Nfa:
    states = range(STATES)
    edges = [
        (source, symbol, target)
        for source in states
        for symbol in range(len(symbols))
        for target in rng.sample(states, 1 if is_dfa else rng.choice((0, 1, 1, 2)))
    ]
    return Nfa.from_edges(
        tuple(symbols), [f"q{state}" for state in states], [0], rng.sample(states, 4), edges
    )


def wrong_answer(rng: random.Random, symbols: str, slips: int, *, is_dfa: bool) -> str:
    """A file that compares an automaton with one that is `slips` random changes away."""
    while True:
        wrong = right = random_automaton(rng, symbols, is_dfa=is_dfa)
        for _ in range(slips):
            changes = list(single_changes(wrong, Freedom(is_dfa, epsilon=False), Budget()))
            wrong = changed(wrong, (rng.choice(changes),), Budget())
        if distinguish(wrong, right, Budget()) is not None:
            break
    answer = definition_text("A", wrong, keyword="dfa" if is_dfa else "nfa")
    return f"{answer}\n{definition_text('X', right)}\nassert A == trim(X)\n"


def measure(text: str) -> tuple[float, bool]:
    """CPU seconds, and whether a repair was offered."""
    document = read_document(text)
    start = process_time()
    fixes = repairs(document, document.assertions[0], Evaluator(Settings()))
    return process_time() - start, bool(fixes)


def main() -> None:
    print("kind  symbols  slips  repaired  median ms  worst ms")
    for kind in "dfa", "nfa":
        for symbols in "ab", "abc":
            for slips in 1, 2, 8:
                rng = random.Random(slips)
                texts = [wrong_answer(rng, symbols, slips, is_dfa=kind == "dfa") for _ in range(CASES)]
                seconds, found = zip(*map(measure, texts), strict=True)
                times = f"{median(seconds) * 1000:9.0f}  {max(seconds) * 1000:8.0f}"
                print(f"{kind:4}  {len(symbols):7}  {slips:5}  {sum(found):5}/{CASES}  {times}")


if __name__ == "__main__":
    main()
