"""One dialog for the model, the metric and the names, since all three share the number of states."""

from typing import Any

from PySide6.QtCore import QPoint
from PySide6.QtGui import QKeySequence, QShortcut
from PySide6.QtWidgets import QDialog, QSpinBox, QTabWidget, QWidget

from wassvar.base.limits import MAX_STATES, MIN_STATES
from wassvar.base.rationals import read_distribution
from wassvar.models.families import family_states
from wassvar.view import Camera
from wassvar_gui.panels.common.controls import button, column, describe, label, row, say, set_property
from wassvar_gui.panels.common.wording import sentence
from wassvar_gui.panels.inputs.editors.metric import MetricEditor
from wassvar_gui.panels.inputs.editors.model import ModelEditor
from wassvar_gui.panels.inputs.editors.names import NamesEditor
from wassvar_gui.state.session import Session

SOURCE = "editor"


class SceneEditor(QDialog):
    """It is not modal: the picture stays live beside it, and shows each change that is applied."""

    def __init__(self, session: Session, parent: QWidget | None = None) -> None:
        super().__init__(parent)
        self.setWindowTitle("Edit the Scene")
        self._session = session
        self._applying: dict[str, Any] = {}  # the changes whose problem is being prepared
        self._close_when_applied = False
        self._loaded: object = None  # what the pages held when they last agreed with the scene
        self._sent: object = None  # and when Apply was last pressed
        self.model_page, self.metric_page, self.names_page = ModelEditor(), MetricEditor(), NamesEditor()
        self.pages: dict[str, ModelEditor | MetricEditor | NamesEditor] = {
            "model": self.model_page,
            "metric": self.metric_page,
            "names": self.names_page,
        }
        self.tabs = QTabWidget()
        describe(self.tabs.tabBar(), "Choose what to edit; Apply takes all three pages together")
        for name, page in self.pages.items():
            self.tabs.addTab(page, name.capitalize())
        self.states = QSpinBox(minimum=MIN_STATES, maximum=MAX_STATES)
        self.states.setKeyboardTracking(False)
        describe(self.states, "The number of states. It follows the model, unless that is given by equations")
        self.status = label(wrap=True)
        self.apply_button = button("Apply", "Solve with these changes, and go on editing", self.apply)
        self.ok_button = button(
            "OK", "Solve with these changes, and close (Ctrl+Enter)", lambda: self.apply(close=True)
        )
        self.ok_button.setDefault(True)
        self.cancel_button = button("Cancel", "Drop the changes that are not applied yet", self.reject)
        buttons = row(
            label("States"), self.states, None, self.cancel_button, self.apply_button, self.ok_button
        )
        self.setLayout(column(self.tabs, self.status, buttons, margins=(14, 8, 14, 12)))
        self.resize(620, 380)
        if parent is not None:  # in a corner, since the picture is in the middle
            self.move(parent.geometry().bottomLeft() + QPoint(12, -self.height() - 40))
        for keys in ("Ctrl+Return", "Ctrl+Enter"):
            QShortcut(QKeySequence(keys), self, self._press_ok)

        self.states.valueChanged.connect(self._set_states)
        self.model_page.resized.connect(self.states.setValue)
        self.metric_page.resized.connect(self.states.setValue)
        self.model_page.family_read.connect(self._follow_family)
        self.tabs.currentChanged.connect(self._turn_page)
        session.scene_changed.connect(self._follow_scene)
        session.refused.connect(self._show_refusal)
        session.workers.busy_changed.connect(self._follow_preparation)

    @property
    def unapplied(self) -> bool:
        """Whether it holds typed work that the scene does not."""
        return self.isVisible() and self._contents() != self._loaded

    def open_page(self, name: str) -> None:
        if not self.isVisible():
            self._load()
        self.tabs.setCurrentWidget(self.pages[name])
        self.show()
        self.raise_()
        self.activateWindow()
        {"model": self.model_page.formulas, "metric": self.metric_page.form}.get(
            name, self.names_page.texts["title"]
        ).setFocus()

    def apply(self, close: bool = False) -> None:
        self.model_page.settle()
        parts = [page.read() for page in self.pages.values()]
        for page, part in zip(self.pages.values(), parts, strict=True):
            if part is None:
                self.tabs.setCurrentWidget(page)
                return
        model, metric, words = parts
        assert isinstance(words, dict)
        changes = {"model": model, "metric": metric, **words}
        self._applying, self._close_when_applied = self._completed(changes), close
        self._sent = self._contents()
        self._tell("Preparing the model and the metric…", "muted")
        self._session.edit("Edit Scene", SOURCE, **self._applying)
        self._follow_preparation()

    def reject(self) -> None:
        if self._applying:
            self._applying = {}
            self._session.workers.cancel()
        super().reject()

    def _press_ok(self) -> None:
        if not self.model_page.formulas.hasFocus():
            self.ok_button.setFocus()  # which ends the typing in an entry of the grid
        self.ok_button.click()

    def _completed(self, changes: dict[str, Any]) -> dict[str, Any]:
        """Add the changes that must come with these."""
        scene, size = self._session.scene, changes["metric"].size
        resized = size != scene.size
        if resized:
            mu = read_distribution([1 + state % 3 for state in range(size)], size)
            changes |= {"mu": mu, "tie_break": None, "cell_labels": None, "camera": Camera()}
        origin = self._session.history.origin
        if changes["model"] != scene.model and origin.path is None and origin.saved is not None:
            # An example's own words would be false of another model.
            keys = ("title", "description", "source") if resized else ("title", "description")
            changes |= {key: "" for key in keys if changes[key] == getattr(origin.saved, key)}
        return changes

    def _load(self) -> None:
        scene = self._session.scene
        self.states.blockSignals(True)
        self.states.setValue(scene.size)
        self.states.blockSignals(False)
        self.model_page.show_model(scene.model)
        self.metric_page.show_metric(scene.metric)
        self.names_page.show_scene(scene)
        self.metric_page.grid.show_names(self.names_page.names())
        self._tell("", "")
        self._loaded = self._contents()

    def _contents(self) -> object:
        model, names = self.model_page, self.names_page
        lines = [field.text() for field in (model.parameters, *names.texts.values(), *names.fields)]
        return model.form.currentData(), model.formulas.toPlainText(), self.metric_page.grid.texts(), lines

    def _follow_scene(self) -> None:
        if self._applying:
            untouched = self._contents() == self._sent
            self.names_page.show_scene(self._session.scene)
            self._sent = self._contents() if untouched else self._sent
        elif self.unapplied:
            self._tell("The scene has changed meanwhile. What you typed is kept; Cancel drops it.", "note")
        elif self.isVisible():
            self._load()

    def _follow_preparation(self) -> None:
        if self._applying and not self._session.preparation.busy:
            scene, changes, self._applying = self._session.scene, self._applying, {}
            applied = (scene.model, scene.metric) == (changes["model"], changes["metric"])
            self._tell("" if applied else "Stopped: these changes are not applied.", "note")
            if applied:
                self._loaded = self._sent
                if self._close_when_applied:
                    self.accept()

    def _show_refusal(self, source: str, message: str) -> None:
        if source == SOURCE:
            self._applying = {}
            self._tell(sentence(message), "error")

    def _tell(self, text: str, role: str) -> None:
        set_property(self.status, "role", role)
        say(self.status, text)

    def _set_states(self, count: int) -> None:
        for page in self.pages.values():
            page.set_states(count)
        self.metric_page.grid.show_names(self.names_page.names())

    def _follow_family(self) -> None:
        self.names_page.show_names(family_states(self.model_page.family.spec()))
        self.metric_page.choose(*self.model_page.family.usual_metric())

    def _turn_page(self) -> None:
        self.model_page.settle()
        self.metric_page.grid.show_names(self.names_page.names())
