"""A drag in each built-in example: its step against SCIP, and its frame against an empty OpenGL view.

Steps and frames are timed by the clock on the wall. A step runs from the mouse event through solving, the
figures and every panel's update; a frame runs on until the window's buffers are swapped. Moves that leave μ
where it was are not counted. SCIP's solve of the default example is the yardstick of every step.
"""

import sys
import time
from collections.abc import Sequence
from statistics import median

import numpy as np
from pyqtgraph.opengl import GLViewWidget

from benchmarks.peer import PeerResult, faster_statement
from benchmarks.window.hand import SIZE, Hand, open_example, rest, show_window, wait_until
from wassvar import load_scene
from wassvar.files.examples import DEFAULT_EXAMPLE, example_groups
from wassvar.pictures.looks import with_look
from wassvar.view import Appearance
from wassvar_gui.window.main import MainWindow

COLUMNS = (
    "Step",
    "To SCIP's solve",
    "To its call",
    "Frame",
    "Empty view",
    "Ratio",
    "99th percentile",
    "Ratio",
)
FRAMES = 300
MAPPED = ("independence", "hardy-weinberg")
"""These are dragged in the Map look too, from the moment that it is chosen, and so while the map sharpens."""
SETTLING_SECONDS = 3.0
"""The pause between opening an example and taking hold of μ."""


def main(names: Sequence[str] = ()) -> None:
    """Print a row for each of these examples, or for all."""
    window = show_window()
    results = _scip_times(400)  # they spread so widely that fewer give no steady median
    peer, call = median(r.seconds for r in results), median(r.call_seconds for r in results)
    print("### A drag\n")
    print(f"Medians in ms. On two bits SCIP solves in {1e3 * peer:.1f}; its call takes {1e3 * call:.1f}.\n")
    print(f"| Example | {' | '.join(COLUMNS)} |\n|---{'|--:' * len(COLUMNS)}|")
    examples = names or list(example_groups())
    for name, mapped in [(name, False) for name in examples] + [(n, True) for n in MAPPED if n in examples]:
        open_example(window, name)
        window.session.set_appearance(main_view=Appearance().main_view)  # an enlarged plot has no μ to hold
        rest(SETTLING_SECONDS)
        empty = _empty_frame()
        if mapped:
            window.session.show_appearance(with_look(window.session.scene.appearance, "map"))
            rest(0.1)
        steps, frames = drag(window)
        step, frame, slow = median(steps), median(frames), float(np.percentile(frames, 99))
        cells = [f"{1e3 * step:.1f}", f"{step / peer:.2f}", f"{step / call:.2f}"]
        cells += [f"{1e3 * frame:.1f}", f"{1e3 * empty:.1f}", f"{frame / empty:.2f}"]
        cells += [f"{1e3 * slow:.1f}", f"{slow / frame:.2f}"]
        print(f"| {name}{', Map look' if mapped else ''} | {' | '.join(cells)} |", flush=True)
    print()
    window.close_unasked()


def drag(window: MainWindow) -> tuple[list[float], list[float]]:
    """The seconds of each step and of each frame, from the first on."""
    steps: list[float] = []
    frames: list[float] = []
    with Hand(window) as hand:
        while len(frames) < FRAMES:
            move = hand.move()
            started = time.perf_counter()
            moved = hand.step(move)
            stepped = time.perf_counter()
            hand.paint()
            if moved:
                steps.append(stepped - started)
                frames.append(time.perf_counter() - started)
    return steps, frames


def _scip_times(count: int) -> list[PeerResult]:
    scene = load_scene(DEFAULT_EXAMPLE)
    mus = np.random.default_rng(0).dirichlet(np.ones(scene.size), count)
    return faster_statement(scene.model, scene.metric, mus.tolist())


def _empty_frame() -> float:
    view, swaps, frames = GLViewWidget(), [], []
    view.frameSwapped.connect(lambda: swaps.append(time.perf_counter()))
    view.resize(*SIZE)
    view.show()
    rest(0.3)
    for _ in range(60):
        swaps.clear()
        started = time.perf_counter()
        view.update()
        wait_until(lambda: bool(swaps))
        frames.append(swaps[0] - started)
    view.close()
    view.deleteLater()
    rest(0.3)
    return median(frames)


if __name__ == "__main__":
    main(sys.argv[1:])
