"""Memory over a long drag and many changes of example, in the window's process and in its workers."""

from collections.abc import Iterator
from itertools import cycle

import psutil

from benchmarks.window.hand import Hand, open_example, rest, show_window
from wassvar.files.examples import example_groups
from wassvar_gui.window.main import MainWindow

STEPS, CHANGES, READINGS = 10_000, 200, 5
STEPS_IN_A_DRAG = 500


def main() -> None:
    """Print the memory at the start, and after each fifth of the work."""
    window = show_window()
    rest(3.0)
    print("### Memory\n\nIn MB.\n")
    print("| After | Window | With its workers |\n|---|--:|--:|")
    _print_row("the launch")
    for stage in _stages(window):
        _print_row(stage)
    print()
    window.close_unasked()


def _stages(window: MainWindow) -> Iterator[str]:
    for done in range(STEPS_IN_A_DRAG, STEPS + 1, STEPS_IN_A_DRAG):
        with Hand(window, seed=done) as hand:
            for _ in range(STEPS_IN_A_DRAG):
                while not hand.step(hand.move()):
                    pass
                hand.paint()
        rest(0.5)
        if done % (STEPS // READINGS) == 0:
            yield f"{done:,} drag steps"
    for done, name in zip(range(1, CHANGES + 1), cycle(example_groups())):
        open_example(window, name)
        rest(0.3)
        if done % (CHANGES // READINGS) == 0:
            yield f"{done} changes of example"


def _print_row(stage: str) -> None:
    """The window's resident memory, and with it what each worker holds that it shares with no process."""
    process = psutil.Process()
    own = total = process.memory_info().rss
    for worker in process.children():
        try:
            total += worker.memory_full_info().uss
        except psutil.NoSuchProcess:
            continue
    print(f"| {stage} | {own / 1e6:.0f} | {total / 1e6:.0f} |", flush=True)


if __name__ == "__main__":
    main()
