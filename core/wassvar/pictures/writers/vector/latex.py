"""Any text as LaTeX that pdflatex sets literally: nothing in it is run, and nothing stops the run.

Only commands of the LaTeX kernel are used, and only those that work in every font encoding.
"""

import unicodedata
from itertools import groupby

from wassvar.pictures.primitives.figure import Run, Text
from wassvar.pictures.writers.typography import printable

_TEXT = {
    **{character: f"\\{character}" for character in "#$%&_"},
    "\\": r"\textbackslash{}",
    "{": r"\textbraceleft{}",
    "}": r"\textbraceright{}",
    "^": r"\textasciicircum{}",
    "~": r"\textasciitilde{}",
    "<": r"\textless{}",
    ">": r"\textgreater{}",
    "|": r"\textbar{}",
    '"': r"\texttt{\char34}",
    "`": "{`}",
    "-": "-{}",
    "–": r"\textendash{}",
    "—": r"\textemdash{}",
    "…": r"\dots{}",
    "‘": r"\textquoteleft{}",
    "’": r"\textquoteright{}",
    "“": r"\textquotedblleft{}",
    "”": r"\textquotedblright{}",
    "€": r"\texteuro{}",
    "£": r"\pounds{}",
    "§": r"\S{}",
    "°": r"\ensuremath{{}^\circ}",
    **{
        letter: f"\\{name}{{}}"
        for letter, name in zip("ßæÆœŒøØłŁ", ["ss", "ae", "AE", "oe", "OE", *"oOlL"], strict=True)
    },
}

_SYMBOLS = {
    "α": "alpha", "β": "beta", "γ": "gamma", "δ": "delta", "ε": "varepsilon", "ϵ": "epsilon", "ζ": "zeta",
    "η": "eta", "θ": "theta", "ϑ": "vartheta", "ι": "iota", "κ": "kappa", "λ": "lambda", "μ": "mu", "µ": "mu",
    "ν": "nu", "ξ": "xi", "π": "pi", "ρ": "rho", "σ": "sigma", "ς": "varsigma", "τ": "tau", "υ": "upsilon",
    "φ": "varphi", "ϕ": "phi", "χ": "chi", "ψ": "psi", "ω": "omega", "Γ": "Gamma", "Δ": "Delta", "Θ": "Theta",
    "Λ": "Lambda", "Ξ": "Xi", "Π": "Pi", "Σ": "Sigma", "Υ": "Upsilon", "Φ": "Phi", "Ψ": "Psi", "Ω": "Omega",
    "√": "surd", "×": "times", "·": "cdot", "⋅": "cdot", "±": "pm", "÷": "div", "≤": "leq", "≥": "geq",
    "≠": "neq", "≈": "approx", "∞": "infty", "∑": "Sigma", "∈": "in", "∩": "cap", "∪": "cup", "∅": "emptyset",
    "→": "rightarrow", "←": "leftarrow", "↑": "uparrow", "↓": "downarrow", "↔": "leftrightarrow", "∗": "ast",
    "⋆": "star", "★": "star", "•": "bullet", "∂": "partial", "ℓ": "ell", "¬": "neg", "∧": "wedge", "∨": "vee",
    "⟨": "langle", "⟩": "rangle", "‖": "|", "♠": "spadesuit", "♣": "clubsuit", "♥": "heartsuit",
    "♦": "diamondsuit", "⊥": "perp",
}  # fmt: skip
_MATH = {symbol: f"\\{name}" for symbol, name in _SYMBOLS.items()} | {"−": "-", "′": "'", "⁄": "/"}
_LOOKALIKES = str.maketrans("ΑΒΕΖΗΙΚΜΝΟΡΤΧο", "ABEZHIKMNOPTXo")

_ACCENTS = dict(
    zip(
        "\u0300\u0301\u0302\u0303\u0304\u0306\u0307\u0308\u030a\u030b\u030c\u0327",
        "`'^~=u.\"rHvc",
        strict=True,
    )
)
_MATH_ACCENTS = {"\u0302": "hat", "\u0303": "tilde", "\u0304": "bar", "\u0305": "bar", "\u0307": "dot"}


def latex(text: Text) -> str:
    """The runs for use in text mode."""
    return "".join(_run(run) for run in text)


def _run(run: Run) -> str:
    """One run as LaTeX. Unicode's raised and lowered characters become true superscripts and subscripts."""
    parts = []
    for level, letters in groupby(_letters(printable(run.text).translate(_LOOKALIKES)), key=_level):
        plain = [unicodedata.normalize("NFKD", letter) if level else letter for letter in letters]
        parts.append(_shifted("".join(_letter(letter, run.italic) for letter in plain), level))
    return _shifted("".join(parts), run.level)


def _letters(words: str) -> list[str]:
    """Each character with the accents that follow it."""
    letters: list[str] = []
    for character in unicodedata.normalize("NFD", words.replace("≠", "\0")).replace("\0", "≠"):
        if letters and unicodedata.combining(character):
            letters[-1] += character
        else:
            letters.append(character)
    return letters


def _level(letter: str) -> int:
    return {"<sub>": -1, "<super>": 1}.get(unicodedata.decomposition(letter[0]).partition(" ")[0], 0)


def _shifted(content: str, level: int) -> str:
    return f"\\{'textsuperscript' if level > 0 else 'textsubscript'}{{{content}}}" if level else content


def _letter(letter: str, italic: bool) -> str:
    base, accents = letter[0], letter[1:]
    if base in _MATH or (italic and base.isascii() and base.isalpha() and set(accents) <= set(_MATH_ACCENTS)):
        symbol = _MATH.get(base, base)
        for accent in filter(_MATH_ACCENTS.__contains__, accents[:2]):
            symbol = f"\\{_MATH_ACCENTS[accent]}{{{symbol}}}"
        return f"\\ensuremath{{{{{symbol}}}}}"
    if base in _TEXT:
        return _TEXT[base]
    if base.isspace():
        return "\\ "
    if not base.isascii():
        simpler = unicodedata.normalize("NFKD", base)
        if simpler == base:
            return f"[U+{ord(base):04X}]"
        return "".join(_letter(part, italic) for part in _letters(simpler))
    if accents[:1] in _ACCENTS and base.isalpha():
        return f"\\{_ACCENTS[accents[0]]}{{{base}}}" + _rest(accents[1:])
    return base + _rest(accents)


def _rest(characters: str) -> str:
    """The further letters of a character such as ™, as LaTeX. Accents that TeX lacks are dropped."""
    return "".join(
        _letter(character, False) for character in characters if not unicodedata.combining(character)
    )
