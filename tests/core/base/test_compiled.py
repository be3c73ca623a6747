import os
import subprocess
import sys

import pytest

LOOPS = """
from wassvar.base.compiled import compiled
from terms import term

@compiled
def total(values):
    result = 0.0
    for value in values:
        result += term(value)
    return result
"""
PROGRAM = """
import sys, numpy as np
from loops import total
values = np.arange(4.0)
print(total(values), "numba" in sys.modules, total.load(values), total(values))
"""


@pytest.fixture
def run(tmp_path):
    (tmp_path / "loops.py").write_text(LOOPS)

    def run_with(power, cache=tmp_path / "cache"):
        (tmp_path / "terms.py").write_text(f"POWER = {power}\ndef term(x):\n    return x**POWER\n")
        settings = {"WASSVAR_CACHE": str(cache), "WASSVAR_COMPILE": ""}
        command = [sys.executable, "-c", f"import sys; sys.path.insert(0, {str(tmp_path)!r})\n{PROGRAM}"]
        done = subprocess.run(command, env=os.environ | settings, capture_output=True, text=True)
        assert not done.stderr
        return done.stdout.split()

    return run_with


def test_the_first_call_needs_no_compiler_and_the_cache_follows_a_change_in_any_file(run, tmp_path):
    assert run(2) == ["14.0", "False", "True", "14.0"]
    assert len(list((tmp_path / "cache").glob("total-*/**/*.nbc"))) == 1
    assert run("3 + 0") == ["36.0", "False", "True", "36.0"]


def test_a_loop_is_compiled_where_no_cache_can_be_written(run, tmp_path):
    assert run(2, cache=tmp_path / "loops.py" / "cache") == ["14.0", "False", "True", "14.0"]
