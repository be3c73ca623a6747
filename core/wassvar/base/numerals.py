"""Numbers as spreadsheets write them: decimal commas, grouped thousands, percentages."""

import re
from collections.abc import Iterable
from fractions import Fraction

from wassvar.base.checks import quote
from wassvar.base.errors import InputError
from wassvar.base.rationals import read_number

MIXED_PERCENTAGES = "some numbers are percentages and some are not; write them all one way"

_GAPS = "'’ \u00a0\u202f\u2009"
_NUMERAL = re.compile(
    rf"[-+−–]?\s?(?:[.,]?[0-9][0-9.,{_GAPS}]*(?:[eE][-+]?[0-9]+)?(?:[/⁄]\s?[0-9.]+)?|[¼-¾⅐-⅞])\s?%?"
)
_CODE = re.compile(r"0[0-9]+|[0-9]{1,2}\.[0-9]{1,2}\.[0-9]{2,4}")
_FULL_WIDTH = str.maketrans("０１２３４５６７８９．，％", "0123456789.,%")
_DOUBTFUL = re.compile(r"[-+−]?[1-9][0-9]{0,2}([.,])[0-9]{3}")
_GROUPED = re.compile(
    rf"([-+−]?[1-9][0-9]{{0,2}}([.,{_GAPS}])[0-9]{{3}}(?:\2[0-9]{{3}})*)(?:(?!\2)([.,])([0-9]*))?"
)


def is_number(cell: str) -> bool:
    """Whether a cell looks like an amount. A code such as 01, or a date, does not."""
    cell = cell if cell.isascii() else cell.translate(_FULL_WIDTH)
    return len(cell) < 1000 and bool(_NUMERAL.fullmatch(cell)) and not _CODE.fullmatch(cell)


class Numerals:
    """Reads the numbers of one table.

    A number such as 1.198 has two readings, and the other numbers decide between them. Where they cannot,
    `decimal_mark` does; and without that the number is refused, unless all of them are like it.

    >>> Numerals(["1.198", "0,5"]).read("1.198"), Numerals(["1.198", "0.5"]).read("1.198")
    (Fraction(1198, 1), Fraction(599, 500))
    """

    def __init__(self, cells: Iterable[str], decimal_mark: str = "") -> None:
        numbers = {cell.translate(_FULL_WIDTH) for cell in set(cells) if is_number(cell)} - {"0"}
        marks = {_decimal_mark(cell) for cell in numbers if not cell.isdigit()} - {""}
        self._mark = marks.pop() if len(marks) == 1 else decimal_mark
        if not self._mark and all(map(_DOUBTFUL.fullmatch, numbers)):
            self._mark = min(numbers, default="0.000")[-4]  # the other reading only changes the scale

    def read(self, cell: str) -> Fraction:
        """The exact value of a cell."""
        if len(cell) < 20 and cell.isascii() and cell.isdigit():
            return Fraction(int(cell))
        cell = cell.translate(_FULL_WIDTH)
        if doubtful := _DOUBTFUL.fullmatch(cell):
            whole, decimal = cell.replace(doubtful[1], ""), cell.replace(",", ".")
            if not self._mark:
                raise InputError(
                    f"{quote(cell)} could be {whole} or a decimal; write {whole}, or else {cell}0"
                )
            return read_number(decimal if doubtful[1] == self._mark else whole)
        if not is_number(cell):
            return read_number(cell)
        if grouped := _GROUPED.fullmatch(cell):
            return read_number(f"{grouped[1].replace(grouped[2], '')}.{grouped[4] or 0}")
        return read_number(cell.replace(",", ".") if cell.count(",") == 1 and "." not in cell else cell)


def _decimal_mark(cell: str) -> str:
    """The decimal mark that one number implies, or the empty string if it implies none."""
    if _DOUBTFUL.fullmatch(cell):
        return ""
    if grouped := _GROUPED.fullmatch(cell):
        return grouped[3] or {",": ".", ".": ","}.get(grouped[2], "")
    return "," if "," in cell else "." if "." in cell else ""
