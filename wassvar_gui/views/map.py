"""The gestures of the Map look, and the flat view of its plane."""

import numpy as np
from PySide6.QtCore import Qt
from PySide6.QtGui import QMouseEvent
from PySide6.QtWidgets import QWidget

from wassvar.base.arrays import FloatArray
from wassvar.pictures.layout.picking import REACH, Pick
from wassvar.pictures.map import words
from wassvar.pictures.map.drawing import placing
from wassvar.pictures.map.pictures import model_section
from wassvar.pictures.map.planes import direction_of, is_mapped, plane_of
from wassvar.pictures.primitives.space import CORNERS, embed
from wassvar_gui.state.map_plane import step_plane, turn_plane
from wassvar_gui.state.session import Session
from wassvar_gui.views.draggable import DraggableView
from wassvar_gui.views.gestures.modes import DEGREES_PER_PIXEL, Mode
from wassvar_gui.views.gestures.reach import Reach
from wassvar_gui.views.navigation import CONTROL, SHIFT

_PLANE_KEYS: dict[int, float] = {Qt.Key.Key_PageUp: 1.0, Qt.Key.Key_PageDown: -1.0}


class TurnPlane(Mode):
    """The plane turns about μ as if its near side were pulled by the mouse."""

    cursor = Qt.CursorShape.SizeAllCursor

    def __init__(self, session: Session, rotation: FloatArray, pixel: FloatArray) -> None:
        self._session, self._rotation, self._pixel = session, rotation, pixel
        self._normal = session.scene.appearance.map_normal
        self._direction = direction_of(plane_of(session.scene))

    def move(self, pixel: FloatArray, modifiers: Qt.KeyboardModifier) -> None:
        right, down = np.radians((pixel - self._pixel) * DEGREES_PER_PIXEL)
        if angle := float(np.hypot(right, down)):
            axis, start = np.array([down, right, 0.0]) / angle @ self._rotation, self._direction
            along = axis * (axis @ start)
            self._session.begin_drag()
            turn_plane(
                self._session, along + (start - along) * np.cos(angle) + np.cross(axis, start) * np.sin(angle)
            )

    def cancel(self) -> None:
        self._session.set_appearance(map_normal=self._normal)

    def finish(self) -> None:
        self._session.end_drag()


class MappedView(DraggableView):
    """Where a map is shown, pointing names its regions, and the gestures for depth move its plane."""

    @property
    def has_plane(self) -> bool:
        return is_mapped(self.session.scene) and self.session.scene.size == 4

    def mode_for(self, pixel: FloatArray, button: Qt.MouseButton, modifiers: Qt.KeyboardModifier) -> Mode:
        turns = self.has_plane and modifiers & CONTROL and button == Qt.MouseButton.LeftButton
        if turns and not (self.figure.frame.flat or self._is_on_mu(pixel)):
            return TurnPlane(self.session, self.projection.rotation, pixel)
        return super().mode_for(pixel, button, modifiers)

    def scroll_by(self, notches: float, pixel: FloatArray, modifiers: Qt.KeyboardModifier) -> bool:
        if self.has_plane and (modifiers & SHIFT or self.figure.frame.flat or self._is_on_mu(pixel)):
            step_plane(self.session, notches)
            return True
        return super().scroll_by(notches, pixel, modifiers)

    def press_key(self, key: int, modifiers: Qt.KeyboardModifier) -> bool:
        if self.has_plane and key in _PLANE_KEYS:
            step_plane(self.session, _PLANE_KEYS[key] * (5 if modifiers & SHIFT else 1))
            return True
        return super().press_key(key, modifiers)

    def pick(self, pixel: FloatArray) -> Pick:
        """A map hides the cells, and the part of a surface that lies behind its plane."""
        found = super().pick(pixel)
        if not is_mapped(self.session.scene):
            return found
        if found.nu is None:
            return Pick()
        surface = (
            self.has_plane and found.minimizer is None and len(self.session.problem.meshes.fine.triangles)
        )
        if surface and (mu := self._mu_under(pixel)) is not None:
            behind = (embed(mu) - embed(found.nu)) @ self.projection.rotation[2]
            return Pick() if behind > REACH * self.reach().pixel_depth else found
        return found

    def hover(self, pixel: FloatArray | None) -> None:
        super().hover(pixel)
        atlas = self.figure_input().atlas
        if pixel is None or atlas is None or self.readout or self._is_on_mu(pixel):
            return
        if (mu := self._mu_under(pixel)) is not None and (index := atlas.region_at(mu)) is not None:
            self.show_readout(pixel, words.region_rows(index, atlas.regions[index]))

    def _mu_under(self, pixel: FloatArray) -> FloatArray | None:
        reach = self.reach()
        mu: FloatArray = reach.chord(pixel).ends[0]
        return mu if not reach.solid and np.hypot(*(reach.locate(mu)[0] - pixel)) < 1 else None


class FlatMapView(MappedView):
    """The plane in the tetrahedron, seen from straight above."""

    def __init__(self, session: Session, parent: QWidget | None = None) -> None:
        super().__init__(session, "map", parent, opengl=False)
        self.describe("Map", "Drag μ on the plane; Ctrl keeps it from snapping. The wheel moves the plane.")
        self.setMinimumHeight(150)

    def reach(self) -> Reach:
        plane = plane_of(self.session.scene)
        if not len(plane.corners):
            return Reach(np.eye(4), CORNERS[4], self.projection, solid=True)
        return Reach(plane.corners, placing(plane)(plane.corners), self.projection)

    def mousePressEvent(self, event: QMouseEvent) -> None:
        if len(plane_of(self.session.scene).corners):
            super().mousePressEvent(event)

    def pick(self, pixel: FloatArray) -> Pick:
        """A point at which the model meets the plane."""
        session, plane = self.session, plane_of(self.session.scene)
        if not (len(plane.corners) and self.figure_input().strength("model")):
            return Pick()
        curves, points = model_section(session.problem, plane)
        shares = np.linspace(0, 1, 9)[:, None, None]
        nus = np.concatenate([points, *(curves[:, 0] + shares * (curves[:, 1] - curves[:, 0]))])
        gaps = np.hypot(*(self.projection.project(placing(plane)(nus))[:, :2] - pixel).T)
        if not len(gaps) or gaps.min() > REACH:
            return Pick()
        nu = nus[gaps.argmin()]
        return Pick(nu=nu, value=float(session.problem.transport.distance(session.solution.mu_array, nu)))
