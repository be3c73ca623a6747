"""What the map's legend says, as plain text."""

import math
import re
from collections import Counter
from string import ascii_uppercase
from textwrap import wrap

from wassvar.maps.atlas import MapRegion, Multiplicity, TouchingFace
from wassvar.maps.plane import Plane
from wassvar.pictures.primitives.figure import Run, Text
from wassvar.pictures.primitives.text import number
from wassvar.polynomials.notation import SUBSCRIPT_DIGITS

TIE_LINE = "tie line: the minimizer jumps"
VORONOI = "Voronoi cell of the chosen ν"
HATCHED: dict[Multiplicity, str] = {"continuum": "a continuum of minimizers", "several": "several minimizers"}
FACES_EXPLAINED = (
    "Under the formula: the face of the ball that touches the model, by the moves of mass that span it. "
    "μ₂→μ₁ takes mass from the second state to the first."
)
NO_FORMULA = "no formula could be derived"

_RAISED = str.maketrans(SUBSCRIPT_DIGITS, "0123456789")
_FACES = ("vertex", "edge", "facet", "inside")


def letter(index: int) -> str:
    """A, B, …, Z, AA, AB, …: regions have letters, since cells have the numbers."""
    rounds, place = divmod(index, len(ascii_uppercase))
    return (letter(rounds - 1) if rounds else "") + ascii_uppercase[place]


def faces_text(region: MapRegion) -> str:
    """Such as "edge μ₂→μ₁, μ₂→μ₃": the face of the ball that touches, by the moves of mass that span it."""
    return " or ".join(map(_face_text, region.faces)) or "μ is on the model"


def face_rows(region: MapRegion, length: int) -> list[str]:
    """The `faces_text` in one row if it fits in so many characters, and else in a row for each face."""
    text = faces_text(region)
    return [text] if len(text) <= length else re.split(" (?=or )", text)


def region_rows(index: int, region: MapRegion) -> list[str]:
    """What to say of a region under the mouse."""
    return [f"{letter(index)}:  {region.brief or NO_FORMULA}", *face_rows(region, 48)]


def mass_name(state: int) -> str:
    """μ₁ for state 0."""
    return "μ" + SUBSCRIPT_DIGITS[state + 1]


def plane_text(plane: Plane) -> str:
    """Such as "μ₁ − μ₄ = 1/5", with as few terms as Σμ = 1 allows."""
    counts = Counter(plane.normal)
    shift = max(counts, key=lambda weight: (counts[weight], -abs(weight)))
    weights = [weight - shift for weight in plane.normal]
    factor = math.gcd(*weights) * (1 if next(filter(None, weights)) > 0 else -1)
    terms = "".join(f"{weight // factor:+}{mass_name(k)}" for k, weight in enumerate(weights) if weight)
    terms = re.sub(r"([+-])(1(?=μ))?", r" \1 ", terms)
    level = (plane.level - shift) / factor
    value = f"= {level}" if level.denominator <= 1000 else f"≈ {number(float(level), 4)}"
    return f"{terms[3:]} {value}".replace("-", "−")


def wrapped(formula: str, length: int) -> list[str]:
    """Rows of about so many characters, broken outside short brackets."""
    bound = re.sub(r"\([^()]{1,16}\)| [=≈] \S+", lambda found: found[0].replace(" ", "\0"), formula)
    return [row.replace("\0", " ") for row in wrap(bound, length, break_long_words=False)]


def typeset(formula: str) -> Text:
    """A formula in plain text as runs, with italic letters and true subscripts."""
    runs = []
    pieces = re.split(rf"([{SUBSCRIPT_DIGITS}]+|[μνξ]|(?<![A-Za-z])[a-zW](?![A-Za-z]|\s[a-z]))", formula)
    for piece in filter(None, pieces):
        if piece[0] in SUBSCRIPT_DIGITS:
            runs.append(Run(piece.translate(_RAISED), -1))
        else:
            runs.append(Run(piece, italic=len(piece) == 1 and piece.isalpha()))
    return tuple(runs)


def _face_text(face: TouchingFace) -> str:
    moves = ", ".join(f"{mass_name(source)}→{mass_name(target)}" for target, source in face.moves)
    return f"{_FACES[face.dimension]} {moves}".strip()
