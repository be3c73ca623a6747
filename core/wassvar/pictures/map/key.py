"""The map's legend."""

from wassvar.base.caches import cached
from wassvar.maps.atlas import Atlas
from wassvar.pictures.figure_input import FigureInput
from wassvar.pictures.layout.legend import entry_height
from wassvar.pictures.map import colours, words
from wassvar.pictures.primitives.figure import LegendEntry
from wassvar.pictures.primitives.text import elided, plain
from wassvar.pictures.primitives.theme import Theme
from wassvar.scene import Scene

_LINE, _MOST_LINES = 38, 4  # characters in a line, and lines for one formula
_TALLEST = 580.0  # what shrinks to the height of a page of the usual shape


def line_entries(inputs: FigureInput) -> list[LegendEntry]:
    """What the lines and the hatching on the map mean, of those that it has."""
    atlas, theme, entries = inputs.atlas, inputs.theme, []
    if atlas is not None:
        if len(atlas.tie_lines):
            entries.append(LegendEntry(plain(words.TIE_LINE), colours.tie_line_colour(theme), "line"))
        for kind in atlas.hatching:
            text = plain(f"hatched: {words.HATCHED[kind]}")
            entries.append(LegendEntry(text, colours.hatching_colour(kind, theme), "dashes"))
    if inputs.voronoi is not None:
        entries.append(LegendEntry(words.typeset(words.VORONOI), colours.voronoi_colour(theme), "line"))
    return entries


@cached(4)
def region_entries(atlas: Atlas, theme: Theme) -> tuple[LegendEntry, ...]:
    """A legend entry for each region, with its formula. To save room the longest are only described."""

    def entry(k: int, formula: str) -> LegendEntry:
        first, *rest = map(words.typeset, words.wrapped(formula or words.NO_FORMULA, _LINE))
        notes = tuple(map(words.typeset, words.face_rows(regions[k], _LINE + 8)))
        text = (*plain(f"{words.letter(k)}:  "), *first)
        return LegendEntry(text, paints[k], rest=tuple(rest), notes=notes)

    regions, paints = atlas.regions, colours.region_colours(atlas, theme)
    entries = [entry(k, region.formula) for k, region in enumerate(regions)]
    for k in sorted(range(len(entries)), key=lambda k: -len(entries[k].rest)):
        if len(entries[k].rest) >= _MOST_LINES or sum(map(entry_height, entries)) > _TALLEST:
            entries[k] = entry(k, regions[k].brief)
    return tuple(entries)


def state_entries(scene: Scene) -> list[LegendEntry]:
    """A legend entry that says which named state each μᵢ of the formulas stands for."""
    names = [elided(name, _LINE - 6) for name in scene.states or ()]
    texts = [
        (*words.typeset(f"{words.mass_name(k)}: "), *plain(f"{name}   ")) for k, name in enumerate(names)
    ]
    if 0 < sum(len(name) + 6 for name in names) <= _LINE:
        texts = [tuple(run for text in texts for run in text)]
    return [LegendEntry(texts[0], (0.0, 0.0, 0.0, 0.0), rest=tuple(texts[1:]))] if texts else []
