"""From starting Python to the first answer on the screen, against a bare window with a pyqtgraph GL view."""

import os
import subprocess
import sys
import time
from statistics import median

LAUNCHES = 9

# Each program ends as soon as its first frame is on the screen. The explorer starts as `wassvar` does.
_BARE = """
import os
from PySide6.QtWidgets import QApplication
from pyqtgraph.opengl import GLViewWidget
application = QApplication([])
view = GLViewWidget()
view.frameSwapped.connect(lambda: (print("drawn", flush=True), os._exit(0)))
view.resize(1400, 900)
view.show()
application.exec()
"""
_EXPLORER = """
import os
from wassvar_gui.window import app
from wassvar_gui import cli
open_window = app.open_window
def open_watched(source):
    window = open_window(source)
    window.stage.view.drawn.connect(lambda: (print("drawn", flush=True), os._exit(0)))
    return window
app.open_window = open_watched
cli.main([])
"""


def main() -> None:
    """The two take turns, after one launch of each that fills the caches of bytecode and of the driver."""
    times = [(_launch(_EXPLORER), _launch(_BARE)) for _ in range(LAUNCHES + 1)][1:]
    ours, bare = map(median, zip(*times, strict=True))
    print(f"### The launch\n\nMedians of {LAUNCHES}, in seconds.\n")
    print("| To the first answer | Bare window | Ratio |\n|--:|--:|--:|")
    print(f"| {ours:.2f} | {bare:.2f} | {ours / bare:.2f} |\n")


def _launch(program: str) -> float:
    environment = os.environ | {"PYTHONDONTWRITEBYTECODE": ""}  # an installed package has its bytecode
    command, started = [sys.executable, "-c", program], time.perf_counter()
    with subprocess.Popen(command, env=environment, stdout=subprocess.PIPE, text=True) as process:
        if process.stdout is None or process.stdout.readline() != "drawn\n":
            raise RuntimeError("no window was drawn")
        return time.perf_counter() - started


if __name__ == "__main__":
    main()
