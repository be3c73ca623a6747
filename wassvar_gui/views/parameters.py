"""W over the model's parameters: a plot, a map or a graph, a cube, or a slice."""

from PySide6.QtCore import QRectF, Qt, Signal
from PySide6.QtGui import QPainter, QResizeEvent
from PySide6.QtWidgets import QStackedLayout, QToolButton, QWidget

from wassvar.models.kinds import Parametrised
from wassvar.pictures.build import main_picture
from wassvar_gui.state.session import Session
from wassvar_gui.views import cues
from wassvar_gui.views.scene_view import SceneView


class ParametersView(SceneView):
    """Says under the picture why OpenGL is not used, if it is not."""

    def __init__(self, session: Session, parent: QWidget | None = None, *, opengl: bool) -> None:
        super().__init__(session, "parameters", parent, opengl=opengl)
        self.describe("W over the parameters", "Point at the picture for ν and W(μ, ν); click for its cell.")

    def paint_cues(self, painter: QPainter) -> None:
        area, session = QRectF(self.rect()), self.session
        if self.note and main_picture(session.scene) == "parameters":  # or else the simplex says it
            cues.paint_footer(painter, area, session.display.theme, self.note)
        super().paint_cues(painter)


class Parameters(QWidget):
    """The picture, with a switch between map and graph if there are two parameters.

    Flat pictures are QPainter's, which spares most launches a second OpenGL context, unless `opengl`.
    """

    painted = Signal()

    def __init__(self, session: Session, parent: QWidget | None = None, *, opengl: bool = False) -> None:
        super().__init__(parent)
        self.session = session
        self._opengl = opengl
        self._views: dict[bool, ParametersView] = {}
        self._stack = QStackedLayout(self)
        self.switch = QToolButton(self)
        self.switch.setText("3D")
        self.switch.setCheckable(True)
        self.switch.setProperty("role", "look")
        self.switch.setToolTip("Show W as a graph in space, or as a flat map")
        self.switch.setAccessibleName("Graph in space")
        self.switch.setFocusPolicy(Qt.FocusPolicy.TabFocus)
        self.switch.clicked.connect(self._choose_graph)
        session.problem_changed.connect(self._follow)
        session.appearance_changed.connect(self._follow)
        self._follow()

    @property
    def current(self) -> SceneView:
        """The view on show."""
        view = self._stack.currentWidget()
        assert isinstance(view, SceneView)
        return view

    def resizeEvent(self, event: QResizeEvent) -> None:
        self.switch.adjustSize()
        self.switch.move(self.width() - self.switch.width() - 4, self.height() - self.switch.height() - 3)

    def _choose_graph(self, graph: bool) -> None:
        self.session.set_appearance(graph=graph)

    def _follow(self) -> None:
        scene = self.session.scene
        count = len(scene.model.parameters) if isinstance(scene.model, Parametrised) else 0
        opengl = self._opengl or count > 2 or (count == 2 and scene.appearance.graph)
        if opengl not in self._views:
            self._views[opengl] = ParametersView(self.session, opengl=opengl)
            self._views[opengl].painted.connect(self.painted)
            self._stack.addWidget(self._views[opengl])
        self._stack.setCurrentWidget(self._views[opengl])
        self.switch.setChecked(scene.appearance.graph)
        self.switch.setVisible(count == 2)
        self.switch.raise_()
