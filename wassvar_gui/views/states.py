"""A view of all the states side by side, of which one is chosen."""

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QWidget

from wassvar.base.arrays import FloatArray
from wassvar_gui.state.session import Session
from wassvar_gui.views.navigation import ARROWS, SHIFT
from wassvar_gui.views.scene_view import SceneView


class StatesView(SceneView):
    """The left and right arrow keys choose a state, and the others change its mass."""

    def __init__(self, session: Session, view: str, parent: QWidget | None = None) -> None:
        super().__init__(session, view, parent, opengl=False)
        self.hinting, self.chosen = True, 0
        session.workers.busy_changed.connect(self.text_layer.update)

    def raise_chosen(self, steps: int) -> None:
        """Change the mass of the chosen state by so many presses of a key."""
        raise NotImplementedError

    def click(self, pixel: FloatArray) -> None:
        """The press has chosen a state, and a click selects nothing more."""

    def press_key(self, key: int, modifiers: Qt.KeyboardModifier) -> bool:
        if key not in ARROWS:
            return super().press_key(key, modifiers)
        right, down = map(int, ARROWS[key])
        self.hinting, self.tabbed_to = False, True
        self.chosen = min(max(self.chosen + right, 0), self.session.scene.size - 1)
        if down:
            self.raise_chosen(-down * (5 if modifiers & SHIFT else 1))
        self.text_layer.update()
        return True
