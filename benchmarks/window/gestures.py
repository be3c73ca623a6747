"""A frame while a slider moves, and with many samples, each against the frame of a plain drag of μ."""

import time
from dataclasses import replace
from fractions import Fraction
from statistics import median

import numpy as np

from benchmarks.window.dragging import SETTLING_SECONDS, drag
from benchmarks.window.hand import Hand, open_example, rest, show_window, wait_until
from wassvar.base.samples import Samples
from wassvar.scene import Scene
from wassvar_gui.window.main import MainWindow

_SAMPLES = 10_000


def main() -> None:
    """Print the medians, in Markdown."""
    window = show_window()
    print("### Sliders and samples\n\n| Gesture | Frame | A drag of μ | Ratio |\n|---|--:|--:|--:|")
    for name in ("inbreeding", "odds-ratio", "weighted-bits"):
        open_example(window, name)
        rest(2 * SETTLING_SECONDS)
        plain = median(drag(window)[1])
        _report(f"The slider of {name}", median(slide(window)), plain)
    for name in ("hardy-weinberg", "independence"):
        open_example(window, name)
        rest(SETTLING_SECONDS)
        plain = median(drag(window)[1])
        _add_samples(window)
        _report(f"{name} with {_SAMPLES:,} samples", median(drag(window)[1]), plain)
    print()
    window.close_unasked()


def slide(window: MainWindow, steps: int = 60) -> list[float]:
    """The seconds of each frame, at values that have not been seen before."""
    session, hand, frames = window.session, Hand(window), []
    constant = session.scene.constants.used[0]
    session.begin_drag()
    for step in range(steps):
        value = {constant.name: constant.along(Fraction(101 + 13 * step, 1009))}
        started = time.perf_counter()
        session.adjust("Slide", lambda scene, value=value: Scene.with_constants(scene, **value))  # type: ignore[misc]
        session.flush()
        hand.paint()
        frames.append(time.perf_counter() - started)
    session.end_drag()
    return frames


def _add_samples(window: MainWindow) -> None:
    """Their tests are stopped, so that the frames do not share the processor with them."""
    random, job = np.random.default_rng(0), window.workspace.jobs["sample_answers"]
    rows = random.multinomial(500, random.dirichlet(np.full(window.session.scene.size, 3.0), _SAMPLES))
    samples = Samples(tuple(map(str, range(_SAMPLES))), tuple(map(tuple, rows.tolist())))
    window.session.adjust("Add", lambda scene: replace(scene, samples=samples))
    window.workspace.tables.toggle_page("Samples")
    wait_until(lambda: job.value is not None, 0.05)
    job.worker.cancel()
    rest(1.0)


def _report(name: str, frame: float, plain: float) -> None:
    print(f"| {name} | {1e3 * frame:.1f} ms | {1e3 * plain:.1f} ms | {frame / plain:.2f} |", flush=True)


if __name__ == "__main__":
    main()
