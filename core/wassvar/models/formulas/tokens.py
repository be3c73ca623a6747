"""Cutting a formula into numbers, names and signs."""

import re
import unicodedata
from collections.abc import Iterable, Iterator, Sequence
from contextlib import suppress
from dataclasses import dataclass
from fractions import Fraction
from functools import lru_cache
from typing import Literal

from wassvar.base.caches import cached
from wassvar.base.checks import quote
from wassvar.base.errors import InputError
from wassvar.base.limits import MAX_FORMULA_LENGTH
from wassvar.base.rationals import read_number
from wassvar.models.formulas.names import is_name, pretty_name, spellings
from wassvar.polynomials.expression import GREEK, plain_letter, symbol
from wassvar.polynomials.notation import SUPERSCRIPT_DIGITS


class FormulaError(InputError):
    """A fault at one place in a formula. `position` counts characters from 0."""

    def __init__(self, message: str, position: int = 0) -> None:
        super().__init__(message)
        self.position = position


def fault(cause: str, position: int) -> FormulaError:
    """The error for this cause, with its place in the message."""
    return FormulaError(f"at character {position + 1}, {cause}", position)


@dataclass(frozen=True)
class Token:
    """One piece of a formula. `text` is a sign in its plain form, or a name as it was declared."""

    kind: Literal["number", "word", "name", "superscript", "sign", "end"]
    text: str
    position: int
    value: Fraction = Fraction(0)


_LATEX_LAYOUT = r"\left \right \bigl \bigr \Bigl \Bigr \big \Big \quad \qquad \displaystyle \mathrm \mathit"
_SIGNS = {
    **dict.fromkeys([*_LATEX_LAYOUT.split(), *"$~&", *(f"\\{sign}" for sign in ",;:! ()[]")], ""),
    **dict.fromkeys(["**", "ˆ"], "^"),
    **dict.fromkeys([r"\frac", r"\dfrac", r"\tfrac"], r"\frac"),
    **dict.fromkeys("−–—‐‑", "-"),
    **dict.fromkeys([*"×·⋅∗•", r"\cdot", r"\times", r"\ast"], "*"),
    **dict.fromkeys([*"÷⁄∕", r"\div"], "/"),
    "==": "=",
    r"\{": "{",
    r"\}": "}",
    **{sign: sign for sign in "+-*/^=()[]{}"},
}
_SIGN = re.compile("|".join(map(re.escape, sorted(_SIGNS, key=len, reverse=True))))
_SHORT_FRACTION = re.compile(r"\\[dt]?frac *([0-9]) *([0-9])")
_POWER_THEN_INDEX = re.compile(r"(?<=[^\W\d])(\^(?:\{[^{}]*\}|[0-9]))(_(?:\{[^{}]*\}|[0-9]))")
_DECIMAL = r"(?:[0-9]+\.?[0-9]*|\.[0-9]+)"
_PLAIN_NUMBER = re.compile(_DECIMAL)
_SCIENTIFIC_NUMBER = re.compile(_DECIMAL + r"(?:[eE][-+−]?[0-9]+)?")
_NAMED_E = re.compile("[eE](?![a-zA-Z])")
_SUPERSCRIPT = re.compile(f"⁻?[{SUPERSCRIPT_DIGITS}]+")
_FROM_SUPERSCRIPT = str.maketrans(SUPERSCRIPT_DIGITS + "⁻", "0123456789-")
_WORD = re.compile(rf"\\?(?:_\{{[\w, ]*\}}|_\([0-9, ]+\)|\[[0-9][0-9, ]*\]|[^\W{SUPERSCRIPT_DIGITS}ˆ])+")
_INDEX = r"_\{[\w, ]*\}|_\([0-9, ]+\)|\[[0-9, ]+\]|_?[0-9]+|_[^\W_]+?(?=[^\W_]_|\W|$)"
_LIKELY_NAME = re.compile(rf"(?:\\(?:var)?)?({'|'.join(GREEK)}|[^\W\d_])({_INDEX})?")
_FUNCTIONS = re.compile(r"\\?(a(rc)?)?(sin|cos|tan)h?|\\?(exp|log|ln|sqrt|abs|min|max|pow)")
_ONLY_RATIONAL = "a formula may use only +, −, ×, / and whole powers"


def tokenize(text: str, names: Sequence[str]) -> list[Token]:
    """The tokens of a formula in these unknowns, closed by one of kind "end"."""
    return list(_tokens(text, tuple(names)))


@cached(32)
def _tokens(text: str, known: tuple[str, ...]) -> tuple[Token, ...]:
    """Each step of a slider reads the same formulas several times."""
    tokens: list[Token] = []
    for token in _scan(text, known):
        tokens += _split_word(token.text, token.position, known) if token.kind == "word" else [token]
    return (*tokens, Token("end", "", len(text)))


