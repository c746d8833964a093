"""Runs one command under caps, and writes its seconds, CPU seconds, peak bytes and exit code to a descriptor.

A child's peak memory starts at its parent's, so the parent must be a process as small as this one.
"""

import os
import resource
import sys
from time import perf_counter


def launch(report: int, cpu_cap: int, memory_cap: int, command: list[str]) -> None:
    resource.setrlimit(resource.RLIMIT_CPU, (cpu_cap, cpu_cap))
    if sys.platform == "linux":
        resource.setrlimit(resource.RLIMIT_AS, (memory_cap, memory_cap))
    start = perf_counter()
    _, status, usage = os.wait4(os.posix_spawn(command[0], command, os.environ), 0)
    seconds = perf_counter() - start
    peak = usage.ru_maxrss * (1 if sys.platform == "darwin" else 1024)
    code = os.waitstatus_to_exitcode(status)
    os.write(report, f"{seconds} {usage.ru_utime + usage.ru_stime} {peak} {code}".encode())


if __name__ == "__main__":
    launch(int(sys.argv[1]), int(sys.argv[2]), int(sys.argv[3]), sys.argv[4:])
