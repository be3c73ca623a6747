"""The column of controls beside the picture."""

from collections.abc import Callable

from wassvar_gui.panels.common.controls import Scroller, column, tool_button
from wassvar_gui.panels.common.section import Section
from wassvar_gui.panels.inputs.layers import LayersPanel, ShapePanel
from wassvar_gui.panels.inputs.mu import MuPanel
from wassvar_gui.panels.inputs.scene import ScenePanel
from wassvar_gui.state.session import Session


class Sidebar(Scroller):
    def __init__(
        self,
        session: Session,
        *,
        open_example: Callable[[str], object],
        edit: Callable[[str], object],
        import_data: Callable[[], object],
        paste_data: Callable[[], object],
    ) -> None:
        self.scene = ScenePanel(session, open_example, edit)
        self.mu, self.shapes, self.layers = MuPanel(session), ShapePanel(session), LayersPanel(session)
        paste = tool_button("Paste", "Take μ from counts or a table on the clipboard", paste_data)
        self.mu.table_pasted.connect(paste_data)
        load = tool_button("Import…", "Take μ from a CSV, TSV or Excel file", import_data)
        self.sections = [
            Section("Distribution μ", self.mu, paste, load),
            Section("Ball and cells", self.shapes),
            Section("Layers", self.layers),
        ]
        layout = column(self.scene, *self.sections, None)
        layout.setSpacing(0)
        super().__init__(layout)
