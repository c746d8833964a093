import gc
import sys
from collections import defaultdict
from itertools import count

import pytest

SAMPLE_STRIDE = 5


def pytest_addoption(parser):
    parser.addoption("--thorough", action="store_true", help="run every seed, every case and the long tests")


def is_sampled(item):
    return "seed" in getattr(item, "fixturenames", ()) or item.get_closest_marker("sampled")


def pytest_collection_modifyitems(config, items):
    if config.getoption("thorough"):
        return
    quick, rest, numbers = [], [], defaultdict(count)
    for item in items:
        is_passed_over = is_sampled(item) and next(numbers[item.function]) % SAMPLE_STRIDE
        (rest if is_passed_over or item.get_closest_marker("thorough") else quick).append(item)
    config.hook.pytest_deselected(items=rest)
    items[:] = quick


def pytest_collection_finish():
    """As in the commands: by default, the collector would spend its time rescanning what was imported."""
    gc.freeze()
    gc.set_threshold(50_000)


@pytest.fixture(scope="session", autouse=True)
def compiled_once(tmp_path_factory):
    """Where bytecode may not be written, every process of every test would compile all its imports."""
    with pytest.MonkeyPatch.context() as patch:
        if sys.dont_write_bytecode:
            patch.delenv("PYTHONDONTWRITEBYTECODE", raising=False)
            patch.setenv("PYTHONPYCACHEPREFIX", str(tmp_path_factory.mktemp("bytecode")))
        yield
