"""One dialog for the model, the metric and the names, since all three share the number of states."""

from dataclasses import replace
from functools import partial
from typing import Any

from PySide6.QtCore import Qt
from PySide6.QtGui import QKeySequence, QShortcut
from PySide6.QtWidgets import QDialog, QTabWidget

from wassvar.base.errors import InputError
from wassvar.base.rationals import read_distribution
from wassvar.models.constants import read_with_constants
from wassvar.models.families import family_states
from wassvar.view import Camera
from wassvar_gui.panels.common.banner import Banner
from wassvar_gui.panels.common.controls import button, column, describe, label, row, say, set_property
from wassvar_gui.panels.common.wording import MetricName, metric_title, sentence
from wassvar_gui.panels.inputs.editors.metric import MetricEditor
from wassvar_gui.panels.inputs.editors.model import ModelEditor
from wassvar_gui.panels.inputs.editors.names import NamesEditor
from wassvar_gui.state.session import Session

SOURCE = "editor"


class SceneEditor(QDialog):
    """The dialog is not modal: the picture stays live beside it, and shows each change that is applied."""

    def __init__(self, session: Session) -> None:
        super().__init__()
        self.setWindowTitle("Edit the Scene")
        self._session = session
        self._applying: dict[str, Any] = {}  # the changes whose problem is being prepared
        self._close_when_applied = False
        self._loaded: object = None  # what the pages held when they last agreed with the scene
        self._sent: object = None  # and when Apply was last pressed
        self.names_page = NamesEditor()
        self.model_page, self.metric_page = ModelEditor(self.names_page.names_for), MetricEditor()
        self.pages: dict[str, ModelEditor | MetricEditor | NamesEditor] = {
            "model": self.model_page,
            "metric": self.metric_page,
            "names": self.names_page,
        }
        self.tabs = QTabWidget()
        describe(self.tabs.tabBar(), "Choose what to edit; Apply takes all three pages together")
        for name, page in self.pages.items():
            self.tabs.addTab(page, name.capitalize())
        self.question = Banner("card", stacked=True)
        self.status = label(wrap=True)
        self.apply_button = button("Apply", "Solve with these changes, and go on editing", self.apply)
        self.ok_button = button(
            "OK", "Solve with these changes, and close (Ctrl+Enter)", lambda: self.apply(close=True)
        )
        self.ok_button.setDefault(True)
        self.cancel_button = button("Cancel", "Drop the changes that are not applied yet", self.reject)
        buttons = row(None, self.cancel_button, self.apply_button, self.ok_button)
        self.setLayout(column(self.tabs, self.question, self.status, buttons, margins=(12, 0, 12, 10)))
        for keys in ("Ctrl+Return", "Ctrl+Enter"):
            shortcut = QShortcut(QKeySequence(keys), self, self._press_ok)
            shortcut.setContext(Qt.ShortcutContext.WidgetWithChildrenShortcut)

        self.model_page.model_read.connect(self._follow_model)
        self.names_page.renamed.connect(self.model_page.follow_names)
        self.metric_page.changed.connect(self._offer_metric)
        self.tabs.currentChanged.connect(self._turn_page)
        session.scene_changed.connect(self._follow_scene)
        session.refused.connect(self._show_refusal)
        session.workers.busy_changed.connect(self._follow_preparation)

    @property
    def unapplied(self) -> bool:
        """Whether the dialog holds typed changes that the scene does not have yet."""
        return self.isVisible() and self._contents() != self._loaded

    def open_page(self, name: str) -> None:
        if not self.isVisible():
            self._load()
        self.tabs.setCurrentWidget(self.pages[name])
        self.show()
        first_fields = {"model": self.model_page.formulas, "metric": self.metric_page.form}
        first_fields.get(name, self.names_page.texts["title"]).setFocus()

    def apply(self, close: bool = False) -> None:
        parts = [page.read() for page in self.pages.values()]
        for page, part in zip(self.pages.values(), parts, strict=True):
            if part is None:
                self.tabs.setCurrentWidget(page)
                return
        if self._sizes_differ:
            self._offer_metric()
            return
        model, metric, words = parts
        assert isinstance(words, dict)
        changes = {"model": model, "metric": metric, **words}
        offers = self.model_page.offer, self.metric_page.offer
        if declared := {each.name: each for offer in offers for each in offer.declared}:
            typed = self.model_page.spec, self.metric_page.spec(), self.metric_page.states
            try:
                model, metric, constants = read_with_constants(*typed, list(declared.values()))
            except InputError as error:
                self._tell(sentence(error), "error")
                return
            constants = replace(constants, declared=constants.used)
            changes |= {"model": model, "metric": metric, "constants": constants}
        self._applying, self._close_when_applied = self._with_consequences(changes), close
        self._sent = self._contents()
        self._tell("Preparing the model and the metric…", "muted")
        self._session.edit("Edit Scene", SOURCE, **self._applying)
        self._follow_preparation()

    def reject(self) -> None:
        if self._applying:
            self._applying = {}
            self._session.preparation.worker.cancel()
        super().reject()

    def _press_ok(self) -> None:
        if not self.model_page.formulas.hasFocus():
            self.ok_button.setFocus()  # which ends the typing in an entry of the grid
        self.ok_button.click()

    def _with_consequences(self, changes: dict[str, Any]) -> dict[str, Any]:
        """Add what must change too: μ and the data go with the number of states, a title with its model."""
        scene, size = self._session.scene, changes["metric"].size
        resized = size != scene.size
        if resized:
            mu = read_distribution([1 + state % 3 for state in range(size)], size)
            changes |= {"mu": mu, "tie_break": None, "cell_labels": None, "camera": Camera()}
            changes |= {"sample_size": None, "variables": (), "samples": None}
        origin = self._session.history.origin
        if changes["model"] != scene.model and origin.path is None and origin.saved is not None:
            # An example's own words would be false of another model.
            keys = ("title", "description", "source") if resized else ("title", "description")
            changes |= {key: "" for key in keys if changes[key] == getattr(origin.saved, key)}
        return changes

    def _load(self) -> None:
        scene = self._session.scene
        self.model_page.show_model(scene.model, scene.constants)
        self.metric_page.show_metric(scene.metric, scene.constants)
        self.names_page.show_scene(scene)
        self.metric_page.grid.show_names(self.names_page.names())
        self._tell("", "")
        self.question.hide()
        self._loaded = self._contents()

    def _contents(self) -> object:
        lines = [field.text() for field in (*self.names_page.texts.values(), *self.names_page.fields)]
        return self.model_page.contents(), self.metric_page.contents(), lines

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

    @property
    def _sizes_differ(self) -> bool:
        return self.metric_page.states != self.metric_page.model_states

    @property
    def _is_family(self) -> bool:
        return self.model_page.form.currentData() == "family" and self.model_page.model is not None

    def _follow_model(self) -> None:
        if (model := self.model_page.model) is not None:
            self.metric_page.model_states = model.size
            names = family_states(self.model_page.family.spec()) if self._is_family else None
            self.names_page.set_states(model.size, names)
        self._offer_metric()

    def _offer_metric(self) -> None:
        """Ask for a metric on the model's states. The user's own is never replaced without a click."""
        page = self.metric_page
        if not self._sizes_differ or self.model_page.model is None:
            self.question.hide()
            return
        names: list[MetricName] = [self.model_page.family.usual_metric()] if self._is_family else []
        names += [page.name] if page.name[0] in ("discrete", "line", "cycle") else []
        offers = [
            (metric_title(name), "Use this metric", partial(page.choose, *name))
            for name in list(dict.fromkeys([*names, ("discrete", None), ("line", None)]))[:2]
        ]
        self.question.tell(
            f"The model has {page.model_states} states, and the metric {page.states}. Choose a metric:",
            *offers,
            ("Edit mine", "Keep the present distances where they apply, and edit them", self._extend_metric),
        )

    def _extend_metric(self) -> None:
        self.metric_page.choose("matrix", None)
        self.tabs.setCurrentWidget(self.metric_page)

    def _turn_page(self) -> None:
        self.model_page.read()
        self.metric_page.grid.show_names(self.names_page.names())
