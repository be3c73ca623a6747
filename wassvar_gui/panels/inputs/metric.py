"""The metric as a graph whose distances are dragged."""

from PySide6.QtGui import QShowEvent
from PySide6.QtWidgets import QCheckBox, QWidget

from wassvar.pictures.metrics.graph import MOST_STATES
from wassvar.scene import Scene
from wassvar_gui.panels.common.controls import column, describe
from wassvar_gui.state.session import Session
from wassvar_gui.views.adjusting import MetricGraphView


def has_graph(scene: Scene) -> bool:
    """A metric with constants in it is moved by their sliders."""
    return 2 < scene.size <= MOST_STATES and scene.constants.metric is None


class MetricPanel(QWidget):
    def __init__(self, session: Session) -> None:
        super().__init__()
        self._session, self.graph = session, MetricGraphView(session)
        self.graph.setFixedHeight(180)
        self.triangle = QCheckBox("Keep the triangle inequality")
        describe(
            self.triangle,
            "A distance stops at its shortest detour, and shortens the ways that pass through it",
        )
        self.triangle.toggled.connect(lambda on: setattr(self.graph, "keeps_triangle", on))
        self.setLayout(column(self.graph, self.triangle))

    def showEvent(self, event: QShowEvent) -> None:
        self.triangle.setChecked(True)
        self.triangle.setChecked(self._session.scene.metric.broken_triangle is None)
