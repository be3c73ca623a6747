"""Whether the distance is more than chance: N, the test, the interval and the null distribution."""

import math
from dataclasses import replace

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QCheckBox, QWidget

from wassvar.base.limits import MAX_SAMPLE_SIZE
from wassvar.pictures.looks import is_visible, with_layer
from wassvar.statistics.wording import describe_interval, describe_test
from wassvar_gui.panels.common.controls import (
    NumberField,
    Slider,
    column,
    describe,
    label,
    row,
    say,
    set_property,
)
from wassvar_gui.panels.common.wording import sentence
from wassvar_gui.state.session import Session
from wassvar_gui.state.slow_parts import SlowPartJob
from wassvar_gui.views.scene_view import SceneView

STEPS, DECADES = 200, 4
"""The slider runs from 10 over so many powers of ten."""

NEEDS_SIZE = "A test needs the size of the sample. Type N, or move its slider."


class ChancePanel(QWidget):
    def __init__(self, session: Session) -> None:
        super().__init__()
        self._session, self.job = session, SlowPartJob(session, "chance")
        self.switch = QCheckBox("Test the fit")
        describe(self.switch, "Resample, to see whether the distance is more than chance and how sure it is")
        self.slider, self.field = Slider(session, "The sample size N", STEPS), NumberField("00000000")
        self.field.setPlaceholderText("unknown")
        describe(self.field, "The sample size N")
        self.text = label(wrap=True)
        self.text.setTextInteractionFlags(Qt.TextInteractionFlag.TextSelectableByMouse)
        self.plot = SceneView(session, "test", opengl=False)
        self.plot.describe(
            "Null distribution", "W for resamples under the model, with the data's own marked."
        )
        self.plot.setFixedHeight(150)
        self._body = QWidget()
        self._body.setLayout(column(row(label("N"), self.slider, self.field), self.text, self.plot))
        self.setLayout(column(self.switch, self._body, margins=(0, 6, 0, 0)))
        self.switch.clicked.connect(self.toggle)
        self.slider.valueChanged.connect(
            lambda step: self._set(int(float(f"{10 ** (1 + DECADES * step / STEPS):.2g}")), "N")
        )
        self.field.editingFinished.connect(self._read_field)
        for signal in (
            session.scene_changed,
            session.appearance_changed,
            self.job.changed,
            session.dragging_changed,
        ):
            signal.connect(self._refresh)
        self._refresh()

    def toggle(self) -> None:
        appearance = self._session.scene.appearance
        self._session.show_appearance(
            with_layer(appearance, "test", visible=not is_visible(appearance, "test"))
        )

    def _read_field(self) -> None:
        text = self.field.text().replace(",", "").replace(" ", "")
        good = text.isascii() and text.isdigit() and len(text) < 20 and 0 < int(text) <= MAX_SAMPLE_SIZE
        set_property(self.field, "invalid", bool(text) and not good)
        if good:
            self._set(int(text))

    def _set(self, size: int, run: str | None = None) -> None:
        self._session.adjust("Change N", lambda scene: replace(scene, sample_size=size), run)

    def _refresh(self) -> None:
        scene, chance = self._session.scene, self.job.value
        wanted, size = is_visible(scene.appearance, "test"), scene.sample_size
        self.switch.setChecked(wanted)
        self._body.setVisible(wanted)
        if not wanted:
            return
        self.field.setText("" if size is None else str(size))
        if size and not self.slider.isSliderDown():
            self.slider.show_share(max(math.log10(size) - 1, 0) / DECADES)
        current = chance is not None and (chance.mu, chance.sample_size) == (scene.mu, size)
        self.text.setEnabled(chance is None or (current and not self._session.dragging))
        if self._session.dragging:  # a change of layout would move the slider under the pointer
            return
        self.plot.setVisible(size is not None)
        lines = [
            NEEDS_SIZE
            if size is None
            else sentence(self.job.obstacle)
            if self.job.obstacle
            else "Resampling…"
        ]
        if chance is not None:
            lines = [*describe_test(chance.test), *chance.test.notes]
            lines += [describe_interval(chance.interval)] if chance.interval else []
            lines += ["μ is rounded to whole counts for this."] * (scene.counts is None)
        say(self.text, "\n".join(lines))
