"""W over the parameters, beside the simplex; or the simplex, once the two have changed places."""

from PySide6.QtWidgets import QStackedLayout, QWidget

from wassvar.pictures.build import main_picture
from wassvar_gui.state.session import Session
from wassvar_gui.views.parameters import Parameters
from wassvar_gui.views.scene_view import SceneView
from wassvar_gui.views.simplex import SmallSimplexView


class ParametersPanel(QWidget):
    def __init__(self, session: Session, parent: QWidget | None = None) -> None:
        super().__init__(parent)
        self._session, self.plots = session, Parameters(session)
        self._simplex: SmallSimplexView | None = None  # made when first needed, as it takes an OpenGL context
        self._stack = QStackedLayout(self)
        self._stack.addWidget(self.plots)
        session.problem_changed.connect(self._follow_scene)
        session.appearance_changed.connect(self._follow_scene)
        self._follow_scene()

    @property
    def current(self) -> SceneView:
        """The view on show."""
        shown = self._stack.currentWidget()
        return shown if isinstance(shown, SceneView) else self.plots.current

    def _follow_scene(self) -> None:
        scene = self._session.scene
        if scene.size in (3, 4) and main_picture(scene) not in ("simplex", "map"):
            if self._simplex is None:
                self._simplex = SmallSimplexView(self._session)
                self._stack.addWidget(self._simplex)
            self._stack.setCurrentWidget(self._simplex)
        else:
            self._stack.setCurrentWidget(self.plots)
