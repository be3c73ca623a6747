"""Cutting a text or a workbook into rows of cells."""

import csv
import io
import re
import unicodedata
from collections.abc import Callable, Iterable, Iterator
from dataclasses import dataclass, replace
from itertools import compress, count
from typing import TypeVar

from wassvar.base.errors import InputError
from wassvar.base.limits import MAX_STATES
from wassvar.base.numerals import is_number
from wassvar.base.storage import MEGABYTE, decode_text
from wassvar.tables.reading.printouts import printed_rows, without_assignment
from wassvar.tables.sizes import MAX_DATA_BYTES, check_size
from wassvar.tables.table import Doubt

Row = tuple[str, ...]
_Reading = TypeVar("_Reading")
_Result = TypeVar("_Result")

_SAMPLE = 20_000  # characters
_NO_DELIMITER = "\x00"
_QUOTED = re.compile(r'"[^"\n]*"')
_DECLARATION = re.compile(r'"?sep=(.)"?[,;\t ]*\n')
_ONE_NUMBER = re.compile(r"[^,]+,?[^,]*|[0-9]{1,3}(?:,[0-9]{3})+(?:\.[0-9]*)?")
_PAIR = re.compile(r"([^\W\d][^,;=:\n\t]{0,60}?)(?: *[=:] *| +)([0-9][0-9./]*%?)")
_ENCLOSED = re.compile(r"\s*(?:c\(|\{)([^(){}]*)[)}]\s*")
_LIST = re.compile(r"\s*(?:c|(?:np\.)?array)?[(\[{][-+−0-9.,;/%eE\s()\[\]{}]*[)\]}]\s*")


@dataclass(frozen=True)
class Sheet:
    """The rows of a text or of a worksheet that are not blank."""

    rows: list[Row]
    numbers: list[int]  # of each row, as a spreadsheet shows them
    decimal_mark: str = ""  # where the kind of file fixes it
    name: str = ""  # in a workbook of several sheets
    notes: tuple[str, ...] = ()
    margin: int = 0  # how many blank columns were left out
    delimiter: str = ""  # if the text was cut at one

    @classmethod
    def of(cls, rows: Iterable[Row], decimal_mark: str = "", name: str = "") -> "Sheet":
        """Number the rows, and leave out the blank ones and any blank columns to the left."""
        every = list(rows)
        filled = list(map(bool, map(str.strip, map("".join, every))))
        kept = list(compress(every, filled))
        check_size(len(kept), max(map(len, kept), default=0))
        margin = 0
        while kept and not any(row[margin].strip() for row in kept):
            margin += 1
        kept = [row[margin:] for row in kept] if margin else kept
        return cls(kept, list(compress(count(1), filled)), decimal_mark, name, margin=margin)


def sheets_in_file(content: bytes) -> Iterator[Sheet]:
    """The sheets of a workbook, or the readings of a text."""
    if content.startswith(b"PK\x03\x04"):
        from wassvar.tables.reading.workbooks import workbook_rows

        return (sheet for name, rows in workbook_rows(content) if (sheet := Sheet.of(rows, "", name)).rows)
    if content.startswith(b"\xd0\xcf\x11\xe0"):
        raise InputError("this is an old (.xls) or encrypted workbook; save it as .xlsx or CSV")
    text, notes = decode_table(content)
    return (replace(sheet, notes=notes) for sheet in sheets_in_text(text))


def decode_table(content: bytes) -> tuple[str, tuple[str, ...]]:
    """The text of a file, with a note if its encoding is a legacy code page, which is only guessed."""
    text, name = decode_text(content), "Windows-1252"
    if text.isascii() or b"\0" in content[:200] or content.decode(errors="ignore").encode() == content:
        return text, ()
    if re.search(r"[^\x00-\x7f]{3}|\ufffd|[a-z][³¹¿¼½¾£¥][a-z]", text):  # no western language looks so
        from charset_normalizer import from_bytes

        if best := from_bytes(content[:200_000].rpartition(b"\n")[0] or content).best():
            text, name = content.decode(best.encoding, errors="replace"), best.encoding
    return text, (f"The text is not UTF-8 and was read as {name}, which is a guess: check the labels.",)


def sheets_in_text(text: str) -> Iterator[Sheet]:
    """The ways to cut a text into cells, the likeliest first: a comma or a space may be part of a number."""
    return (sheet for sheet in _readings(text) if sheet.rows)


