"""A figure under construction: each layer makes some parts, and their sum is put in a frame."""

from wassvar_gui.figure.figure import ColourBar, Figure, Frame, Label, LegendEntry, Lines, Markers, Mesh
from wassvar_gui.figure.theme import Theme

Part = Mesh | Lines | Markers | Label | LegendEntry | ColourBar


def assemble(frame: Frame, theme: Theme, parts: list[Part], *, key: bool = True) -> Figure:
    """Sort the parts by kind, in their order, leaving out the empty ones. The last colour bar counts."""
    bars = [part for part in parts if isinstance(part, ColourBar)] if key else []
    return Figure(
        frame,
        theme.background,
        theme.ink,
        tuple([part for part in parts if isinstance(part, Mesh) and len(part.triangles) and part.opacity > 0]),
        tuple([part for part in parts if isinstance(part, Lines) and len(part.segments)]),
        tuple([part for part in parts if isinstance(part, Markers) and len(part.positions)]),
        tuple([part for part in parts if isinstance(part, Label)]),
        bars[-1] if bars else None,
        tuple([part for part in parts if isinstance(part, LegendEntry)]) if key else (),
    )
