"""The controls that turn and move the map's plane."""

import math
from itertools import combinations

import numpy as np
from PySide6.QtWidgets import QWidget

from wassvar.base.arrays import FloatArray
from wassvar.maps.plane import Plane
from wassvar.pictures.map.planes import direction_of, normal_along, plane_of
from wassvar.pictures.map.words import mass_name, plane_text
from wassvar.pictures.primitives.space import CORNERS
from wassvar_gui.panels.common.controls import Choice, Slider, column, label, row
from wassvar_gui.state.map_plane import STEPS, carried, height_of, turn_plane
from wassvar_gui.state.session import Session

_FACING = "Facing the view"


def _named_normals() -> dict[str, tuple[float, ...]]:
    eye, names = np.eye(4), [mass_name(state) for state in range(4)]
    normals = {names[i]: eye[i] for i in range(4)}
    normals |= {f"{names[0]} + {names[j]}": eye[0] + eye[j] for j in range(1, 4)}
    normals |= {f"{names[i]} − {names[j]}": eye[i] - eye[j] for i, j in combinations(range(4), 2)}
    return {f"{name} fixed": tuple(normal.tolist()) for name, normal in normals.items()}


_NORMALS = _named_normals()


class PlaneControls(QWidget):
    """The list shows the plane's equation and offers simple planes. The sliders reach every plane."""

    def __init__(self, session: Session) -> None:
        super().__init__()
        self._session = session
        self.choice = Choice(
            "The plane through μ that is mapped", {name: name for name in (*_NORMALS, _FACING)}
        )
        self.move_slider = Slider(session, "Move the plane, and μ with it", STEPS)
        self.turn_slider = Slider(session, "Turn the plane about the upright axis", 180)
        self.tilt_slider = Slider(session, "Tilt the plane", 90)
        sliders = {"Move": self.move_slider, "Turn": self.turn_slider, "Tilt": self.tilt_slider}
        for name, slider in sliders.items():
            slider.setAccessibleName(f"{name} the plane")
            slider.setMinimumWidth(30)
        self.choice.setAccessibleName("Plane")
        self.setLayout(
            column(row(*(part for name, s in sliders.items() for part in (label(name, "muted"), s))))
        )
        self._start: FloatArray | None = None  # μ when the slider was taken: the way back is the way out
        self._shown: Plane | None = None
        self.choice.activated.connect(self._choose)
        self.move_slider.sliderPressed.connect(self._take_hold)
        self.move_slider.valueChanged.connect(self._move)
        self.turn_slider.valueChanged.connect(self._turn)
        self.tilt_slider.valueChanged.connect(self._turn)

    def show_plane(self, plane: Plane) -> None:
        if plane == self._shown:
            return
        self._shown = plane
        self.choice.setPlaceholderText(f"Plane {plane_text(plane)}")
        self.choice.setCurrentIndex(-1)
        self.choice.update()
        self.move_slider.show_share(height_of(plane))
        if self._session.scene.appearance.map_normal != normal_along(self._direction()):
            x, y, z = direction_of(plane).tolist()
            self.turn_slider.show_share(math.atan2(y, x) / math.tau + 0.5)
            self.tilt_slider.show_share(math.asin(max(min(z, 1.0), -1.0)) / math.pi + 0.5)

    def _direction(self) -> FloatArray:
        turn, tilt = self.turn_slider, self.tilt_slider
        return _towards(360 * turn.value() / turn.maximum() - 180, 180 * tilt.value() / tilt.maximum() - 90)

    def _choose(self) -> None:
        name, camera = self.choice.currentData(), self._session.scene.camera
        self.choice.setCurrentIndex(-1)
        # A normal that points away from the eye gives a flat map that is no mirror image of the one in space.
        away = -_towards(camera.azimuth, camera.elevation)
        normal = normal_along(away) if name == _FACING else _NORMALS[name]
        if np.array(normal) @ CORNERS[4] @ away < 0:
            normal = tuple(0.0 - weight for weight in normal)
        self._session.set_appearance(map_normal=normal)

    def _take_hold(self) -> None:
        self._start = self._session.solution.mu_array

    def _move(self, step: int) -> None:
        session = self._session
        start = self._start if self.move_slider.isSliderDown() else None
        mu = session.solution.mu_array if start is None else start
        session.set_mu(carried(plane_of(session.scene), mu, step), "plane")

    def _turn(self) -> None:
        turn_plane(self._session, self._direction())


def _towards(azimuth: float, elevation: float) -> FloatArray:
    """The direction (3,) with these angles in degrees, as a camera measures them."""
    turn, rise = math.radians(azimuth), math.radians(elevation)
    return np.array([math.cos(rise) * math.cos(turn), math.cos(rise) * math.sin(turn), math.sin(rise)])
