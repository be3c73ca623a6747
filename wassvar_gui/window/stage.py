"""The middle of the window: the looks, any message, and the main picture."""

from collections.abc import Callable

from PySide6.QtWidgets import QWidget

from wassvar.scene import Scene
from wassvar_gui.panels.common.banner import Banner
from wassvar_gui.panels.common.controls import column, tool_button
from wassvar_gui.panels.inputs.look_bar import LookBar
from wassvar_gui.state.session import Session
from wassvar_gui.views.main import MainView
from wassvar_gui.window.tour import Tour


class Stage(QWidget):
    def __init__(
        self, session: Session, open_scene: Callable[[Scene], object], export: Callable[[], object]
    ) -> None:
        super().__init__()
        self.view = MainView(session)
        self.alarm, self.notice = Banner("alarm"), Banner("card")
        self.tour = Tour(session, open_scene)
        self.looks = LookBar(
            session,
            tool_button("Tour", "A short guided tour: the ball, the cells and a tie", self.tour.start),
            tool_button("Reset view", "Undo all turning, panning and zooming", self.view.reset_view),
            tool_button("Export…", "Write a picture, a 3D file or an animation", export),
        )
        layout = column(self.looks, self.alarm, self.notice, self.tour, self.view)
        layout.setSpacing(0)
        layout.setStretchFactor(self.view, 1)
        self.setLayout(layout)

    def focus_view(self) -> None:
        self.activateWindow()
        self.view.setFocus()
