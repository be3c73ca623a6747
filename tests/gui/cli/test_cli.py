import os
import subprocess
import sys
from pathlib import Path

import pytest

from wassvar.files.examples import example_groups


def python(*arguments, **settings):
    """A new process with no display."""
    unset = ("DISPLAY", "WAYLAND_DISPLAY", "QT_QPA_PLATFORM")
    environment = {name: value for name, value in os.environ.items() if name not in unset} | settings
    command = [sys.executable, *arguments]
    return subprocess.run(command, env=environment, capture_output=True, encoding="utf-8", timeout=300)


def test_examples_are_listed_one_a_line_by_name(wassvar):
    assert [line.split()[0] for line in wassvar("examples").out.splitlines()] == list(example_groups())


@pytest.mark.parametrize(
    ("line", "cause"),
    [
        ("solve", "required: SCENE"),
        ("slove abo", "did you mean 'solve'?"),
        ("solve missing.json", "missing.json: there is no such file or example"),
        ("solve abo --mu 1,2", "--mu: expected 4 numbers"),
        ("solve abo --mu -1,2,3,4", "entry 1: -1 is negative"),
        ("solve abo --mu 1,nan,3,4", "'nan' is not a number"),
        ("solve abo --mu 0,0,0,0", "all entries are zero"),
        ("solve abo --mu 1,1,1,1 --data x.csv", "not allowed with"),
        ("solve abo --data missing.csv", "missing.csv: cannot read it"),
        ("solve abo --time-limit soon", "expected a number of seconds"),
        ("solve abo --jsn", "--jsn"),
        ("batch abo in.csv", "--output"),
        ("render abo -o x.png --size big", "such as 1600x1200"),
    ],
)
def test_bad_input_exits_with_2_and_one_line_that_names_the_cause(wassvar, line, cause):
    result = wassvar(line)
    assert (result.status, result.out, result.err.count("\n")) == (2, "", 1)
    assert cause in result.err


def test_the_commands_that_print_import_no_qt(wassvar):
    Path("in.csv").write_text("1,8,1")
    lines = [
        "examples",
        "solve hardy-weinberg --exact",
        "algebra hardy-weinberg",
        "batch cusp in.csv -o out.csv",
    ]
    result = python(
        "-c",
        "import sys; from wassvar_gui.cli import main;"
        f"statuses = [main(line.split()) for line in {lines}];"
        "print(statuses, {'PySide6', 'pyqtgraph', 'OpenGL'} & set(sys.modules))",
    )
    assert result.stdout.splitlines()[-1] == "[0, 0, 0, 0] set()", result.stderr


@pytest.mark.skipif(sys.platform != "linux", reason="other systems always have a display")
@pytest.mark.parametrize(
    ("settings", "cause"),
    [
        ({"PYTHONIOENCODING": "ascii"}, "there is no display"),
        ({"QT_QPA_PLATFORM": "xcb"}, "there is no display"),  # here Qt tries, and would abort
    ],
)
def test_with_no_display_the_solution_is_printed_instead(settings, cause):
    result = python("-m", "wassvar_gui", "hardy-weinberg", **settings)
    assert result.returncode == 0
    assert cause in result.stderr
    assert "W(μ, model) = 0.271356419516" in result.stdout