def names_used(texts: Iterable[str], known: Sequence[str] = ()) -> list[str]:
    """The names in these formulas, in the order of their first use. A fault in a formula is passed over.

    A `known` name is given as it is spelled there. Letters side by side are a product, but a run of three
    or more is one word if two of its letters stand nowhere else.

    >>> names_used(["p^2 + Fp(1-p)", "2pq theta_1", "odds x1x2"])
    ['p', 'F', 'q', 'theta_1', 'odds', 'x1', 'x2']
    """
    runs: list[list[str]] = []
    for text in texts:
        with suppress(FormulaError):
            for token in _scan(text, tuple(known)):
                if token.kind == "word":
                    runs.append(_likely_names(token.text, tuple(known)))
    alone = {symbol(name) for run in [*runs, *([name] for name in known)] if len(run) < 3 for name in run}
    found = {symbol(name): name for name in known}
    used: dict[str, None] = {}
    for run in runs:
        is_word = all(len(name) == 1 for name in run) and len(set(map(symbol, run)) - alone) > 1
        for name in filter(is_name, ["".join(run)] if is_word else run):
            used[found.setdefault(symbol(name), name)] = None
    return list(used)


def _likely_names(word: str, known: tuple[str, ...]) -> list[str]:
    with suppress(FormulaError):
        return [token.text for token in _split_word(word, 0, known) if token.kind == "name"]
    if _FUNCTIONS.fullmatch(word.lower()):
        return []
    parts = _LIKELY_NAME.findall(word)
    return [stem + re.sub(r"[\W]", "", index) for stem, index in parts]


def _scan(text: str, names: tuple[str, ...]) -> Iterator[Token]:
    if len(text) > MAX_FORMULA_LENGTH:
        cause = f"the formula passes the limit of {MAX_FORMULA_LENGTH:,} characters"
        raise fault(cause, MAX_FORMULA_LENGTH)
    text = _POWER_THEN_INDEX.sub(r"\2\1", text)
    plain = text if text.isascii() else "".join(map(plain_letter, text))
    # With a parameter called e, 2e-1 is 2·e − 1.
    number = _PLAIN_NUMBER if any(map(_NAMED_E.match, names)) else _SCIENTIFIC_NUMBER
    at = 0
    while at < len(plain):
        if plain[at].isspace() or unicodedata.category(plain[at]) == "Cf":
            at += 1
        elif match := _SUPERSCRIPT.match(text, at):
            yield _number("superscript", match[0].translate(_FROM_SUPERSCRIPT), at)
            at = match.end()
        elif match := _SHORT_FRACTION.match(plain, at):
            yield _number("number", "/".join(match.groups()), at)
            at = match.end()
        elif match := _SIGN.match(plain, at):
            if _SIGNS[match[0]]:
                yield Token("sign", _SIGNS[match[0]], at)
            at = match.end()
        elif match := number.match(plain, at):
            yield _number("number", match[0], at)
            at = match.end()
        elif unicodedata.name(plain[at], "").startswith("VULGAR FRACTION"):
            yield _number("number", plain[at], at)
            at += 1
        elif match := _WORD.match(plain, at):
            yield Token("word", match[0], at)
            at = match.end()
        else:
            raise fault(_unexpected(text[at]), at)


def _number(kind: Literal["number", "superscript"], text: str, position: int) -> Token:
    try:
        return Token(kind, text, position, read_number(text))
    except InputError as error:
        raise fault(str(error), position) from None


def _unexpected(character: str) -> str:
    hints = {",": "write decimals with a point", "√": _ONLY_RATIONAL}
    hints |= dict.fromkeys("<>≤≥", "a model is given by equations, not inequalities")
    return f"unexpected {quote(character)}" + (f"; {hints[character]}" if character in hints else "")


@lru_cache(maxsize=64)
def _spelling_table(names: tuple[str, ...]) -> dict[str, str]:
    """The name for each spelling. Where p is a name, p[2] is 2p and no index."""
    table = {spelling: name for name in reversed(names) for spelling in spellings(name)}
    return {key: name for key, name in table.items() if "[" not in key or key.split("[")[0] not in table}


def _split_word(word: str, position: int, names: tuple[str, ...]) -> list[Token]:
    """Read letters that run together, such as `pq` or `x1x2`, as a product of unknowns."""
    table = _spelling_table(names)
    if word in table:
        return [Token("name", table[word], position)]
    if _FUNCTIONS.fullmatch(word.lower()):
        raise fault(f"{quote(word)} is a function; {_ONLY_RATIONAL}", position)
    longest = max(map(len, table), default=0)
    steps = {len(word): len(word)}  # for each place from which the rest can be read, the end of its name
    for at in reversed(range(len(word))):
        ends = range(min(at + longest, len(word)), at, -1)
        if end := next((end for end in ends if end in steps and word[at:end] in table), 0):
            steps[at] = end
        elif (bracketed := re.match(r"\[[0-9]+\]", word[at:])) and at + bracketed.end() in steps:
            steps[at] = at + bracketed.end()
    if 0 not in steps:
        known = f"this formula may use {', '.join(map(pretty_name, names))}" if names else "give a number"
        raise fault(f"unknown symbol {quote(word)}; {known}", position)
    tokens, at = [], 0
    while at < len(word):
        part = word[at : steps[at]]
        if part in table:
            tokens.append(Token("name", table[part], position + at))
        else:
            opening, closing = Token("sign", "[", position + at), Token("sign", "]", position + steps[at] - 1)
            tokens += [opening, _number("number", part[1:-1], position + at + 1), closing]
        at = steps[at]
    return tokens
