import subprocess
import sys

import pytest

from support import ROOT

SHORT_RUNS = {"paper_tables.py": ["--instances", "1"]}


@pytest.mark.parametrize("script", sorted(ROOT.glob("examples/*.py")), ids=lambda path: path.name)
def test_example_runs(script, tmp_path):
    command = [sys.executable, script, *SHORT_RUNS.get(script.name, [])]
    done = subprocess.run(command, cwd=tmp_path, capture_output=True, text=True, check=False)
    assert done.returncode == 0, done.stderr
    assert done.stdout
