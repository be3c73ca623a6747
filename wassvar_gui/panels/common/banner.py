"""A message that waits to be read, and blocks nothing meanwhile."""

from collections.abc import Callable
from functools import partial

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QFrame, QPushButton

from wassvar_gui.panels.common.controls import button, column, label, row, shortened, tool_button

Offer = tuple[str, str, Callable[[], object]]
"""A button's text, its tip, and what it does."""

LONGEST_MESSAGE = 500


class Banner(QFrame):
    def __init__(self, role: str, *, stacked: bool = False) -> None:
        """If `stacked`, the buttons go under the text, for a narrow place."""
        super().__init__()
        self.setProperty("role", role)
        self.text = label(wrap=True)
        self.text.setTextInteractionFlags(Qt.TextInteractionFlag.TextSelectableByMouse)
        self.buttons: list[QPushButton] = []
        self._offers = row()
        dismiss = tool_button("close", "Dismiss this message", self.hide, "icon")
        line = row(self.text, *([] if stacked else [self._offers]), dismiss)
        line.setStretch(0, 1)
        self.setLayout(column(line, *([self._offers] if stacked else []), margins=(12, 7, 8, 7)))
        self.hide()

    def tell(self, text: str, *offers: Offer) -> None:
        self.text.setText(shortened(text, LONGEST_MESSAGE))
        for old in self.buttons:
            old.hide()
            old.deleteLater()
        self.buttons = [button(title, tip, partial(self._accept, act)) for title, tip, act in offers]
        for new in self.buttons:
            new.setAutoDefault(True)  # Enter presses it
            self._offers.addWidget(new)
        self.show()

    def _accept(self, act: Callable[[], object]) -> None:
        self.hide()
        act()
