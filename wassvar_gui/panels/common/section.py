"""A titled part of the side panel that folds away."""

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QFrame, QWidget

from wassvar_gui.panels.common.controls import column, icon, row, tool_button


class Section(QWidget):
    def __init__(self, title: str, body: QWidget, *links: QWidget, folded: bool = False) -> None:
        super().__init__()
        self.setObjectName(title)
        self.body = body
        self.header = tool_button(title, "Show or hide this section", self._follow_header, "section")
        self.header.setCheckable(True)
        self.header.setToolButtonStyle(Qt.ToolButtonStyle.ToolButtonTextBesideIcon)
        rule = QFrame()
        rule.setProperty("role", "rule")
        heading = row(self.header, None, *links, margins=(6, 0, 8, 0))
        heading.setSpacing(0)
        layout = column(rule, heading, body, margins=(0, 0, 0, 5))
        layout.setSpacing(4)
        body.setContentsMargins(12, 0, 12, 3)
        self.setLayout(layout)
        self.fold(folded)

    @property
    def folded(self) -> bool:
        return not self.header.isChecked()

    def fold(self, folded: bool) -> None:
        self.header.setChecked(not folded)
        self._follow_header()

    def _follow_header(self) -> None:
        self.header.setIcon(icon("right" if self.folded else "down"))
        self.body.setVisible(not self.folded)
