"""The figure of the triangle or the tetrahedron."""

from collections.abc import Callable
from dataclasses import replace
from functools import lru_cache

from wassvar.pictures.contact.picture import magnifier
from wassvar.pictures.figure_input import FigureInput
from wassvar.pictures.layout.placement import BAR_MARGIN
from wassvar.pictures.legend import with_legend
from wassvar.pictures.looks import colouring
from wassvar.pictures.map.pictures import in_simplex
from wassvar.pictures.map.planes import is_mapped
from wassvar.pictures.plots.sweep import minimizer_path
from wassvar.pictures.primitives.figure import Figure, Frame, Margins
from wassvar.pictures.primitives.parts import Part, assemble
from wassvar.pictures.primitives.space import CORNERS, as_point
from wassvar.pictures.primitives.text import name_lines, plain, short_names, text_width
from wassvar.pictures.simplex.ball import ball
from wassvar.pictures.simplex.cells import cells
from wassvar.pictures.simplex.chance import band, cloud, samples, shows_samples
from wassvar.pictures.simplex.model import model
from wassvar.pictures.simplex.outline import NAME_SIZE, NAME_WIDTH, outline
from wassvar.pictures.simplex.points import points

LAYERS: dict[int, tuple[Callable[[FigureInput], list[Part]], ...]] = {
    3: (cells, band, outline, ball, model, minimizer_path, samples, cloud, points),
    4: (cells, outline, model, band, ball, minimizer_path, samples, cloud, points),
}
"""From the bottom up, by the number of states. In space a touching edge often lies along a white border."""

_CRAMPED_WIDTH = 390.0
"""In a narrower view the states go by their short names."""


def simplex_figure(inputs: FigureInput) -> Figure:
    """All layers that are switched on."""
    if shows_samples(inputs) and colouring(inputs.scene.appearance) == "distance":  # they take the colour bar
        inputs = replace(
            inputs,
            scene=replace(inputs.scene, appearance=replace(inputs.scene.appearance, colouring="plain")),
        )
    parts = [part for layer in LAYERS[inputs.scene.size] for part in layer(inputs)]
    frame = _frame(inputs.scene.state_names)
    if is_mapped(inputs.scene):
        figure = in_simplex(inputs, frame, parts)
        return with_legend(figure, inputs) if inputs.standalone else figure
    figure = assemble(frame, inputs.theme, parts, key=inputs.strength("key") > 0)
    return with_legend(replace(figure, inset=magnifier(inputs)), inputs)


@lru_cache(maxsize=4)
def _frame(names: tuple[str, ...]) -> Frame:
    """The same in every look, so that nothing moves when the colour bar comes or goes."""
    margins = _margins([name_lines(name, NAME_WIDTH) for name in names])
    cramped = (_CRAMPED_WIDTH, _margins([[name] for name in short_names(names)]))
    if len(names) == 3:
        low, high = as_point(CORNERS[3].min(axis=0)), as_point(CORNERS[3].max(axis=0))
        return Frame(low, high, margins=margins, cramped=cramped, triangle=True)
    return Frame((-1.0, -1.0, -0.72), (1.0, 1.0, 1.03), flat=False, margins=margins, cramped=cramped)


def _margins(names: list[list[str]]) -> Margins:
    """Room for the rows of each state's name, and for the colour bar."""
    side = 16 + NAME_SIZE * max(text_width(plain(row)) for rows in names for row in rows)
    top = 14 + 1.2 * NAME_SIZE * max(map(len, names))
    if len(names) == 3:
        return side, top, max(side, BAR_MARGIN / 2), top
    return side, top - 4, side + BAR_MARGIN - 28, top + 4
