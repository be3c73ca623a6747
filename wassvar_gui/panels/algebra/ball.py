"""The ball beside the table of degrees, which the user can turn."""

from dataclasses import replace

from wassvar.algebra.degrees.faces import FaceDegrees
from wassvar.pictures.degrees import degrees_figure
from wassvar.pictures.primitives.figure import Figure
from wassvar.view import Camera
from wassvar_gui.state.session import Session
from wassvar_gui.views.navigation import NavigableWidget


class DegreeBall(NavigableWidget):
    """The ball coloured by degree. It is seen from the same side as the simplex, and turns with it."""

    def __init__(self, session: Session) -> None:
        super().__init__(opengl=False)
        self._session = session
        self._degrees: FaceDegrees | None = None
        self.setAccessibleName("The ball, with its faces coloured by their degrees")
        self.setMinimumSize(200, 140)
        session.camera_changed.connect(self.reproject)
        session.display.theme_changed.connect(self.rebuild)

    def show_degrees(self, degrees: FaceDegrees | None) -> None:
        """With None, or on more than four states, the view hides."""
        self._degrees = degrees
        self.setVisible(degrees is not None and degrees.metric.size in (3, 4))
        self.rebuild()

    def build(self) -> Figure:
        return degrees_figure(replace(self._session.figure_input(), face_degrees=self._degrees))

    def camera(self) -> Camera:
        seen = self._session.scene.camera
        return Camera(seen.azimuth, seen.elevation)

    def home(self) -> Camera | None:
        return None if self.figure.frame.flat else Camera()

    def set_camera(self, camera: Camera) -> None:
        turned = replace(self._session.scene.camera, azimuth=camera.azimuth, elevation=camera.elevation)
        self._session.set_camera(turned)
