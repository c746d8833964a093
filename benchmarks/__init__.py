"""Speed and memory, against other tools where there are any. Run `python -m benchmarks --help`."""
