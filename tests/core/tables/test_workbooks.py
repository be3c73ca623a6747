import zipfile
from fractions import Fraction

import openpyxl
import pytest

from wassvar import InputError
from wassvar.tables.importing import load_data

ABO = ("A", "B", "AB", "O")
BERKELEY = ("Admitted Male", "Admitted Female", "Rejected Male", "Rejected Female")


@pytest.fixture
def book():
    return openpyxl.Workbook()


@pytest.fixture
def load(book, tmp_path):
    def load(states):
        book.save(tmp_path / "data.xlsx")
        return load_data(tmp_path / "data.xlsx", states)

    return load


def fill(sheet, rows, top=1, left=1):
    for i, row in enumerate(rows, top):
        for j, value in enumerate(row, left):
            sheet.cell(i, j, value)


def test_a_table_is_found_away_from_the_corner_below_a_title(book, load):
    book.active["A1"] = "Admissions in 1973"
    rows = [
        [None, "Male", "Female", "Total"],
        ["Admitted", 1198, "557", 1755],
        ["Rejected", 1493.0, 1278, 2771],
    ]
    fill(book.active, rows, 4, 3)
    assert load(BERKELEY).counts == (1198, 557, 1493, 1278)


def test_totals_whose_formulas_were_never_worked_out_do_no_harm(book, load):
    fill(book.active, [["A", 1], ["B", 2], ["AB", 3], ["O", 4], ["Total", "=SUM(B1:B4)"]])
    assert load(ABO).counts == (1, 2, 3, 4)


def test_decimals_are_those_that_were_typed(book, load):
    fill(book.active, [[0.1, 1.125, 3, 1e-7]])
    assert load(ABO).counts == (Fraction(1, 10), Fraction(9, 8), 3, Fraction(1, 10**7))


def test_the_first_visible_sheet_that_fits_is_read_and_named(book, load):
    book.active["A1"] = "Read me first"
    fill(book.create_sheet("Old"), [[9, 9, 9, 9]])
    book["Old"].sheet_state = "hidden"
    fill(book.create_sheet("Counts"), [[1, 2, 3, 4]])
    data = load(ABO)
    assert data.counts == (1, 2, 3, 4)
    assert "The sheet is 'Counts'." in data.notes


def test_a_fault_has_the_row_that_the_spreadsheet_shows(book, load):
    fill(book.active, [["A", 1], ["B", -2], ["AB", 3], ["O", 4]], 7, 2)
    with pytest.raises(InputError, match="row 8: '-2' is negative"):
        load(ABO)


def test_one_far_cell_is_refused_before_it_fills_the_memory(book, load):
    book.active["A1"], book.active["XFD1048576"] = 1, 1
    with pytest.raises(InputError, match="passes the limit"):
        load(ABO)


def test_another_kind_of_archive_is_refused(tmp_path):
    with zipfile.ZipFile(tmp_path / "data.xlsx", "w") as archive:
        archive.writestr("content.xml", "")
    with pytest.raises(InputError, match="not an xlsx workbook"):
        load_data(tmp_path / "data.xlsx", ABO)
