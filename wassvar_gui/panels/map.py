"""The map of all μ beside the simplex."""

from PySide6.QtWidgets import QWidget

from wassvar_gui.state.session import Session


class MapPanel(QWidget):
    def __init__(self, session: Session) -> None:
        super().__init__()
        self._session = session
