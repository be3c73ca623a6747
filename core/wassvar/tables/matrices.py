"""A matrix, such as a metric, that is pasted from a spreadsheet."""

from fractions import Fraction

from wassvar.base.checks import place
from wassvar.base.errors import InputError
from wassvar.base.limits import MAX_STATES
from wassvar.base.numerals import Numerals, is_number
from wassvar.tables.reading.sheets import Sheet, first_success, sheets_in_text


def read_matrix(text: str) -> list[list[Fraction]]:
    """The rectangle of numbers in a text, without any labels above it or to its left.

    >>> [[float(entry) for entry in row] for row in read_matrix("\\ta\\tb\\na\\t0\\t1,5\\nb\\t1,5\\t0")]
    [[0.0, 1.5], [1.5, 0.0]]
    """
    return first_success(_read_block, sheets_in_text(text), "there are no numbers")


def _read_block(sheet: Sheet) -> list[list[Fraction]]:
    if max(len(sheet.rows), *map(len, sheet.rows)) > MAX_STATES + 2:
        raise InputError(f"the block is too large: the limit is {MAX_STATES} states")
    rows = [[cell.strip() for cell in row] for row in sheet.rows]
    while not any(row[-1] for row in rows):
        rows = [row[:-1] for row in rows]
    blank_corner = not rows[0][0] and len(rows) == len(rows[0]) > 1
    if len(rows) > 1 and (blank_corner or not any(map(is_number, rows[0]))):
        rows = rows[1:]
    if len(rows[0]) > 1 and (blank_corner or not any(is_number(row[0]) for row in rows)):
        rows = [row[1:] for row in rows]
    numerals = Numerals((cell for row in rows for cell in row), sheet.decimal_mark)
    matrix: list[list[Fraction]] = []
    for i, row in enumerate(rows, 1):
        if len(row) != len(rows[0]):
            raise InputError(f"row {i} has {len(row)} entries, but the first has {len(rows[0])}")
        matrix.append([])
        for j, cell in enumerate(row, 1):
            with place(f"row {i}, column {j}"):
                matrix[-1].append(numerals.read(cell))
    return matrix
