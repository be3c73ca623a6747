"""The middle of the window."""

from collections.abc import Callable

from PySide6.QtCore import Qt, QTimer, Signal
from PySide6.QtWidgets import QSplitter, QStackedLayout, QWidget

from wassvar.pictures.build import main_picture
from wassvar_gui.state.session import Session
from wassvar_gui.views.adjusting import MetricMapView, SweepView
from wassvar_gui.views.bars import BarsView
from wassvar_gui.views.map import FlatMapView
from wassvar_gui.views.parameters import Parameters
from wassvar_gui.views.scene_view import SceneView
from wassvar_gui.views.simplex import SimplexView, has_simplex
from wassvar_gui.views.table import TableView

_MADE_ON_DEMAND: dict[str, Callable[[Session], SceneView]] = {
    "table": TableView,
    "metrics": MetricMapView,
    "sweep": SweepView,
}


class MainView(QWidget):
    """The scene's main picture. Where there is no simplex, W over the model stands above the bars of μ."""

    drawn = Signal()  # once, when the first picture is on the screen

    def __init__(self, session: Session, parent: QWidget | None = None) -> None:
        super().__init__(parent)
        self.session = session
        self.simplex = SimplexView(session)
        self.parameters = Parameters(session, opengl=True)
        self.bars = BarsView(session)
        self.flat = FlatMapView(session)
        self._split = QSplitter(Qt.Orientation.Vertical, childrenCollapsible=False, handleWidth=1)
        self._split.addWidget(self.parameters)
        self._split.addWidget(self.bars)
        self._split.setSizes([6400, 3600])
        self._stack = QStackedLayout(self)
        self._stack.addWidget(self.simplex)
        self._stack.addWidget(self._split)
        self._stack.addWidget(self.flat)
        self._views: dict[str, SceneView] = {"simplex": self.simplex, "map": self.flat}
        self._drawn = False
        self.simplex.painted.connect(self._note_paint)
        self.parameters.painted.connect(self._note_paint)
        self.flat.painted.connect(self._note_paint)
        session.scene_changed.connect(self._follow_scene)
        session.appearance_changed.connect(self._follow_scene)
        self._follow_scene()

    @property
    def current(self) -> SceneView:
        """The large picture."""
        name = main_picture(self.session.scene)
        if name in _MADE_ON_DEMAND and name not in self._views:
            self._views[name] = _MADE_ON_DEMAND[name](self.session)
            self._views[name].painted.connect(self._note_paint)
            self._stack.addWidget(self._views[name])
        return self._views.get(name, self.parameters.current)

    @property
    def view(self) -> str:
        """The name by which `figure.build` knows the large picture."""
        return self.current.view

    @property
    def note(self) -> str:
        """Why OpenGL is not used, if it is not."""
        return self.current.note

    def reset_view(self) -> None:
        self.current.reset_view()

    def zoom(self, steps: float) -> None:
        self.current.zoom(steps)

    def _follow_scene(self) -> None:
        simplex, current = has_simplex(self.session.scene), self.current
        focused = self.isAncestorOf(self.window().focusWidget())  # hiding it would send the keys elsewhere
        self.bars.setVisible(not simplex)
        self._stack.setCurrentWidget(self._split if current.view == "parameters" else current)
        before, keyed = self.focusProxy(), current if simplex or current.view != "parameters" else self.bars
        self.setFocusProxy(keyed)
        if focused and keyed is not before:
            self.setFocus()

    def _note_paint(self) -> None:
        if not self._drawn:
            self._drawn = True
            QTimer.singleShot(0, self, self.drawn.emit)
