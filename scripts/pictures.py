"""Redraw docs/pictures. It needs a display, such as `xvfb-run -s "-screen 0 1920x1200x24"` gives."""

import os
import subprocess
import sys
import tempfile
from collections.abc import Callable
from itertools import pairwise
from pathlib import Path

import numpy as np
from PIL import Image
from PySide6.QtGui import QImage
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QLabel

from wassvar_gui.window.app import open_window
from wassvar_gui.window.main import MainWindow

FOLDER = Path(__file__).parents[1] / "docs" / "pictures"

RENDERED = {
    "triangle": ["figure-triangle"],
    "exploded": ["figure-exploded"],
    "graph": ["figure-graph"],
    "map": ["hardy-weinberg", "--look", "map"],
    "metrics": ["hardy-weinberg", "--picture", "metrics"],
    "walk-triangle": ["hardy-weinberg"],
    "walk-contact": ["independence", "--look", "contact"],
    "walk-sweep": ["odds-ratio", "--picture", "sweep"],
    "walk-table": ["hair-and-eyes"],
}

# The drag passes these counts. It starts at a tie, and crosses that tie line again on its way.
STOPS = np.array([[10, 40, 40, 10], [8, 58, 22, 12], [30, 30, 12, 28], [16, 20, 56, 8], [10, 40, 40, 10]])
FRAMES_PER_LEG, FRAME_MS, PAUSE_MS = 10, 90, 1800
FILM_WIDTH = 980


def main() -> None:
    """The screenshot and the drag come from the real window, and the rest from `wassvar render`."""
    FOLDER.mkdir(exist_ok=True)
    for name, arguments in RENDERED.items():
        output = ["--size", "800x640", "--text-scale", "1.2", "-o", str(FOLDER / f"{name}.png")]
        subprocess.run([sys.executable, "-m", "wassvar_gui", "render", *arguments, *output], check=True)
    with tempfile.TemporaryDirectory() as home:
        os.environ["WASSVAR_HOME"] = home
        window = open_window("independence")
        window.choose_theme("light")
        window.stage.notice.hide()
        window.resize(1400, 900)
        _wait_until(lambda: "Here W" in _shown_text(window))
        _grab(window).save(FOLDER / "window.png", optimize=True)
        _film_drag(window)
        window.close_unasked()


def _film_drag(window: MainWindow) -> None:
    shots = [_grab(window)]
    window.session.begin_drag()
    ease = (1 - np.cos(np.linspace(0, np.pi, FRAMES_PER_LEG + 1)[1:, None])) / 2
    for start, end in pairwise(STOPS):
        for counts in (start + ease * (end - start)).round().astype(int).tolist():
            window.session.set_mu([*counts[:-1], 100 - sum(counts[:-1])])
            QTest.qWait(150)
            shots.append(_grab(window))
    window.session.end_drag()
    size = FILM_WIDTH, round(FILM_WIDTH * shots[0].height / shots[0].width)
    shots = [shot.resize(size, Image.Resampling.LANCZOS) for shot in shots[:-1]]
    palette = shots[0].quantize(255, Image.Quantize.MAXCOVERAGE, kmeans=2000)
    first, *rest = (shot.quantize(palette=palette, dither=Image.Dither.NONE) for shot in shots)
    durations = [PAUSE_MS, *[FRAME_MS] * len(rest)]
    first.save(FOLDER / "drag.gif", save_all=True, append_images=rest, duration=durations, loop=0)


def _shown_text(window: MainWindow) -> str:
    return " ".join(label.text() for label in window.findChildren(QLabel) if label.isVisible())


def _wait_until(done: Callable[[], bool]) -> None:
    for _ in range(120):
        QTest.qWait(500)
        if done():
            return
    raise TimeoutError("the exact answer has not appeared")


def _grab(window: MainWindow) -> Image.Image:
    image = window.grab().toImage().convertToFormat(QImage.Format.Format_RGBA8888)
    return Image.frombytes("RGBA", image.size().toTuple(), bytes(image.constBits())).convert("RGB")


if __name__ == "__main__":
    main()
