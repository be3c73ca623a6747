"""What is being explored: the example or file, what to try, the model and the metric."""

from collections.abc import Callable
from functools import partial

from PySide6.QtWidgets import QGridLayout, QWidget

from wassvar.models.kinds import Model
from wassvar_gui.panels.common.controls import Choice, column, describe, label, say, shortened, tool_button
from wassvar_gui.panels.common.wording import metric_summary, model_lines, model_summary
from wassvar_gui.panels.inputs.gallery import Gallery
from wassvar_gui.state.session import Session

LONGEST_DESCRIPTION = 300


class ScenePanel(QWidget):
    def __init__(
        self, session: Session, open_example: Callable[[str], object], edit: Callable[[str], object]
    ) -> None:
        super().__init__()
        self._session = session
        self.gallery = Gallery(session, open_example)
        self.description, self.source = label(wrap=True), label(role="small", wrap=True)
        self.model_line, self.metric_line = label(wrap=True), label(wrap=True)
        self.edit_buttons = {
            page: tool_button("Edit…", f"Change the {page}", partial(edit, page))
            for page in ("model", "metric")
        }
        grid = QGridLayout()
        grid.setVerticalSpacing(2)
        grid.setColumnStretch(1, 1)
        for line, (page, summary) in enumerate((("model", self.model_line), ("metric", self.metric_line))):
            grid.addWidget(label(page.capitalize(), "muted"), line, 0)
            grid.addWidget(summary, line, 1)
            grid.addWidget(self.edit_buttons[page], line, 2)
        self.table_model = Choice("Another model of the table's variables")
        self.table_model.activated.connect(self._choose_model)
        self._models: dict[str, Model] = {}
        self._variables: object = None
        self._shown: object = None
        self.setLayout(
            column(
                self.gallery, self.description, self.source, self.table_model, grid, margins=(12, 2, 10, 6)
            )
        )
        session.scene_changed.connect(self._refresh)
        self._refresh()

    def _refresh(self) -> None:
        scene = self._session.scene
        if (
            shown := (scene.description, scene.source, scene.model, scene.metric, scene.variables)
        ) == self._shown:
            return
        self._shown = shown
        say(self.description, shortened(scene.description, LONGEST_DESCRIPTION))
        say(self.source, shortened(scene.source, LONGEST_DESCRIPTION))
        self._show_table_models()
        self.model_line.setText(model_summary(scene.model))
        describe(self.model_line, "\n".join(model_lines(scene.model)))
        self.metric_line.setText(metric_summary(scene.metric))
        describe(self.metric_line, "\n".join("\t".join(map(str, row)) for row in scene.metric.entries))

    def _show_table_models(self) -> None:
        scene = self._session.scene
        if scene.variables != self._variables:
            self._variables = scene.variables
            self._models = {}
            if len(scene.variables) > 2:
                from wassvar.table_scenes import table_models

                self._models = table_models(scene.variables)
            self.table_model.clear()
            self.table_model.addItems(list(self._models))
            self.table_model.setPlaceholderText("Another model")
        self.table_model.setVisible(bool(self._models))
        own = next((title for title, model in self._models.items() if model == scene.model), "")
        self.table_model.setCurrentIndex(self.table_model.findText(own))

    def _choose_model(self) -> None:
        model = self._models[self.table_model.currentText()]
        self._session.edit("Change the Model", model=model, cell_labels=None, description="")
