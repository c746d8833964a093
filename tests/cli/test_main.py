import os
import subprocess
import sys

import pytest

from fadsl.checks.pages import CODES
from fadsl.cli import fmt
from tests.cli.running import EVEN, fadsl, write


@pytest.mark.parametrize(
    "arguments",
    [
        [],
        ["chek"],
        ["check"],
        ["check", "a.auto", "--format", "xml"],
        ["check", "a.auto", "--timeout", "0"],
        ["check", "a.auto", "--timeout", "nan"],
        ["check", "a.auto", "--timeout", "1e308"],
        ["check", "a.auto", "--search-bound", "-1"],
        ["show", "a.auto", "Even", "--name", "in"],
        ["show", "a.auto", "Even", "--name", "A = B //"],
        ["show", "none.auto", "Even"],
        ["export", "a.auto", "Even"],
        ["explain", "nothing-like-it"],
    ],
)
def test_a_wrong_call_exits_2(arguments):
    write("a.auto", EVEN)
    ran = fadsl(*arguments)
    assert (ran.code, ran.out, bool(ran.err)) == (2, "", True)


def test_a_slip_gets_a_suggestion():
    assert "`fadsl check`" in fadsl("chek").err
    assert "`fadsl check a.auto`" in fadsl(write("a.auto", "")).err
    assert "did you mean unreachable-state?" in fadsl("explain", "unreachble-state").err


def test_explain_has_a_page_for_each_code_it_lists():
    listing = fadsl("explain").out
    for code in [*CODES, "unreadable-file"]:
        assert code in listing
        assert code in fadsl("explain", f"error[{code}]").out


@pytest.mark.parametrize(("fault", "code"), [(KeyError, 1), (MemoryError, 1), (KeyboardInterrupt, 130)])
def test_no_traceback(monkeypatch, fault, code):
    def fail(text):
        raise fault

    monkeypatch.setattr(fmt, "format_text", fail)
    ran = fadsl("fmt", write("a.auto", ""))
    assert ran.code == code
    assert ("internal-error" in ran.err) == (fault is KeyError)


def test_a_closed_pipe_ends_quietly():
    reading, writing = os.pipe()
    os.close(reading)
    command = [sys.executable, "-m", "fadsl", "check", write("a.auto", EVEN)]
    ended = subprocess.run(command, stdout=writing, stderr=subprocess.PIPE)
    os.close(writing)
    assert (ended.returncode, ended.stderr) == (141, b"")


def test_check_imports_nothing_heavy():
    path = write("a.auto", EVEN + "assert Even == /(aa)*/")
    command = [sys.executable, "-X", "importtime", "-m", "fadsl", "check", path]
    lines = subprocess.run(command, capture_output=True, text=True, check=True).stderr.splitlines()
    imported = {line.rpartition("|")[2].strip() for line in lines}
    assert "fadsl.checks.checker" in imported
    assert not imported & {"z3", "pygraphviz", "multiprocessing", "pygls", "fadsl.api", "fadsl.grading"}
