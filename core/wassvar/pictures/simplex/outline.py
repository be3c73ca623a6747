"""The simplex itself: its edges and the names of its vertices."""

from functools import lru_cache
from itertools import combinations

import numpy as np

from wassvar.pictures.figure_input import FigureInput
from wassvar.pictures.primitives.figure import Label, Lines
from wassvar.pictures.primitives.parts import Part
from wassvar.pictures.primitives.space import CORNERS, as_point
from wassvar.pictures.primitives.text import name_lines, plain, short_names
from wassvar.pictures.primitives.theme import Theme, faded

NAME_SIZE = 14.0
NAME_WIDTH = 12  # characters in a row


def outline(inputs: FigureInput) -> list[Part]:
    """Around solid cells the edges are faint."""
    appearance, strength = inputs.scene.appearance, inputs.strength("simplex")
    faint = appearance.look == "cells" and inputs.strength("cells") > 0
    return list(_outline(inputs.scene.state_names, inputs.theme, strength, faint)) if strength else []


@lru_cache(maxsize=4)
def _outline(names: tuple[str, ...], theme: Theme, strength: float, faint: bool) -> tuple[Part, ...]:
    corners = CORNERS[len(names)]
    edges = corners[list(combinations(range(len(names)), 2))]
    ink = faded(theme.ink, strength)
    parts: list[Part] = [
        Lines("simplex", edges, faded(ink, 0.35), 1.0)
        if faint
        else Lines("simplex", edges, ink, 1.3, xray=0.18)
    ]
    for name, brief, corner in zip(names, short_names(names), corners, strict=True):
        first, *rest = map(plain, name_lines(name, NAME_WIDTH))
        parts.append(
            Label(
                "state",
                first,
                as_point(corner),
                ink,
                NAME_SIZE,
                halo=theme.background,
                away_from=(0.0, 0.0, 0.0),
                gap=7.0,
                # Over a solid cell, a name would be taken for its label.
                places=np.tile(corner, (1, 3, 1)) if faint and len(names) == 4 else None,
                brief=plain(brief),
                rest=tuple(rest),
            )
        )
    return tuple(parts)
