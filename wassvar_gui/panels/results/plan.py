"""An optimal transport plan from μ to the chosen minimizer."""

from PySide6.QtGui import QResizeEvent
from PySide6.QtWidgets import QWidget

from wassvar.base.arrays import FloatArray
from wassvar_gui.panels.common.controls import tool_button
from wassvar_gui.state.session import Session
from wassvar_gui.views.scene_view import SceneView


class PlanPanel(SceneView):
    """Where minimizers tie, a button steps through them. It floats, so that a drag never moves a layout."""

    def __init__(self, session: Session, parent: QWidget | None = None) -> None:
        super().__init__(session, "plan", parent, opengl=False)
        self.describe("Transport plan", "The mass moved from each state of μ (column) to each of ν (row).")
        self.chooser = tool_button("", "Show the plan of the next minimizer", self._choose_next)
        self.chooser.setParent(self)
        session.solution_changed.connect(self._follow_minimizers)
        session.display.highlight_changed.connect(self._follow_minimizers)
        self._follow_minimizers()

    @property
    def current(self) -> SceneView:
        """The view on show."""
        return self

    def click(self, pixel: FloatArray) -> None:
        """The entries are only pointed at."""

    def resizeEvent(self, event: QResizeEvent) -> None:
        super().resizeEvent(event)
        self._place_chooser()

    def _choose_next(self) -> None:
        self.session.display.select_minimizer(
            (self.session.display.highlight.minimizer + 1) % len(self.session.solution.minimizers)
        )

    def _follow_minimizers(self) -> None:
        count = len(self.session.solution.minimizers)
        if count > 1:
            self.chooser.setText(f"{self.session.display.highlight.minimizer + 1} of {count} ▸")
            self._place_chooser()
        self.chooser.setVisible(count > 1)

    def _place_chooser(self) -> None:
        self.chooser.adjustSize()
        self.chooser.move(0, -1)
