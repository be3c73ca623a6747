"""`wassvar render`."""

import os
import subprocess
import sys

import pytest
from PIL import Image

from wassvar import load_scene
from wassvar_gui.cli import main


def test_every_format_is_written_with_no_display_and_no_opengl(tmp_path):
    """Those that Qt does not letter come first, and do not load it."""
    program = """
import sys
from wassvar_gui.cli import main
for ending in ("svg", "tex", "glb", "gltf", "obj", "png", "pdf", "gif"):
    assert ("PySide6" in sys.modules) == (ending in ("pdf", "gif"))
    frames = ["--frames", "4"] * (ending == "gif")
    assert main(["render", "hardy-weinberg", "-o", f"a.{ending}", "--size", "120x90", *frames]) == 0
assert not {"OpenGL", "pyqtgraph", "PySide6.QtOpenGL", "PySide6.QtWidgets"} & set(sys.modules)
"""
    environment = {name: value for name, value in os.environ.items() if not name.endswith("DISPLAY")}
    done = subprocess.run(
        [sys.executable, "-c", program],
        cwd=tmp_path,
        env=environment | {"QT_QPA_PLATFORM": "xcb"},
        capture_output=True,
        timeout=300,
        check=False,
    )
    assert done.returncode == 0, done.stderr.decode()
    assert len([path for path in tmp_path.glob("a.*") if path.stat().st_size]) == 9
    with Image.open(tmp_path / "a.png") as image:
        assert image.size == (120, 90)


def test_the_options_reach_the_picture_and_its_scene(tmp_path):
    path = tmp_path / "A.SVG"
    options = ["--look", "cells", "--mu", "1,1,2", "--size", "300x200", "--transparent"]
    assert main(["render", "hardy-weinberg", "-o", str(path), *options]) == 0
    scene, text = load_scene(path), path.read_text("utf-8")
    assert (scene.appearance.look, scene.mu) == ("cells", (0.25, 0.25, 0.5))
    assert 'width="300" height="200"' in text
    assert "<rect" not in text


@pytest.mark.parametrize(
    ("arguments", "cause"),
    [
        ("hardy-weinberg -o a.jpg", "cannot write .jpg files"),
        ("hardy-weinberg -o a", "no ending"),
        ("hardy-weinberg -o .", "is a folder"),
        ("hardy-weinberg -o missing/a.png", "no folder"),
        ("hardy-weinberg -o a.png --size 9000x10", "from 16 to 8000"),
        ("hardy-weinberg -o a.png --text-scale nan", "from 0.25 to 4"),
        ("hardy-weinberg -o a.png --mu 1,2", "--mu"),
        ("hardy-weinberg -o a.png --frames 9", "for animations"),
        ("hardy-weinberg -o a.gif --frames 1", "from 4 to 600"),
        ("hardy-weinberg -o a.gif --size 8000x8000", "million pixels"),
        ("hardy-weinberg -o a.gif --animate ball --to 1,1,1", "goes with --animate mu"),
        ("hardy-weinberg -o a.tex --size 8000x16 --text-scale 0.25", "too long and narrow"),
        ("titanic -o a.png --picture simplex", "no picture 'simplex'"),
    ],
)
def test_bad_input_is_refused_by_its_cause_and_writes_nothing(wassvar, tmp_path, arguments, cause):
    result = wassvar(f"render {arguments}")
    assert result.status == 2
    assert cause in result.err
    assert not list(tmp_path.iterdir())


def test_a_qt_that_does_not_load_is_named(wassvar, monkeypatch):
    monkeypatch.delitem(sys.modules, "wassvar_gui.render.bitmap", raising=False)
    monkeypatch.setitem(sys.modules, "PySide6.QtGui", None)
    result = wassvar("render hardy-weinberg -o a.png")
    monkeypatch.undo()
    assert result.status == 2
    assert "Qt, which does not load" in result.err
