"""Undo and redo, and the file that the scene came from. A step is just the scene before it."""

from collections import deque
from dataclasses import dataclass, replace
from pathlib import Path

from PySide6.QtCore import QObject, Signal

from wassvar.scene import Scene

DEPTH = 500


def with_cameras_of(scene: Scene, other: Scene) -> Scene:
    """The scene as seen through the other's cameras."""
    seen = other.appearance
    appearance = replace(scene.appearance, graph_camera=seen.graph_camera, contact_camera=seen.contact_camera)
    return replace(scene, camera=other.camera, appearance=appearance)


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


class History(QObject):
    """The steps to undo and to redo, and the `origin` of the present scene."""

    changed = Signal()  # what can be undone, the file's name, or whether the scene is saved

    def __init__(self, origin: Origin, parent: QObject) -> None:
        super().__init__(parent)
        self.origin = origin
        self.past: deque[Step] = deque(maxlen=DEPTH)
        self.future: list[Step] = []
        self._run: object = None

    def record(self, before: Scene, label: str, run: object = None) -> bool:
        """Note an edit, and tell whether it began a step. Successive edits of one `run` are one step."""
        if run is not None and run == self._run:
            return False
        self._run = run
        self.past.append(Step(before, self.origin, label))
        self.future.clear()
        return True

    def end_run(self) -> None:
        self._run = None

    def travel(self, step: Step, present: Scene) -> None:
        """Note that `step` is being undone or redone."""
        self.end_run()
        for source, target in ((self.past, self.future), (self.future, self.past)):
            if source and source[-1] is step:
                target.append(Step(present, self.origin, source.pop().label))
                return
        self.record(present, step.label)  # an edit came while the step's problem was being prepared

    def is_saved(self, scene: Scene) -> bool:
        """Whether the scene is that of its file or example, cameras apart."""
        return self.origin.saved is not None and with_cameras_of(self.origin.saved, scene) == scene

    def mark_saved(self, scene: Scene, path: Path) -> None:
        self.origin.path, self.origin.saved = path, scene
        self.end_run()
        self.changed.emit()
