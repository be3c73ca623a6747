"""The map's colours. A formula keeps its own from one plane to the next, unless another has taken it."""

from zlib import crc32

import numpy as np

from wassvar.base.caches import cached
from wassvar.maps.atlas import Atlas, Multiplicity
from wassvar.pictures.primitives.figure import Colour, ColourMap
from wassvar.pictures.primitives.theme import Theme, mixed, rgb

# The first row is after Paul Tol's light scheme, which colour-blind readers can tell apart.
_HUES = [
    [rgb(code) for code in row.split()]
    for row in (
        "#8fb9e4 #f5a98f #f1e29a #74cdb3 #ffc4d0 #cbd866 #b2e5ff #c7b4ea",
        "#d3b48c #d3efc8 #e393c8 #9fb0ba #f3bf55 #8fbf7a #ffe6d2 #9b9be8",
    )
]


def tie_line_colour(theme: Theme) -> Colour:
    """The colour of the tie lines."""
    return rgb("#ffd24a" if theme.dark else "#a50f2d")


def voronoi_colour(theme: Theme) -> Colour:
    """The colour of a Voronoi cell and its point."""
    return rgb("#d3b0ff" if theme.dark else "#6a1fd0")


def hatching_colour(kind: Multiplicity, theme: Theme) -> Colour:
    """The colour that hatches an area with a continuum of minimizers, or with several as on a tie line."""
    return theme.ink if kind == "continuum" else tie_line_colour(theme)


@cached(4)
def region_colours(atlas: Atlas, theme: Theme) -> tuple[Colour, ...]:
    """A colour for each region, on which text can be read. The largest regions choose first."""
    colours = [theme.grid] * len(atlas.regions)
    shades = ((theme.background, 0.0), (theme.background, 0.5), (theme.ink, 0.17))
    order = sorted(range(len(colours)), key=lambda k: -round(float(atlas.regions[k].radii.max()), 2))
    free: list[int] = []
    width = len(_HUES[0])
    for count, index in enumerate(k for k in order if atlas.regions[k].faces):
        free = free or list(range(width))
        wish = crc32(atlas.regions[index].identity.encode())
        hue = min(free, key=lambda place: (place - wish) % width)
        free.remove(hue)
        shade, row = divmod(count // width, len(_HUES))
        colour = _deepened(_HUES[row][hue]) if theme.dark else _HUES[row][hue]
        colours[index] = mixed(colour, *shades[shade % len(shades)])
    return tuple(colours)


def band_colours(atlas: Atlas, theme: Theme) -> ColourMap:
    """W in steps: one colour for each band between two contour lines."""
    count = max(len(atlas.relief.bands), 1)
    bands = ColourMap(theme.heat, 0.0, count)(np.linspace(0.5, count - 0.5, count))
    return ColourMap(bands.repeat(16, axis=0), 0.0, count * atlas.relief.step)


def _deepened(colour: Colour) -> Colour:
    red, green, blue = (0.1 + 0.48 * channel**2 for channel in colour[:3])
    return (red, green, blue, 1.0)
