"""The middle of the window: the looks, any message, and the main picture."""

from collections.abc import Callable

from PySide6.QtCore import Qt
from PySide6.QtGui import QPalette
from PySide6.QtWidgets import QWidget

from wassvar.scene import Scene
from wassvar_gui.panels.common.banner import Banner
from wassvar_gui.panels.common.controls import column, row, set_property, tool_button
from wassvar_gui.panels.inputs.look_bar import LookBar
from wassvar_gui.panels.results.answer import Headline
from wassvar_gui.state.session import Session
from wassvar_gui.views.main import MainView
from wassvar_gui.window.layout.tour import Tour


class Stage(QWidget):
    """The central widget. `alarm` shows errors, and `notice` other messages that wait to be read."""

    def __init__(
        self, session: Session, open_scene: Callable[[Scene], object], export: Callable[[], object]
    ) -> None:
        super().__init__()
        self.view = MainView(session)
        self.alarm, self.notice = Banner("alarm"), Banner("card")
        self.tour = Tour(session, open_scene)
        self.tour_button = tool_button("Tour", "A short guided tour of the ideas", self.tour.start)
        self.looks = LookBar(
            session,
            self.tour_button,
            tool_button("Reset view", "Undo all turning, panning and zooming", self.view.reset_view),
            tool_button("Export…", "Write a picture, a 3D file or an animation", export),
        )
        self.caption = QWidget()
        self.leave_button = tool_button("close", "Leave the presentation (Esc)", lambda: None, "icon")
        caption = row(Headline(session, presenting=True), self.leave_button, margins=(28, 14, 14, 0))
        caption.setAlignment(self.leave_button, Qt.AlignmentFlag.AlignTop)
        self.caption.setLayout(caption)
        self.caption.setBackgroundRole(QPalette.ColorRole.Base)
        self.caption.setAutoFillBackground(True)
        self.caption.hide()
        layout = column(self.looks, self.caption, self.alarm, self.notice, self.tour, self.view)
        layout.setSpacing(0)
        layout.setStretchFactor(self.view, 1)
        self.setLayout(layout)

    def invite_to_tour(self) -> None:
        """Make the tour's button stand out, until the tour has been started."""
        self.tour_button.setText("Take the tour")
        set_property(self.tour_button, "role", "primary")
        self.tour.started.connect(lambda: set_property(self.tour_button, "role", "link"))

    def present(self, presenting: bool) -> None:
        """Show W above the picture, in place of the looks."""
        self.looks.setVisible(not presenting)
        self.caption.setVisible(presenting)

    def focus_view(self) -> None:
        self.activateWindow()
        self.view.setFocus()
