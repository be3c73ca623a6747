"""The bar above the picture, with a button for each look."""

from functools import partial

from PySide6.QtGui import QResizeEvent
from PySide6.QtWidgets import QFrame, QToolButton

from wassvar.pictures.looks import LOOKS, with_look
from wassvar_gui.panels.common.controls import row, tool_button
from wassvar_gui.state.session import Session


def choose_look(session: Session, look: str) -> None:
    session.show_appearance(with_look(session.scene.appearance, look))


class LookBar(QFrame):
    def __init__(self, session: Session, *links: QToolButton) -> None:
        super().__init__()
        self._session, self._links = session, links
        self.setProperty("role", "bar")
        self.buttons = {
            name: tool_button(look.title, look.tip, partial(self._choose, name), "look")
            for name, look in LOOKS.items()
        }
        for button in self.buttons.values():
            button.setCheckable(True)
        layout = row(*self.buttons.values(), None, *links, margins=(8, 3, 8, 4))
        layout.setSpacing(3)
        self.setLayout(layout)
        self.setMinimumWidth(1)  # the buttons give way in `_fit`
        session.display.theme_changed.connect(self._fit)
        session.appearance_changed.connect(self._refresh)
        session.problem_changed.connect(self._refresh)
        self._refresh()

    def resizeEvent(self, event: QResizeEvent) -> None:
        self._fit()

    def _fit(self) -> None:
        """The links, which the menus have too, give way when there is no room for them."""
        looks = [button for button in self.buttons.values() if not button.isHidden()]
        room = self.width() - sum(button.sizeHint().width() + 3 for button in looks) - 16
        for link in sorted(self._links, key=lambda link: link.property("role") != "primary"):
            room -= link.sizeHint().width() + 3
            link.setVisible(room >= 0)

    def _choose(self, look: str) -> None:
        choose_look(self._session, look)
        self._refresh()

    def _refresh(self) -> None:
        for name, button in self.buttons.items():
            button.setChecked(name == self._session.scene.appearance.look)
            button.setVisible(has_look(self._session, name))
        self._fit()


def has_look(session: Session, look: str) -> bool:
    """The cells and the map are pictures of the simplex, which is drawn for three and four states."""
    return look in ("distance", "pieces") or session.scene.size in (3, 4)
