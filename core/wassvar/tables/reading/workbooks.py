"""The cells of an xlsx workbook, as text."""

import io
import re
import zipfile
from collections.abc import Iterator
from contextlib import contextmanager

from python_calamine import CalamineWorkbook, SheetTypeEnum, SheetVisibleEnum

from wassvar.base.errors import InputError
from wassvar.base.storage import MEGABYTE
from wassvar.tables.sizes import MAX_UNPACKED_BYTES, check_size

_COLUMN = re.compile(rb"""r=["']([A-Za-z]{2,})[0-9]""")
_ROW = re.compile(rb"""r=["'][A-Za-z]*([0-9]+)""")
_FAR_ROW = re.compile(rb"""r=["'][A-Za-z]*([0-9]{7,})""")


def workbook_rows(content: bytes) -> Iterator[tuple[str, list[tuple[str, ...]]]]:
    """The rows of each visible sheet, with its name if there are several. A formula gives its saved value."""
    with _reading():
        _check_extent(content)
        workbook = CalamineWorkbook.from_filelike(io.BytesIO(content))
        names = [
            sheet.name
            for sheet in workbook.sheets_metadata
            if sheet.typ == SheetTypeEnum.WorkSheet and sheet.visible == SheetVisibleEnum.Visible
        ]
    for name in names:
        with _reading():
            sheet = workbook.get_sheet_by_name(name)
            top, _ = sheet.start or (0, 0)
            check_size(top + sheet.height, sheet.width)
            rows = [tuple([c if type(c) is str else _text(c) for c in row]) for row in sheet.to_python()]
        yield name if len(names) > 1 else "", [*[()] * top, *rows]


@contextmanager
def _reading() -> Iterator[None]:
    """Turn any failure of the library into an InputError."""
    try:
        yield
    except (InputError, KeyboardInterrupt):
        raise
    except BaseException:  # a panic in the library's Rust code is no Exception
        raise InputError("this is not an xlsx workbook, or it is damaged") from None


def _check_extent(content: bytes) -> None:
    """Refuse a workbook that would fill the memory: the library fills the rectangle round all its cells."""
    with zipfile.ZipFile(io.BytesIO(content)) as archive:
        if "xl/workbook.xml" not in archive.namelist():
            raise InputError("this archive is not an xlsx workbook; save the table as .xlsx or CSV")
        if sum(part.file_size for part in archive.infolist()) > MAX_UNPACKED_BYTES:
            raise InputError(f"unpacked, it passes the limit of {MAX_UNPACKED_BYTES // MEGABYTE} MB")
        for name in archive.namelist():
            if "worksheets/" in name:
                _check_sheet(archive.read(name))


def _check_sheet(xml: bytes) -> None:
    """Refuse a far cell. Up to column Z and row 999,999 all fits, so only longer addresses are read."""
    width = max(map(_column_number, set(_COLUMN.findall(xml))), default=0)
    rows = (_ROW if width else _FAR_ROW).findall(xml)
    check_size(max((int(row[:12]) for row in rows), default=1), width)


def _column_number(letters: bytes) -> int:
    return sum((letter - 64) * 26**place for place, letter in enumerate(reversed(letters[:6].upper())))


def _text(value: object) -> str:
    """A cell as text. The number 1.412 becomes 1.4120, so that it cannot be taken for 1412."""
    if not isinstance(value, float):
        return str(value)
    return re.sub(r"^(-?[1-9][0-9]{0,2}\.[0-9]{3})$", r"\g<1>0", repr(value).removesuffix(".0"))
