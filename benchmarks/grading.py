"""Times `fadsl grade`, as a whole process, on a class of small DFAs. Usage: grading.py [SUBMISSIONS]"""

import json
import random
import subprocess
import sys
import time
from pathlib import Path
from tempfile import TemporaryDirectory

SPECIFICATION = Path(__file__).parent.parent / "examples/grading/spec.auto"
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


def time_grading(count: int = 1000) -> tuple[float, list[float]]:
    """The seconds taken, and the scores."""
    rng = random.Random(0)
    with TemporaryDirectory() as folder:
        for number in range(count):
            Path(folder, f"{number}.auto").write_text(submission(number, rng))
        command = [sys.executable, "-m", "fadsl", "grade", str(SPECIFICATION), folder, "--format", "json"]
        start = time.perf_counter()
        output = subprocess.run(command, stdout=subprocess.PIPE, check=True).stdout
        seconds = time.perf_counter() - start
    entries = json.loads(output)["files"]
    assert len(entries) == count
    assert not any(entry["review"] for entry in entries)
    return seconds, [entry["score"] for entry in entries]


def main() -> None:
    seconds, scores = time_grading(*map(int, sys.argv[1:2]))
    print(f"{len(scores):,} submissions in {seconds:.2f} s; {scores.count(max(scores)):,} have full marks")


if __name__ == "__main__":
    main()
