"""The column of controls beside the picture."""

from collections.abc import Callable

from wassvar_gui.panels.common.controls import Scroller, column, tool_button
from wassvar_gui.panels.common.section import Section
from wassvar_gui.panels.inputs.constants import ConstantsPanel
from wassvar_gui.panels.inputs.layers import LayersPanel, ShapePanel, has_shapes
from wassvar_gui.panels.inputs.metric import MetricPanel, has_graph
from wassvar_gui.panels.inputs.mu import MuPanel
from wassvar_gui.panels.inputs.scene import ScenePanel
from wassvar_gui.state.session import Session


class Sidebar(Scroller):
    """The scene's name, model and metric, and under them the sections that apply to this scene."""

    def __init__(
        self,
        session: Session,
        *,
        open_example: Callable[[str], object],
        edit: Callable[[str], object],
        import_data: Callable[[], object],
        paste_data: Callable[[], object],
    ) -> None:
        self._session = session
        self.scene = ScenePanel(session, open_example, edit)
        self.mu, self.shapes, self.layers = MuPanel(session), ShapePanel(session), LayersPanel(session)
        self.constants, self.distances = ConstantsPanel(session), MetricPanel(session)
        self.mu.table_pasted.connect(paste_data)
        load = tool_button("Import…", "Open a CSV, TSV or Excel file; Ctrl+V pastes a table", import_data)
        self.mu_section = Section("Distribution μ", self.mu, load)
        self.sections = [
            Section("Constants", self.constants, shown=lambda scene: bool(scene.constants.used)),
            self.mu_section,
            Section("Metric", self.distances, folded=True, shown=has_graph),
            Section("Ball and cells", self.shapes, shown=has_shapes),
            Section("Layers", self.layers, folded=True),
        ]
        layout = column(self.scene, *self.sections, None)
        layout.setSpacing(0)
        super().__init__(layout)
        session.scene_changed.connect(self._follow_scene)
        session.appearance_changed.connect(self._follow_scene)
        self._follow_scene()

    def _follow_scene(self) -> None:
        for section in self.sections:
            section.setVisible(section.shown(self._session.scene))
