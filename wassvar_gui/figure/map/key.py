"""The map's legend."""

from functools import lru_cache
from textwrap import wrap

from wassvar.atlas.atlas import Atlas
from wassvar_gui.figure.figure import LegendEntry
from wassvar_gui.figure.layout import KEY_TEXT, NOTE_TEXT
from wassvar_gui.figure.map import colours, words
from wassvar_gui.figure.subject import Subject
from wassvar_gui.figure.text import plain, text_width
from wassvar_gui.figure.theme import Theme

_LINE = 40  # characters
_MOST_LINES = 27  # for all regions together, on a page of the usual shape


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
    """Each region's formula over its face of the ball. The longest formulas give way first."""
    regions = atlas.regions
    rows = [wrap(region.formula or words.NO_FORMULA, _LINE, break_long_words=False) for region in regions]
    for k in sorted(range(len(rows)), key=lambda k: -len(rows[k])):
        if len(rows[k]) > 4 or sum(map(len, rows)) + len(rows) > _MOST_LINES:
            rows[k] = wrap(regions[k].brief or words.NO_FORMULA, _LINE + 24, break_long_words=False)
    entries = []
    for k, (region, colour) in enumerate(zip(regions, colours.region_colours(atlas, theme), strict=True)):
        first, *rest = map(words.typeset, rows[k])
        faces = map(words.typeset, wrap(words.faces_text(region), _LINE + 8))
        entries.append(LegendEntry((*plain(f"{words.letter(k)}:  "), *first), colour, notes=(*rest, *faces)))
    return tuple(entries)


def legend_width(entries: list[LegendEntry]) -> float:
    """The margin that keeps a picture clear of these entries."""
    widths = [KEY_TEXT * text_width(entry.text) for entry in entries]
    widths += [NOTE_TEXT * text_width(note) for entry in entries for note in entry.notes]
    return 34 + 0.9 * max(widths) if widths else 0.0
