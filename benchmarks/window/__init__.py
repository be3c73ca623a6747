"""The window's speed: a drag, the launch, and memory. `python -m benchmarks.window` prints the tables."""

import os
import subprocess
import sys
import tempfile
from pathlib import Path

PARTS = ("dragging", "gestures", "launch", "memory")

_SCREEN = ("xvfb-run", "--auto-servernum", "--server-args=-screen 0 1600x1200x24")


def main() -> None:
    """Run each part in a process of its own, with software OpenGL, and with a newcomer's settings."""
    screen = _SCREEN if sys.platform == "linux" and not os.environ.get("DISPLAY") else ()
    for part in PARTS:
        sys.stdout.flush()
        with tempfile.TemporaryDirectory() as home:
            settings = {"WASSVAR_HOME": home, "LIBGL_ALWAYS_SOFTWARE": "1", "OPENBLAS_NUM_THREADS": "1"}
            if part in ("launch", "memory"):  # as users run it: machine code is loaded once it is worth it
                settings["WASSVAR_COMPILE"] = ""
            command = [*screen, sys.executable, "-m", f"{__name__}.{part}"]
            subprocess.run(command, env=os.environ | settings, cwd=Path(__file__).parents[2], check=True)
