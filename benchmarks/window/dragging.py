"""A drag in each built-in example: its step against SCIP, and its frame against an empty OpenGL view.

Steps and frames are timed by the clock on the wall. A step runs from the mouse event through solving, the
figures and every panel's update; a frame runs on until the picture is on the screen. Moves that leave μ
where it was are not counted. SCIP's solve of the default example is the yardstick of every step.

A machine's speed may drift, so each example is dragged in several goes, with both peers timed before each.
"""

import sys
import time
from collections.abc import Callable, Sequence
from functools import partial
from statistics import median

import numpy as np
from pyqtgraph.opengl import GLViewWidget

from benchmarks.peer import PeerResult, faster_statement, solve_with_scip
from benchmarks.window.hand import SIZE, Hand, open_example, rest, show_window, wait_until
from wassvar import load_scene
from wassvar.files.examples import DEFAULT_EXAMPLE, example_groups
from wassvar.pictures.looks import with_look
from wassvar.view import Appearance
from wassvar_gui.jobs.workers import Worker
from wassvar_gui.window.main import MainWindow

COLUMNS = ("Step", "SCIP", "Ratio", "Frame", "Empty view", "Ratio", "99th percentile")
GOES, FRAMES_IN_A_GO = 5, 60
MAPPED = ("independence", "hardy-weinberg")
"""These are dragged in the Map look too, from the moment that it is chosen, and so while the map sharpens."""
SETTLING_SECONDS = 2.0
"""The pause between opening an example and taking hold of μ."""


def main(names: Sequence[str] = ()) -> None:
    """Print a row for each of these examples, or for all."""
    window, scip = show_window(), _typical_scip_solves()
    print(f"### A drag\n\nIn ms.\n\n| Example | {' | '.join(COLUMNS)} |\n|---{'|--:' * len(COLUMNS)}|")
    examples = names or list(example_groups())
    for name, mapped in [(name, False) for name in examples] + [(n, True) for n in MAPPED if n in examples]:
        open_example(window, name)
        window.session.set_appearance(main_view=Appearance().main_view)  # an enlarged plot has no μ to hold
        rest(SETTLING_SECONDS)
        plain, times = window.session.scene.appearance, list[list[float]]([[], [], [], []])
        for seed in range(GOES):
            window.session.show_appearance(plain)
            rest(0.3)
            workers = window.session.findChildren(Worker)  # whose work would slow the peers
            wait_until(lambda workers=workers: not any(worker.busy for worker in workers), pause=0.05)
            peers = [solve().seconds for solve in scip], _empty_frames()
            if mapped:
                window.session.show_appearance(with_look(plain, "map"))
                rest(0.1)
            for kept, more in zip(times, (*peers, *drag(window, FRAMES_IN_A_GO, seed)), strict=True):
                kept += more
        peer, empty, step, frame = (1e3 * median(each) for each in times)
        cells = (
            f"{step:.1f} | {peer:.1f} | {step / peer:.2f} | {frame:.1f} | {empty:.1f} | {frame / empty:.2f}"
        )
        slow = 1e3 * np.percentile(times[-1], 99)
        print(f"| {name}{', Map look' if mapped else ''} | {cells} | {slow:.0f} |", flush=True)
    print()
    window.close_unasked()


def drag(window: MainWindow, count: int = 300, seed: int = 0) -> tuple[list[float], list[float]]:
    """The seconds of each step and of each frame, from the first on."""
    steps: list[float] = []
    frames: list[float] = []
    with Hand(window, seed) as hand:
        while len(frames) < count:
            move = hand.move()
            started = time.perf_counter()
            moved = hand.step(move)
            stepped = time.perf_counter()
            hand.paint()
            if moved:
                steps.append(stepped - started)
                frames.append(time.perf_counter() - started)
    return steps, frames


def _typical_scip_solves() -> list[Callable[[], PeerResult]]:
    """Of 400 random μ, the nine on which SCIP takes its median time, in its faster statement."""
    scene = load_scene(DEFAULT_EXAMPLE)
    mus = np.random.default_rng(0).dirichlet(np.ones(scene.size), 400).tolist()
    results = faster_statement(scene.model, scene.metric, mus)
    middle = sorted(range(len(mus)), key=lambda k: results[k].seconds)[196:205]
    return [
        partial(solve_with_scip, scene.model, scene.metric, mus[k], statement=results[k].statement)
        for k in middle
    ]


def _empty_frames() -> list[float]:
    view, swaps, frames = GLViewWidget(), [], []
    view.frameSwapped.connect(lambda: swaps.append(time.perf_counter()))
    view.resize(*SIZE)
    view.show()
    rest(0.3)
    for _ in range(20):
        swaps.clear()
        started = time.perf_counter()
        view.update()
        wait_until(lambda: bool(swaps))
        frames.append(swaps[0] - started)
    view.close()
    view.deleteLater()
    rest(0.3)
    return frames


if __name__ == "__main__":
    main(sys.argv[1:])
