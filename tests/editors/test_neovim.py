import os
import re
import shutil
import subprocess
import sys
from pathlib import Path

import pytest

from tests.server.editor import AWKWARD

PLUGIN = Path(__file__).parents[2] / "nvim"
SESSION = Path(__file__).with_name("session.lua")


def neovim_version():
    if not shutil.which("nvim"):
        return ()
    banner = subprocess.run(["nvim", "--version"], capture_output=True, text=True, check=True).stdout
    return tuple(map(int, re.findall(r"\d+", banner)[:2]))


@pytest.mark.skipif(neovim_version() < (0, 11), reason="needs Neovim 0.11 or later")
def test_a_diagnostic_appears_and_its_fix_removes_it(tmp_path):
    file = tmp_path / "my ε.auto"
    kept = AWKWARD + 'nfa A {\n  start "😀"; accept "😀"\n  "😀" -a-> "😀"'
    file.write_text(kept + '; lost -a-> "😀"\n}\n', encoding="utf-8")
    path = os.pathsep.join([str(Path(sys.executable).parent), os.environ["PATH"]])
    command = ["nvim", "--clean", "--headless", "-n", "-l", SESSION, PLUGIN, file]
    environment = os.environ | {"PATH": path, "XDG_STATE_HOME": str(tmp_path)}
    done = subprocess.run(command, env=environment, capture_output=True, encoding="utf-8", timeout=300)
    assert done.returncode == 0, done.stderr
    assert file.read_text(encoding="utf-8") == kept + "\n}\nassert A == /a+/\n"
