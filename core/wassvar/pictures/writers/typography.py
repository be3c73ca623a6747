"""The measures of text on which all formats agree."""

import re

from wassvar.pictures.layout.labels import LINE_HEIGHT, PlacedText
from wassvar.pictures.primitives.text import text_width

BASELINE = 0.92
"""From the top of a text's box to its baseline, in font sizes."""

DROP = {-1: 0.2, 0: 0.0, 1: -0.38}
"""How far below the baseline a subscript, plain text and a superscript stand, in font sizes."""

HALO_WIDTH = 3.0
"""The width of the pen that outlines letters; half of it shows."""

_UNPRINTABLE = re.compile("[\x00-\x1f\x7f-\x9f\u2028\u2029\ud800-\udfff\ufffe\uffff]")


def baseline_anchor(text: PlacedText) -> tuple[int, float, float]:
    """The point of its baseline by which SVG and TikZ place a text: 0, 1 or 2 for its start, middle or end.

    Also how far right and down that point lies from the text's own anchor, by the estimate of its width.
    """
    side = min(max(round(2 * text.anchor[0]), 0), 2)
    right = (side / 2 - text.anchor[0]) * text_width(text.text) * text.size
    return side, right, (BASELINE - text.anchor[1] * LINE_HEIGHT) * text.size


def printable(words: str) -> str:
    """The words on one line, with a space for each character that XML or TeX cannot hold."""
    return _UNPRINTABLE.sub(" ", words)


def spelled_out(json_text: str) -> str:
    """The same JSON with an escape for each character that XML cannot hold."""
    return _UNPRINTABLE.sub(
        lambda match: match[0] if match[0] < " " else f"\\u{ord(match[0]):04x}", json_text
    )
