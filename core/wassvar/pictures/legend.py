"""A legend made from what a figure holds, so that it explains each kind of mark and no other."""

import re
from dataclasses import replace
from functools import lru_cache

from wassvar.models.kinds import Finite
from wassvar.pictures.figure_input import FigureInput
from wassvar.pictures.primitives.figure import (
    Colour,
    Figure,
    LegendEntry,
    Lines,
    Markers,
    Mesh,
    Run,
    Symbol,
    Text,
)
from wassvar.pictures.primitives.theme import Theme, mixed

_MEANINGS = {
    "mu": "μ",
    "minimizer": "ν*, nearest to μ",
    "minimizer set": "set of minimizers",
    "minimizer patch": "patch of minimizers",
    "rival": "local minimum",
    "likelihood": "maximum likelihood",
    "sample": "sample",
    "sample spoke": "from a sample to its ν*",
    "resample": "resampled μ",
    "resample minimizer": "ν* of a resample",
    "band": "where the 5% test accepts",
    "minimizer path": "path of ν* along the constant",
    "minimizer jump": "ν* jumps",
    "ball": "ball of radius W",
    "ball level": "radius of the ball",
    "touching face": "face that touches",
    "spoke": "from μ to ν*",
    "drop": "from ν* to the floor",
    "model": "model",
    "model point": "point of the model",
    "model shadow": "model, projected",
    "ball cut": "ball meets model",
    "contour": "contour of W",
    "boundary": "crease of W",
    "tie boundary": "other cell border",
    "cell joint": "change of cell",
    "cell": "cell",
    "winning cell": "cell that holds ν*",
    "marked cell": "chosen cell",
    "cell edge": "edge of a cell",
    "simplex side": "side of the simplex",
    "domain": "outside the simplex",
}
"""By the style of a part, in the order of the legend."""

_ON_THE_MODEL = ("boundary", "tie boundary", "cell joint", "contour")
"""Pale marks, which are shown on a patch of the model's colour."""


def with_legend(figure: Figure, inputs: FigureInput, *, below: bool = False) -> Figure:
    """The figure with an entry for each style that has a meaning, after the entries that it has."""
    if not inputs.strength("key"):
        return figure
    drawn: list[Mesh | Lines | Markers] = [*figure.lines, *figure.markers, *figure.meshes]
    parts = {part.style: part for part in drawn}
    meanings = _MEANINGS | _special_meanings(inputs)
    entries = [
        _entry(style, words, inputs.theme, *_appearance(parts[style]))
        for style, words in meanings.items()
        if style in parts
    ]
    return replace(figure, legend=(*figure.legend, *entries), legend_below=below)


def _special_meanings(inputs: FigureInput) -> dict[str, str]:
    meanings, comparison = {}, inputs.likelihood
    if not inputs.solution.complete:
        meanings["minimizer"] = "best point so far"
    if isinstance(inputs.scene.model, Finite):
        meanings["rival"] = "runner-up"
    if comparison is not None and not comparison.estimate.proved:
        meanings["likelihood"] = "likeliest point found"
    if inputs.chosen_radius is not None:
        meanings["ball"] = f"ball of radius {inputs.chosen_radius:.3g}"
    return meanings


def _appearance(part: Mesh | Lines | Markers) -> tuple[Colour, Symbol, float | None]:
    """The colour and the symbol that stand for a part, and its opacity if it is a mesh."""
    if isinstance(part, Mesh):
        return _colour_of(part), "square", part.opacity
    if isinstance(part, Lines):
        return _colour_of(part), "dashes" if part.dashed else "line", None
    return _colour_of(part), part.shape, None


@lru_cache(maxsize=128)
def _entry(
    style: str, words: str, theme: Theme, colour: Colour, symbol: Symbol, opacity: float | None
) -> LegendEntry:
    if opacity is not None:
        return LegendEntry(_typeset(words), mixed(theme.background, colour, min(0.3 + 1.5 * opacity, 1.0)))
    ground = mixed(theme.surface, theme.model, 0.6) if style in _ON_THE_MODEL else None
    hollow = symbol not in ("line", "dashes") and colour[:3] == theme.background[:3] and ground is None
    return LegendEntry(_typeset(words), theme.muted if hollow else colour, symbol, ground=ground)


def _colour_of(part: Mesh | Lines | Markers) -> Colour:
    """Of a part in many colours, one that is typical."""
    if isinstance(part, Mesh) and part.colour_map is not None:
        red, green, blue, _ = part.colour_map.table[len(part.colour_map.table) // 3].tolist()
    elif isinstance(part.colour, tuple):
        return part.colour
    else:
        red, green, blue, _ = part.colour[len(part.colour) // 2].tolist()
    return (red, green, blue, 1.0)


def _typeset(words: str) -> Text:
    """With the mathematical letters in italics."""
    return tuple(Run(piece, italic=k % 2 == 1) for k, piece in enumerate(re.split("([μνW])", words)) if piece)
