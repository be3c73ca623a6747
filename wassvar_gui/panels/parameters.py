"""W over the parameters, beside the simplex."""

from PySide6.QtCore import Signal
from PySide6.QtWidgets import QWidget

from wassvar_gui.state.session import Session
from wassvar_gui.views.parameters import Parameters
from wassvar_gui.views.simplex import has_simplex


class ParametersPanel(Parameters):
    useful_changed = Signal()

    def __init__(self, session: Session, parent: QWidget | None = None) -> None:
        super().__init__(session, parent)
        self.useful = has_simplex(session.scene)  # or else the main view shows the same picture
        session.problem_changed.connect(self._follow_problem)

    def _follow_problem(self) -> None:
        if self.useful != has_simplex(self.session.scene):
            self.useful = not self.useful
            self.useful_changed.emit()