def _readings(text: str) -> Iterator[Sheet]:
    if len(text) > MAX_DATA_BYTES:
        raise InputError(f"the text passes the limit of {MAX_DATA_BYTES // MEGABYTE} MB")
    text = text.lstrip("\ufeff").replace("\r\n", "\n").replace("\r", "\n").replace("\u200b", "")
    text = unicodedata.normalize("NFC", text)
    if declared := _DECLARATION.match(text):
        yield _split("\n" + text[declared.end() :], declared[1])
        return
    text = without_assignment(text)
    if printed := printed_rows(text):
        yield Sheet.of(printed)
    if len(text) < _SAMPLE and _LIST.fullmatch(text):
        rows = re.findall(r"[(\[{]([^()\[\]{}]*)[)\]}]", text)
        text = "\n".join(row.replace("\n", " ") for row in rows)
    elif len(text) < _SAMPLE and (pairs := _pairs(text)):
        text = pairs
    sample = _QUOTED.sub("x", text.lstrip("\n")[:_SAMPLE].replace('\n""\n', "\n"))
    lines = [line for line in sample.split("\n") if line.strip()]
    # One row between a title and a source is outvoted by them.
    rare = [mark for mark in "\t;," if len(lines) < 6 and any(mark in line for line in lines)]
    for delimiter in dict.fromkeys(_delimiters(lines) + rare[:1]):
        yield _split(text, delimiter)


def first_success(
    read: Callable[[_Reading], _Result], readings: Iterable[_Reading], if_none: str = "there are no data"
) -> _Result:
    """The result of the first reading that `read` does not refuse. If all fail, raise the first's error."""
    faults = []
    for reading in readings:
        try:
            return read(reading)
        except Doubt:
            raise
        except InputError as fault:
            faults.append(fault)
    raise faults[0] if faults else InputError(if_none)


def split_lines(lines: Iterable[str], delimiter: str) -> Iterator[Row]:
    """Cut lines into cells by the rules of CSV. The delimiter " " stands for any run of spaces."""
    if delimiter == " ":
        lines = (line.strip() + "\n" for line in lines)
    reader = csv.reader(lines, delimiter=delimiter, skipinitialspace=True)
    try:
        yield from map(tuple, reader)
    except csv.Error:
        raise InputError(
            f"line {reader.line_num}: a cell is far too long; is a quotation mark unclosed?"
        ) from None


def trimmed(row: Row) -> Row:
    """A row of a sheet without the spaces round its cells, and without the empty cells at its end."""
    cells = [cell.strip() for cell in row]
    while not cells[-1]:
        cells.pop()
    return tuple(cells)


def _pairs(text: str) -> str:
    """A line such as "A 186, B 38" or "c(A=186, B=38)" as two columns. Any other text gives nothing."""
    if enclosed := _ENCLOSED.fullmatch(text):
        text = re.sub("[\"']", "", enclosed[1])
    found = [_PAIR.fullmatch(item.strip()) for item in re.split("[,;]", text.strip())]
    pairs = [f"{match[1]}\t{match[2]}" for match in found if match]
    return "\n".join(pairs) if len(pairs) == len(found) > 1 else ""


def _delimiters(lines: list[str]) -> list[str]:
    """The characters that may separate the cells of these lines, the likeliest first."""

    def mostly(verdicts: Iterable[bool]) -> bool:
        return 2 * sum(verdicts) >= len(lines)

    for delimiter in "\t;|":
        inside = [delimiter in line.strip() for line in lines]
        commas = sum("," in line for line in lines)
        if any(inside) and (mostly(inside) or sum(inside) >= max(commas, 2)):
            return [delimiter]
    numbers = [line for line in map(str.strip, lines) if is_number(line) and _ONE_NUMBER.fullmatch(line)]
    headings = any(re.search(r"[^\W\d],\w", line) for line in lines)
    bits = set(numbers) <= {"0,0", "0,1", "1,0", "1,1"} and bool({"1,0", "1,1"} & set(numbers))
    one_number = 2 * len(numbers) >= max(len(lines) - 2, min(len(lines), 3)) and not (headings or bits)
    if one_number and any("," not in number for number in numbers):
        return [_NO_DELIMITER, *[" "] * any(" " in number for number in numbers)]
    if one_number and len(numbers) <= MAX_STATES and all(number.startswith("0,") for number in numbers):
        return [_NO_DELIMITER, ",", " "]
    several_words = [line.split() for line in lines if len(line.split()) > 1]
    spaced = any(is_number(found[-1]) and not found[-2].endswith(",") for found in several_words)
    if mostly("," in line for line in lines) or sum("," in line for line in lines[-4:-1]) > 1:
        return [",", *[_NO_DELIMITER] * one_number, *[" "] * spaced]
    if spaced and 2 * len(several_words) >= len(lines):
        return [" ", _NO_DELIMITER]
    return [_NO_DELIMITER, *[" "] * (len(several_words) == len(lines))]


def _split(text: str, delimiter: str) -> Sheet:
    height = text.count("\n") + 1
    check_size(height, text.count(delimiter) // height if delimiter != " " else 1)
    if delimiter in '"\n':
        raise InputError("a quotation mark cannot separate the cells")
    sheet = Sheet.of(split_lines(io.StringIO(text), delimiter), "." if delimiter == "," else "")
    if text.count('"') % 2 and sheet.rows and "\n" in sheet.rows[-1][-1].strip():
        raise InputError(f"row {sheet.numbers[-1]}: a quotation mark is never closed")
    return replace(sheet, delimiter=delimiter)
