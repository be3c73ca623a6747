"""The bar above the picture, with a button for each look."""

from dataclasses import replace
from functools import partial

from PySide6.QtGui import QResizeEvent
from PySide6.QtWidgets import QFrame, QToolButton

from wassvar.pictures.build import main_picture, views_for
from wassvar.pictures.looks import LOOKS, has_look, in_look, with_look
from wassvar.pictures.table.layout import is_table
from wassvar.scene import Scene
from wassvar_gui.panels.common.controls import row, tool_button
from wassvar_gui.state.session import Session

PICTURES = {
    "table": ("Table", "Each state with its observed and fitted mass, and arrows for the mass that moves"),
    "metrics": ("Metrics", "The answer for every metric, with the secondary fan"),
    "sweep": ("Sweep", "W as a constant runs through its range"),
}
"""The pictures that can take the place of the simplex, each with its button's title and tip."""


def choose_look(session: Session, look: str) -> None:
    scene = replace(session.scene, appearance=with_look(session.scene.appearance, look))
    session.show_appearance(in_look(scene, look).appearance)


def has_picture(scene: Scene, name: str) -> bool:
    """Whether one of `PICTURES` is worth a button."""
    return name in views_for(scene) and (name != "table" or scene.size > 4 or len(scene.variables) > 1)


def choose_picture(session: Session, name: str) -> None:
    appearance = session.scene.appearance
    plain = appearance if appearance.look in ("distance", "pieces") else with_look(appearance, "distance")
    session.show_appearance(replace(plain, main_view=name))


class LookBar(QFrame):
    """A button for each look and picture that the scene has, and on the right some `links` to commands."""

    def __init__(self, session: Session, *links: QToolButton) -> None:
        super().__init__()
        self._session, self._links = session, links
        self._state: object = None
        self.setProperty("role", "bar")
        self.buttons = {
            name: tool_button(look.title, look.tip, partial(self._choose, name), "look")
            for name, look in LOOKS.items()
        }
        pictures = {
            name: tool_button(*words, partial(self._choose, name), "look") for name, words in PICTURES.items()
        }
        self.buttons = {"table": pictures["table"], **self.buttons, **pictures}
        for button in self.buttons.values():
            button.setCheckable(True)
        layout = row(*self.buttons.values(), None, *links, margins=(8, 3, 8, 4))
        layout.setSpacing(3)
        self.setLayout(layout)
        self.setMinimumWidth(1)  # the buttons give way in `_fit`
        session.display.theme_changed.connect(self._fit)
        session.appearance_changed.connect(self._refresh)
        session.scene_changed.connect(self._refresh)
        self._refresh()

    def resizeEvent(self, event: QResizeEvent) -> None:
        self._fit()

    def _fit(self) -> None:
        """Hide the links for which there is no room. The menus have them too."""
        shown = [button for button in self.buttons.values() if not button.isHidden()]
        room = self.width() - sum(button.sizeHint().width() + 3 for button in shown) - 16
        for link in sorted(self._links, key=lambda link: link.property("role") != "primary"):
            room -= link.sizeHint().width() + 3
            link.setVisible(room >= 0)

    def _choose(self, look: str) -> None:
        (choose_picture if look in PICTURES else choose_look)(self._session, look)
        self._refresh()

    def _refresh(self) -> None:
        scene = self._session.scene
        main = main_picture(scene)
        shown = {
            name: has_picture(scene, name) if name in PICTURES else has_look(scene, name)
            for name in self.buttons
        }
        chosen = main if main in PICTURES else scene.appearance.look
        title = "Table" if is_table(scene) else "Graph"
        for name, button in self.buttons.items():
            button.setChecked(name == chosen)
        if (chosen, shown, title) != self._state:
            self._state = chosen, shown, title
            self.buttons["table"].setText(title)
            for name, button in self.buttons.items():
                button.setVisible(shown[name])
            self._fit()
