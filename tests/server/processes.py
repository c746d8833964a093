"""Looking at processes, where /proc allows it."""

import os
from contextlib import suppress
from pathlib import Path

import pytest

needs_proc = pytest.mark.skipif(not Path("/proc/self/stat").exists(), reason="needs /proc")


def status(process_id):
    """The fields after the name: state, parent, and so on. Empty for a process that is gone."""
    try:
        return Path(f"/proc/{process_id}/stat").read_text().rpartition(")")[2].split()
    except OSError:
        return []


def is_alive(process_id):
    return status(process_id)[:1] not in ([], ["Z"])


def signal_all(process_ids, signal):
    for each in process_ids:
        with suppress(ProcessLookupError):
            os.kill(each, signal)


def children_of(process_id):
    everyone = [int(path.name) for path in Path("/proc").iterdir() if path.name.isdigit()]
    return [each for each in everyone if status(each)[1:2] == [str(process_id)] and is_alive(each)]


def workers_of(process_id):
    """Without the resource tracker that multiprocessing starts."""

    def is_worker(child):
        try:
            return b"spawn_main" in Path(f"/proc/{child}/cmdline").read_bytes()
        except OSError:
            return False

    return [child for child in children_of(process_id) if is_worker(child)]
