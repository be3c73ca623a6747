"""Keeps the slow parts of the pictures up to date, in workers, whenever the scene is at rest."""

from collections.abc import Hashable
from typing import Any

from PySide6.QtCore import QObject, QTimer, Signal

from wassvar.pictures.build import main_picture
from wassvar.pictures.slow_parts import SLOW_PARTS, is_tested
from wassvar.scene import Scene
from wassvar_gui.state.session import Session

REST_MS = 200


class SlowPartJob(QObject):
    """One of `SLOW_PARTS`. A result for an earlier μ stays on show until the new one has come."""

    changed = Signal()

    def __init__(self, session: Session, name: str) -> None:
        super().__init__(session)
        self._session, self._name, self._part = session, name, SLOW_PARTS[name]
        self.worker = session.workers.named(name, self._part.activity)
        self.value: Any = None
        self.obstacle = ""  # why there is none
        self._basis: Hashable = None
        self._asked: tuple[Hashable] | None = None  # the details of the last request
        self._rest = QTimer(self, singleShot=True, interval=REST_MS)
        self._rest.timeout.connect(self._ask)
        for signal in (session.scene_changed, session.appearance_changed, session.dragging_changed):
            signal.connect(self._follow)
        self._follow()

    def _is_wanted(self, scene: Scene) -> bool:
        beside = ("simplex",) * (scene.size in (3, 4)) + ("sweep", "samples") + ("test",) * is_tested(scene)
        return any(self._part.wanted(scene, view) for view in beside) or (
            scene.appearance.main_view == "metrics" and self._part.wanted(scene, main_picture(scene))
        )

    def _follow(self) -> None:
        scene = self._session.scene
        basis = self._part.basis(scene) if self._is_wanted(scene) else None
        if basis != self._basis:
            if self._basis is None:  # μ matters only to a part that is wanted, so a drag skips the others
                self._session.solution_changed.connect(self._follow)
            elif basis is None:
                self._session.solution_changed.disconnect(self._follow)
            self._basis, self._asked = basis, None
            self.worker.cancel()
            if basis is None:
                self.worker.retire()
            self._show(None)
        if basis is not None and self._asked != (self._part.details(scene),):
            if self.worker.busy:
                self.worker.cancel()
            self._asked = None
            self._rest.start()

    def _ask(self) -> None:
        session = self._session
        if (
            self._basis is not None
            and self._asked is None
            and not (session.dragging or session.problem.is_sketch or session.workers.closed)
        ):
            self._asked = (self._part.details(session.scene),)
            job = (self._part.compute, session.problem, session.scene)
            self.worker.submit(
                *job, done=self._show, progress=self._show, failed=lambda error: self._show(None, str(error))
            )

    def _show(self, value: object, obstacle: str = "") -> None:
        self.value, self.obstacle = value, obstacle
        self._session.display.set_slow_parts(**{self._name: value})
        self.changed.emit()
