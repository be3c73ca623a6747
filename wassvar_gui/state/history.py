"""Undo and redo. Scenes are immutable, so a step is just the scene before it."""

from collections import deque
from dataclasses import dataclass
from pathlib import Path

from wassvar.scene import Scene

DEPTH = 500


@dataclass(eq=False)
class Origin:
    """The file or example that a scene came from. All its edits share it, so undo restores the file name."""

    path: Path | None
    saved: Scene | None  # None if the work is in no file at all, as after a crash


@dataclass(frozen=True, eq=False)
class Step:
    """What to return to, and the name of the edit that left it."""

    scene: Scene
    origin: Origin
    label: str


class History:
    def __init__(self) -> None:
        self.past: deque[Step] = deque(maxlen=DEPTH)
        self.future: list[Step] = []
        self._run: object = None

    def record(self, before: Step, run: object = None) -> bool:
        """Note an edit, and tell whether it began a step. Successive edits of one `run` are one step."""
        if run is not None and run == self._run:
            return False
        self._run = run
        self.past.append(before)
        self.future.clear()
        return True

    def end_run(self) -> None:
        self._run = None

    def step_back(self, scene: Scene, origin: Origin) -> None:
        self.end_run()
        self.future.append(Step(scene, origin, self.past.pop().label))

    def step_forward(self, scene: Scene, origin: Origin) -> None:
        self.end_run()
        self.past.append(Step(scene, origin, self.future.pop().label))
