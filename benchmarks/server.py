"""How quickly `fadsl-lsp` answers while a hopeless assertion runs, and its memory over many edits."""

from benchmarks import editor
from benchmarks.tables import duration, memory, met, table

LINES = (200, 10_000)
ROUNDS = 30
EDITS = 5000
_READINGS = 5
_MOST_GROWTH = 0.05


def measure() -> str:
    rows = [
        (work, duration(middle / 1000), duration(high / 1000), duration(target / 1000), met(middle <= target))
        for lines in LINES
        for work, middle, high, target in editor.latencies(lines, ROUNDS)
    ]
    readings = editor.memory_over_edits(EDITS, _READINGS)
    header = ("Edits", *(f"{EDITS * n // _READINGS:,}" for n in range(1, _READINGS + 1)), "Target", "Met")
    is_flat = readings[-1] <= readings[0] * (1 + _MOST_GROWTH)
    row = (
        "the server's memory",
        *map(memory, readings),
        f"grows by at most {_MOST_GROWTH:.0%}",
        met(is_flat),
    )
    return f"{table(('Work', 'Median', '90th percentile', 'Target', 'Met'), rows)}\n\n{table(header, [row])}"
