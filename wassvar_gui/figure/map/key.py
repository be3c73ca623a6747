"""The map's legend."""

from functools import lru_cache

from wassvar.atlas.atlas import Atlas
from wassvar.scene import Scene
from wassvar_gui.figure.figure import LegendEntry
from wassvar_gui.figure.legend import entry_height
from wassvar_gui.figure.map import colours, words
from wassvar_gui.figure.subject import Subject
from wassvar_gui.figure.text import elided, plain
from wassvar_gui.figure.theme import Theme

_LINE, _MOST_LINES = 38, 4  # characters in a line, and lines for one formula
_TALLEST = 580.0  # what shrinks to the height of a page of the usual shape


def line_entries(subject: Subject) -> list[LegendEntry]:
    """What the lines and the hatching on the map mean, of those that it has."""
    atlas, theme, entries = subject.atlas, subject.theme, []
    if atlas is not None:
        if len(atlas.walls):
            entries.append(LegendEntry(plain(words.WALL), colours.wall_colour(theme), "line"))
        for kind in atlas.hatching:
            entries.append(
                LegendEntry(
                    plain(f"hatched: {words.HATCHED[kind]}"), colours.hatching_colour(kind, theme), "dashes"
                )
            )
    if subject.voronoi is not None:
        entries.append(LegendEntry(words.typeset(words.VORONOI), colours.voronoi_colour(theme), "line"))
    return entries


@lru_cache(maxsize=4)
def region_entries(atlas: Atlas, theme: Theme) -> tuple[LegendEntry, ...]:
    """Each region's formula over its face of the ball. The longest give way to a description first."""

    def entry(k: int, formula: str) -> LegendEntry:
        first, *rest = map(words.typeset, words.wrapped(formula or words.NO_FORMULA, _LINE))
        notes = tuple(map(words.typeset, words.face_rows(regions[k], _LINE + 8)))
        return LegendEntry(
            (*plain(f"{words.letter(k)}:  "), *first), paints[k], rest=tuple(rest), notes=notes
        )

    regions, paints = atlas.regions, colours.region_colours(atlas, theme)
    entries = [entry(k, region.formula) for k, region in enumerate(regions)]
    for k in sorted(range(len(entries)), key=lambda k: -len(entries[k].rest)):
        if len(entries[k].rest) >= _MOST_LINES or sum(map(entry_height, entries)) > _TALLEST:
            entries[k] = entry(k, regions[k].brief)
    return tuple(entries)


def state_entries(scene: Scene) -> list[LegendEntry]:
    """Which mass of the formulas belongs to which named state."""
    names = [elided(name, _LINE - 6) for name in scene.states or ()]
    texts = [
        (*words.typeset(f"{words.mass_name(k)}: "), *plain(f"{name}   ")) for k, name in enumerate(names)
    ]
    if 0 < sum(len(name) + 6 for name in names) <= _LINE:
        texts = [tuple(run for text in texts for run in text)]
    return [LegendEntry(texts[0], (0.0, 0.0, 0.0, 0.0), rest=tuple(texts[1:]))] if texts else []
