"""Cutting a formula into numbers, names and signs."""

import re
import unicodedata
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from fractions import Fraction
from functools import lru_cache
from typing import Literal

from wassvar.base.checks import quote
from wassvar.base.errors import InputError
from wassvar.base.limits import MAX_FORMULA_LENGTH
from wassvar.base.rationals import read_number
from wassvar.models.formulas.names import SUPERSCRIPT_DIGITS, plain_letter, pretty_name, spellings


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
    """A sign has its plain form as `text`; a name has its index among the unknowns as `value`."""

    kind: Literal["number", "name", "superscript", "sign", "end"]
    text: str
    position: int
    value: Fraction = Fraction(0)


_SIGNS = {
    "**": "^",
    "==": "=",
    r"\cdot": "*",
    r"\times": "*",
    r"\left": "",
    r"\right": "",
    **dict.fromkeys("−–—‐‑", "-"),
    **dict.fromkeys("×·⋅∗•", "*"),
    **dict.fromkeys("÷⁄∕", "/"),
    "ˆ": "^",
    **{sign: sign for sign in "+-*/^=()[]{}"},
}
_SIGN = re.compile("|".join(map(re.escape, _SIGNS)))
_DECIMAL = r"(?:[0-9]+\.?[0-9]*|\.[0-9]+)"
_PLAIN_NUMBER = re.compile(_DECIMAL)
_SCIENTIFIC_NUMBER = re.compile(_DECIMAL + r"(?:[eE][-+−]?[0-9]+)?")
_SUPERSCRIPT = re.compile(f"⁻?[{SUPERSCRIPT_DIGITS}]+")
_FROM_SUPERSCRIPT = str.maketrans(SUPERSCRIPT_DIGITS + "⁻", "0123456789-")
_WORD = re.compile(rf"\\?(?:_\{{\w*\}}|[^\W{SUPERSCRIPT_DIGITS}ˆ])+")
_FUNCTIONS = re.compile(r"\\?(a(rc)?)?(sin|cos|tan)h?|\\?(exp|log|ln|sqrt|abs|min|max|pow)")
_ONLY_RATIONAL = "a formula may use only +, −, ×, / and whole powers"


def tokenize(text: str, names: Sequence[str]) -> list[Token]:
    """The tokens of a formula in these unknowns, closed by one of kind "end"."""
    if len(text) > MAX_FORMULA_LENGTH:
        cause = f"the formula passes the limit of {MAX_FORMULA_LENGTH:,} characters"
        raise fault(cause, MAX_FORMULA_LENGTH)
    return [*_scan(text, tuple(names)), Token("end", "", len(text))]


def _scan(text: str, names: tuple[str, ...]) -> Iterator[Token]:
    plain = text if text.isascii() else "".join(map(plain_letter, text))
    # With a parameter called e, 2e-1 is 2·e − 1.
    number = _PLAIN_NUMBER if any(name[0] in "eE" for name in names) else _SCIENTIFIC_NUMBER
    at = 0
    while at < len(plain):
        if plain[at].isspace() or unicodedata.category(plain[at]) == "Cf":
            at += 1
        elif match := _SUPERSCRIPT.match(text, at):
            yield _number("superscript", match[0].translate(_FROM_SUPERSCRIPT), at)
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
            yield from _split_word(match[0], at, names)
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
def _spelling_table(names: tuple[str, ...]) -> list[tuple[str, int]]:
    """Each spelling with the index of its unknown, the longest first."""
    table = [(spelling, index) for index, name in enumerate(names) for spelling in spellings(name)]
    return sorted(table, key=lambda entry: (-len(entry[0]), entry))


def _split_word(word: str, position: int, names: tuple[str, ...]) -> Iterator[Token]:
    """Read letters that run together, such as `pq` or `x1x2`, as a product of unknowns."""
    table = _spelling_table(names)
    if _FUNCTIONS.fullmatch(word.lower()) and word not in dict(table):
        raise fault(f"{quote(word)} is a function; {_ONLY_RATIONAL}", position)
    steps: dict[int, tuple[str, int]] = {len(word): ("", 0)}  # the places from which the rest can be read
    for at in reversed(range(len(word))):
        for spelling, index in table:
            if at + len(spelling) in steps and word.startswith(spelling, at):
                steps[at] = spelling, index
                break
    if 0 not in steps:
        known = ", ".join(map(pretty_name, names))
        raise fault(f"unknown symbol {quote(word)}; this formula may use {known}", position)
    at = 0
    while at < len(word):
        spelling, index = steps[at]
        yield Token("name", pretty_name(names[index]), position + at, Fraction(index))
        at += len(spelling)
