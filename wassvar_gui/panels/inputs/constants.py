"""A slider for each constant of the model and the metric, above the plot of W against one of them."""

from dataclasses import replace
from fractions import Fraction

from PySide6.QtWidgets import QInputDialog, QWidget

from wassvar.models.constants import Constant, number_text
from wassvar.models.formulas.names import pretty_name
from wassvar.pictures.build import main_picture
from wassvar.scene import Scene
from wassvar_gui.panels.common.controls import (
    NumberField,
    Slider,
    column,
    describe,
    label,
    row,
    say,
    tool_button,
)
from wassvar_gui.panels.common.player import PlayButton
from wassvar_gui.panels.common.wording import sentence
from wassvar_gui.state.session import ADJUSTMENT, Session
from wassvar_gui.views.adjusting import SweepView

STEPS = 200
PLAY_SECONDS = 5.0


class ConstantRow(QWidget):
    """The constant at one place in the scene's list."""

    def __init__(self, session: Session, place: int) -> None:
        super().__init__()
        self._session, self._place = session, place
        self.name = tool_button("", "Change the range of this constant", self._ask_for_range)
        self.play = PlayButton(
            session, "Run through the range", lambda share: self._slide(round(STEPS * share)), PLAY_SECONDS
        )
        self.slider = Slider(session, "The constant's value, within its range", STEPS)
        self.field = NumberField("000/000")
        describe(self.field, "A fraction or a decimal. The range widens to hold it")
        self.setLayout(row(self.name, self.play, self.slider, self.field))
        self.slider.valueChanged.connect(self._slide)
        self.field.editingFinished.connect(self._read_field)

    @property
    def constant(self) -> Constant:
        return self._session.scene.constants.used[self._place]

    def refresh(self) -> None:
        constant = self.constant
        self.name.setText(pretty_name(constant.name))
        self.slider.setAccessibleName(constant.name)
        self.field.setText(number_text(constant.value))
        if not self.slider.isSliderDown():
            self.slider.show_share(float((constant.value - constant.low) / (constant.high - constant.low)))

    def set_range(self, text: str) -> None:
        """Two numbers with a comma between."""
        name, (low, _, high) = self.constant.name, text.partition(",")

        def change(scene: Scene) -> Scene:
            return replace(
                scene, **scene.constants.with_range(name, low, high).applied(scene.model, scene.metric)
            )

        self._session.adjust(f"Change the Range of {name}", change)

    def _slide(self, step: int) -> None:
        self._set(self.constant.along(Fraction(step, STEPS)), run=self.constant.name)

    def _read_field(self) -> None:
        if self.field.isModified():
            self.field.setModified(False)
            self._set(self.field.text())

    def _set(self, value: object, run: str | None = None) -> None:
        name, plotted = self.constant.name, len(self._session.scene.constants.used) > 1

        def change(scene: Scene) -> Scene:
            scene = scene.with_constants(**{name: value})
            return replace(scene, appearance=replace(scene.appearance, swept=name)) if plotted else scene

        self._session.adjust(f"Change {name}", change, run)

    def _ask_for_range(self) -> None:
        constant, dialog = self.constant, QInputDialog(self)
        dialog.setWindowTitle("Range")
        dialog.setLabelText("The lowest and the highest value, with a comma between")
        dialog.setTextValue(f"{number_text(constant.low)}, {number_text(constant.high)}")
        dialog.textValueSelected.connect(self.set_range)
        dialog.finished.connect(dialog.deleteLater)
        dialog.open()


class ConstantsPanel(QWidget):
    """A value at which there is no answer is named with its cause, and the last good scene stays."""

    def __init__(self, session: Session) -> None:
        super().__init__()
        self._session = session
        self.rows: list[ConstantRow] = []
        self.error, self.plot = label(role="error", wrap=True), SweepView(session)
        self.plot.setFixedHeight(170)
        self._column = column(self.plot, self.error)
        self.setLayout(self._column)
        session.scene_changed.connect(self._refresh)
        session.appearance_changed.connect(self._refresh)
        session.refused.connect(self._show_refusal)
        self._refresh()

    def _refresh(self) -> None:
        scene = self._session.scene
        count = len(scene.constants.used)
        while len(self.rows) < count:
            self.rows.append(ConstantRow(self._session, len(self.rows)))
            self._column.insertWidget(len(self.rows) - 1, self.rows[-1])
        for place, each in enumerate(self.rows):
            each.setVisible(place < count)
            if place < count:
                each.refresh()
        self.plot.setVisible(count > 0 and main_picture(scene) != "sweep")
        say(self.error, "")

    def _show_refusal(self, source: str, message: str) -> None:
        if source == ADJUSTMENT:
            say(self.error, sentence(message))
            self._session.message.emit(sentence(message))
