"""The words and numbers of the pictures, as runs of plain text."""

import math
from functools import lru_cache

from wassvar_gui.figure.figure import SUBSCRIPT_SCALE, Run, Text


def plain(words: str) -> Text:
    """Upright text, exactly as given."""
    return (Run(words),)


def symbol(letter: str, subscript: str = "") -> Text:
    """An italic letter with an upright subscript, such as μ₀₁."""
    return (Run(letter, italic=True), Run(subscript, -1)) if subscript else (Run(letter, italic=True),)


def as_string(text: Text) -> str:
    """The characters alone."""
    return "".join(run.text for run in text)


@lru_cache(maxsize=1024)
def text_width(text: Text) -> float:
    """A generous estimate of the width in font sizes, for layout without a font."""
    return sum(
        sum(0.34 if character in " .,:;()il|" else 0.63 for character in run.text)
        * (SUBSCRIPT_SCALE if run.level else 1.0)
        for run in text
    )


def ticks(low: float, high: float, most: int) -> list[tuple[float, str]]:
    """Round values from `low` to `high`, at most `most` steps apart in all, with their captions."""
    least = (high - low) / most
    power = 10.0 ** math.floor(math.log10(least))
    step = next(k * power for k in (1, 2, 5, 10) if k * power >= least * (1 - 1e-9))
    values = [k * step for k in range(math.ceil(low / step - 1e-9), math.floor(high / step + 1e-9) + 1)]
    return [(value, f"{value:.6g}".replace("-", "−")) for value in values]
