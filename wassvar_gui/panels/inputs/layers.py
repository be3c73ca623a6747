"""The controls of the picture: the ball, the cells, and a switch and an opacity for each layer."""

from functools import partial

from PySide6.QtCore import Qt
from PySide6.QtGui import QShowEvent
from PySide6.QtWidgets import QCheckBox, QGridLayout, QWidget

from wassvar.pictures import looks
from wassvar.pictures.build import main_picture
from wassvar.scene import Scene
from wassvar_gui.panels.common.controls import Choice, Slider, column, describe, label, row
from wassvar_gui.panels.common.player import PlayButton
from wassvar_gui.state.session import Session

RADIUS_STEPS = 400
COLOURINGS = {"distance": "By distance from μ", "cell": "By cell", "plain": "Plain"}


def _switch(title: str, tip: str) -> QCheckBox:
    box = QCheckBox(title)
    describe(box, tip)
    return box


def has_shapes(scene: Scene) -> bool:
    """Whether the ShapePanel has anything to control."""
    return _shows_ball(scene) or _shows_cells(scene)


def _shows_ball(scene: Scene) -> bool:
    return looks.is_visible(scene.appearance, "ball") and main_picture(scene) in ("simplex", "parameters")


def _shows_cells(scene: Scene) -> bool:
    """Whether the cells are the subject of the picture, or have been moved from their places."""
    appearance = scene.appearance
    moved = appearance.truncated or appearance.explode is not None
    return scene.size in (3, 4) and (appearance.look == "cells" or moved)


class ShapePanel(QWidget):
    """The radius and clipping of the ball, and the explosion and truncation of the cells."""

    def __init__(self, session: Session) -> None:
        super().__init__()
        self._session = session
        self.radius = Slider(session, "The radius of the ball, up to the largest entry of d", RADIUS_STEPS)
        self.radius_value = label(role="muted")
        describe(self.radius_value, "The radius, in the units of the metric")
        self.radius_value.setAlignment(Qt.AlignmentFlag.AlignRight | Qt.AlignmentFlag.AlignVCenter)
        self.touching = _switch("Touching", "Keep the radius at W(μ, model), where the ball meets the model")
        self.clipped = _switch("Clipped", "Draw only the part of the ball that lies in the simplex")
        self.explode = Slider(session, "Pull the cells apart")
        self.truncated = _switch("Without the corners", "Leave out the cell at each corner of the simplex")

        self.play = PlayButton(session, "Grow the ball until it touches the model", self._grow, 2.5)
        self._ball, self._cells = QWidget(), QWidget()
        radius = row(label("Radius"), self.play, self.radius, self.radius_value)
        self._ball.setLayout(column(radius, row(self.touching, self.clipped, None)))
        self._cells.setLayout(column(row(label("Explode"), self.explode), self.truncated))
        self.setLayout(column(self._ball, self._cells))

        self.radius.valueChanged.connect(self._set_radius)
        self.touching.clicked.connect(self._set_touching)
        self.clipped.clicked.connect(lambda on: session.set_appearance(ball_clipped=on))
        self.explode.valueChanged.connect(
            lambda value: session.set_appearance("explode", explode=value / 100)
        )
        self.truncated.clicked.connect(lambda on: session.set_appearance(truncated=on))
        session.appearance_changed.connect(self._refresh)
        session.problem_changed.connect(self._refresh)
        session.display.theme_changed.connect(self._refresh)
        session.solution_changed.connect(self._show_radius)

    def showEvent(self, event: QShowEvent) -> None:
        self._refresh()

    def _set_radius(self, value: int) -> None:
        radius = self._session.scene.metric.scale * value / RADIUS_STEPS
        self._session.set_appearance("radius", ball_radius=radius)

    def _grow(self, share: float) -> None:
        radius = self._session.solution.distance * (1 - (1 - share) ** 2)
        self._session.set_appearance(ball_radius=None if share == 1 else radius)

    def _set_touching(self, touching: bool) -> None:
        self._session.set_appearance(ball_radius=None if touching else self._session.solution.distance)

    def _refresh(self) -> None:
        appearance = self._session.scene.appearance
        # A fixed size keeps a new text from laying out the panel again in mid-drag.
        self.radius_value.setFixedSize(self.fontMetrics().size(0, "0.0000"))
        self.touching.setChecked(appearance.ball_radius is None)
        self.clipped.setChecked(appearance.ball_clipped)
        self.explode.show_share(looks.explode(appearance))
        self.truncated.setChecked(appearance.truncated)
        self._ball.setVisible(_shows_ball(self._session.scene))
        self._cells.setVisible(_shows_cells(self._session.scene))
        self.clipped.setVisible(self._session.scene.size in (3, 4))
        self._show_radius()

    def _show_radius(self) -> None:
        if self.isVisible():
            scene = self._session.scene
            radius = scene.appearance.ball_radius
            radius = self._session.solution.distance if radius is None else radius
            self.radius.show_share(radius / scene.metric.scale)
            self.radius_value.setText(f"{radius:.3f}" if radius < 10 else f"{radius:.3g}".replace("e+0", "e"))


class LayersPanel(QWidget):
    """A switch and an opacity slider for each layer that the picture has, and the model's colouring."""

    def __init__(self, session: Session) -> None:
        super().__init__()
        self._session = session
        self.switches: dict[str, QCheckBox] = {}
        self.opacities: dict[str, Slider] = {}
        self.colouring = Choice("What the colour of the model shows", COLOURINGS)
        self.colouring.activated.connect(
            lambda: session.set_appearance(colouring=self.colouring.currentData())
        )
        grid = QGridLayout()
        grid.setVerticalSpacing(4)
        grid.setColumnStretch(1, 1)
        for line, (layer, (title, tip)) in enumerate(looks.LAYERS.items()):
            switch = self.switches[layer] = _switch(title, tip)
            opacity = self.opacities[layer] = Slider(session, f"Opacity: {title}", role="quiet")
            switch.clicked.connect(partial(self._set_visible, layer))
            opacity.valueChanged.connect(partial(self._set_opacity, layer))
            grid.addWidget(switch, line, 0)
            grid.addWidget(opacity, line, 1)
        colours = row(label("Colour"), self.colouring)
        colours.setStretch(1, 1)
        self.setLayout(column(grid, colours))
        session.scene_changed.connect(self._refresh)
        session.appearance_changed.connect(self._refresh)

    def showEvent(self, event: QShowEvent) -> None:
        self._refresh()

    def _set_visible(self, layer: str) -> None:
        visible = self.switches[layer].isChecked()
        appearance = looks.with_layer(self._session.scene.appearance, layer, visible=visible)
        self._session.show_appearance(appearance)

    def _set_opacity(self, layer: str, percent: int) -> None:
        appearance = looks.with_layer(self._session.scene.appearance, layer, opacity=percent / 100)
        self._session.show_appearance(appearance, run=layer)

    def _refresh(self) -> None:
        if not self.isVisible():
            return
        appearance = self._session.scene.appearance
        self.colouring.choose(looks.colouring(appearance))
        drawn = looks.layers_for(self._session.scene)
        for layer, switch in self.switches.items():
            switch.setVisible(layer in drawn)
            self.opacities[layer].setVisible(layer in drawn)
            switch.setChecked(looks.is_visible(appearance, layer))
            self.opacities[layer].setEnabled(switch.isChecked())
            self.opacities[layer].show_share(looks.opacity(appearance, layer))
