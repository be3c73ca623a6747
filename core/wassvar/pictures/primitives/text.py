"""The words and numbers of the pictures, as runs of plain text."""

import math
import textwrap
import unicodedata
from functools import lru_cache

from wassvar.pictures.primitives.figure import SUBSCRIPT_SCALE, Run, Text


def plain(words: str) -> Text:
    """Upright text, exactly as given."""
    return (Run(words),)


def symbol(letter: str, subscript: str = "") -> Text:
    """An italic letter with an upright subscript, such as μ₀₁."""
    return (Run(letter, italic=True), Run(subscript, -1)) if subscript else (Run(letter, italic=True),)


MU, NU, W = symbol("μ"), symbol("ν"), symbol("W")
W_MU_NU = (*W, Run("("), *MU, Run(", "), *NU, Run(")"))


def number(value: float, digits: int = 3) -> str:
    """A value to so many significant digits."""
    return f"{value + 0.0:.{digits}g}".replace("-", "−")


def elided(name: str, most: int) -> str:
    """A name on one line of at most so many characters."""
    name = " ".join(name.split())
    return name if len(name) <= most else name[: most - 1] + "…"


def name_lines(name: str, width: int) -> list[str]:
    """A state's name in at most three rows, broken between words to about this many characters."""
    rows = textwrap.wrap(name, width, break_long_words=False, break_on_hyphens=False) or [""]
    return [elided(row, 14) for row in (*rows[:2], " ".join(rows[2:]))[: len(rows)]]


def short_names(names: tuple[str, ...]) -> list[str]:
    """Initials, if all names are of a few words and these tell the states apart."""
    initials = ["".join(word[0] for word in name.split()) for name in names]
    alike = all(1 < len(letters) <= 4 and letters.isalnum() for letters in initials)
    chosen = initials if alike and len(set(initials)) == len(names) else names
    return [elided(name, 9) for name in chosen]


def as_string(text: Text) -> str:
    """The characters alone."""
    return "".join(run.text for run in text)


@lru_cache(maxsize=1024)
def text_width(text: Text) -> float:
    """A generous estimate of the width in font sizes, for layout without a font."""
    return sum(sum(map(_character_width, run.text)) * (SUBSCRIPT_SCALE if run.level else 1.0) for run in text)


def _character_width(character: str) -> float:
    if character in " .,:;()ijlftI|":
        return 0.35
    if character in "mwMW…%" or unicodedata.east_asian_width(character) in "WF":
        return 0.97
    return 0.72 if character.isupper() else 0.63


def ticks(low: float, high: float, most: int) -> list[tuple[float, str]]:
    """Round values from `low` to `high`, at most `most` steps apart in all, with their captions."""
    least = (high - low) / most
    power = 10.0 ** math.floor(math.log10(least))
    step = next(k * power for k in (1, 2, 5, 10) if k * power >= least * (1 - 1e-9))
    values = [k * step for k in range(math.ceil(low / step - 1e-9), math.floor(high / step + 1e-9) + 1)]
    return [(value, number(value, 6)) for value in values]
