"""What the pictures show besides the scene. None of it is saved or undone."""

from collections.abc import Callable, Iterable
from dataclasses import replace
from typing import Any

from PySide6.QtCore import QObject, Signal

from wassvar.base.arrays import Distribution, FloatArray
from wassvar.pictures.figure_input import FigureInput
from wassvar.pictures.highlight import Highlight
from wassvar.pictures.primitives.theme import LIGHT, Theme
from wassvar.scene import Scene
from wassvar.solution import Solution


class Display(QObject):
    """The theme, what is hovered or selected, and the slow parts that workers have computed."""

    theme_changed = Signal()  # or the size of the text
    highlight_changed = Signal()
    slow_parts_changed = Signal()

    def __init__(self, parent: QObject) -> None:
        super().__init__(parent)
        self.theme: Theme = LIGHT
        self.text_scale = 1.0  # of all text, in the panels and in the pictures on the screen
        self.highlight = Highlight()
        self.drag_plane: FloatArray | None = None  # (corners, n): the polygon that μ is dragged on
        # On a map: where μ goes, given the length of a pixel and whether snapping is off.
        self.snap: Callable[[FloatArray, float, bool], Distribution | None] | None = None
        self._slow_parts: dict[str, Any] = {}
        self._input: FigureInput | None = None

    def figure_input(self, scene: Scene, solution: Solution, draft: bool) -> FigureInput:
        """The same object while nothing changes, so that the pictures share what it caches."""
        parts = {"scene": scene, "solution": solution, "theme": self.theme, "draft": draft}
        parts |= {"highlight": self.highlight, **self._slow_parts}
        if self._input is None or any(getattr(self._input, name) is not parts[name] for name in parts):
            self._input = FigureInput(**parts)  # type: ignore[arg-type]
        return self._input

    def set_slow_parts(self, **fields: Any) -> None:
        """Set fields of the FigureInput that are computed in the background, such as the map."""
        if any(self._slow_parts.get(name) is not value for name, value in fields.items()):
            self._slow_parts |= fields
            self.slow_parts_changed.emit()

    def set_theme(self, theme: Theme, text_scale: float = 1.0) -> None:
        if theme is not self.theme or text_scale != self.text_scale:
            self.theme, self.text_scale = theme, text_scale
            self.theme_changed.emit()

    def set_highlight(self, highlight: Highlight) -> None:
        if highlight != self.highlight:
            self.highlight = highlight
            self.highlight_changed.emit()

    def hover_cell(self, label: int | None) -> None:
        self.set_highlight(replace(self.highlight, hovered_cell=label))

    def select_cell(self, label: int | None) -> None:
        self.set_highlight(replace(self.highlight, selected_cell=label))

    def select_point(self, nu: Iterable[float] | None) -> None:
        point = None if nu is None else tuple(map(float, nu))
        self.set_highlight(replace(self.highlight, selected_point=point))

    def select_minimizer(self, index: int) -> None:
        """Choose the minimizer whose plan is shown."""
        self.set_highlight(replace(self.highlight, minimizer=index))

    def follow(self, solution: Solution, *, new_problem: bool) -> None:
        """Drop what refers to an earlier solution or problem. The session sends the signals."""
        if new_problem:
            lasting = ("sweep", "metric_map")  # which cover many problems
            self.highlight = Highlight()
            self._slow_parts = {name: value for name, value in self._slow_parts.items() if name in lasting}
            self.drag_plane = self.snap = None
        elif self.highlight.minimizer >= len(solution.minimizers):
            self.highlight = replace(self.highlight, minimizer=0)
