"""Preparing the first scene, before there is a window to show progress in."""

from typing import TYPE_CHECKING

from PySide6.QtCore import QEventLoop, Qt, QTimer
from PySide6.QtWidgets import QProgressDialog

from wassvar.models.kinds import Finite, Model, Parametrised
from wassvar.scene import Scene
from wassvar_gui.jobs import tasks
from wassvar_gui.jobs.workers import Worker
from wassvar_gui.panels.common.controls import label

if TYPE_CHECKING:
    from wassvar.problem import Problem

PATIENCE_MS = 1200
QUICK_WORK = 100
"""A parametrisation with no more terms times degree² is prepared sooner than a process starts."""


def is_quick(model: Model) -> bool:
    """Whether the model is sure to be prepared in a moment."""
    if not isinstance(model, Parametrised):
        return isinstance(model, Finite)
    terms = {monomial for numerator in model.numerators for monomial in numerator.monoms()}
    return bool(len(terms) * max(map(sum, terms)) ** 2 <= QUICK_WORK)


def prepare_patiently(scene: Scene, name: str) -> "Problem | None":
    """The scene's problem, made by a worker behind a box with Cancel. None if that was pressed."""
    loop, worker, outcomes = QEventLoop(), Worker(), list["Problem | Exception"]()

    def finish(outcome: "Problem | Exception") -> None:
        outcomes.append(outcome)
        loop.quit()

    box = QProgressDialog(minimum=0, maximum=0)
    box.setWindowTitle("wassvar")
    box.setAttribute(Qt.WidgetAttribute.WA_QuitOnClose, False)
    box.setLabel(label(f"Preparing the model and the metric of {name}…"))
    patience = QTimer(singleShot=True)
    patience.timeout.connect(box.show)
    patience.start(PATIENCE_MS)
    box.canceled.connect(loop.quit)
    worker.submit(tasks.prepare, scene, done=finish, failed=finish)
    if not outcomes:
        loop.exec()
    worker.close()
    patience.stop()
    box.reset()
    box.deleteLater()
    for outcome in outcomes:
        if isinstance(outcome, Exception):
            raise outcome
        return outcome
    return None
