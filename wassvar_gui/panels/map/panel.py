"""The map's panel: its controls, its plane laid flat, and its legend."""

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QSplitter, QWidget

from wassvar.pictures.build import main_picture
from wassvar_gui.panels.common.controls import Choice, ElidedLabel, column, row, tool_button
from wassvar_gui.panels.common.wording import sentence
from wassvar_gui.panels.map.legend import MapLegend
from wassvar_gui.panels.map.plane import PlaneControls
from wassvar_gui.state.map import MapState
from wassvar_gui.state.session import Session
from wassvar_gui.views.map import FlatMapView

_COLOURINGS = {"piece": "By formula", "distance": "By W"}
_HINT = "Click the model for a point's Voronoi cell."


class MapPanel(QWidget):
    """The panel of the Map look. It leaves out the flat map where that is the main picture already."""

    def __init__(self, session: Session) -> None:
        super().__init__()
        self._session, self.state = session, MapState(session)
        self.colouring = Choice("Colour each μ by the formula for W there, or by the value of W", _COLOURINGS)
        self.colouring.setAccessibleName("Colouring of the map")
        self.controls, self.flat = PlaneControls(session), FlatMapView(session)
        self.legend, self.status = MapLegend(session, self.state), ElidedLabel("muted")
        self.button = tool_button("Stop", "Stop or resume the work on the map", self._stop_or_resume)
        split = QSplitter(Qt.Orientation.Vertical, childrenCollapsible=False, handleWidth=3)
        split.addWidget(self.flat)
        split.addWidget(self.legend)
        split.setSizes([6000, 4000])
        choices, footer = row(self.colouring, self.controls.choice), row(self.status, self.button)
        choices.setStretch(1, 1)
        footer.setStretch(0, 1)
        self.status.setMinimumHeight(self.button.sizeHint().height())
        layout = column(choices, self.controls, split, footer, margins=(10, 2, 8, 2))
        layout.setSpacing(4)
        layout.setStretch(2, 1)
        self.setLayout(layout)
        self.colouring.activated.connect(
            lambda: session.set_appearance(map_colouring=self.colouring.currentData())
        )
        self.state.changed.connect(self._refresh)
        session.appearance_changed.connect(self._refresh)
        self._refresh()

    def _stop_or_resume(self) -> None:
        if self.state.obstacle:
            self.state.resume()
        else:
            self.state.stop()

    def _refresh(self) -> None:
        state = self.state
        has_plane = state.plane is not None and state.plane.size == 4
        for widget in (self.controls, self.controls.choice):
            widget.setVisible(has_plane)
        self.flat.setVisible(has_plane and main_picture(self._session.scene) != "map")
        if state.plane is not None and has_plane:
            self.controls.show_plane(state.plane)
        self.colouring.choose(self._session.scene.appearance.map_colouring)
        notes = " ".join(part.note for part in (state.voronoi, state.atlas) if part and part.note)
        self.status.show_text(sentence(state.obstacle) or state.activity or notes or _HINT)
        self.button.setText("Resume" if state.obstacle else "Stop")
        self.button.setVisible(bool(state.obstacle or state.activity))
