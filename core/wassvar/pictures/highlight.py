"""What the user points at or has selected, shown alike in every picture."""

from dataclasses import dataclass


@dataclass(frozen=True)
class Highlight:
    """Cells go by their labels. A point is a ν of the model, with its parameters if it has any."""

    hovered_cell: int | None = None
    selected_cell: int | None = None
    hovered_point: tuple[float, ...] | None = None
    hovered_parameters: tuple[float, ...] | None = None
    selected_point: tuple[float, ...] | None = None  # the Map look shows its Voronoi cell
    minimizer: int = 0  # which minimizer the plan, the bars and the slice show

    @property
    def cells(self) -> tuple[int, ...]:
        """The cells to pick out, the selected one first."""
        return tuple(dict.fromkeys(c for c in (self.selected_cell, self.hovered_cell) if c is not None))
