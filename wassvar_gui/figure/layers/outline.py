"""The simplex itself: its edges and the names of its vertices."""

from functools import lru_cache
from itertools import combinations

import numpy as np

from wassvar_gui.figure.figure import Label, Lines
from wassvar_gui.figure.parts import Part
from wassvar_gui.figure.space import CORNERS, as_point
from wassvar_gui.figure.subject import Subject
from wassvar_gui.figure.text import name_lines, plain, short_names
from wassvar_gui.figure.theme import Theme, faded

NAME_SIZE = 14.0
NAME_WIDTH = 12  # characters in a row


def outline(subject: Subject) -> list[Part]:
    """Around solid cells the edges are faint."""
    appearance, strength = subject.scene.appearance, subject.strength("simplex")
    faint = appearance.look == "cells" and subject.strength("cells") > 0
    return list(_outline(subject.scene.state_names, subject.theme, strength, faint)) if strength else []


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
