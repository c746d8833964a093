"""`fadsl grade`, as a whole process, on a class of small DFAs."""

import random
from functools import partial
from pathlib import Path
from tempfile import TemporaryDirectory

from benchmarks.measuring import ROOT, Failure, Side, interleaved, run_fadsl
from benchmarks.tables import duration, memory, met, table

SUBMISSIONS = 1000
MOST_SECONDS = 10
SPECIFICATION = ROOT / "examples/grading/spec.auto"
RIGHT_TARGETS = [[1, 0], [1, 2], [1, 3], [1, 0]]


def submission(number: int, rng: random.Random) -> str:
    """The right answer, or half of the time one with a transition moved. No two share a state's name."""
    targets = [list(row) for row in RIGHT_TARGETS]
    if rng.random() < 0.5:
        rng.choice(targets)[rng.randrange(2)] = rng.randrange(4)
    names = [f"s{number}_{state}" for state in range(4)]
    moves = [
        f"  {names[state]} -{symbol}-> {names[target]}"
        for state, row in enumerate(targets)
        for symbol, target in zip("ab", row, strict=True)
    ]
    return "\n".join(["dfa Answer {", f"  start {names[0]}", f"  accept {names[3]}", *moves, "}", ""])


def grade(folder: str) -> Side:
    """The answer is how many have full marks."""
    process = run_fadsl("grade", SPECIFICATION, folder, "--format", "json")
    entries = process.files()
    if len(entries) != SUBMISSIONS or any(entry["review"] for entry in entries):
        raise Failure("a submission was left out, or marked for review")
    return process.as_side(sum(entry["score"] == entry["max_score"] for entry in entries))


def measure() -> str:
    rng = random.Random(0)
    with TemporaryDirectory() as folder:
        for number in range(SUBMISSIONS):
            Path(folder, f"{number}.auto").write_text(submission(number, rng))
        (side,) = interleaved("grading", [partial(grade, folder)])
    cost = (duration(side.seconds), memory(side.megabytes))
    row = (
        f"{SUBMISSIONS:,}",
        side.timings[0].answer,
        *cost,
        f"{MOST_SECONDS} s",
        met(side.seconds <= MOST_SECONDS),
    )
    return table(("Submissions", "Full marks", "Time", "Largest process", "Target", "Met"), [row])
