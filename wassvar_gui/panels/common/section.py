"""A titled part of the side panel that folds away."""

from collections.abc import Callable

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QFrame, QToolButton, QWidget

from wassvar.scene import Scene
from wassvar_gui.panels.common.controls import column, describe, icon, row


class Heading(QToolButton):
    """A title with an arrow. It is checked while what it heads is unfolded."""

    def __init__(self, title: str) -> None:
        super().__init__()
        self.setText(title)
        self.setProperty("role", "section")
        describe(self, "Fold or unfold this part")
        self.setToolButtonStyle(Qt.ToolButtonStyle.ToolButtonTextBesideIcon)
        self.setCheckable(True)
        self.toggled.connect(self._turn_arrow)
        self.setChecked(True)

    def _turn_arrow(self) -> None:
        self.setIcon(icon("down" if self.isChecked() else "right"))


class Section(QWidget):
    """`shown` says for which scenes the sidebar shows it."""

    def __init__(
        self,
        title: str,
        body: QWidget,
        *links: QWidget,
        folded: bool = False,
        shown: Callable[[Scene], bool] = lambda scene: True,
    ) -> None:
        super().__init__()
        self.setObjectName(title)
        self.body, self.shown, self.folded_at_first = body, shown, folded
        self.header = Heading(title)
        rule = QFrame()
        rule.setProperty("role", "rule")
        heading = row(self.header, None, *links, margins=(6, 0, 6, 0))
        heading.setSpacing(0)
        layout = column(rule, heading, body, margins=(0, 0, 0, 5))
        layout.setSpacing(4)
        body.setContentsMargins(12, 0, 8, 3)
        self.setLayout(layout)
        self.header.toggled.connect(body.setVisible)
        self.fold(folded)

    @property
    def folded(self) -> bool:
        return not self.header.isChecked()

    def fold(self, folded: bool) -> None:
        self.header.setChecked(not folded)
